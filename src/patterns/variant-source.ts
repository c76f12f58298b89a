// The source of a variant, for a report to show.

import type { Session } from "../engine/session.js";
import { unlessNoAnswer } from "../engine/workers/process.js";
import { textOf } from "../source/tree.js";
import { linesOf } from "../support/text.js";
import type { Prober } from "./measure/prober.js";
import { sampleText } from "./probe-source.js";

/** A library's type can lead to hundreds of others. */
const MOST_LINES = 30;

/** The declarations that its probe leads to, the nearest first. */
export async function sourceOf(session: Session, { variant, probeFile, imports }: Prober): Promise<string> {
  const worker = session.probeWorkers.bundled;
  const { settings } = await session.projectFor(variant, worker);
  const virtualFiles = { [probeFile]: sampleText(await variant.probe(1), 1, imports) };
  const outline = await unlessNoAnswer(worker.ask("outline", { ...settings, probeFile, virtualFiles }));
  if (!outline) return "";
  const declarations = outline.declarations.filter(({ file }) => file !== probeFile);
  const lines = linesOf(declarations.map((declaration) => textOf(outline, declaration, declaration.node)).join("\n\n"));
  return [...lines.slice(0, MOST_LINES), ...(lines.length > MOST_LINES ? ["…"] : [])].join("\n");
}
