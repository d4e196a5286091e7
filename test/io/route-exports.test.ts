import { describe, expect, test } from "vitest";
import {
  CODED,
  doubts,
  load,
  matrix,
  MINUTES,
  NAMED,
  NUMBERED,
  PROBLEM,
  SCHOOLS,
  schools,
  TOWNS,
  towns,
  trips,
} from "./planners.js";

const byNumber = (header) => trips(header, (i, j, t) => [i + 1, j + 1, t]);
const byName = (header) => trips(header, (i, j, t) => [TOWNS[i], SCHOOLS[j], t]);
const SHARED = { supply: "name,population\nAsh,100\nBirch,10", demand: "name,seats\nAsh,10\nBirch,100" };
const without = (k) => PROBLEM.cost.with(k, Infinity);

describe("the ends of a route are known by their words", () => {
  test.each([
    ["origin_id", "destination_id"],
    ["OriginID", "DestinationID"],
    ["ORIGINID", "DESTINATIONID"],
    ["OriginOID", "Destinatio"],
    ["from-zone", "to-zone"],
    ["From Name", "To Name"],
    ["fromId", "toId"],
    ["InputID", "TargetID"],
    ["IN_FID", "NEAR_FID"],
    ["start_vid", "end_vid"],
    ["src", "dst"],
    ["orig", "dest"],
    ["o_id", "d_id"],
    ["origin_taz", "dest_taz"],
    ["id_origen", "id_destino"],
    ["IDOrigen", "IDDestino"],
    ["Código de origen", "Código de destino"],
    ["punto-de-partida", "punto-de-llegada"],
    ["Lugar de origen", "Lugar de destino"],
    ["from_place", "to_place"],
    ["origin_zip", "dest_zip"],
    ["OTAZ", "DTAZ"],
    ["LSOA21_from", "LSOA21_to"],
    ["ID (origin)", "ID (destination)"],
    ["de", "a"],
    ["supply_id", "demand_id"],
    ["IncidentID", "FacilityID"],
    ["town_id", "school_id"],
    ["barrio", "centro educativo"],
    ["sending", "receiving"],
  ])("%s and %s, in either order", async (from, to) => {
    const cost = `${to},${from},minutes\nAsh,Ash,1\nBirch,Ash,30\nAsh,Birch,5\nBirch,Birch,1`;
    expect(await load({ ...SHARED, cost })).toMatchObject({
      problem: { cost: Float64Array.of(1, 30, 5, 1) },
      notes: [],
    });
    expect(await load({ ...NUMBERED, cost: byNumber(`${from},${to},minutes`) })).toMatchObject({
      problem: PROBLEM,
      notes: [],
    });
  });

  test.each(["school_town,pupil_town", "facility,demand_point"])("or by whose they are: %s", async (ends) => {
    const cost = `${ends},minutes\nAsh,Ash,1\nBirch,Ash,30\nAsh,Birch,5\nBirch,Birch,1`;
    expect((await load({ ...SHARED, cost })).problem.cost).toEqual(Float64Array.of(1, 30, 5, 1));
  });

  test("or by the columns that fit, where the plainest headings hold names that no list has", async () => {
    const header = "from__cat,from__name,to__cat,to__name,time_m";
    const cost = trips(header, (i, j, t) => [i + 1, TOWNS[i], j + 1, SCHOOLS[j], t]);
    expect((await load({ ...NUMBERED, cost })).problem).toEqual(PROBLEM);
  });

  test("or by position, with a note only if the other direction fits too", async () => {
    const { notes } = await load({ ...SHARED, cost: "a,b,c\nAsh,Ash,1\nBirch,Ash,30\nAsh,Birch,5\nBirch,Birch,1" });
    expect(notes).toEqual([expect.stringMatching(/"a" was taken as "from".*either direction/)]);
    expect((await load({ cost: byName("a,b,c") })).notes).toEqual([]);
  });

  test("or, in a matrix, by the corner cell", async () => {
    const read = (corner, back = 5) => load({ ...SHARED, cost: `${corner},Birch,Ash\nAsh,30,1\nBirch,2,${back}` });
    const [asWritten, turned] = [Float64Array.of(1, 30, 5, 2), Float64Array.of(1, 5, 30, 2)];
    expect(await read("from/to")).toMatchObject({ problem: { cost: asWritten }, notes: [] });
    expect(await read("destino \\ origen")).toMatchObject({ problem: { cost: turned }, notes: [] });
    const notes = [expect.stringContaining("either direction")];
    for (const corner of ["", "to"]) expect(await read(corner)).toMatchObject({ problem: { cost: asWritten }, notes });
    expect((await read("", 30)).notes).toEqual([]);
  });

  test("or by the only direction that fits", async () => {
    const result = await load({ cost: byName("TargetID,InputID,Distance") });
    expect(result).toMatchObject({ problem: PROBLEM, notes: [expect.stringContaining("in reverse")] });
  });
});

describe("a route table is read without a doubt as written by", () => {
  const row = (i, j) => 3 * i + j;
  test.each(
    Object.entries({
      "ArcGIS, with one cost": [
        NUMBERED,
        trips("OID_,Name,OriginID,DestinationID,DestinationRank,Total_Minutes,Shape_Length", (i, j, t) => [
          row(i, j) + 1,
          `${TOWNS[i]} - ${SCHOOLS[j]}`,
          i + 1,
          j + 1,
          j + 1,
          t,
          0.5,
        ]),
      ],
      "ArcGIS, with names beside its own IDs": [
        {},
        trips("OriginOID,DestinationOID,Total_Time,OriginName,DestinationName", (i, j, t) => [
          4 - i,
          3 - j,
          t,
          TOWNS[i],
          SCHOOLS[j],
        ]),
      ],
      "ArcGIS, with both names in one cell": [
        {},
        trips("Name,OriginID,DestinationID,Total_Time", (i, j, t) => [`${TOWNS[i]} - ${SCHOOLS[j]}`, 4 - i, 3 - j, t]),
      ],
      "R's write.table": [
        {},
        trips('"from" "to" "time"', (i, j, t) => `"${row(i, j) + 1}" "${TOWNS[i]}" "${SCHOOLS[j]}" ${t}`),
      ],
      "R, which writes 100000 as 1e+05": [
        { supply: towns("id,students", (size, i) => [100_000 + i, size]) },
        trips("from,to,time", (i, j, t) => [i ? 100_000 + i : "1e+05", SCHOOLS[j], t]),
      ],
      psql: [
        NUMBERED,
        trips("start_vid | end_vid | agg_cost\n----+----+----", (i, j, t) => `${i + 1} | ${j + 1} | ${t}`) +
          "(12 rows)",
      ],
      "pandas' pivot": [NUMBERED, matrix("to_id,1,2,3\nfrom_id,,,", (line, i) => [i + 1, ...line])],
      "a census, by codes under other headings": [
        {
          supply: towns("TAZ,name,students", (size, i) => [4 - i, TOWNS[i], size]),
          demand: schools("name,seats,DfE", (size, j) => [SCHOOLS[j], size, 2800 + j]),
        },
        trips("origin_taz,to,minutes", (i, j, t) => [4 - i, 2800 + j, t]),
      ],
      "a census, as a matrix": [
        { supply: towns("name,students,LSOA21CD", (size, i) => [TOWNS[i], size, `E010${i}`]) },
        matrix(`,${SCHOOLS}`, (line, i) => [`E010${i}`, ...line]),
      ],
      "ArcGIS's near table": [
        NUMBERED,
        trips("OBJECTID,IN_FID,NEAR_FID,NEAR_DIST,NEAR_RANK,FROM_X,FROM_Y", (i, j, t) => [
          row(i, j),
          i + 1,
          j + 1,
          t,
          j + 1,
          5,
          6,
        ]),
      ],
      r5r: [
        CODED,
        trips('"","from_id","to_id","travel_time_p50"', (i, j, t) => [`"${row(i, j) + 1}"`, `"0${i + 1}"`, 100 + j, t]),
      ],
      pgRouting: [NUMBERED, trips("seq,start_vid,end_vid,agg_cost", (i, j, t) => [row(i, j) + 1, i + 1, j + 1, t])],
      "pandas, with an index and floats": [
        CODED,
        trips(",from_id,to_id,travel_time", (i, j, t) => [row(i, j), `${i + 1}.0`, `${100 + j}.0`, t]),
      ],
      "pandas, saved twice": [
        NUMBERED,
        trips(",Unnamed: 0,origin,destination,value", (i, j, t) => [row(i, j), row(i, j), i + 1, j + 1, t]),
      ],
      "pandas' stack": [{}, byName(",,0")],
      "pandas' stack, reset": [{}, trips(",level_0,level_1,0", (i, j, t) => [row(i, j), TOWNS[i], SCHOOLS[j], t])],
      "R's melt": [NUMBERED, trips('"","Var1","Var2","value"', (i, j, t) => [row(i, j) + 1, i + 1, j + 1, t])],
      "a script, with no header": [NUMBERED, byNumber("")],
      "a script, places first": [NUMBERED, trips("j,i,c", (i, j, t) => [j + 1, i + 1, t])],
      "a join, with coordinates": [
        CODED,
        trips("origin_lat,origin_lon,origin_id,dest_lat,dest_lon,dest_id,km", (i, j, t) => [
          1,
          2,
          `0${i + 1}`,
          3,
          4,
          100 + j,
          t,
        ]),
      ],
      "a person, by name or ID": [
        CODED,
        trips("from,to,cost", (i, j, t) => [j ? TOWNS[i] : `0${i + 1}`, SCHOOLS[j], t]),
      ],
      "QGIS, as a matrix of IDs": [CODED, matrix("ID,100,101,102", (line, i) => [`0${i + 1}`, ...line])],
      "R, as a matrix of IDs": [CODED, matrix('"","X100","X101","X102"', (line, i) => [`0${i + 1}`, ...line])],
      "a person, as a matrix with IDs and names": [
        CODED,
        matrix(`id,name,${SCHOOLS}`, (line, i) => [`0${i + 1}`, TOWNS[i], ...line]),
      ],
      "pandas, as a matrix with an index": [CODED, matrix(`,town,${SCHOOLS}`, (line, i) => [i, TOWNS[i], ...line])],
      "an accountant": [CODED, matrix(`,${SCHOOLS}`, (line, i) => [TOWNS[i], ...line.map((t) => `$${t}.00`)])],
      "a Spanish accountant": [
        CODED,
        trips("origen;destino;precio", (i, j, t) => `${TOWNS[i]};${SCHOOLS[j]};${t},00\u00A0€`),
      ],
      "a Peruvian one, with no header": [CODED, trips("", (i, j, t) => [TOWNS[i], SCHOOLS[j], `S/ ${t}`])],
    }),
  )("%s", async (_, [lists, cost]) => {
    const result = await load({ ...lists, cost });
    expect(result.problem).toEqual(PROBLEM);
    expect(doubts(result)).toEqual([]);
  });
});

test.each([
  [
    NUMBERED,
    trips("origin_id,destination_id,entry_cost,network_cost,exit_cost,total_cost", (i, j, t) => [
      i + 1,
      j + 1,
      1,
      t - 2,
      1,
      t,
    ]),
    /read from "total_cost".*--cost-column/,
  ],
  [
    NUMBERED,
    trips("from,to,hops,travel_time", (i, j, t) => [i + 1, j + 1, 1, t]),
    /read from "travel_time", not "hops"/,
  ],
  [{}, byNumber("OriginID,DestinationID,Total_Time"), /by position \("1" is the first\)/],
  [{}, matrix(",0,1,2", (line, i) => [i, ...line]), /by position \("0" is the first\)/],
  [{}, matrix('"","V1","V2","V3"', (line, i) => [i + 1, ...line]), /by position \("V1" is the first\)/],
  [
    {},
    trips("from,to,time", (i, j, t) => [TOWNS[i], SCHOOLS[j], `0:${String(t).padStart(2, "0")}`]),
    /in minutes: "0:12" in row 2 is 12/,
  ],
  [{}, matrix("", (line) => line.map((t) => `0 days 00:${String(t).padStart(2, "0")}:00`)), /in minutes/],
  [
    { ...CODED, supply: towns("fid,id,name,students", (size, i) => [4 - i, i + 1, TOWNS[i], size]) },
    trips("from,to,cost", (i, j, t) => [i + 1, 100 + j, t]),
    /by "id", though "fid" fits too/,
  ],
])("guess %# is stated", async (lists, cost, note) => {
  const { problem, notes } = await load({ ...lists, cost });
  expect(problem).toEqual(PROBLEM);
  expect(notes).toContainEqual(expect.stringMatching(note));
});

test("the cost column can be chosen, and the readings name every column", async () => {
  const cost = trips("FROM_ID,TO_ID,time (h),time (min)", (i, j, t) => [`0${i + 1}`, 100 + j, t / 60, t]);
  await expect(load({ ...CODED, cost })).rejects.toMatchObject({ option: "costColumn" });
  await expect(load({ ...CODED, cost }, { costColumn: "km" })).rejects.toThrow('no column is headed "km"');
  await expect(load({ cost: matrix("", String) }, { costColumn: "km" })).rejects.toThrow("is a matrix");
  expect(await load({ ...CODED, cost }, { costColumn: "time (min)" })).toMatchObject({
    problem: PROBLEM,
    groupNames: TOWNS,
    groupIds: ["01", "02", "03", "04"],
    readings: [
      'supply.csv: name from "name", ID from "id", size from "students"',
      'demand.csv: name from "name", ID from "id", size from "seats"',
      `cost.csv: routes from "FROM_ID" (the list's "id") to "TO_ID" (the list's "id"), cost from "time (min)"`,
    ],
  });
});

test("IDs that differ only in leading zeros stay apart", async () => {
  const { problem } = await load({
    supply: "id,size\n01,1\n1,2",
    demand: "id,size\n7,3",
    cost: "from,to,cost\n1,007,5\n01,7,6",
  });
  expect(problem.cost).toEqual(Float64Array.of(6, 5));
});

test.each(["NA", "n/a", "NaN", "NULL", "<Null>", "<NA>", "None", "\\N", "-", "s/d"])(
  "%s counts as empty",
  async (mark) => {
    for (const cost of [NAMED.cost, matrix("", String), matrix(`,${SCHOOLS}`, (line, i) => [TOWNS[i], ...line])]) {
      const tables = { cost: cost.replace("12,", `${mark},`).replace(",12\n", `,${mark}\n`) };
      await expect(load(tables)).rejects.toMatchObject({ option: "emptyCost" });
      expect((await load(tables, { emptyCost: "forbidden" })).problem.cost).toEqual(without(0));
    }
  },
);

test.each([
  [NAMED.cost.replace(",25", ",0:25"), /only one is a duration/],
  [NAMED.cost.replace(",12", ",0:12"), /only one is a duration/],
  [NAMED.cost.replace(",12", ",$12").replace(",25", ",€25"), /another currency/],
])("mixed units %# are refused", async (cost, message) => {
  await expect(load({ cost })).rejects.toThrow(message);
});

describe("a place that is in no list", () => {
  const demand = schools("name,seats", (size, j) => [SCHOOLS[j], size]).replace(/Central.*\n/, "");
  const kept = PROBLEM.cost.filter((_, k) => k % 3 !== 1);

  test.each([NAMED.cost, matrix(`,${SCHOOLS}`, (line, i) => [TOWNS[i], ...line])])("was deleted: %#", async (cost) => {
    const notes = [expect.stringMatching(/routes of "Central" were skipped/)];
    expect(await load({ demand, cost })).toMatchObject({ problem: { cost: kept }, notes });
  });

  test("was deleted, among numbered or few routes", async () => {
    const numbered = { ...NUMBERED, demand: "id,seats\n1,200\n3,150", cost: byNumber("from,to,cost") };
    expect((await load(numbered)).problem.cost).toEqual(kept);
    const cost =
      "from,to,cost\nAsh,North,1\nAsh,Central,2\nBirch,Central,3\nBirch,North,4\nCedar,East,5\nDamson,North,6";
    expect((await load({ demand, cost })).problem.cost).toEqual(Float64Array.of(1, 4, 5, 6));
  });

  test.each([
    NAMED.cost.replace("Birch,East", "Birch,Eats"),
    NAMED.cost.replace("Birch,East", "Birch,Oriente"),
    NAMED.cost.replace(/(Ash|Birch),East/g, "$1,Oriente"),
    NAMED.cost.replace(/(Ash|Birch),East/g, "$1,East School").replace(/Cedar,East.*/, ""),
    NAMED.cost.replaceAll("East", "Oriente"),
    NAMED.cost.replace("Birch,East", "Brich,East"),
    NAMED.cost.replace("Birch,East", "Brich,Eats"),
  ])("could be misspelt: %#", async (cost) => {
    await expect(load({ cost })).rejects.toThrow(/is not among the/);
  });

  test("is an ID counted from 0, where the list counts from 1", async () => {
    await expect(load({ ...NUMBERED, cost: trips("from,to,cost", (i, j, t) => [i, j, t]) })).rejects.toThrow(
      '"0" is not among',
    );
  });
});

describe("a router's response", () => {
  const durations = MINUTES.map((line) => line.map((t) => (t === 12 ? null : t)));
  const distances = MINUTES.map((line) => line.map((t) => 1000 * t));

  test("gives its durations, in the lists' order", async () => {
    for (const lists of [NUMBERED, CODED, {}]) {
      const { problem, notes } = await load({
        ...lists,
        cost: { code: "Ok", distances, durations, sources: [{ name: "" }] },
      });
      expect(problem.cost).toEqual(without(0));
      expect(notes).toEqual([expect.stringContaining('"durations" was read'), expect.stringContaining("by position")]);
    }
  });

  test("or its distances", async () => {
    const { problem } = await load({ cost: { distances, durations } }, { costColumn: "distance" });
    expect(problem.cost).toEqual(Float64Array.from(distances.flat()));
  });

  test.each(
    [
      { sources_to_targets: MINUTES.map((line) => line.map((time) => ({ time, distance: 1 }))) },
      { times: MINUTES },
      MINUTES,
      MINUTES.flatMap((line, i) => line.map((minutes, j) => ({ minutes, to: SCHOOLS[j], from: TOWNS[i] }))),
    ].map((cost) => [cost]),
  )("in form %#", async (cost) => {
    expect((await load({ cost })).problem).toEqual(PROBLEM);
  });

  test.each([
    [{ code: "NoTable", message: "No table found" }, /answered "NoTable": "No table found"/],
    [{ code: "Ok", routes: [] }, /no "durations"/],
    [{ code: "Ok", durations: MINUTES.slice(1) }, /found 3 rows, but supply.csv has 4 groups/],
    [{ code: "Ok", durations: Array(7).fill(Array(7).fill(1)) }, /all 7 points.*groups as sources/],
    [{ code: "Ok", durations: [[1], [1, 2]] }, /not a matrix/],
  ])("%j is refused", async (cost, message) => {
    await expect(load({ cost })).rejects.toThrow(message);
  });
});

test("a table that lacks only the routes from a point to itself draws a note", async () => {
  const { notes } = await load({ ...SHARED, cost: "start_vid,end_vid,agg_cost\nAsh,Birch,30\nBirch,Ash,5" });
  expect(notes).toEqual([expect.stringContaining('"Ash", "Birch" to the place of the same name')]);
});

test.each([
  ["Home,1\nEast End,2", "A,3", "to,Home,East End\nA,5,6"],
  ["Ash,1", "1\n2", "origin,C,D\nAsh,5,6"],
  ["Ash,1", "1\n2", "8:00,9:00\n5,6"],
  ["Ash,1", "name,seats\n8:00,1\n9:00,2", "9:00,8:00\n6,5"],
  ["Ash,1", "Option 1,1\nOption 2,2", ",Option 1,Option 2\nAsh,5,6"],
])("a matrix's labels are not headings or values: %#", async (supply, demand, cost) => {
  expect((await load({ supply, demand, cost })).problem.cost).toEqual(Float64Array.of(5, 6));
});

test.each([
  ["12 min", "1 hour 5 mins", [12, 65]],
  ["1h30m", "2,5 minutos", [90, 2.5]],
  ["12 km", "sin ruta", [12, Infinity]],
  ["1 euro", "2,5 euros", [1, 2.5]],
  ["1 sol", "12 soles", [1, 12]],
  ["Rs. 12", "Rs. 3", [12, 3]],
  ["unreachable", "3", [Infinity, 3]],
])("the costs %j and %j are %j", async (first, second, costs) => {
  const tables = { supply: "name,people\nAsh,1", demand: "name,seats\nNorth,1\nEast,1" };
  const { problem } = await load({ ...tables, cost: `from;to;cost\nAsh;North;${first}\nAsh;East;${second}` });
  expect([...problem.cost]).toEqual(costs);
});

test.each([
  ["12 km", "3 mi", "another currency or unit"],
  ["12 min", "3", "only one is a duration"],
  ["12 m", "3 m", "not a number"],
])("the costs %j and %j are refused", async (first, second, cause) => {
  const cost = `from,to,cost\nAsh,North,${first}\nAsh,East,${second}`;
  await expect(load({ cost })).rejects.toThrow(cause);
});

test.each([
  "Top choice,Second choice",
  "Choice A,Choice B",
  "Preferred school,Second school",
  "First choice,Backup choice",
  "Favourite,Second favourite",
  "Centro preferido,Segunda preferencia",
  "Q3_1,Q3_2",
  "Colegio en primer lugar,Colegio en segundo lugar",
  "1st choice for Year 7,2nd choice for Year 7",
])("a form headed %s ranks its columns in order", async (choices) => {
  const { problem } = await load({ supply: `Name,${choices}\nAnn,East,North`, cost: undefined });
  expect(problem).toMatchObject({ routes: { to: Int32Array.of(0, 2) }, cost: Float64Array.of(2, 1) });
});

test("a form's count is taken as the size only with a note", async () => {
  const supply = "Name,Children at home,First choice,Second choice\nAnn,3,East,North";
  const { notes } = await load({ supply, cost: undefined });
  expect(notes).toContainEqual(expect.stringMatching(/"Children at home" was taken.*--supply-column/));
});
