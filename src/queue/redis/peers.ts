import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import type * as BullMq from "bullmq";
import type { Redis } from "ioredis";
import { InputError } from "../../model/diagnostics.js";

export interface Peers {
  bullmq: typeof BullMq;
  Redis: typeof Redis;
}

const MAJOR = 6;

/** Looks beside this package, then in the working folder, where the install line puts them for a global hulltour. */
export function loadPeers(): Peers {
  const here = fileURLToPath(import.meta.url);
  const load = createRequire(here);
  const [bullmq, ioredis] = ["bullmq", "ioredis"].map((name) => {
    let fault = `${name} is not installed`;
    for (const folder of [dirname(here), process.cwd()]) {
      let manifest: string;
      try {
        manifest = load.resolve(`${name}/package.json`, { paths: [folder] });
      } catch {
        continue;
      }
      const { version } = load(manifest);
      if (Number.parseInt(version, 10) === MAJOR) return createRequire(join(folder, "index.js"))(name);
      fault = `${name} is at version ${version}`;
    }
    throw new InputError(
      `Redis needs two more packages, and ${fault}. To install them: npm install bullmq@${MAJOR} ioredis@${MAJOR}`,
    );
  });
  return { bullmq, Redis: ioredis.Redis };
}
