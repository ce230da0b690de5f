/**
 * Starts the worker that long solves run in, and keeps it for the next one. If it is not `available`, they run on the
 * caller's thread, and `reason` names the setting that stands in the way.
 */
export async function checkWorker(): Promise<{ available: boolean; reason: string | null }> {
  const { releaseThread, requestThread } = await import("../../runtime/worker-pool.js");
  return new Promise((resolve) => {
    requestThread(0, async (thread) => {
      let reason: string | null = null;
      thread.onError = (error) => {
        reason = error.message;
      };
      await thread.started;
      releaseThread(thread, reason === null);
      resolve({ available: reason === null, reason });
    });
  });
}
