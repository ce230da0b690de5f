import { expect, it } from "vitest";
import { complaint, read } from "./files.js";

const ONE_WAY = [
  [0, 4, 7],
  [5, 0, 2.5],
  [8, 3, 0],
];
const BOTH_WAYS = [
  [0, 4, 7],
  [4, 0, 2],
  [7, 2, 0],
];
const ABC = ["A", "B", "C"];

it.each([
  ["0,4,7\n5,0,2.5\n8,3,0", ONE_WAY, undefined],
  ["Minutes\n0 4 7\n5 0 2.5\n8 3 0", ONE_WAY, undefined],
  ["0;4;7\n5;0;2,5\n8;3;0", ONE_WAY, undefined],
  [",4,7\n5,,2.5\n8,3,", ONE_WAY, undefined],
  [",A,B,C\nA,0,4,7\nB,5,0,2.5\nC,8,3,0", ONE_WAY, ABC],
  ["Driving times\n\nfrom/to,A,B,C\nA,99,4,7\nB,5,99,2.5\nC,8,3,99", ONE_WAY, ABC],
  ["  A B C\nA - 4 7\nB 5 - 2.5\nC 8 3 -", ONE_WAY, ABC],
  ["A,B,C\n0,4,7\n5,0,2.5\n8,3,0", ONE_WAY, ABC],
  ["A,0,4,7\nB,5,0,2.5\nC,8,3,0", ONE_WAY, ABC],
  [",C,A,B\nA,7,0,4\nB,2.5,5,0\nC,0,8,3", ONE_WAY, ABC],
  [",0,1,2\n0,0,4,7\n1,5,0,2.5\n2,8,3,0", ONE_WAY, ["0", "1", "2"]],
  [",X,Y,Z\nX,0,4,7\nY,5,0,2.5\nZ,8,3,0", ONE_WAY, ["X", "Y", "Z"]],
  [",4,7\n4,,2\n7,2,", BOTH_WAYS, undefined],
  [",A,B,C\nA,0,4,7\nB,,0,2\nC,,,0", BOTH_WAYS, ABC],
  [",A,B,C\nA,,,\nB,4,,\nC,7,2,", BOTH_WAYS, ABC],
  ["0\n4 0\n7 2 0", BOTH_WAYS, undefined],
  [
    ",A,B\nA,0,4\nB,5,0",
    [
      [0, 4],
      [5, 0],
    ],
    ["A", "B"],
  ],
  [
    "0,,7\n0,0,inf\n8,3,0",
    [
      [0, null, 7],
      [0, 0, null],
      [8, 3, 0],
    ],
    undefined,
  ],
  [
    "[[0,null,null],[5,0,null],[8,3,0]]",
    [
      [0, null, null],
      [5, 0, null],
      [8, 3, 0],
    ],
    undefined,
  ],
])("reads the matrix %j", async (file, matrix, names) => {
  const source = await read(file);
  expect([source.format, source.problem, source.names]).toEqual(["matrix", { matrix }, names]);
});

it("says how many legs it took to be impossible", async () => {
  expect((await read("0,,7\n1,0,-\n8,3,0")).notes.join()).toMatch(/Impossible legs.*: 2/);
});

it("takes a square of numbers with a full diagonal only when told to", async () => {
  const file = "9,4,7\n5,8,2.5\n8,3,1";
  expect(await complaint(file)).toMatch(/format: "matrix"/);
  expect((await read(file, { format: "matrix" })).problem.matrix).toEqual(ONE_WAY);
});

it.each([
  ["0,1,2,3\n1,0,2,3\n1,2,0,3", /not square: it has 3 rows, but line 1 has 4 costs/],
  ["0,1,2\n1,0,2\n1,2,0\n4,5,6", /not square: it has 4 rows/],
  ["0,1,2,3\n1,0,2\n1,2,0,3\n1,2,3,0", /line 2 has 3 costs/],
  [",A,B,C\nA,0,4,7\nB,5,0,2", /not square/],
  [",A,B,C\nA,0,4,7\nB,5,0,-2\nC,8,3,0", /line 3, column "C": "-2" is not a cost/],
  [",A,B,C\nA,0,4,7\nB,5,0,2\nD,8,3,0", /line 4: no column of its own has the label "D"/],
  [",1,2\n1,,3\n2,3,", /line 1 could hold labels or costs/],
])("refuses the matrix %j", async (file, message) => {
  expect(await complaint(file)).toMatch(message);
});
