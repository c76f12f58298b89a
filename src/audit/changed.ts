// Says why `--changed` cannot skip a project. It skips one only on proof that nothing in it has changed.

import type { Checker } from "../check/checker.js";
import { unlessNoAnswer } from "../engine/workers/process.js";
import type { Doubts } from "./doubts.js";
import type { SelectedProject } from "./select-projects.js";

export interface ReasonToCheck {
  /** Completes "as …". */
  reason: string;
  /** It holds for every file of the project, whatever that imports. */
  isForAllFiles: boolean;
}

/** `undefined` only where every file that the project's compiler reads is known to be unchanged. */
export async function reasonToCheck(
  checker: Checker,
  { state, configFiles, isOnlyProject }: SelectedProject,
  doubts: Doubts,
): Promise<ReasonToCheck | undefined> {
  const aboutSetUp = doubts.forEveryProject ?? doubts.among(configFiles)[0]?.reason;
  if (aboutSetUp) return { reason: aboutSetUp, isForAllFiles: true };

  const reasonAmong = (files: string[]): string | undefined => doubts.among(files)[0]?.reason;
  const { config } = await checker.load(state);
  const uncheckable = (config.unchecked ?? []).map(({ file }) => file);
  // These are known without reading any file, which takes long in a large project.
  const aboutOwnFile = reasonAmong([...config.files, ...uncheckable]);
  if (aboutOwnFile) return { reason: aboutOwnFile, isForAllFiles: false };
  // Asking which files it reads would take about as long as finding that none of them is affected.
  if (isOnlyProject) return { reason: "it is the only project", isForAllFiles: false };

  const files = await unlessNoAnswer(checker.ask(state, "fileNames", []));
  const reason = files ? reasonAmong(files) : "its compiler did not say which files it reads";
  return reason ? { reason, isForAllFiles: false } : undefined;
}
