import * as fs from "node:fs";
import { basename, dirname, extname, isAbsolute, join } from "node:path";
import { checkLimit } from "../formats/bytes/refusals.js";
import { OUTPUT_FORMATS } from "../formats/registry.js";
import type { OutputFormat } from "../formats/types.js";
import { InputError, inputError, phraseOf, say } from "../model/diagnostics.js";

const CAUSES: Record<string, string> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "no such file or folder",
  EISDIR: "it is a folder",
  EACCES: "permission denied",
  ELOOP: "its links lead round in a circle",
  ENOSPC: "the disk is full",
};

/** Runs `work`, and puts the file's name before any fault of the file's. */
export async function concerning<T>(path: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const { code = "", syscall, message } = error as NodeJS.ErrnoException;
    if (!(error instanceof InputError) && !syscall) throw error;
    const name = path === "-" ? "standard input" : path;
    if (error instanceof InputError) throw inputError(error.code, say`${name}: ${phraseOf(error)}`, error);
    throw inputError("unreadable-file", `${name}: ${CAUSES[code] ?? message}`);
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
  const extensions = OUTPUT_FORMATS.map((extension) => `.${extension}`);
  throw inputError("invalid-value", `the extension must be one of ${extensions.join(", ")}`);
}

/** Where a write to `path` would go, past every symbolic link. The file need not exist yet, but its folder must. */
export function realPathOf(path: string): string {
  if (fs.statSync(path, { throwIfNoEntry: false })) return fs.realpathSync.native(path);
  const folder = fs.realpathSync.native(dirname(path));
  if (!fs.lstatSync(path, { throwIfNoEntry: false })) return join(folder, basename(path));
  // Not joined, since that would resolve a ".." without regard to the links before it.
  const link = fs.readlinkSync(path);
  return realPathOf(isAbsolute(link) ? link : `${folder}/${link}`);
}

/** Finds out, before a long solve, whether `writeAll` would fail or destroy the input. */
export function checkWritable(path: string, input: string, flag = "--out"): void {
  const refuse = (cause: string): Error => inputError("unreadable-file", cause);
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  if (stats) {
    if (!stats.isFile()) throw refuse(stats.isDirectory() ? CAUSES.EISDIR : "it is not a plain file");
    const { dev, ino } = input === "-" ? fs.fstatSync(0) : fs.statSync(input);
    if (stats.dev === dev && stats.ino === ino) throw refuse(`it is the input file; give ${flag} another name`);
    fs.accessSync(path, fs.constants.W_OK);
  }
  const draft = temporaryBeside(realPathOf(path));
  fs.writeFileSync(draft, "", { flag: "wx" });
  fs.rmSync(draft);
}

export interface Output {
  /** The flag that named it. */
  readonly flag: string;
  readonly path: string;
  /** `null` removes the file. */
  readonly content: () => Uint8Array | null | Promise<Uint8Array>;
}

/**
 * Writes all the files or none, and never half of one. Each is written in full beside its target, and only then are they
 * renamed into place. If even that fails, the old files are put back. A link is written through, not replaced.
 */
export async function writeAll(outputs: Output[]): Promise<void> {
  const staged: { label: string; target: string; draft: string; backup: string }[] = [];
  const replaced: typeof staged = [];
  try {
    for (const { flag, path, content } of outputs) {
      const label = `${flag} ${path}`;
      await concerning(label, async () => {
        const [bytes, target] = [await content(), realPathOf(path)];
        const [draft, backup] = [temporaryBeside(target), temporaryBeside(target)];
        const old = fs.statSync(target, { throwIfNoEntry: false });
        staged.push({ label, target, draft, backup });
        if (bytes) fs.writeFileSync(draft, bytes, { flag: "wx", flush: true, mode: old?.mode });
        if (old?.isFile() && outputs.length > 1) linkOrCopy(target, backup);
      });
    }
    for (const file of staged) {
      await concerning(file.label, () => moveOrRemove(file.draft, file.target));
      replaced.push(file);
    }
  } catch (error) {
    for (const { backup, target } of replaced) moveOrRemove(backup, target);
    if (!(error instanceof InputError) || outputs.length < 2) throw error;
    throw inputError(error.code, say`${phraseOf(error)}; none of the ${outputs.length} files is changed`);
  } finally {
    for (const path of staged.flatMap(({ draft, backup }) => [draft, backup])) if (fs.existsSync(path)) fs.rmSync(path);
  }
}

/** Leaves `to` as `from` is, which may be absent. */
function moveOrRemove(from: string, to: string): void {
  if (fs.existsSync(from)) fs.renameSync(from, to);
  else fs.rmSync(to, { force: true });
}

/** Some file systems have no hard links. */
function linkOrCopy(from: string, to: string): void {
  try {
    fs.linkSync(from, to);
  } catch {
    fs.copyFileSync(from, to);
  }
}

let temporaries = 0;

function temporaryBeside(target: string): string {
  return join(dirname(target), `.hulltour-${process.pid}-${Date.now()}-${temporaries++}.tmp`);
}

/** Whether there is a file here that holds a certificate and nothing else, however it has been indented. */
export function isCertificateFile(path: string): boolean {
  try {
    return JSON.parse(fs.readFileSync(path, "utf8")).format === "hulltour-certificate";
  } catch {
    return false;
  }
}
