// A package's scripts may run `tsc` with flags, or on a tsconfig, that no compared project has.

import path from "node:path";
import type { ConfigChecker, Refusal } from "../../check/refused-options.js";
import { refusalsOf, withOptions } from "../../check/refused-options.js";
import type { ProjectState } from "../../check/state.js";
import { positionIn } from "../../model/program.js";
import { tscCommandsIn } from "../../project/tsc-scripts.js";
import { unique, uniqueBy } from "../../support/collections.js";
import { readTextIfAny } from "../../support/files.js";
import { findUp, toPosix } from "../../support/paths.js";

export type ScriptRefusal = Refusal & { script: string };

/**
 * The flags that the new compiler refuses, each placed at its script. `before` and `after` are one project's, and the
 * second has its own refused options replaced already.
 */
export async function refusalsInScripts(
  checker: ConfigChecker,
  before: ProjectState,
  after: ProjectState,
  cwd: string,
): Promise<ScriptRefusal[]> {
  const manifests = unique(
    [path.dirname(after.tsconfig), cwd].flatMap((folder) => findUp(folder, "package.json") ?? []),
  );
  const found: ScriptRefusal[] = [];
  for (const manifest of manifests) {
    const text = readTextIfAny(manifest) ?? "";
    for (const { script, tsconfig, options } of tscCommandsIn(path.dirname(manifest))) {
      const { noEmit, ...flags } = options;
      if (tsconfig !== after.tsconfig || Object.keys(flags).length === 0) continue;
      const start = Math.max(0, text.indexOf(JSON.stringify(script), text.indexOf('"scripts"')));
      const place = { file: toPosix(manifest), start, ...positionIn(text, start) };
      for (const refusal of await refusalsOf(checker, withOptions(before, options), withOptions(after, options)))
        found.push({ ...refusal, ...place, script, message: `In the script ${script}: ${refusal.message}` });
    }
  }
  return uniqueBy(found, ({ file, message }) => `${file} ${message}`);
}
