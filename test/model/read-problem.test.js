import { describe, expect, it } from "vitest";
import { InputError, measure, solve } from "../../src/index.ts";

const points = [
  [0, 0],
  [4, 0],
  [4, 3],
  [0, 3],
];

async function expectRefusal(promise, message) {
  const error = await promise.catch((reason) => reason);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
}

describe("a bad problem is refused, with the field and the place", () => {
  it.each([
    [null, /problem must be an object/],
    [points, /problem must be an object/],
    [{}, /points or a matrix/],
    [{ points: [] }, /points is empty/],
    [{ points, matrix: [[0]] }, /points or matrix, not both/],
    [{ points, oder: [0, 1] }, /unknown field "oder"/],
    [{ points: [[0, 0], [1]] }, /points\[1\] must be an \[x, y\] pair/],
    [
      {
        points: [
          [0, 0],
          [1, "2"],
        ],
      },
      /points\[1\]\[1\] must be a number, not "2"/,
    ],
    [
      {
        points: [
          [0, 0],
          [NaN, 2],
        ],
      },
      /points\[1\]\[0\] must be a finite number/,
    ],
    [
      {
        points: [
          [0, 0],
          [1e200, 2],
        ],
      },
      /points\[1\]\[0\]/,
    ],
    [
      {
        points: [
          [0, 0],
          [1e-200, 0],
        ],
      },
      /too close to measure/,
    ],
    [{ points: new Float64Array(3) }, /3 numbers/],
    [{ points, metric: "taxi" }, /metric must be one of euclidean/],
    [{ points: [[37, -122]], metric: "haversine" }, /points\[0\] has latitude -122/],
    [{ matrix: [[0]], metric: "euclidean" }, /metric applies to points/],
    [{ matrix: [[0, 1], [1]] }, /matrix\[1\] has 1 entries/],
    [
      {
        matrix: [
          [0, -1],
          [1, 0],
        ],
      },
      /matrix\[0\]\[1\]/,
    ],
    [
      {
        matrix: [
          [0, 1],
          [Infinity, 0],
        ],
      },
      /matrix\[1\]\[0\].*null/,
    ],
    [{ points, order: [0, 4] }, /order\[1\] must be a stop number from 0 to 3/],
    [{ points, order: [1, 1] }, /order\[1\] repeats stop 1/],
    [{ points, start: 1.5 }, /start must be a stop number/],
    [{ points, order: [0, 1], start: 1 }, /start.*first in order/],
    [{ points, order: [0, 1], end: 0 }, /end.*last in order/],
    [{ points, open: "yes" }, /open must be true or false/],
    [{ points, open: false, end: 2 }, /end contradicts open/],
    [{ points, open: true, start: 2, end: 2 }, /open contradicts start and end/],
    [{ points, visit: 2, budget: 3 }, /visit and budget cannot be combined/],
    [{ points, visit: 5 }, /visit must be a whole number from 1 to 4/],
    [{ points, visit: 1, start: 0, end: 1 }, /visit is 1, but start and end/],
    [{ points, budget: -1 }, /budget must be/],
    [{ points, penalties: [1] }, /penalties must be a list of 4/],
    [{ points, penalties: [1, 1, -1, 1] }, /penalties\[2\]/],
    [{ points, fixedEdges: [[0]] }, /fixedEdges\[0\]/],
    [{ points, fixedEdges: [[0, 1]], order: [0, 2] }, /fixedEdges cannot be combined with order/],
  ])("%#: %j", (problem, message) => expectRefusal(solve(problem), message));
});

describe("a bad option is refused", () => {
  it.each([
    [{ algorithm: "magic" }, /algorithm must be one of/],
    [{ timeLimit: -1 }, /timeLimit/],
    [{ timeLimit: NaN }, /timeLimit/],
    [{ gap: "1%" }, /gap/],
    [{ seed: 0.5 }, /seed/],
    [{ threads: 0 }, /threads/],
    [{ signal: true }, /signal/],
    [{ onProgress: 1 }, /onProgress/],
    [{ timelimit: 1 }, /unknown field "timelimit"/],
    [{ initialTour: [0, 1, 2] }, /initialTour leaves out stop 3/],
  ])("%j", (options, message) => expectRefusal(solve({ points }, options), message));
});

describe("accepted forms", () => {
  it("takes flat points and leaves frozen input alone", async () => {
    const frozen = Object.freeze({ points: Object.freeze(points.map((point) => Object.freeze([...point]))) });
    const flat = Float64Array.from(points.flat());
    expect((await solve({ points: flat })).tour).toEqual((await solve(frozen)).tour);
    expect([...flat]).toEqual(points.flat());
  });

  it("ignores the diagonal", async () => {
    expect(
      (
        await solve({
          matrix: [
            [null, 2],
            [3, -1],
          ],
        })
      ).length,
    ).toBe(5);
  });

  it("closes the tour when end equals start", async () => {
    expect(await solve({ points, start: 2, end: 2 })).toMatchObject({ tour: [2, 1, 0, 3], length: 14 });
  });
});

describe("measure", () => {
  it("gives the legs of a closed tour from wherever it begins", () => {
    expect(measure({ points }, [1, 3, 2, 0])).toEqual({ length: 18, objective: 18, legs: [5, 4, 5, 4], skipped: [] });
  });

  it("adds penalties, and has no return leg on an open route", () => {
    const measured = measure({ points, open: true, penalties: [1, 2, 4, 8] }, [0, 2]);
    expect(measured).toEqual({ length: 5, objective: 15, legs: [5], skipped: [1, 3] });
  });

  it.each([
    [{ order: [0, 2, 1] }, /stop 1 before stop 2/],
    [{ end: 1 }, /must end at stop 1/],
    [{ budget: 13 }, /over the budget/],
    [{ fixedEdges: [[0, 2]] }, /lacks the fixed edge/],
  ])("names the broken rule of %j", (fields, message) => {
    expect(() => measure({ points, ...fields }, [0, 1, 2, 3])).toThrow(message);
  });
});
