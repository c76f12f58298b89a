import { toPosix } from "../support/paths.js";
import { digestOf } from "../support/signature.js";

/** Beside the pattern file, so that imports resolve from there. It is never written to disk. */
export function probeFileIn(folder: string, identity: string): string {
  return `${toPosix(folder).replace(/\/$/, "")}/recurse-bench-probe-${digestOf(identity)}.ts`;
}

export const isProbeFile = (file: string): boolean => /\/recurse-bench-probe-\w+\.m?ts$/.test(file);
