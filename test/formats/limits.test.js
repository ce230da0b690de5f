import { expect, it } from "vitest";
import { complaint, workbook } from "./files.js";

/** A workbook whose directory declares this size for its first part. */
function declaring(size) {
  const bytes = Buffer.from(
    workbook({
      S: [
        ["x", "y"],
        [1, 2],
      ],
    }),
  );
  const entry = bytes.indexOf("PK\x01\x02");
  // A stored part, so that the size need not be plausible for its compressed length.
  bytes.writeUInt16LE(0, entry + 10);
  bytes.writeUInt32LE(size, entry + 24);
  return bytes;
}

it.each([
  ["250,000,000 bytes", () => new Uint8Array(250_000_001)],
  ["250,000,000 unzipped bytes", () => declaring(3e9)],
  ["64 levels of nesting", () => "[".repeat(100_000)],
  ["64 levels of nesting", () => `<gpx>${"<a>".repeat(100_000)}`],
  ["2,000,000 stops", () => "DIMENSION: 99999999999\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"],
  [
    "5,000 stops in a matrix",
    () => "DIMENSION: 90000\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1",
  ],
  ["5,000 stops in a matrix", () => JSON.stringify({ matrix: new Array(5001).fill([]) })],
  ["2,500,000 lines", () => "1,2\n".repeat(2_500_001)],
  ["2,500,000 lines", () => workbook({ S: '<row r="999999999"/>' })],
  ["16,384 columns", () => `x,y${",".repeat(20_000)}\n1,2`],
  ["30,000,000 values", () => workbook({ S: '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>' })],
  ["30,000,000 values", () => JSON.stringify(Array.from({ length: 10_000 }, (_, i) => ({ [`k${i}`]: 1 })))],
  ["3,000,000 XML elements", () => `<gpx>${"<a/>".repeat(3_000_000)}</gpx>`],
  ["10,000,000 objects and lists", () => `[${"[],".repeat(10_000_000)}[]]`],
])("refuses more than %s", async (limit, make) => {
  expect(await complaint(make())).toBe(`the file has more than ${limit}, which is the limit`);
});
