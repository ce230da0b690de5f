import { EXACT } from "./exact.js";
import { demand, index, list, record, type Spend } from "./input.js";
import type { Question } from "./model.js";
import { ANYWHERE, type Problem } from "./problem.js";

const SAFE = 2 ** 53;

/**
 * The question in smaller whole numbers. Every tour pays the tolls, and what is left of each cost is q·big + r. Let no
 * tour's |Σr| pass ρ, and let `most` be Q·big + R with R + ρ < big. Then a tour in question has Σq = Q and Σr ≤ R, or else
 * Σq < Q. So with `small` in place of `big`, it costs at most Q·small + max(min(R, ρ), ρ − small).
 */
export function shrink(problem: Problem, question: Question, value: unknown, spend: Spend): Question | null {
  const { size, closed, start, end } = problem;
  const given = record(value, "bigM");
  const most = question.most >> BigInt(EXACT);
  demand(problem.whole && most < SAFE, "bigM needs whole costs and a bound below 2⁵³");
  spend(4 * size * size);
  const [big, small] = [index(given.big, "big", SAFE), index(given.small, "small", SAFE)];
  demand(small > 0 && small <= big, "small is not from 1 to big");
  const [leaving, arriving] = [end, start].map((exempt, side) =>
    list(side ? given.arriving : given.leaving, "a list of tolls", size).map((toll, stop) => {
      const isPaid = size > 1 && problem.penalties[stop] === Infinity && (closed || ![stop, ANYWHERE].includes(exempt));
      return index(toll, "a toll", isPaid ? SAFE : 1);
    }),
  );
  const untolled = (a: number, b: number): number => {
    const cost = question.cost(a, b);
    if (a === b || a === ANYWHERE || b === ANYWHERE) return cost;
    return cost >= SAFE ? Infinity : cost - leaving[a] - arriving[b];
  };
  const restOf = (cost: number): number => (cost % big < big / 2 ? cost % big : (cost % big) - big);
  const shrunk = (cost: number): number =>
    cost >= SAFE ? Infinity : ((cost - (cost % big)) / big + Number(restOf(cost) < 0)) * small + restOf(cost);
  let rest = 0;
  for (let a = 0; a < size; a++) {
    for (let b = 0; b < size; b++) {
      const cost = a === b ? question.penalties[a] : untolled(a, b);
      if (cost < SAFE) rest = Math.max(rest, Math.abs(restOf(cost)));
      demand(
        cost >= 0 && shrunk(cost) >= 0 && (shrunk(cost) < SAFE / 2 || big === small || cost >= SAFE),
        "bigM does not suit a cost",
      );
    }
  }
  const left = [...leaving, ...arriving].reduce((sum, toll) => sum - BigInt(toll), most);
  if (left < 0n) return null;
  const rho = BigInt(size) * BigInt(rest);
  const quotient = (left + rho) / BigInt(big);
  const remainder = left - quotient * BigInt(big);
  const [within, below] = [remainder < rho ? remainder : rho, rho - BigInt(small)];
  const bound = big === small ? left : quotient * BigInt(small) + (within > below ? within : below);
  if (bound < 0n) return null;
  return {
    ...question,
    cost: (a, b) => shrunk(untolled(a, b)),
    penalties: question.penalties.map(shrunk),
    most: bound << BigInt(EXACT),
  };
}
