import { describe, expect, it } from "vitest";
import { ColumnError } from "../../src/formats/index.ts";
import { complaint, read, refusal } from "./files.js";

const CLEAN = "name,lat,lon\nSão Paulo,-23.5,-46.625\nZürich,47.375,8.5\nOslo,59.9,10.75\n";
const NAMES = ["São Paulo", "Zürich", "Oslo"];
const PLACES = {
  points: [
    [-46.625, -23.5],
    [8.5, 47.375],
    [10.75, 59.9],
  ],
  metric: "haversine",
};
const SEMICOLONS = CLEAN.replaceAll(",", ";");
const headed = (header) => CLEAN.replace("name,lat,lon", header);

describe("a table of places gives the same stops", () => {
  it.each(
    Object.entries({
      "when clean": CLEAN,
      "with a byte-order mark": `\ufeff${CLEAN}`,
      "in UTF-16": Buffer.from(`\ufeff${CLEAN}`, "utf16le"),
      "in UTF-16 without a mark": Buffer.from(CLEAN, "utf16le"),
      "in big-endian UTF-16": Buffer.from(`\ufeff${CLEAN}`, "utf16le").swap16(),
      "in windows-1252": Buffer.from(CLEAN, "latin1"),
      "in UTF-8 with a row of windows-1252": Buffer.concat([
        Buffer.from(CLEAN.slice(0, 36)),
        Buffer.from(CLEAN.slice(36), "latin1"),
      ]),
      "with Windows line ends": CLEAN.replaceAll("\n", "\r\n"),
      "with old Mac line ends": CLEAN.replaceAll("\n", "\r"),
      "with tabs": CLEAN.replaceAll(",", "\t"),
      "with bars": CLEAN.replaceAll(",", " | "),
      "with spaces, in a name too": CLEAN.replaceAll(",", "  "),
      "with NumPy's header": `# ${CLEAN.replaceAll(",", " ")}`,
      "with semicolons": SEMICOLONS,
      "with decimal commas": SEMICOLONS.replaceAll(".", ","),
      "with decimal commas and spaces": CLEAN.replaceAll(",", " ").replaceAll(".", ","),
      "with quoted decimal commas": CLEAN.replace(/(-?\d+)\.(\d+)/g, '"$1,$2"'),
      "with Excel's sep= line": `sep=~\n${CLEAN.replaceAll(",", "~")}`,
      "with every cell quoted and spaced": CLEAN.replace(/[^,\n]+/g, '"$&"').replaceAll(",", ", "),
      "under a title that mentions the columns": `Depots by lat and lon, 2024\n\n${CLEAN}`,
      "under a title like a TSPLIB field": `Name: depots\n${CLEAN}`,
      "with empty rows": `${CLEAN.replace("Oslo", ",,\n \nOslo")},,\n`,
      "with a row of units": headed("name,lat,lon\n,deg,deg"),
      "with a row of totals": `${CLEAN}Total,83.775,-27.375\n`,
      "with its header repeated": CLEAN.replace("Oslo", "name,lat,lon\nOslo"),
      "in a code fence": `\`\`\`csv\n${CLEAN}\`\`\`\n`,
      "with headings in capitals": headed("NAME,LATITUDE,LONGITUDE"),
      "with prefixed headings": headed("stop_name,stop_lat,stop_lng"),
      "with camel-case headings": headed("siteName,decimalLatitude,decimalLongitude"),
      "with units in the headings": headed("City,Lat. (°N),Long. [deg]"),
      "with German headings": headed("Ort,Breitengrad,Längengrad"),
      "with typographic minus signs": CLEAN.replaceAll("-", "−"),
      "with compass letters": "name,lat,lon\nSão Paulo,23.5° S,46.625°W\nZürich,N 47.375,E8.5\nOslo,59.9n,10.75 E",
      "with minutes and seconds": `name,lat,lon\nSão Paulo,23°30'S,46° 37′ 30″ W\nZürich,47:22:30,8d30m00s\nOslo,N59 54.0,"10º45'00""E"`,
      "with compass letters and no header": `São Paulo 46°37'30"W 23°30'S\nZürich 8° 30' E 47° 22.5' N\nOslo 10.75E 59.9N`,
    }),
  )("%s", async (_, file) => {
    const { problem, names } = await read(file);
    expect({ problem, names }).toEqual({ problem: PLACES, names: NAMES });
  });
});

describe("a table on a plane", () => {
  it.each([
    "x,y\n1.5,2.5\n1200,4\n0,-7",
    "1.5,2.5\n1200,4\n0,-7",
    "1,5;2,5\n1200;4\n0;-7",
    "1,5 2,5\n1200 4\n0 -7",
    " 1.5   2.5\n 1.2e3\t4\n 0 -7",
    "My points\n\n1.5,2.5\n1200,4\n0,-7",
    "1 1.5 2.5\n2 1200 4\n3 0 -7",
    "a,1.5,2.5\nb,1200,4\nc,0,-7",
    "Y;X\n2,5;1,5\n4;1.200,0\n(7);0",
    'x,y\n1.5,2.5\n"1,200",4\n0,7-',
    "Easting\tNorthing\n1,5\t2,5\n1\u00a0200\t4\n0\t-7",
    "# 3 points in 2 columns\n1.5 2.5\n# the far one\n1200 4\n0 -7",
    "3\n1.5 2.5\n1200 4\n0 -7",
    "X_COORD,pos_y\n1.5,2.5\n1200,4\n0,-7",
  ])("reads %j", async (file) => {
    expect((await read(file)).problem).toEqual({
      points: [
        [1.5, 2.5],
        [1200, 4],
        [0, -7],
      ],
    });
  });

  it("is not taken for degrees, but says that it might be", async () => {
    const { problem, notes } = await read("48.857,2.352\n51.507,-0.128");
    expect(problem.metric).toBeUndefined();
    expect(notes.at(-1)).toMatch(/euclidean.*If these are degrees, give columns.latitude and columns.longitude/);
  });
});

describe("columns", () => {
  it("give penalties, blank for a compulsory stop", async () => {
    expect((await read("x,y,Penalty\n0,0,\n1,1,2.5\n2,0,0")).problem.penalties).toEqual([null, 2.5, 0]);
  });

  it("give the fixed order, blank for a new stop", async () => {
    expect((await read("x,y,order\n0,0,10\n1,1,\n2,0,9\n3,3,2")).problem.order).toEqual([3, 2, 0]);
  });

  it("keep an order that leaves nothing to decide only when asked to", async () => {
    const file = "x,y,order\n0,0,3\n1,1,1\n2,0,2";
    const { problem, notes } = await read(file);
    expect(problem.order).toBeUndefined();
    expect(notes.join()).toMatch(/No order is kept.*give columns.order/);
    expect((await read(file, { columns: { order: "order" } })).problem.order).toEqual([1, 2, 0]);
  });

  it("can be named by heading or position, or turned off", async () => {
    const source = await read("a,b,c,id,penalty\n1,2,p,q,5", {
      columns: { x: "B", y: 1, name: "4", id: "none", penalty: "none" },
    });
    expect(source).toMatchObject({ problem: { points: [[2, 1]] }, names: ["q"], columns: { x: 2, y: 1, name: 4 } });
    expect([source.ids, source.problem.penalties]).toEqual([undefined, undefined]);
  });

  it("are offered for choice when two could be the latitude", async () => {
    const error = await refusal(read("from_lat,from_lon,to_lat,to_lon\n1,2,3,4"));
    expect(error).toBeInstanceOf(ColumnError);
    expect(error).toMatchObject({
      columns: ["from_lat", "from_lon", "to_lat", "to_lon"],
      sample: [["1", "2", "3", "4"]],
    });
  });

  it("keep a last stop that is called Total", async () => {
    expect((await read(`${CLEAN}Total Wien,48.2,16.4`)).names).toHaveLength(4);
  });
});

it("notes the columns, the metric, the unit and every row set aside", async () => {
  expect((await read(`Depots\n${CLEAN.replace("Oslo", "\nOslo")}Total,,`)).notes).toEqual([
    'Columns: latitude = "lat", longitude = "lon", name = "name".',
    "Set aside (empty): line 5.",
    "Set aside (above the table): line 1.",
    "Set aside (totals): line 7.",
    "Metric: haversine (great circles); lengths are in metres.",
  ]);
});

it.each([
  ["windows-1252", "4f92427269656e", "O’Brien"],
  ["windows-1250", "a3f3649f", "Łódź"],
  ["windows-1251", "cceef1eae2e0", "Москва"],
  ["shift_jis", "938c8b9e837e8362", "東京ミッ"],
  ["shift_jis", "93bf92f9955c8341834483468354", "徳訂表アゥェサ"],
  ["euc-kr", "bcadbfef", "서울"],
  ["gb18030", "c9cfbaa3cad0", "上海市"],
])("guesses %s from one name, and says so", async (encoding, hex, name) => {
  const { names, notes } = await read(Buffer.concat([Buffer.from("x,y,name\n1,2,"), Buffer.from(hex, "hex")]));
  expect(names).toEqual([name]);
  expect(notes.join()).toContain(`guessed to be ${encoding}. If names look wrong, give encoding`);
});

it("takes the caller's word for the encoding", async () => {
  expect((await read(Buffer.from("x,y,name\n1,2,Plze\xf2", "latin1"), { encoding: "windows-1250" })).names).toEqual([
    "Plzeň",
  ]);
});

it.each([
  ["name,lat,lon\na,1,2\nb,,3", /^line 3, column "lat": the coordinate is blank/],
  [
    'name,lat,lon\n"a\nb",1,2\nc,122,3',
    /^line 4, column "lat": "122" is not a latitude.*columns.latitude and columns.longitude/,
  ],
  ["lat,lon\n10 E,20 N", /line 2, column "lon": "20 N" is a latitude, not a longitude/],
  ["lat,lon\n10°61',20", /line 2, column "lat"/],
  ["lat,lon\n-10 N,20", /line 2, column "lat"/],
  ["name,x,y\nm,,\nb,1,2", /^line 2, column "x": the coordinate is blank/],
  ["name,x,y\nInn,-,-\nb,1,2", /^line 2, column "x": "-" is not a number/],
  ["x,y\n1,2\n0x10,3", /line 3, column "x": "0x10" is not a number/],
  ["x,y\n1,2\n1e999,3", /line 3, column "x"/],
  ["1,\n2,3\n4,5", /^line 1, column 2: the coordinate is blank/],
  ["a,oops,1\nb,2,3\nc,4,5", /^line 1, column 2: "oops"/],
  ['x,y\n"1,200",5\n3,4', /line 2, column "x": "1,200" could have decimals or thousands.*give decimal/],
  ["x;y\n1.200;5\n3;4", /could have decimals or thousands/],
  ["x;y\n1.5;5\n3,5;4", /line 3, column "x".*give decimal/],
  ["name,x,y\nMain St, 12,3,4", /line 2 has 4 cells, but the header has 3/],
  ['name,x,y\na,1,2\n"b,3,4\nc,5,6', /^line 3: a quoted cell is not closed/],
  ["x,y,penalty\n1,2,-3", /line 2, column "penalty".*negative.*columns.penalty: "none"/],
  ["x,y,order\n1,2,1\n3,4,\n5,6,1", /line 4, column "order".*also the place of line 2/],
  ["town,people,area\na,100,2\nb,200,3", /no headings name the coordinates.*columns.x and columns.y.*"people"/],
  ["Paris,48.857,2.352\nOslo,59.913,10.752", /latitude: 2 and columns.longitude: 3.*x: 2 and columns.y: 3/],
  ["5,1,2\n9,3,4\n2,5,6\n7,7,7", /no header, and 3 of the columns hold numbers/],
  ["name,street\nAnn,Elm Row", /no coordinates/],
  ["x,y\n", /a header but no stops/],
  [" \n", /empty/],
  [Uint8Array.of(0x1f, 0x8b, 8, 0, 1, 2, 3, 4, 0, 3), /neither text nor an xlsx/],
  [Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0, 0xa1, 0xb1), /old xls/],
])("refuses %j", async (file, message) => {
  expect(await complaint(file)).toMatch(message);
});

it.each([
  [{ columns: { latitude: "north" } }, /columns.latitude "north" is neither a heading.*"lat"/],
  [{ columns: { x: 2, y: 2 } }, /the other coordinate/],
  [{ columns: { x: 2, latitude: 3 } }, /not both/],
  [{ encoding: "klingon" }, /cannot be read as "klingon"/],
  [{ metric: "crow" }, /metric must be one of/],
  [{ colums: {} }, /unknown field "colums"/],
  [{ sheet: 1 }, /only to xlsx/],
  [{ keepRoute: true }, /only to GPX/],
])("refuses the options %j", async (options, message) => {
  expect(await complaint(CLEAN, options)).toMatch(message);
});
