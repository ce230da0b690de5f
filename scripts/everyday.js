import { relative } from "node:path";

/** Code that an everyday solve does not run. It is kept apart if it is reached only by `import()`. */
export const SELDOM =
  /portfolio.engines.(sequence|day)|engines.listing|open-ring.cover|ruin-and-recreate|local-search.day|embedded:day|solve.certificate/;

/** A chunk of all that the module `root` imports, at once or later, short of what is `seldom` needed. */
export function everydayChunk(name, root, seldom = SELDOM) {
  let members;
  const nameOf = (id, graph) => {
    if (!members) {
      members = new Set([root]);
      for (const member of members) {
        const { importedIds = [], dynamicallyImportedIds = [] } = graph.getModuleInfo(member) ?? {};
        const soon = dynamicallyImportedIds.filter((next) => !seldom.test(relative(".", next.replace("\0", ""))));
        for (const next of [...importedIds, ...soon]) members.add(next);
      }
    }
    return members.has(id) ? name : null;
  };
  return { name: nameOf, debugName: name };
}
