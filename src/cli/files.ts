import * as fs from "node:fs";
import { dirname, extname, join } from "node:path";
import { checkLimit } from "../formats/limits.js";
import type { OutputFormat } from "../formats/types.js";
import { OUTPUT_FORMATS } from "../formats/write.js";
import { InputError } from "../model/diagnostics.js";

const CAUSES: Record<string, string> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "no such file or folder",
  EISDIR: "it is a folder",
  EACCES: "permission denied",
  ENOSPC: "the disk is full",
};

/** Runs `work`, and puts the file's name before any fault of the file's. */
export async function concerning<T>(path: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const { code = "", syscall, message } = error as NodeJS.ErrnoException;
    if (!(error instanceof InputError) && !syscall) throw error;
    throw new InputError(`${path === "-" ? "standard input" : path}: ${CAUSES[code] ?? message}`);
  }
}

/** A file, a pipe or, for `-`, standard input. One past the size limit is not read to its end. */
export async function readBytes(path: string): Promise<Uint8Array> {
  const stats = path === "-" ? null : fs.statSync(path);
  if (stats?.isFile()) {
    checkLimit("bytes", stats.size);
    return fs.readFileSync(path);
  }
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stats ? fs.createReadStream(path) : process.stdin) {
    size += chunk.length;
    checkLimit("bytes", size);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export function formatOf(path: string): OutputFormat {
  const format = OUTPUT_FORMATS.find((extension) => extname(path).toLowerCase() === `.${extension}`);
  if (format) return format;
  throw new InputError(`the extension must be one of ${OUTPUT_FORMATS.map((extension) => `.${extension}`).join(", ")}`);
}

/** Finds out, before a long solve, whether `writeWhole` would fail or destroy the input. */
export function checkWritable(path: string, input: string, flag = "--out"): void {
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  if (stats) {
    if (!stats.isFile()) throw new InputError(stats.isDirectory() ? CAUSES.EISDIR : "it is not a plain file");
    const { dev, ino } = input === "-" ? fs.fstatSync(0) : fs.statSync(input);
    if (stats.dev === dev && stats.ino === ino) throw new InputError(`it is the input file; give ${flag} another name`);
    fs.accessSync(path, fs.constants.W_OK);
  }
  const { draft } = placesFor(path);
  fs.writeFileSync(draft, "", { flag: "wx" });
  fs.rmSync(draft);
}

/** Writes beside the target and renames, so that the target is never half written. */
export function writeWhole(path: string, bytes: Uint8Array): void {
  const { target, draft } = placesFor(path);
  try {
    fs.writeFileSync(draft, bytes, {
      flag: "wx",
      flush: true,
      mode: fs.statSync(target, { throwIfNoEntry: false })?.mode,
    });
    fs.renameSync(draft, target);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

/** A link is written through, not replaced. */
function placesFor(path: string): { target: string; draft: string } {
  const target = fs.existsSync(path) ? fs.realpathSync(path) : path;
  return { target, draft: join(dirname(target), `.hulltour-${process.pid}-${Date.now()}.tmp`) };
}
