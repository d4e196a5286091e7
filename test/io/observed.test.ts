import { expect, test } from "vitest";
import { readAssignment } from "../../src/io/assignment.js";
import { readObserved, readRouteValues } from "../../src/io/observed.js";
import { flowHeadings } from "../../src/io/tables/flow-headings.js";
import { file, workbook } from "./helpers.js";
import { CODED, load } from "./planners.js";

const NAMES = { groupNames: ["Ash", "Birch"], placeNames: ["North", "East"] };

test.each([
  ",North,East\nAsh,5,\nBirch,2,7",
  "Flows in 2025\n\ntown;North;East\nAsh;5;0\nBirch;2;7",
  "North,East\nAsh,5,NA\nBirch,2,7",
])("a matrix of flows names its own groups and places: %j", async (text) => {
  expect(await readObserved(file("flows.csv", text))).toMatchObject({
    ...NAMES,
    isMatrix: true,
    columns: { flow: Float64Array.of(5, 0, 2, 7) },
  });
});

test("a long table of flows gives each column of numbers", async () => {
  const text = ",Destination,Origin,trips,km,mode\n0,North,Ash,5,1.5,bus\n1,East,Birch,7,NA,bus\n2,North,Birch,2,3,car";
  expect(await readObserved(file("flows.csv", text))).toEqual({
    ...NAMES,
    isMatrix: false,
    routes: { from: Int32Array.of(0, 1, 1), to: Int32Array.of(0, 0, 1) },
    columns: { trips: Float64Array.of(5, 2, 7), km: Float64Array.of(1.5, 3, NaN) },
    notes: ['flows.csv: unused columns: "mode".'],
    readings: ['flows.csv: routes from "Origin" to "Destination"'],
  });
});

test("a matrix without names is numbered, and its costs are matched by position", async () => {
  const flows = await readObserved(file("flows.csv", "9,2,0\n3,4,5"));
  expect(flows).toMatchObject({
    groupNames: ["1", "2"],
    placeNames: ["1", "2", "3"],
    columns: { flow: Float64Array.of(9, 2, 0, 3, 4, 5) },
    notes: [expect.stringContaining("numbered from 1")],
  });
  expect((await readRouteValues(file("km.csv", "3,2,1\n1,5,6"), flows)).values).toEqual(
    Float64Array.of(3, 2, 1, 1, 5, 6),
  );
});

test("one column is no table of flows", async () => {
  await expect(readObserved(file("flows.csv", "1\n3"))).rejects.toThrow("no flows were found");
});

test("ends under unknown headings are taken by position, with a note", async () => {
  const text = "lsoa,estab,pupils\nAsh,North,5\nAsh,East,1\nBirch,North,2\nBirch,East,7";
  expect(await readObserved(file("flows.csv", text))).toMatchObject({
    ...NAMES,
    columns: { pupils: Float64Array.of(5, 1, 2, 7) },
    notes: [expect.stringContaining('"lsoa" was taken as the groups')],
  });
});

test("a column of yes and no is a feature", async () => {
  const text = "from,to,flow,bridge,peaje,side\nAsh,North,5,TRUE,no,N\nAsh,East,1,FALSE,sí,E\nBirch,North,2,True,,S";
  const { columns } = await readObserved(file("flows.csv", text));
  expect(columns).toEqual({
    flow: Float64Array.of(5, 1, 2),
    bridge: Float64Array.of(1, 0, 1),
    peaje: Float64Array.of(0, 1, 0),
  });
});

test.each(["pupil,grade,town,school", "DNI,curso,origen,destino"])(
  "a register headed %s is counted",
  async (header) => {
    const register = file("register.csv", `${header}\nP1,7,Ash,North\nP2,9,Birch,East\nP3,7,Ash,North\nP4,8,Ash,East`);
    const notes = expect.arrayContaining([expect.stringContaining("each row was counted as one person")]);
    const flow = Float64Array.of(2, 1, 1);
    expect(await readObserved(register)).toMatchObject({ ...NAMES, columns: { flow }, notes });
    const plan = { from: Int32Array.of(0, 0, 1), to: Int32Array.of(0, 2, 2), flow };
    expect(await readAssignment(register, await load())).toMatchObject({ plan, notes });
  },
);

test("a route that is repeated beside its flow is a fault", async () => {
  const twice = file("flows.csv", "year,from,to,trips\n2024,Ash,North,5\n2025,Ash,North,6");
  await expect(readObserved(twice)).rejects.toThrow("is repeated");
  await expect(readAssignment(twice, await load())).rejects.toThrow("is repeated");
});

test("an empty flow today is nobody, with a note", async () => {
  expect(
    await readAssignment(file("today.csv", "from,to,flow\nAsh,North,NA\nBirch,East,80"), await load()),
  ).toMatchObject({
    plan: { flow: Float64Array.of(80) },
    notes: [expect.stringContaining("an empty flow was read as 0")],
  });
});

test.each([
  [["trips", "quality", "minutes"], ["trips"]],
  [["Total migrantes", "frontera", "km"], ["Total migrantes"]],
  [["flow", "pupils"], ["flow"]],
  [["Data", "Dist"], ["Data"]],
])("of %j, the flows are in %j", (headings, found) => {
  expect(flowHeadings(headings)).toEqual(found);
});

test.each([",East,North\nBirch,4,3\nAsh,,1", "from,to,km\nAsh,North,1\nBirch,East,4\nBirch,North,3"])(
  "values follow the flows' order: %j",
  async (text) => {
    expect((await readRouteValues(file("km.csv", text), NAMES)).values).toEqual(Float64Array.of(1, NaN, 3, 4));
  },
);

test.each([
  "from,to,flow\nBirch,East,80\nAsh,North,120\nAsh,East,0",
  "town,school\nBirch,East\nAsh,North",
  "origen,destino,distancia,aulas,niños\nBirch,East,4,3,80\nAsh,North,3,5,120",
  "origin_id,destination_id,km\n01,100,3\n02,102,4",
  "Ash,North\nBirch,East",
  ",North,Central,East\nAsh,120,,\nBirch,,,80\nCedar,0,0,0\nDamson,,,",
])("today's assignment: %j", async (text) => {
  const { plan } = await readAssignment(file("today.csv", text), await load(CODED));
  expect(plan).toEqual({
    rows: 4,
    columns: 3,
    from: Int32Array.of(0, 1),
    to: Int32Array.of(0, 2),
    flow: Float64Array.of(120, 80),
  });
});

test("a group at two places needs its flows", async () => {
  await expect(readAssignment(file("today.csv", "from,to\nAsh,North\nAsh,East"), await load())).rejects.toThrow(
    '"Ash" goes to several places',
  );
});

test.each(["town,school\nCedar,\nBirch,East\nAsh,NA", "from,to,flow\nCedar,,200\nBirch,East,80\nAsh,-,120"])(
  "people with an empty place have none today: %j",
  async (text) => {
    expect(await readAssignment(file("today.csv", text), await load())).toMatchObject({
      plan: { from: Int32Array.of(1), flow: Float64Array.of(80) },
      notes: [expect.stringContaining("row 2 and 1 more: the place is empty")],
    });
  },
);

test("a saved workbook is today's assignment by its sheet of routes", async () => {
  const saved = workbook({ Summary: "Assignment plan", Routes: "From,To,People,People today\nBirch,East,80,3" });
  expect((await readAssignment(file("plan.xlsx", saved), await load())).plan.flow).toEqual(Float64Array.of(80));
});
