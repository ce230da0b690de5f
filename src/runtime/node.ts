/** Node's built-in modules, reached without an import that a browser bundler would trip over. */
export const node: Pick<NodeJS.Process, "getBuiltinModule"> | null =
  typeof globalThis.process?.getBuiltinModule === "function" ? globalThis.process : null;
