// Narrows a project to the files that a change can affect, by the compiler's own graph of imports.

import type { Checker } from "../check/checker.js";
import type { FileTexts, ProjectState } from "../check/state.js";
import { unlessNoAnswer } from "../engine/workers/process.js";
import type { FileGraph } from "../source/file-graph.js";
import { withImporters } from "../source/file-graph.js";
import { displayPath, shortPath } from "../support/paths.js";
import type { Doubts } from "./doubts.js";

/** One of the two is there. */
export interface Affected {
  files?: string[];
  /** Why every file is affected. It completes "as …". */
  wholeReason?: string;
}

const NO_GRAPH = "the compiler did not say what each file imports";

const nameOf = (file: string): string => shortPath(displayPath(file));

/** A global declaration reaches every file with no import. `globalBefore` are the files that had one before the change. */
export function affectedBy(changed: string[], graph: FileGraph, globalBefore: string[]): Affected {
  const affected = withImporters(changed, graph);
  const reached = graph.ambient.find((file) => affected.has(file));
  if (reached) {
    const how = changed.includes(reached) ? "has changed" : "imports a changed file";
    return { wholeReason: `${nameOf(reached)} ${how}, and its declarations are global` };
  }
  const gone = globalBefore.find((file) => !graph.ambient.includes(file));
  if (gone) return { wholeReason: `${nameOf(gone)} no longer gives the project global declarations` };
  const added = graph.ambient.find((file) => !globalBefore.includes(file));
  if (added) return { wholeReason: `the project now reads ${nameOf(added)}, whose declarations are global` };
  return { files: [...affected] };
}

/** A file that is new is given no text. */
async function textsBefore(files: string[], { changes }: Doubts): Promise<FileTexts> {
  const texts: FileTexts = {};
  for (const file of files) texts[file] = (await changes.edited.get(file)?.()) ?? "";
  return texts;
}

export async function affectedFiles(checker: Checker, state: ProjectState, doubts: Doubts): Promise<Affected> {
  const graph = await unlessNoAnswer(checker.ask(state, "fileGraph", []));
  if (!graph) return { wholeReason: NO_GRAPH };
  const inDoubt = doubts.among(Object.keys(graph.imports));
  if (inDoubt.length === 0) return { files: [] };
  // Nobody knows what such a file declared before, or for whom.
  const unknown = inDoubt.find(({ isKnownChange }) => !isKnownChange);
  if (unknown) return { wholeReason: unknown.reason };

  const changed = inDoubt.map(({ file }) => file);
  const stateBefore = { ...state, files: await textsBefore(changed, doubts) };
  const graphBefore = await unlessNoAnswer(checker.ask(stateBefore, "fileGraph", []));
  return graphBefore ? affectedBy(changed, graph, graphBefore.ambient) : { wholeReason: NO_GRAPH };
}
