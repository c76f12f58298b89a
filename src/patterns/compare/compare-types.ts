// Property-based testing for types: whether two of them give the same result, and if not, on how small an input.

import { NoAnswerError } from "../../engine/workers/process.js";
import type { Difference } from "../../model/report.js";
import { uniqueBy } from "../../support/collections.js";
import { resultText, type TypeResult } from "../measure/result-reader.js";
import { edgeInputs, edgeInputsWithOptions } from "./edge-inputs.js";
import { EndlessInputs, growingBatches } from "./endless-inputs.js";
import { fixedFormsOf } from "./forms.js";
import { ordinaryInputs, unusualInputs } from "./generate.js";
import type { Literals } from "./literals.js";
import type { Hole, Template } from "./template.js";
import { type Input, simplerValues, stepsIn, weightOf, writeInput } from "./values.js";

/** One of the two types. Both templates have the same holes. */
export interface Side {
  template: Template;
  /** Evaluates the types in one new checker. */
  read(types: string[]): Promise<TypeResult[]>;
}

/** `type` is the first side with that input. */
export type InputDifference = Difference & { type: string };

export interface TypeComparison {
  /** The ordinary inputs that both took, and gave a result for. */
  inputsCompared: number;
  counterexample: InputDifference | null;
  edgeDifferences: InputDifference[];
  /** Present if the compiler gave no answer for one side, so that some inputs were not compared. */
  unanswered?: { side: "first" | "other"; message: string };
}

export interface ComparisonRules {
  /** How many inputs of each sort to generate. The usual edge cases come with the unusual inputs, even with 0. */
  ordinary: number;
  unusual?: number;
  firstBatch?: number;
  /** They are one type before and after a change. An edge case then counts, and so does an input that is now refused. */
  areVersions?: boolean;
}

export type Verdict =
  | "same"
  | "different"
  /** The same members, in an intersection on one side and in one object on the other. */
  | "other form"
  | "first fails"
  | "other fails"
  | "not compared";

interface Tried {
  input: Input;
  results: [TypeResult, TypeResult];
  verdict: Verdict;
}

const USUAL_RULES: ComparisonRules = { ordinary: 300, unusual: 0 };
/** A gate mostly has several expressions for a type, and many types. */
export const GATE_RULES = { ordinary: 120, unusual: 130, areVersions: true } as const;

/** Most mistakes show in these, and a type that never ends is slow on every input. */
export const FIRST_BATCH = 12;
/** No compiler's limit lies this near, so a type that hits one here does not end. */
const FEW_STEPS = 8;
const MOST_SHRINKING_ROUNDS = 25;
const MOST_SHRINKING_CANDIDATES = 60;

export const hitsLimit = ({ error, holdsError }: TypeResult): boolean => error?.isLimit || holdsError;
export const isRefused = ({ error }: TypeResult): boolean => error !== undefined && !error.isLimit;

export function verdictOn(first: TypeResult, other: TypeResult): Verdict {
  if (isRefused(first) || isRefused(other) || (hitsLimit(first) && hitsLimit(other))) return "not compared";
  if (hitsLimit(first)) return "first fails";
  if (hitsLimit(other)) return "other fails";
  if (first.digest === null || other.digest === null) return "not compared";
  if (first.digest !== other.digest) return "different";
  return first.holdsIntersection === other.holdsIntersection ? "same" : "other form";
}

const weightOfInput = (input: Input): number => input.reduce((total, value) => total + weightOf(value), 0);
export const byWeight = (a: Input, b: Input): number => weightOfInput(a) - weightOfInput(b);
export const isSmall = (input: Input): boolean => input.every((value) => stepsIn(value) <= FEW_STEPS);

const isEndless = ({ results }: Tried): boolean => results.some(({ digest }) => digest === null);

/** `never` from both is how most types refuse an input, so it shows no agreement. */
function isAgreement({ verdict, results: [first] }: Tried): boolean {
  return (verdict === "same" || verdict === "other form") && first.text !== "never";
}

class Comparison {
  readonly #first: Side;
  readonly #other: Side;
  readonly #rules: ComparisonRules;
  readonly #endless = new EndlessInputs();
  #unanswered: TypeComparison["unanswered"];

  constructor(first: Side, other: Side, rules: ComparisonRules) {
    this.#first = first;
    this.#other = other;
    this.#rules = rules;
  }

  async run(literals: Literals): Promise<TypeComparison> {
    const { template } = this.#first;
    const { ordinary, unusual, areVersions, firstBatch = FIRST_BATCH } = this.#rules;
    const inputs = ordinaryInputs(template, literals, ordinary);
    const tried: Tried[] = [];
    let counterexample = await this.#search([inputs.slice(0, firstBatch), inputs.slice(firstBatch)], tried);

    const usual = tried.find(isAgreement)?.input ?? tried[0]?.input;
    const seeksEdges = !counterexample && usual && unusual !== undefined && !tried.every(isEndless);
    const common = seeksEdges ? edgeInputs(template.holes, usual) : [];
    const generated = seeksEdges ? unusualInputs(template, literals, unusual) : [];
    if (areVersions && seeksEdges) {
      const taken = tried.map(({ input }) => input).sort(byWeight);
      const withOptions = edgeInputsWithOptions(template.holes, taken);
      counterexample = await this.#search([common, ...growingBatches(generated), withOptions], tried);
    }
    const edgeDifferences = seeksEdges && !areVersions ? await this.#edgeDifferences(common, generated, tried) : [];
    return {
      inputsCompared: tried.filter((each) => isAgreement(each) || this.#isCounterexample(each)).length,
      counterexample: counterexample ? this.#describe(counterexample) : null,
      edgeDifferences: edgeDifferences.map((each) => this.#describe(each)),
      ...(this.#unanswered && { unanswered: this.#unanswered }),
    };
  }

  readonly #isCounterexample = ({ input, verdict, results: [first, other] }: Tried): boolean => {
    if (verdict === "different" || (verdict === "other fails" && isSmall(input))) return true;
    return this.#rules.areVersions === true && (verdict === "other form" || (isRefused(other) && !hitsLimit(first)));
  };

  /** Adds to `tried` until a batch has a counterexample, or has no answer. */
  async #search(batches: Input[][], tried: Tried[]): Promise<Tried | undefined> {
    for (const inputs of batches.filter(({ length }) => length > 0)) {
      const batch = await this.#try(this.#withoutEndless(inputs));
      if (!batch) break;
      tried.push(...batch);
      const counterexample = await this.#smallestOf(batch.filter(this.#isCounterexample));
      if (counterexample || (batch.length > 0 && batch.every(isEndless))) return counterexample;
    }
    return undefined;
  }

  #withoutEndless(inputs: Input[]): Input[] {
    return inputs.filter((input) => !this.#endless.isLikely(input));
  }

  async #read(side: Side, inputs: Input[]): Promise<TypeResult[] | undefined> {
    try {
      return await side.read(inputs.map(side.template.write));
    } catch (error) {
      if (!(error instanceof NoAnswerError)) throw error;
      this.#unanswered ??= { side: side === this.#first ? "first" : "other", message: error.message };
      return undefined;
    }
  }

  /** Leaves out what the first side refuses, which may be slow on the other. `undefined` where there is no answer. */
  async #try(inputs: Input[], isSkipped: (first: TypeResult) => boolean = isRefused): Promise<Tried[] | undefined> {
    const firstResults = await this.#read(this.#first, inputs);
    if (!firstResults) return undefined;
    for (const [index, result] of firstResults.entries()) {
      if (!isRefused(result)) this.#endless.note(inputs[index] as Input, hitsLimit(result));
    }
    const taken = inputs
      .map((input, index) => ({ input, first: firstResults[index] as TypeResult }))
      .filter(({ first }) => !isSkipped(first) && !(this.#rules.areVersions && hitsLimit(first)));
    const otherResults = await this.#read(
      this.#other,
      taken.map(({ input }) => input),
    );
    return otherResults?.map((other, index) => {
      const { input, first } = taken[index] as (typeof taken)[number];
      return { input, results: [first, other], verdict: verdictOn(first, other) };
    });
  }

  /** Inputs that share a checker can sway each other, as in the order of a union. So it is confirmed alone. */
  async #smallestOf(differing: Tried[]): Promise<Tried | undefined> {
    const [start] = differing.map(({ input }) => input).sort(byWeight);
    if (!start) return undefined;
    for (const input of [await this.#shrink(start), start]) {
      const [alone] = (await this.#try([input])) ?? [];
      if (alone && this.#isCounterexample(alone)) return alone;
    }
    return undefined;
  }

  async #shrink(start: Input): Promise<Input> {
    const { holes } = this.#first.template;
    let smallest = start;
    const seen = new Set<string>();
    for (let round = 0; round < MOST_SHRINKING_ROUNDS; round += 1) {
      const current = smallest;
      const simpler = current.flatMap((value, hole) =>
        [...simplerValues(value), ...fixedFormsOf(holes[hole] as Hole)].map((other) => current.with(hole, other)),
      );
      const candidates = uniqueBy(simpler, writeInput)
        .filter((input) => byWeight(input, current) < 0 && !seen.has(writeInput(input)))
        .sort(byWeight)
        .slice(0, MOST_SHRINKING_CANDIDATES);
      const tried = candidates.length > 0 ? await this.#try(candidates) : undefined;
      if (!tried) break;
      smallest = tried.find(this.#isCounterexample)?.input ?? current;
      for (const input of candidates) seen.add(writeInput(input));
    }
    return smallest;
  }

  async #edgeDifferences(common: Input[], generated: Input[], ordinary: Tried[]): Promise<Tried[]> {
    const differingAmong = async (inputs: Input[]): Promise<Tried[]> => {
      const edges = inputs.length > 0 ? await this.#try(inputs, (first) => isRefused(first) || hitsLimit(first)) : [];
      return (edges ?? []).filter(({ verdict }) => verdict === "different" || verdict === "other fails");
    };
    const small = ordinary.filter(({ input }) => isSmall(input)).sort((a, b) => byWeight(a.input, b.input));
    const plain = await differingAmong(common);
    // Generated ones would mostly repeat what a common one has shown more plainly.
    const further = plain.length > 0 ? [] : await differingAmong(this.#withoutEndless(generated));
    return [
      ...(["first fails", "other form"] as const).flatMap(
        (wanted) => small.find(({ verdict }) => verdict === wanted) ?? [],
      ),
      ...plain,
      ...further.sort((a, b) => byWeight(a.input, b.input)).slice(0, 1),
    ];
  }

  #describe({ input, results }: Tried): InputDifference {
    return { ...differenceOf(writeInput(input), results), type: this.#first.template.write(input) };
  }
}

export function differenceOf(input: string, results: [TypeResult, TypeResult]): Difference {
  const isOtherForm = verdictOn(...results) === "other form";
  const textOf = (result: TypeResult): string =>
    resultText(result) + (isOtherForm && result.holdsIntersection ? " /* as an intersection */" : "");
  return { input, results: [textOf(results[0]), textOf(results[1])] };
}

/** After a batch that gets no answer, the larger ones are left out. What was compared until then stands. */
export function compareTypes(
  first: Side,
  other: Side,
  literals: Literals,
  rules: ComparisonRules = USUAL_RULES,
): Promise<TypeComparison> {
  return new Comparison(first, other, rules).run(literals);
}
