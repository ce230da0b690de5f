// What a user's program does in every environment. It imports nothing, so that each can load it in its own way.

/** Notes what workers say: the type of each report, and the name of each part that they ask for. */
function watchWorkers(heard) {
  const threads = globalThis.process?.getBuiltinModule?.("worker_threads");
  const holder = threads ?? globalThis;
  if (!holder.Worker) return;
  holder.Worker = class extends holder.Worker {
    constructor(script, options) {
      super(script, options);
      const note = (message) => heard.add(message.type ?? message.part ?? message);
      if (threads) this.on("message", note);
      else this.addEventListener("message", ({ data }) => note(data));
    }
  };
}

/** The steps, in the order in which they are taken. Each is given its input, and says what workers said meanwhile. */
export function stepsOf({ solve, checkWorker, InputError }, loadOthers) {
  const heard = new Set();
  watchWorkers(heard);
  const isInputError = async (action) => {
    try {
      await action();
    } catch (error) {
      return error instanceof InputError;
    }
  };
  const prove = ({ problem, options }) => solve(problem, options);
  const steps = {
    tiny: prove,
    sixty: prove,
    long: prove,
    threads: prove,
    async others({ files }) {
      const [{ readProblem, writeResult }, { openRoads }, { verify }] = await loadOthers();
      const sources = await Promise.all(files.map((bytes) => readProblem(Uint8Array.from(bytes))));
      const drawing = await writeResult("svg", sources[0], await solve(sources[0].problem));
      const { certificate } = await solve(sources[0].problem, { certificate: true });
      return {
        certified: verify(sources[0].problem, certificate).valid,
        names: sources.map(({ names }) => names),
        drawing: String.fromCharCode(...drawing.slice(0, 200)),
        server: openRoads("http://127.0.0.1:5000", { cache: false }).name,
        oneClass: [
          await isInputError(() => solve({})),
          await isInputError(() => readProblem(new Uint8Array(0))),
          await isInputError(() => openRoads("http://127.0.0.1:5000", { profile: "boat" })),
        ],
      };
    },
    limited: prove,
    aborted({ problem }) {
      const controller = new AbortController();
      const onProgress = () => setTimeout(() => controller.abort(), 20);
      return solve(problem, { timeLimit: Infinity, signal: controller.signal, onProgress });
    },
    // The abort has ended the last worker, so this starts another.
    worker: () => checkWorker(),
    again: prove,
  };
  return async (name, input) => {
    heard.clear();
    return { ...(await steps[name](input)), heard: [...heard] };
  };
}

export async function takeAll(take, inputs) {
  const outcomes = {};
  for (const [name, input] of Object.entries(inputs)) outcomes[name] = await take(name, input);
  return outcomes;
}
