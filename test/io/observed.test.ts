import { expect, test } from "vitest";
import { readAssignment, readObserved, readRouteValues } from "../../src/io/observed.js";
import { file } from "./helpers.js";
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

test("flows without names are refused", async () => {
  await expect(readObserved(file("flows.csv", "1,2\n3,4"))).rejects.toThrow("no flows were found");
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
