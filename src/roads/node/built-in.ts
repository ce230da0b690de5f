import { node } from "../../runtime/environment.js";

/** Node's own `process`, for the files that are loaded only there. */
export const host = node as NodeJS.Process;

/** Nothing is looked up as this loads, since a bundler may put it in a browser's script. */
export const builtIn: NodeJS.Process["getBuiltinModule"] = (id: string) => host.getBuiltinModule(id);

/** An error's code or first line, for a message. */
export function reasonOf(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return /^E[A-Z]+$/.test(code ?? "") ? String(code) : String(message).split("\n")[0];
}
