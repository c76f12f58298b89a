// Misspells the statement's literals and property names one at a time, to see which mistakes are still errors.

import type { Experiment } from "../../experiments/check-line.js";
import { nodesOf } from "../../experiments/edits.js";
import type { Experiments } from "../../experiments/experiments.js";
import type { Line } from "../../experiments/line.js";
import type { LineResult } from "../../experiments/line-result.js";
import { compiles, isHang } from "../../experiments/line-result.js";
import { limitIn } from "../../model/limits.js";
import type { FileEdit } from "../../source/edits.js";
import { overlaps, replacing } from "../../source/edits.js";
import type { SyntaxNode } from "../../source/tree.js";
import { isKind } from "../../source/tree.js";
import { range } from "../../support/collections.js";
import { applyEdits } from "../../support/text.js";
import { tokensOf } from "../../support/tokens.js";
import type { FixContext } from "./fix.js";

/** Each takes one check of the mended line. A line that was slow is seldom quick even then. */
const MOST_MISTAKES = { error: 10, cost: 4, room: 4 };

/** The edit that makes a mistake, with the text that it spoils. */
export interface Mistake extends FileEdit {
  written: string;
}

/** A mistake is in neither list where its check shows nothing, as when it meets a limit. */
export interface Catches {
  caught: Mistake[];
  missed: Mistake[];
}

function misspelt(node: SyntaxNode, parent: SyntaxNode | undefined, written: string): string | undefined {
  if (isKind(node, "StringLiteral", "NoSubstitutionTemplateLiteral"))
    return `${written.slice(0, -1)}x${written.at(-1)}`;
  if (node.kind === "NumericLiteral") return `"${written}"`;
  const holdsPropertyName = isKind(parent, "PropertyAssignment", "PropertyAccessExpression", "JsxAttribute");
  return holdsPropertyName && node.role === "name" && node.kind === "Identifier" ? `${written}x` : undefined;
}

/** In a long statement they are spread evenly from its start to its end. */
export function mistakesIn(line: Line, goal: FixContext["goal"]): Mistake[] {
  const all = [...nodesOf(line)].flatMap(({ owner, node, above }) => {
    if (owner.distance > 0) return [];
    const written = line.textOf(owner.file, node);
    const text = misspelt(node, above[0], written);
    return text === undefined ? [] : { ...replacing(owner.file, node, text), written };
  });
  const most = MOST_MISTAKES[goal];
  if (all.length <= most) return all;
  return range(0, most - 1).map((at) => all[Math.round((at * (all.length - 1)) / (most - 1))] as Mistake);
}

function hasOrdinaryError({ fault, elsewhere }: LineResult): boolean {
  return fault !== undefined || (elsewhere !== undefined && !limitIn(elsewhere));
}

/** The same mistake in the text that an edit adds, wherever that repeats the name or the literal. */
function withSameMistake(edit: FileEdit, { written, text }: Mistake): FileEdit {
  const [spoiled] = tokensOf(written);
  const repeats = tokensOf(edit.text).filter(({ kind, value }) => kind === spoiled?.kind && value === spoiled.value);
  const changes = repeats.map(({ start, end }) => ({ start, end, text }));
  return { ...edit, text: applyEdits(edit.text, changes) };
}

/** A type that was copied from the code objects to any change of that code, whether it is a mistake or not. */
async function isCaughtOnlyByCopy(
  experiments: Experiments,
  { edits, setUp }: Experiment,
  mistake: Mistake,
): Promise<boolean> {
  const alike = edits.map((edit) => withSameMistake(edit, mistake));
  if (alike.every(({ text }, at) => text === edits[at]?.text)) return false;
  return !hasOrdinaryError(await experiments.confirm({ edits: [...alike, mistake], setUp }));
}

/** What the user's compiler says to each mistake, once a fix is made. */
export async function catchesOf(experiments: Experiments, fix: Experiment, mistakes: Mistake[]): Promise<Catches> {
  const catches: Catches = { caught: [], missed: [] };
  for (const mistake of mistakes) {
    if (fix.edits.some((edit) => overlaps(edit, mistake))) continue;
    const result = await experiments.confirm({ edits: [...fix.edits, mistake], setUp: fix.setUp });
    if (compiles(result) && !result.elsewhere) catches.missed.push(mistake);
    else if (hasOrdinaryError(result) && !(await isCaughtOnlyByCopy(experiments, fix, mistake)))
      catches.caught.push(mistake);
  }
  return catches;
}

/** The first of some mistakes that the code catches as it stands. */
export async function firstCaughtToday(experiments: Experiments, mistakes: Mistake[]): Promise<Mistake | undefined> {
  const isCaught = async (edits: Mistake[]): Promise<boolean> => hasOrdinaryError(await experiments.confirm({ edits }));
  // The line is at its slowest as it stands, and one check with all of them usually shows that none is caught.
  if (mistakes.length === 0 || isHang(experiments.first) || !(await isCaught(mistakes))) return undefined;
  for (const mistake of mistakes) if (await isCaught([mistake])) return mistake;
  return undefined;
}
