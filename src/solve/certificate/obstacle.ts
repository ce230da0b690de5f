import { isSequenced } from "../../model/rules/index.js";
import type { Job } from "../options.js";

/** Why a solve can have no certificate, as far as that is plain before it is planned. */
export function obstacleTo({ instance, algorithm }: Job): string | null {
  if (isSequenced(instance)) return "certificates do not cover windows or precedence";
  return algorithm === "local-search" ? "only branch and cut makes one, and local-search was asked for" : null;
}
