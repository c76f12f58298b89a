// A baseline's digests of a variant's results on generated inputs: one character for each, and one digest of them all.

import { createHash } from "node:crypto";
import { unlessNoAnswer } from "../../engine/workers/process.js";
import type { GeneratedResults } from "../../model/report.js";
import { digestOf } from "../../support/signature.js";
import { byWeight, FIRST_BATCH, GATE_RULES, hitsLimit, isRefused, isSmall } from "../compare/compare-types.js";
import { edgeInputs } from "../compare/edge-inputs.js";
import { EndlessInputs, growingBatches } from "../compare/endless-inputs.js";
import { ordinaryInputs, unusualInputs } from "../compare/generate.js";
import type { Literals } from "../compare/literals.js";
import type { ExpressionTemplate, Template } from "../compare/template.js";
import type { Input } from "../compare/values.js";
import { resultText, type TypeResult } from "../measure/result-reader.js";

/** None of these is a character of base64. */
const MARKS = { refused: "-", limit: "!", unread: "?" };

export type ReadTypes = (types: string[]) => Promise<TypeResult[]>;

interface Generated {
  input: Input;
  type: string;
}

function batchesFor(template: ExpressionTemplate, literals: Literals): Generated[][] {
  const written = ({ write }: Template, inputs: Input[]): Generated[] =>
    inputs.map((input) => ({ input, type: write(input) }));
  const ordinary = ordinaryInputs(template, literals, GATE_RULES.ordinary);
  const batches = [
    ordinary.slice(0, FIRST_BATCH),
    ordinary.slice(FIRST_BATCH),
    edgeInputs(template.holes, ordinary[0] as Input),
    ...growingBatches(unusualInputs(template, literals, GATE_RULES.unusual)),
  ].map((inputs) => written(template, inputs));
  const varied = template.varying(template.fixedArguments);
  return varied ? [...batches, written(varied, ordinaryInputs(varied, literals, GATE_RULES.ordinary))] : batches;
}

/**
 * Inputs that share a checker can sway each other, as in the order of a union. So the `recorded` characters choose
 * what is left out, and `check` reads the very batches that `baseline` did.
 */
async function readBatches(
  batches: Generated[][],
  read: ReadTypes,
  recorded?: string,
): Promise<Map<Generated, TypeResult>> {
  const all = batches.flat();
  const results = new Map<Generated, TypeResult>();
  const endless = new EndlessInputs();
  for (const batch of batches) {
    const taken = batch.filter(({ input }) => !endless.isLikely(input));
    const answers = await unlessNoAnswer(read(taken.map(({ type }) => type)));
    if (!answers || (answers.length > 0 && answers.every(({ digest }) => digest === null))) break;
    for (const [index, each] of taken.entries()) {
      results.set(each, answers[index] as TypeResult);
      const character = recorded?.[all.indexOf(each)] ?? summaryOf(answers[index]);
      if (character !== MARKS.refused) endless.note(each.input, character === MARKS.limit);
    }
  }
  return results;
}

/** One of the marks, or else a digest. */
function summaryOf(result: TypeResult | undefined): string {
  if (!result) return MARKS.unread;
  if (isRefused(result)) return MARKS.refused;
  if (hitsLimit(result)) return MARKS.limit;
  if (result.digest === null) return MARKS.unread;
  return createHash("sha256").update(`${result.digest} ${result.holdsIntersection}`).digest("base64");
}

const isResult = (character: string): boolean => !Object.values(MARKS).includes(character);

/** An input that had no result may gain one, and a limit on a large input is left to the search for the depth. */
function hasChanged(before: string, after: string, input: Input): boolean {
  if (before === after || !isResult(before) || after === MARKS.unread) return false;
  return after !== MARKS.limit || isSmall(input);
}

/** With `before`, it generates that one's inputs again, and gives `undefined` if they are no longer the same. */
export async function generatedResults(
  template: ExpressionTemplate,
  literals: Literals,
  read: ReadTypes,
  before?: GeneratedResults,
): Promise<GeneratedResults | undefined> {
  const batches = batchesFor(template, literals);
  const generated = batches.flat();
  const inputs = digestOf(generated.map(({ type }) => type).join("\n"));
  if (before && before.inputs !== inputs) return undefined;

  const results = await readBatches(batches, read, before?.each);
  const summaries = generated.map((entry) => summaryOf(results.get(entry)));
  const each = summaries.map((summary) => summary.charAt(0)).join("");
  const [smallest] = generated
    .filter(({ input }, index) => before && hasChanged(before.each.charAt(index), each.charAt(index), input))
    .sort((a, b) => byWeight(a.input, b.input));
  const changed = smallest && { type: smallest.type, result: resultText(results.get(smallest) as TypeResult) };
  return { literals, inputs, each, all: digestOf(summaries.join()), ...(changed && { changed }) };
}

/** Whether some input that had a result could not be read this time. */
export function hasLostResults(before: GeneratedResults, after: GeneratedResults): boolean {
  return [...before.each].some((character, index) => isResult(character) && after.each[index] === MARKS.unread);
}
