// A baseline's digests of a variant's results on generated inputs: one character for each, and one digest of them all.

import { createHash } from "node:crypto";
import { unlessNoAnswer } from "../../engine/workers/process.js";
import type { GeneratedResults } from "../../model/report.js";
import { chunk, uniqueBy } from "../../support/collections.js";
import { digestOf } from "../../support/signature.js";
import { byWeight, FIRST_BATCH, GATE_RULES, hitsLimit, isRefused, isSmall } from "../compare/compare-types.js";
import { edgeInputs } from "../compare/edge-inputs.js";
import { ordinaryInputs, unusualInputs } from "../compare/generate.js";
import type { Literals } from "../compare/literals.js";
import type { ExpressionTemplate, Template } from "../compare/template.js";
import type { Input } from "../compare/values.js";
import { resultText, type TypeResult } from "../measure/result-reader.js";

const BATCH = 150;
/** None of these is a character of base64. */
const MARKS = { refused: "-", limit: "!", unread: "?" };

export type ReadTypes = (types: string[]) => Promise<TypeResult[]>;

interface Generated {
  input: Input;
  type: string;
}

function generatedFor(template: ExpressionTemplate, literals: Literals): Generated[] {
  const written = ({ write }: Template, inputs: Input[]): Generated[] =>
    inputs.map((input) => ({ input, type: write(input) }));
  const ordinary = ordinaryInputs(template, literals, GATE_RULES.ordinary);
  const edges = edgeInputs(template.holes, ordinary[0] as Input);
  const varied = template.varying(template.fixedArguments);
  const all = [
    ...written(template, [...ordinary, ...edges, ...unusualInputs(template, literals, GATE_RULES.unusual)]),
    ...(varied ? written(varied, ordinaryInputs(varied, literals, GATE_RULES.ordinary)) : []),
  ];
  return uniqueBy(all, ({ type }) => type);
}

/** It stops where the compiler does not answer, or the results are endless. */
async function resultsFor(types: string[], read: ReadTypes): Promise<TypeResult[]> {
  const results: TypeResult[] = [];
  for (const batch of [types.slice(0, FIRST_BATCH), ...chunk(types.slice(FIRST_BATCH), BATCH)]) {
    const answers = await unlessNoAnswer(read(batch));
    if (!answers || answers.every(({ digest }) => digest === null)) break;
    results.push(...answers);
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
  const generated = generatedFor(template, literals);
  const types = generated.map(({ type }) => type);
  const inputs = digestOf(types.join("\n"));
  if (before && before.inputs !== inputs) return undefined;

  const results = await resultsFor(types, read);
  const summaries = types.map((_, index) => summaryOf(results[index]));
  const each = summaries.map((summary) => summary.charAt(0)).join("");
  const [smallest] = generated
    .map((entry, index) => ({ ...entry, index }))
    .filter(({ input, index }) => before && hasChanged(before.each.charAt(index), each.charAt(index), input))
    .sort((a, b) => byWeight(a.input, b.input));
  const changed = smallest && { type: smallest.type, result: resultText(results[smallest.index] as TypeResult) };
  return { literals, inputs, each, all: digestOf(summaries.join()), ...(changed && { changed }) };
}

/** Whether some input that had a result could not be read this time. */
export function hasLostResults(before: GeneratedResults, after: GeneratedResults): boolean {
  return [...before.each].some((character, index) => isResult(character) && after.each[index] === MARKS.unread);
}
