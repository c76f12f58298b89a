// Finds installed packages, and reads their package.json.

import path from "node:path";
import { isRecord } from "./collections.js";
import { readTextIfAny } from "./files.js";
import { ancestors, isFile } from "./paths.js";

export function readManifest(folder: string): Record<string, unknown> {
  try {
    const manifest: unknown = JSON.parse(readTextIfAny(path.join(folder, "package.json")) ?? "{}");
    return isRecord(manifest) ? manifest : {};
  } catch {
    return {};
  }
}

export function findPackage(name: string, from: string): string | undefined {
  return [...ancestors(from)]
    .map((folder) => path.join(folder, "node_modules", name))
    .find((folder) => isFile(path.join(folder, "package.json")));
}
