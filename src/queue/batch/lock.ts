import * as fs from "node:fs";
import { hostname } from "node:os";
import { InputError } from "../../model/diagnostics.js";

/** The holder touches the file this often, in milliseconds. One untouched for several times as long is left over. */
const TOUCH = 5000;
const STALE = 6 * TOUCH;

export interface Lock {
  /** Throws if another batch has taken it, as one does when this is suspended or on another machine. Ask before each write. */
  confirm(): void;
  release(): void;
}

/** Keeps two batches from writing one file. */
export function takeLock(path: string): Lock {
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
  // No other file can have its number while it is open here.
  const { ino } = fs.fstatSync(file, { bigint: true });
  const isHeld = (): boolean => fs.statSync(path, { bigint: true, throwIfNoEntry: false })?.ino === ino;
  return {
    confirm() {
      if (!isHeld()) throw new InputError("another batch has taken it over, or its record has been deleted");
    },
    release() {
      const isOurs = isHeld();
      clearInterval(timer);
      fs.closeSync(file);
      if (isOurs) fs.rmSync(path, { force: true });
    },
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
