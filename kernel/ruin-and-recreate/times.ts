// The twin of src/model/resources/time.ts. Time windows go by time warp (Nagata, Bräysy and Dullaert, 2010): a late
// arrival is set back to the latest time, and the route is charged the difference. What a change adds then follows from
// one time on each side of it.
//
//     HEAD ─ … ─ ahead ─ … ─ behind ─ … ─ tail
//     └ `leave` holds ┘      └ `deadline` holds ┘      a change pushes the two marks apart; asking draws them on
import { spend } from "../local-search/effort";
import { reserve, unset } from "../local-search/memory";
import { label, leg, next, previous } from "./links";
import { greater, lesser } from "./numbers";
import { earliest, HEAD, latest, service, size, tail, travel } from "./problem";

let leave = unset<f64>();
/** The last arrival that adds no warp from this node on. */
let deadline = unset<f64>();
let ahead = HEAD;
let behind = HEAD;

export function reserveTimes(): void {
  leave = reserve<f64>(size);
  deadline = reserve<f64>(size);
  leave[HEAD] = earliest[HEAD] + service[HEAD];
  deadline[tail] = latest[tail];
  forgetTimes();
}

export function forgetTimes(): void {
  ahead = HEAD;
  behind = tail;
}

/** Call before anything between these two nodes changes. */
export function disturb(from: i32, to: i32): void {
  if (label[ahead] > label[from]) ahead = from;
  if (label[behind] < label[to]) behind = to;
}

export function departure(node: i32, arrival: f64): f64 {
  return lesser(greater(arrival, earliest[node]), latest[node]) + service[node];
}

export function leaveAt(node: i32): f64 {
  if (label[node] > label[ahead]) drawAhead(node);
  return leave[node];
}

export function deadlineAt(node: i32): f64 {
  if (label[node] < label[behind]) drawBehind(node);
  return deadline[node];
}

function drawAhead(until: i32): void {
  let work = 0;
  let node = ahead;
  for (let time = leave[node]; node !== until; work++) {
    const to = next[node];
    time = departure(to, time + inline.always(travel(node, to, leg[node])));
    leave[to] = time;
    node = to;
  }
  ahead = until;
  spend(work);
}

function drawBehind(until: i32): void {
  let work = 0;
  let node = behind;
  for (let time = deadline[node]; node !== until; work++) {
    const from = previous[node];
    time = greater(
      earliest[from],
      lesser(latest[from], time - inline.always(travel(from, node, leg[from])) - service[from]),
    );
    deadline[from] = time;
    node = from;
  }
  behind = until;
  spend(work);
}

/** The warp that a visit to `node` adds between two nodes of the route, given the costs of the three legs. */
export function detourWarp(from: i32, node: i32, to: i32, inward: f64, outward: f64, direct: f64): f64 {
  const start = inline.always(leaveAt(from));
  const limit = inline.always(deadlineAt(to));
  const arrival = start + inline.always(travel(from, node, inward));
  const onward = departure(node, arrival) + inline.always(travel(node, to, outward));
  const without = greater(0, start + inline.always(travel(from, to, direct)) - limit);
  return greater(0, arrival - latest[node]) + greater(0, onward - limit) - without;
}

/** Whether the route is late at the node after this one. */
export function isLateAfter(node: i32): bool {
  return leaveAt(node) + travel(node, next[node], leg[node]) > latest[next[node]];
}

/** The warp of the whole route. It is 0 just if `arrivalsOf` finds no stop late. */
export function measureWarp(): f64 {
  let warp: f64 = 0;
  drawAhead(tail);
  for (let node = HEAD; node !== tail; node = next[node]) {
    warp += greater(0, leave[node] + inline.always(travel(node, next[node], leg[node])) - latest[next[node]]);
  }
  return warp;
}
