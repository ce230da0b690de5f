import { whenIdle, withHelpers } from "../../../runtime/worker-pool.js";
import { type Kernel, kernelWith, sharedKernelWith } from "../kernel.js";
import { Pipeline } from "./pipeline.js";

/** Shared memory goes only once every thread has collected it, so the next solve takes the same. */
let spare: Kernel | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;

function keep(kernel?: Kernel): void {
  clearTimeout(timer);
  spare = kernel;
  if (kernel) timer = whenIdle(keep);
}

/** Lends a pipeline to `work`, which says whether it finished; if not, other threads could still be writing. */
export async function withPipeline(
  threads: number,
  bytes: number,
  work: (pipeline: Pipeline) => boolean,
): Promise<unknown> {
  if (threads === 1) return work(new Pipeline(await kernelWith(bytes), 1));
  const old = spare;
  keep();
  const kernel = old && old.memory.buffer.byteLength >= bytes ? old : await sharedKernelWith(bytes);
  const pipeline = new Pipeline(kernel, threads);
  if (await withHelpers(threads, pipeline.task, () => work(pipeline) && pipeline.close())) keep(kernel);
}
