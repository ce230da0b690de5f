import * as fs from "node:fs";
import { hostname } from "node:os";
import { InputError } from "../../problem/input-error.js";

/** The holder touches the file this often, in milliseconds. One untouched for several times as long is left over. */
const TOUCH = 5000;
const STALE = 6 * TOUCH;

/** Keeps two batches from writing one file. Returns a function that lets go. */
export function takeLock(path: string): () => void {
  if (fs.existsSync(path)) {
    const [pid, host] = fs.readFileSync(path, "utf8").split(" ");
    const isFresh = Date.now() - fs.statSync(path).mtimeMs < STALE;
    if (isFresh && host === hostname() && isRunning(Number(pid)))
      throw new InputError(`another batch, process ${pid}, is writing it`);
    fs.rmSync(path, { force: true });
  }
  const file = fs.openSync(path, "wx");
  fs.writeSync(file, `${process.pid} ${hostname()}`);
  const timer = setInterval(() => fs.futimes(file, new Date(), new Date(), () => {}), TOUCH).unref();
  return () => {
    clearInterval(timer);
    fs.closeSync(file);
    fs.rmSync(path, { force: true });
  };
}

function isRunning(pid: number): boolean {
  try {
    if (!(pid > 0) || pid === process.pid || !process.kill(pid, 0)) return false;
    // A killed process still answers until its parent has waited for it.
    return !fs.existsSync("/proc/self") || !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}
