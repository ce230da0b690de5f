import { node } from "./node.js";

/** Whether code comes over a network. The worker is a download of its own, so a solve should not need it as well as an engine. */
export const DOWNLOADS_CODE = node === null;
