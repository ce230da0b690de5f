import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";

const root = new URL("../src/", import.meta.url);
const sources = readdirSync(root, { recursive: true })
  .filter((name) => name.endsWith(".ts"))
  .map((name) => [name.replaceAll("\\", "/"), readFileSync(new URL(name, root), "utf8")]);
const command = sources.flatMap(([name, text]) => (name.startsWith("cli/") ? text : [])).join("\n");
const namesIn = (pattern) => [...new Set(Array.from(command.matchAll(pattern), ([, name]) => name))];
const FLAGS = namesIn(/[oO]ption\(\s*"(?:-\w, )?--([a-z-]+)/g);
const COMMANDS = namesIn(/(?:\.command|fileCommand)\("(\w+)"/g);
// A command with a version after it is the heading of a stored file.
const WORDED = new RegExp(
  `(?<![\\w)\\]-])--(?:(?:${FLAGS.join("|")})(?![\\w.[-])|\\$\\{)|hulltour (?:${COMMANDS.join("|")})\\b(?! [\\d\\\\])`,
  "g",
);

/** The flags and commands in a file's strings. Comments may speak of them, and `--name` alone is a decrement. */
function wordedIn(text) {
  const strings = text.match(/\/\*[\s\S]*?\*\/|\/\/ .*|"(?:[^"\\\n]|\\.)*"|`(?:[^`\\]|\\.)*`/g) ?? [];
  const templates = text.split("\n").filter((line) => /`/.test(line) && !/^\s*(?:\/?\*|\/\/)/.test(line));
  return [...new Set([...strings.filter((string) => string[0] !== "/"), ...templates].join("\n").match(WORDED))];
}

it("finds a flag or a command in a string, and nowhere else", () => {
  expect(wordedIn('// --lat\nf(--x, "give --time-limit", `run hulltour check`)')).toEqual(
    expect.arrayContaining(["--time-limit", "hulltour check"]),
  );
  expect(wordedIn('/** As --lat does. */\nf(--x, "--allow-worker")')).toEqual([]);
});

it("only the command words its flags and commands", () => {
  const library = sources.filter(([name]) => !name.startsWith("cli/"));
  expect(library.flatMap(([name, text]) => wordedIn(text).map((words) => `${name}: ${words}`))).toEqual([]);
});
