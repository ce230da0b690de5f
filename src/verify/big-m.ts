import { ANYWHERE, costIn } from "./costs.js";
import { EXACT, least } from "./exact.js";
import { demand, index, list, record, type Spend } from "./input.js";
import { MOST_NODES, type Question } from "./model.js";
import type { Problem } from "./problem.js";

const SAFE = 2 ** 53;

/**
 * The question in smaller whole numbers; `null` if no tour is in question. Every tour pays the tolls, and what is left of
 * each cost is q·big + r. Let no tour's |Σr| pass ρ, and let what is left of `most` be Q·big + R with R + ρ < big. Then a
 * tour in question has Σq = Q and Σr ≤ R, or else Σq < Q. So with `small` in place of `big`, it costs at most
 * Q·small + max(min(R, ρ), ρ − small). It pays no cost from 2⁵³ up, so those may become anything.
 */
export function shrink(problem: Problem, question: Question, value: unknown, spend: Spend): Question | null {
  const { size, closed, start, end } = problem;
  const given = record(value, "bigM");
  const most = question.most >> BigInt(EXACT);
  demand(problem.whole && most < SAFE && size <= MOST_NODES, "bigM needs whole costs, few stops and a bound below 2⁵³");
  spend(10 * size * size);
  const [big, small] = [index(given.big, "big", SAFE), index(given.small, "small", SAFE)];
  demand(small > 0 && small <= big, "small is not from 1 to big");
  const visitsAll = size > 1 && problem.penalties.every((penalty) => penalty === Infinity);
  const tollsOf = (tolls: unknown, exempt: number): number[] =>
    list(tolls, "a list of tolls", size).map((toll, stop) =>
      index(toll, "a toll", visitsAll && (closed || (exempt !== stop && exempt !== ANYWHERE)) ? SAFE : 1),
    );
  const [leaving, arriving] = [tollsOf(given.leaving, end), tollsOf(given.arriving, start)];

  let rest = 0;
  const shrunk = (cost: number, first = 0, second = 0): number => {
    if (cost >= SAFE) return cost === Infinity ? cost : small * Math.ceil(SAFE / big + 1);
    const left = cost - first - second;
    demand(left >= 0, "a toll is more than a leg costs");
    if (big === small) return left;
    const r = left % big < big / 2 ? left % big : (left % big) - big;
    const units = (left - (left % big)) / big + Number(r < 0);
    demand(units * small < SAFE / 2 && units * small + r >= 0 && r < SAFE / 2, "small does not suit a cost");
    rest = Math.max(rest, Math.abs(r));
    return units * small + r;
  };
  const penalties = question.penalties.map((penalty) => shrunk(penalty));
  const matrix = leaving.map((out, a) =>
    arriving.map((into, b) => (a === b ? 0 : shrunk(question.cost(a, b), out, into))),
  );

  const left = [...leaving, ...arriving].reduce((sum, toll) => sum - BigInt(toll), most);
  const rho = BigInt(size) * BigInt(rest);
  const quotient = (left + rho) / BigInt(big);
  const excess = -least(-least(left - quotient * BigInt(big), rho), BigInt(small) - rho);
  const bound = big === small ? left : quotient * BigInt(small) + excess;
  if (left < 0n || bound < 0n) return null;
  // A closure made here would keep `question` alive, and with it the matrix of every earlier step.
  return { ...question, cost: costIn(matrix), penalties, most: bound << BigInt(EXACT) };
}
