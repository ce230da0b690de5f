import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { scattered } from "../families.js";
import { count, median, spread, table, times } from "../figures.js";

const root = new URL("../../", import.meta.url);
const bin = fileURLToPath(new URL(JSON.parse(readFileSync(new URL("package.json", root))).bin.hulltour, root));

function seconds(args) {
  const began = performance.now();
  execFileSync(process.execPath, args, { stdio: "ignore" });
  return (performance.now() - began) / 1000;
}

export function command() {
  const folder = mkdtempSync(join(tmpdir(), "hulltour-bench-"));
  const write = (name, content) => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  const csv = (n) =>
    write(
      `${n}.csv`,
      `name,x,y\n${scattered(n, 1)
        .points.map((point, i) => `stop ${i},${point}\n`)
        .join("")}`,
    );
  try {
    const commands = {
      "`node -e 0`": ["-e", "0"],
      "`solve`, ten stops in JSON": [bin, "solve", write("10.json", JSON.stringify(scattered(10, 1)))],
      "`solve`, ten stops in CSV": [bin, "solve", csv(10)],
    };
    const rounds = Array.from({ length: 40 }, () => Object.values(commands).map(seconds));
    const column = (i) => rounds.map((round) => round[i]);
    const starts = Object.keys(commands).map((label, i) => [
      label,
      spread(column(i)),
      times(median(column(i)) / median(column(0))),
    ]);
    const reads = [1e5, 1e6].map((n) => {
      const args = [bin, "inspect", csv(n)];
      return [`\`inspect\`, ${count(n)} rows of CSV`, spread([1, 2, 3].map(() => seconds(args))), ""];
    });
    return table(["whole process", "time", "÷ `node -e 0`"], [...starts, ...reads]);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
