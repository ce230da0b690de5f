// A batch's output file, and beside it what a later run needs to resume it:
//
//   OUT                  the answers, in order
//   .OUT.batch/seals     a heading, then "NUMBER SEAL" for each line of OUT
//   .OUT.batch/ahead     "NUMBER SEAL ANSWER" for answers that wait for an earlier line; gone once the batch is whole
//   .OUT.batch/lock      while a batch is running
//   OUT.old-1, -2, …     backups, each with a record of its own, of results that a run would otherwise have dropped
import * as fs from "node:fs";
import { hostname, tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { type InputError, inputError } from "../../model/diagnostics.js";
import { type Line, readLines } from "./lines.js";

const HEADING = "hulltour batch 1";

export interface Entry {
  readonly number: number;
  /** Empty for a line of the output that the record does not have. */
  readonly seal: string;
  readonly text: string;
}

const outLine = ({ text }: Entry): string => `${text}\n`;
const sealLine = ({ number, seal }: Entry): string => `${number} ${seal}\n`;
const aheadLine = ({ number, seal, text }: Entry): string => `${number} ${seal} ${text}\n`;
const linesOf = (path: string): AsyncGenerator<Line> => readLines(fs.createReadStream(path), Infinity);

const recordOf = (out: string): string => join(dirname(out), `.${basename(out)}.batch`);
const pathsOf = (out: string): Record<"out" | "seals" | "ahead", string> => ({
  out,
  seals: join(recordOf(out), "seals"),
  ahead: join(recordOf(out), "ahead"),
});
const refusal = (cause: string): InputError => inputError("unreadable-file", cause);

export class StoredBatch {
  private readonly paths: Record<"out" | "seals" | "ahead", string>;
  private readonly files: Record<"out" | "seals", number>;
  private readonly lock: Lock;
  private readonly inodeLock: Lock | undefined;
  /** The bytes of each file that are known to be good. */
  private kept = { out: 0, seals: HEADING.length + 1 };

  /** `out` is past all symbolic links, so that every way to the file finds one record and one lock. */
  constructor(out: string, givenPath: string) {
    const folder = recordOf(out);
    this.paths = pathsOf(out);
    // Earlier releases kept the record beside the link.
    if (!fs.existsSync(folder) && fs.existsSync(recordOf(givenPath)))
      fs.cpSync(recordOf(givenPath), folder, { recursive: true, preserveTimestamps: true });
    const [start, [heading]] = [headOf(out), headOf(this.paths.seals).split("\n")];
    if (/^hulltour batch \d+$/.test(heading) && heading !== HEADING && start)
      throw refusal("it was begun by a later hulltour; use that, or delete the file to start afresh");
    if (!isOutput(start)) throw refusal("it holds something other than a batch's answers; give another name");
    const isNew = !fs.existsSync(out);
    if (!isNew) refuseIfHardLinkIsLocked(out);
    if (!fs.existsSync(folder)) fs.mkdirSync(folder);
    refuseIfLocked(join(folder, "lock"));
    this.lock = takeLock(join(folder, "lock"));
    if (heading !== HEADING || isNew) {
      fs.rmSync(this.paths.ahead, { force: true });
      fs.writeFileSync(this.paths.seals, `${HEADING}\n`);
    }
    this.files = { out: fs.openSync(out, "a+"), seals: fs.openSync(this.paths.seals, "a+") };
    this.inodeLock = takeInodeLock(out);
  }

  async *written(): AsyncGenerator<Entry, undefined> {
    const seals = linesOf(this.paths.seals);
    try {
      await seals.next();
      for await (const { text } of linesOf(this.paths.out)) {
        const [number, seal = ""] = (await seals.next()).value?.text.split(" ") ?? [];
        yield { number: Number(number), seal, text };
      }
    } finally {
      await seals.return(null);
    }
  }

  async *ahead(): AsyncGenerator<Entry> {
    for await (const line of fs.existsSync(this.paths.ahead) ? linesOf(this.paths.ahead) : []) {
      const [, number, seal, text] = /^(\d+) (\S+) (.*)$/s.exec(line.text) ?? [];
      if (seal) yield { number: Number(number), seal, text };
    }
  }

  /** Keeps the next entry that is written, unless its line does not end in both files where it should. */
  keep(entry: Entry): boolean {
    const { out, seals } = this.kept;
    const after = { out: out + Buffer.byteLength(entry.text) + 1, seals: seals + sealLine(entry).length };
    const byte = Buffer.alloc(1);
    const ends = (name: "out" | "seals"): boolean =>
      fs.readSync(this.files[name], byte, 0, 1, after[name] - 1) === 1 && byte.toString() === "\n";
    if (!ends("out") || !ends("seals")) return false;
    this.kept = after;
    return true;
  }

  /**
   * Copies the output and its record to a name that is free, and returns that. After `cutBack`, give the entries that
   * were cut: the copy is then the output as it was before.
   */
  backUp(cut?: Entry[]): string {
    let count = 1;
    const name = (): string => `${this.paths.out}.old-${count}`;
    while (fs.lstatSync(name(), { throwIfNoEntry: false })) count++;
    const copy = pathsOf(name());
    fs.rmSync(recordOf(copy.out), { recursive: true, force: true });
    fs.mkdirSync(recordOf(copy.out));
    if (!cut && fs.existsSync(this.paths.ahead)) fs.copyFileSync(this.paths.ahead, copy.ahead);
    for (const file of ["seals", "out"] as const) {
      const draft = join(recordOf(copy.out), "draft");
      fs.copyFileSync(this.paths[file], draft, fs.constants.COPYFILE_FICLONE);
      if (cut) fs.truncateSync(draft, this.kept[file]);
      fs.appendFileSync(draft, (cut ?? []).map(file === "out" ? outLine : sealLine).join(""), { flush: true });
      fs.renameSync(draft, copy[file]);
    }
    return copy.out;
  }

  /** Drops whatever is written and not kept, and leaves just these entries ahead. */
  cutBack(ahead: Iterable<Entry>): void {
    this.lock.confirm();
    fs.writeFileSync(`${this.paths.ahead}.new`, Array.from(ahead, aheadLine).join(""));
    fs.renameSync(`${this.paths.ahead}.new`, this.paths.ahead);
    for (const name of ["out", "seals"] as const) fs.truncateSync(this.paths[name], this.kept[name]);
  }

  /** A write that fails is taken back, so that no line is left half written. */
  append(entries: Entry[]): void {
    this.lock.confirm();
    const { size } = fs.fstatSync(this.files.out);
    fs.writeFileSync(this.files.seals, entries.map(sealLine).join(""));
    try {
      fs.writeFileSync(this.files.out, entries.map(outLine).join(""));
    } catch (error) {
      fs.truncateSync(this.paths.out, size);
      throw error;
    }
  }

  addAhead(entries: Entry[]): void {
    if (entries.length === 0) return;
    this.lock.confirm();
    fs.appendFileSync(this.paths.ahead, entries.map(aheadLine).join(""));
  }

  close(isWhole: boolean): void {
    try {
      for (const file of Object.values(this.files)) fs.fsyncSync(file);
      if (isWhole) fs.rmSync(this.paths.ahead, { force: true });
    } finally {
      for (const file of Object.values(this.files)) fs.closeSync(file);
      this.inodeLock?.release();
      this.lock.release();
    }
  }
}

/** Without the zeros that a power cut can leave. */
function headOf(path: string): string {
  if (!fs.existsSync(path)) return "";
  const [file, head] = [fs.openSync(path, "r"), Buffer.alloc(4096)];
  const size = fs.readSync(file, head);
  fs.closeSync(file);
  return head.toString("utf8", 0, size).replaceAll("\0", "").trimStart();
}

/** Whether a file begins as a batch's output does, or as one that was torn in its first line. */
function isOutput(head: string): boolean {
  if (!head.includes("\n") && !head.includes('"problem"') && '{"id":'.startsWith(head.slice(0, 6))) return true;
  return /^\{\s*"id"\s*:.*?,\s*"(result|error)"\s*:/.test(head);
}

/** The holder touches the file this often, in milliseconds. One untouched for several times as long is left over. */
const TOUCH = 5000;
const STALE = 6 * TOUCH;

interface Lock {
  /** Throws if another batch has taken it, as one does when this is suspended or on another machine. Ask before each write. */
  confirm(): void;
  release(): void;
}

/** Keeps two batches from writing one file. A lock that is left over is removed. */
function refuseIfLocked(path: string): void {
  if (!fs.existsSync(path)) return;
  const [pid, host] = fs.readFileSync(path, "utf8").split(" ");
  const isFresh = Date.now() - fs.statSync(path).mtimeMs < STALE;
  if (isFresh && host === hostname() && isRunning(Number(pid)))
    throw refusal(`another batch, process ${pid}, is writing it`);
  fs.rmSync(path, { force: true });
}

function takeLock(path: string): Lock {
  const file = fs.openSync(path, "wx");
  fs.writeSync(file, `${process.pid} ${hostname()}`);
  const timer = setInterval(() => fs.futimes(file, new Date(), new Date(), () => {}), TOUCH).unref();
  // No other file can have its number while it is open here.
  const { ino } = fs.fstatSync(file, { bigint: true });
  const isHeld = (): boolean => fs.statSync(path, { bigint: true, throwIfNoEntry: false })?.ino === ino;
  return {
    confirm() {
      if (!isHeld()) throw refusal("another batch has taken it over, or its record has been deleted");
    },
    release() {
      const isOurs = isHeld();
      clearInterval(timer);
      fs.closeSync(file);
      if (isOurs) fs.rmSync(path, { force: true });
    },
  };
}

/** One hard link does not lead to another's record, so a second lock goes by the file's inode. */
function inodeLockOf(out: string): string {
  const { dev, ino } = fs.statSync(out, { bigint: true });
  return join(tmpdir(), `hulltour-batch-${dev}-${ino}.lock`);
}

function refuseIfHardLinkIsLocked(out: string): void {
  if (fs.statSync(out).nlink > 1) refuseIfLocked(inodeLockOf(out));
}

/** A batch still runs where there is no temporary folder to write in. */
function takeInodeLock(out: string): Lock | undefined {
  try {
    fs.rmSync(inodeLockOf(out), { force: true });
    return takeLock(inodeLockOf(out));
  } catch {
    return undefined;
  }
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
