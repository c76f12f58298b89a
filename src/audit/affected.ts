// The files of a project that a change can affect, by what its compiler says that they import.

import type { Checker } from "../check/checker.js";
import type { ProjectState } from "../check/state.js";
import { groupBy } from "../support/collections.js";
import { isInPackage } from "../support/paths.js";
import type { Changes } from "./changed.js";
import { affectedAmong } from "./changed.js";

export async function affectedFiles(
  checker: Checker,
  state: ProjectState,
  changes: Changes,
): Promise<string[] | undefined> {
  const files = await checker.ask(state, "fileNames", []);
  const own = files.filter((file) => !isInPackage(file));
  const byFile = groupBy(await checker.ask(state, "importsIn", [own]), ({ file }) => file);
  const imports = Object.fromEntries(own.map((file) => [file, byFile.get(file)?.map(({ target }) => target) ?? []]));
  const ambient = (await checker.ask(state, "ambientFiles", [])).filter((file) => !isInPackage(file));
  return affectedAmong(files, changes, (await checker.load(state)).config, { imports, ambient });
}
