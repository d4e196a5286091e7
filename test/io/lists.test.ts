import { describe, expect, test } from "vitest";
import { doubts, load, PEOPLE, PROBLEM, SCHOOLS, schools, TOWNS, towns, trips } from "./planners.js";

const FLAT = { constants: { cost: 1 } };
const sizes = (values) => `name,people\n${values.map((size, k) => `${"ABCDEFGH"[k]}ville,${size}`).join("\n")}`;

describe("the size", () => {
  test.each([
    "num_students",
    "totalPupils",
    "Number of children",
    "pop2021",
    "student-count",
    "Nº de alumnos",
    "POBLACIÓN_TOTAL",
    "NUMALUMNOS",
    "patients per day",
    "pacientes por día",
    "school_age_population",
    "Población en edad escolar",
    "Grade 7 pupils",
    "n",
    "# students",
  ])("is found under %s, among other numbers", async (heading) => {
    const supply = towns(`postcode,town_id,${heading},town_name,area_km2,pct_students`, (size, i) => [
      28001 + i,
      7 + i,
      size,
      TOWNS[i],
      3,
      4,
    ]);
    const result = await load({ supply });
    expect(result).toMatchObject({ problem: PROBLEM, groupNames: TOWNS });
    expect(doubts(result)).toEqual([]);
  });

  test.each([
    "grade",
    "Postcode",
    "zip_code",
    "yearOfBirth",
    "student_id",
    "Edad",
    "código postal",
    "curso",
    "teléfono",
    "AÑO",
    "household income",
    "students_grade",
    "Age of children",
    "edad_alumnos",
    "grade_2025",
    "zip5",
    "NHS number",
    "número de lista",
    "matrícula nº",
    "current school",
    "sección",
    "weight_kg",
    "BMI",
  ])("is not %s", async (heading) => {
    const { problem, notes } = await load({ supply: towns(`name,${heading}`, (size, i) => [TOWNS[i], size]) });
    expect(problem.supply).toEqual([1, 1, 1, 1]);
    expect(notes[0]).toContain("each row is one person");
  });

  test.each(["pupil,SEN\nAnn,7\nBo,9", "name,PLZ\nAnn,01067\nBo,10115"])("is not in %j", async (supply) => {
    expect((await load({ supply }, FLAT)).problem.supply).toEqual([1, 1]);
  });

  test.each(["name,Household size", "nombre,Tamaño del hogar", "Alumno,children at home", "patient,value"])(
    "under %s may describe one person, so it is a stated guess",
    async (header) => {
      const { notes } = await load({ supply: `${header}\nAnn,3\nBo,4` }, FLAT);
      expect(notes).toEqual([expect.stringMatching(`"${header.split(",")[1]}" was taken.*--supply-column`)]);
    },
  );

  test("is a count of applications before any unknown column", async () => {
    const supply = towns("name,widgets,solicitudes", (size, i) => [TOWNS[i], 3, size]);
    expect((await load({ supply })).problem).toEqual(PROBLEM);
  });

  test("under an unknown heading is a stated guess, which can be overruled", async () => {
    const supply = towns("name,widgets", (size, i) => [TOWNS[i], size]);
    expect(await load({ supply })).toMatchObject({
      problem: PROBLEM,
      notes: [expect.stringMatching(/"widgets" was taken.*--supply-column/)],
    });
    expect((await load({ supply }, { supplyColumn: "none" })).problem.supply).toEqual([1, 1, 1, 1]);
  });

  test.each([
    ["capacity", "demand"],
    ["bed_count", "patients"],
    ["alumnos matriculados", "plazas"],
    ["occupied", "beds"],
    ["solicitudes", "vacantes"],
    ["available", "capacity"],
    ["libres", "camas"],
  ])("could be %s, but is %s", async (rival, chosen) => {
    const demand = schools(`name,${rival},${chosen}`, (size, j) => [SCHOOLS[j], 9, size]);
    const notes = expect.arrayContaining([expect.stringMatching(`"${chosen}", but "${rival}".*--demand-column`)]);
    expect(await load({ demand })).toMatchObject({ problem: PROBLEM, notes });
    expect(doubts(await load({ demand }, { demandColumn: rival }))).toEqual([]);
  });

  test.each([
    "name students\nAsh 120\nBirch 80",
    "Ash\nBirch",
    "name,num_students\nAsh,\nBirch,",
    "name,num_students\nAsh,12 kids\nBirch,3 kids",
  ])("is not made up for %j", async (supply) => {
    await expect(load({ supply }, FLAT)).rejects.toThrow(/size/);
  });
});

test.each([
  ["school_code,school_name,seats\n01,North,1\n02,East,2", ["North", "East"]],
  ["codigo,Nombre del centro,plazas\n01,North,1\n02,East,2", ["North", "East"]],
  ["district,school_name,seats\nA,North,1\nA,East,2", ["North", "East"]],
  ["school,principal_name,seats\nNorth,Ann,1\nEast,Bo,2", ["North", "East"]],
  ["id,remarks,seats\n01,old,1\n02,new,2", ["01", "02"]],
  ["id,name,seats\n01,North,1\n02,,2", ["North", "02"]],
  ["id,name,seats\n01,North,1\n02,North,2", ["North (01)", "North (02)"]],
  [",seats\nNorth,1\nEast,2", ["North", "East"]],
  ["Schools of the county\n\nname\nNorth\n\nEast", ["North", "East"]],
])("the names of %j", async (demand, placeNames) => {
  expect(await load({ demand }, FLAT)).toMatchObject({ placeNames });
});

describe("subtotals", () => {
  const list = (first, second) => `name,people\nAsh,120\nBirch,80\n${first},200\nCedar,30\nDamson,60\n${second},90`;

  test.each([
    ["Subtotal North", "Subtotal South"],
    ["North sub-total", "South sub-total"],
    ["Total North", "Total South"],
    ["Suma zona norte", "Suma zona sur"],
    ["", ""],
  ])("called %j are refused or skipped", async (first, second) => {
    const supply = list(first, second);
    await expect(load({ supply }, FLAT)).rejects.toMatchObject({
      option: "skipTotals",
      message: expect.stringContaining("row 4"),
    });
    expect((await load({ supply }, { ...FLAT, skipTotals: true })).problem.supply).toEqual([120, 80, 30, 60]);
  });

  test.each([
    [list("Uplands", "Lowlands"), /row 4: "Uplands", "Lowlands" each look like a subtotal/, [120, 80, 30, 60]],
    [sizes([12, 31, 7, 50]), /row 5: "Dville" looks/, [12, 31, 7]],
    [sizes([127, 86, 213, 150]), /row 4: "Cville" looks/, [127, 86, 150]],
    [sizes([200, 120, 80, 220, 150, 70]), /row 2: "Aville", "Dville" each look/, [120, 80, 150, 70]],
    [sizes([50, 12, 31, 7]), /row 2: "Aville" looks/, [12, 31, 7]],
    ["name,people\nAsh,120\nBirch,80\nAll towns,200", /"All towns" looks/, [120, 80]],
    ["name,people\nAsh,120\nBirch,80\nNorth district,200\nCedar,90", /"North district" looks/, [120, 80, 90]],
  ])("that only add up draw a note: %j", async (supply, note, kept) => {
    expect((await load({ supply }, FLAT)).notes).toEqual([expect.stringMatching(note)]);
    expect((await load({ supply }, { ...FLAT, skipTotals: true })).problem.supply).toEqual(kept);
  });

  test("that do not add up are kept, with a note", async () => {
    const supply = "name,people\nAsh,120\nBirch,80\nTotal North,260";
    expect(await load({ supply }, { ...FLAT, skipTotals: true })).toMatchObject({
      problem: { supply: [120, 80, 260] },
      notes: [expect.stringContaining('row 4: "Total North" was counted')],
    });
  });

  test("are known by their missing coordinates", async () => {
    const tables = {
      supply: "name,people,x,y\nAsh,120,1,1\nBirch,80,2,2\nUplands,200,,",
      demand: "seats,x,y\n9,0,0",
      cost: undefined,
    };
    await expect(load(tables)).rejects.toThrow('"Uplands" looks like a total');
    await expect(load({ ...tables, supply: tables.supply.replace("200", "7") })).rejects.toThrow(
      "the x coordinate is empty",
    );
  });

  test.each([
    sizes(PEOPLE),
    sizes([5, 5, 5, 5]),
    sizes([100, 100, 200]),
    sizes([0, 0, 0, 0]),
    "name,people\nZona A,120\nZona B,80\nZona C,200",
    "name,people\nAsh,4\nTotalán,4\nTotal Fitness,3",
  ])("are not seen in %j", async (supply) => {
    expect((await load({ supply }, FLAT)).notes).toEqual([]);
  });
});

describe("coordinates", () => {
  const HOMES = ["52.746,-1.471", "52.71,-1.42", "52.72,-1.37", "52.69,-1.5"];
  const located = (axes, homes = HOMES, site = "52.8,-1.4") => ({
    supply: towns(`name,people,${axes}`, (size, i) => [TOWNS[i], size, homes[i]]),
    demand: `name,seats,${axes}\nNorth,500,${site}`,
    cost: undefined,
  });

  test.each([
    "lat,lon",
    "Latitud,Longitud",
    "lat_dd,long_dd",
    "centroidLat,centroidLng",
    "Latitude (°N),Longitude (°E)",
  ])("under %s are read quietly", async (axes) => {
    expect(await load(located(axes))).toMatchObject({
      problem: { points: { demand: [[52.8, -1.4]], metric: "great-circle" } },
      notes: [],
    });
  });

  test.each([
    "x,y",
    "POINT_X,POINT_Y",
    "xcoord,ycoord",
    "Easting,Northing",
    "coordenada X,coordenada Y",
    "UTM este,UTM norte",
  ])("under %s are a plane", async (axes) => {
    const result = await load(located(axes, ["0,0", "0.1234,9.8765", "7.5,3", "4,4"], "5,6"));
    expect(result).toMatchObject({ problem: { points: { demand: [[5, 6]], metric: "euclidean" } }, notes: [] });
  });

  test("52,746 needs no decimal mark", async () => {
    const demand = "name;seats;lat;lon\nNorth;500;52,746;-1,471";
    expect(await load({ ...located("lat,lon"), demand })).toMatchObject({
      problem: { points: { demand: [[52.746, -1.471]] } },
      notes: [],
    });
  });

  test.each([
    [located("y,x"), /row 2 \("Ash"\): x and y .* look like degrees/],
    [located("x,y", ["3.3792,6.5244", "8.592,12.0022", "7.399,9.076", "7.05,4.816"], "13.151,11.8311"), /like degrees/],
    [located("lat,lon", HOMES.with(1, "0,0")), /row 3 \("Birch"\): the point is at 0, 0/],
    [located("lat,lon", HOMES, "0,0"), /demand.csv, row 2 \("North"\): the point is at 0, 0/],
    [located("lat,lon", HOMES.with(1, "52.71,1.42")), /row 3 \("Birch"\).* km from the others, far/],
    [located("lat,lon", HOMES.with(2, "-1.37,52.72")), /row 4 \("Cedar"\).* swapped/],
    [located("lat,lon", HOMES, "-1.4,52.8"), /"North".* swapped/],
    [located("lat,lon", HOMES, "52.8,1.4"), /"North".* sign of the longitude/],
    [located("lat,lon", HOMES, "-52.8,-1.4"), /"North".* sign of the latitude/],
    [located("lat,lon", ["-77,-12", "-77.1,-12", "-77,-12.1", "-77.1,-12.1"], "-77,-12"), /near a pole/],
    [
      located("x,y", ["430100,310200", "0,0", "431000,312000", "429000,311000"], "430000,311000"),
      /"Birch".* far from all/,
    ],
  ])("fault %# is named", async (tables, note) => {
    expect(doubts(await load(tables))).toEqual([expect.stringMatching(note)]);
  });

  test("0, 0 is named in a projected plane, however many points lie there", async () => {
    const tables = located("x,y", ["430100,310200", "0,0", "0,0", "0,0"], "430000,311000");
    const notes = TOWNS.slice(1).map((town) => expect.stringContaining(`"${town}"): the point is at 0, 0`));
    expect(doubts(await load(tables))).toEqual(notes);
  });

  test("x is the longitude for great-circle distances", async () => {
    const { problem } = await load(located("y,x"), { metric: "great-circle" });
    expect(problem.points.demand).toEqual([[52.8, -1.4]]);
  });

  test("may be numbered, in any number", async () => {
    const tables = located(
      "x2,x1,x3,x4",
      TOWNS.map(() => "2,1,3,4"),
      "6,5,7,8",
    );
    expect((await load(tables)).problem.points.demand).toEqual([[5, 6, 7, 8]]);
    await expect(load({ ...tables, demand: tables.demand.replace("x4", "x5") })).rejects.toThrow("skip or repeat");
  });

  test("beside costs serve only a map, and may be faulty", async () => {
    const cost = trips("from,to,cost", (i, j, t) => (j ? "" : [TOWNS[i], "North", t]));
    expect(await load({ ...located("lat,lon"), cost })).toMatchObject({
      locations: { demand: [[52.8, -1.4]] },
      notes: [],
    });
    expect((await load({ ...located("lat,lon", HOMES.with(1, "0,0")), cost })).notes).toEqual([
      expect.stringContaining('"Birch"): the point is at 0, 0'),
    ]);
    expect((await load({ ...located("lat,lon", HOMES, "here,"), cost })).locations).toBeUndefined();
  });
});

describe("GeoJSON", () => {
  const point = (properties, coordinates, type = "Point") => ({
    type: "Feature",
    properties,
    geometry: { type, coordinates },
  });
  const layer = (...features) => ({ type: "FeatureCollection", features });
  const supply = layer(point({ fid: 1, nombre: "Ash", alumnos: 5, lat: 1, lon: 2 }, [10, 60, 25]));
  const demand = layer(
    point({ name: "East", seats: "9" }, [[10.3, 60]], "MultiPoint"),
    point({ seats: 1, name: "North" }, [10, 60.2]),
  );

  test("points are a list", async () => {
    expect(await load({ supply, demand, cost: undefined })).toMatchObject({
      problem: {
        supply: [5],
        demand: [9, 1],
        points: {
          supply: [[60, 10]],
          demand: [
            [60, 10.3],
            [60.2, 10],
          ],
          metric: "great-circle",
        },
      },
      groupNames: ["Ash"],
      placeNames: ["East", "North"],
      notes: [],
    });
  });

  test("in a projected system are a plane", async () => {
    const projected = {
      ...layer(point(null, [430100, 310200])),
      crs: { type: "name", properties: { name: "urn:ogc:def:crs:EPSG::27700" } },
    };
    const { problem } = await load({ supply: projected, demand: projected, cost: undefined });
    expect(problem).toMatchObject({ supply: [1], points: { supply: [[430100, 310200]], metric: "euclidean" } });
  });

  test("areas are a list without coordinates", async () => {
    const areas = layer(point({ name: "Ash", people: 5 }, [[[0, 0]]], "Polygon"));
    expect((await load({ supply: areas, demand }, FLAT)).problem.supply).toEqual([5]);
    await expect(load({ supply: areas, demand, cost: undefined })).rejects.toThrow("not points");
  });

  test("a feature without a position is named", async () => {
    const lost = layer(...demand.features, { type: "Feature", properties: { name: "West", seats: 4 }, geometry: null });
    await expect(load({ supply, demand: lost, cost: undefined })).rejects.toThrow("feature 3: the latitude is empty");
  });
});

describe("a form's choices", () => {
  const RANKS = {
    routes: { from: Int32Array.of(0, 0, 0, 1, 1), to: Int32Array.of(0, 1, 2, 0, 2) },
    cost: Float64Array.of(1, 3, 2, 2, 1),
  };
  const answers = (headings) =>
    `Timestamp,Name,Age,${headings}\n2025/03/01 9:00,Ann,9,North,East,Central\n2025/03/01 9:05,Bo,8,east,North,`;

  test.each([
    answers("First choice,Second choice,Third choice"),
    answers("choice_1,choice_2,choice_3"),
    answers("1st preference,2nd preference,3rd preference"),
    answers("Primera opción,Segunda opción,Tercera opción"),
    answers("1ª opción,2ª opción,3ª opción"),
    answers("opcion1,opcion2,opcion3"),
    answers("pref1,pref2,pref3"),
    answers("first,second,third"),
    answers("4. Which school is your first choice?,5. Which is your second choice?,6. And your third choice?"),
    "Tercera opción,Nombre del alumno,Primera opción,Segunda opción,¿Por qué su primera opción?\nCentral,Ann,North,East,cerca\nNinguna,Bo,East,North,",
    "Email Address,Your name,Rank [North],Rank [Central],Rank [East]\na@example.org,Ann,1st choice,3rd choice,2nd choice\nb@example.org,Bo,2,,1",
    "ID,Start time,Email,Name,Full name,Rank the schools\n1,3/1/25 9:00,anonymous,,Ann,North;East;Central;\n2,3/1/25 9:05,anonymous,,Bo,East;North;",
  ])("cost their ranks: %j", async (form) => {
    for (const tables of [
      { supply: form, cost: undefined },
      { supply: form, cost: form },
      { supply: undefined, cost: form },
      { supply: "name\nAnn\nBo", cost: form },
    ]) {
      expect(await load(tables)).toMatchObject({ problem: { supply: [1, 1], ...RANKS }, groupNames: ["Ann", "Bo"] });
    }
  });

  test("join first and last names, and count a repeated place once", async () => {
    const supply = "First name,Last name,Choice 1,Choice 2\nAnn,Ash,East,East\nAnn,Birch,North,East";
    const { groupNames, problem, notes } = await load({ supply, cost: undefined });
    expect([groupNames, problem.cost]).toEqual([["Ann Ash", "Ann Birch"], Float64Array.of(1, 1, 2)]);
    expect(notes).toContainEqual(expect.stringContaining("chosen twice in row 2"));
  });

  test("tell namesakes apart by their rows", async () => {
    const supply = "Name,Choice 1,Choice 2\nAnn,East,North\nBo,East,\nann,North,East";
    const { groupNames, problem, notes } = await load({ supply, cost: undefined });
    expect([groupNames, problem.supply]).toEqual([
      ["Ann (row 2)", "Bo", "ann (row 4)"],
      [1, 1, 1],
    ]);
    expect(notes).toContainEqual(expect.stringContaining("Check that none is listed twice"));
  });

  test("must name a place", async () => {
    const supply = answers("choice 1,choice 2,choice 3").replace("Central", "Centrl");
    await expect(load({ supply, cost: undefined })).rejects.toThrow(
      'row 2, column F: "Centrl" is not among the places',
    );
  });

  test("give way to the coordinates of a list with sizes", async () => {
    const tables = {
      supply: "name,people,x,y,choice 1\nAsh,5,0,0,North",
      demand: "name,seats,x,y\nNorth,9,1,1",
      cost: undefined,
    };
    const { problem, notes } = await load(tables);
    expect([problem.points.supply, notes[0]]).toEqual([
      [[0, 0]],
      expect.stringContaining("both coordinates and choices"),
    ]);
  });
});

test.each(["stop_lat,stop_lon", "INTPTLAT,INTPTLON", "latitud_grados,longitud_grados"])(
  "%s are degrees",
  async (axes) => {
    const list = `name,size,${axes}\nAsh,1,52.7,-1.4`;
    const { problem } = await load({ supply: list, demand: list, cost: undefined });
    expect(problem.points).toMatchObject({ supply: [[52.7, -1.4]], metric: "great-circle" });
  },
);
