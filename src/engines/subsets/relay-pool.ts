import { type Crew, startCrew } from "../crew.js";
import { kernelWith, sharedKernelWith } from "./kernel.js";
import { Relay } from "./relay.js";

/** Starting a thread takes as long as a round on 20 free stops, so they wait this long for another solve. */
const IDLE_MILLISECONDS = 3000;

/** Threads hold on to a memory for as long as they live, so the two are kept and dropped together. */
interface Team {
  readonly relay: Relay;
  readonly crew: Crew;
}

let idle: Team | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;

/** Lends a relay to `work`, which says whether it finished; if not, other threads could still be writing. */
export async function withRelay(threads: number, bytes: number, work: (relay: Relay) => boolean): Promise<void> {
  if (threads === 1) {
    work(new Relay(await kernelWith(bytes), 1));
    return;
  }
  const team = takeIdle(threads, bytes) ?? (await startTeam(threads, bytes));
  let finished = false;
  try {
    finished = work(team.relay);
  } finally {
    if (finished) replaceIdle(team);
    else team.crew.dismiss();
  }
}

async function startTeam(threads: number, bytes: number): Promise<Team> {
  replaceIdle(undefined);
  const relay = new Relay(await sharedKernelWith(bytes), threads);
  return { relay, crew: await startCrew(threads, relay.task) };
}

function takeIdle(threads: number, bytes: number): Team | undefined {
  const team = idle;
  if (team?.relay.threads !== threads || team.relay.kernel.memory.buffer.byteLength < bytes) return undefined;
  idle = undefined;
  return team;
}

function replaceIdle(team: Team | undefined): void {
  clearTimeout(timer);
  idle?.crew.dismiss();
  idle = team;
  if (!team) return;
  timer = setTimeout(replaceIdle, IDLE_MILLISECONDS, undefined);
  // A browser's timer is a number.
  timer.unref?.();
}
