import path from "node:path";
import { ancestors, isFile, statOf } from "../support/paths.js";

function configIn(folder: string): string | undefined {
  return ["tsconfig.json", "jsconfig.json"].map((name) => path.join(folder, name)).find(isFile);
}

export function nearestConfig(folder: string): string | undefined {
  return [...ancestors(folder)].map(configIn).find(Boolean);
}

/** The tsconfig that a user names by its file or its folder. */
export function configAt(given: string, cwd: string): string | undefined {
  const target = path.resolve(cwd, given);
  return statOf(target)?.isDirectory() ? configIn(target) : [target].find(isFile);
}
