// Property-based testing for types: whether two of them give the same result, and if not, on how small an input.

import { unlessNoAnswer } from "../../engine/workers/process.js";
import type { Difference } from "../../model/report.js";
import { uniqueBy } from "../../support/collections.js";
import { resultText, type TypeResult } from "../measure/result-reader.js";
import { edgeInputs } from "./edge-inputs.js";
import { type Input, ordinaryInputs, writeInput } from "./generate.js";
import type { Literals } from "./literals.js";
import type { Template } from "./template.js";
import { simplerValues, stepsIn, weightOf } from "./values.js";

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

/** Where each batch ends. Most mistakes show in the first, and a type that never ends is slow on every input. */
const BATCH_ENDS = [12, 80, Number.POSITIVE_INFINITY];
/** No compiler's limit lies this near, so a type that hits one here does not end. */
const FEW_STEPS = 8;
const MOST_SHRINKING_ROUNDS = 25;
const MOST_SHRINKING_CANDIDATES = 60;

const hitsLimit = ({ error, holdsError }: TypeResult): boolean => error?.isLimit || holdsError;
const isRefused = ({ error }: TypeResult): boolean => error !== undefined && !error.isLimit;

export function verdictOn(first: TypeResult, other: TypeResult): Verdict {
  if (isRefused(first) || isRefused(other) || (hitsLimit(first) && hitsLimit(other))) return "not compared";
  if (hitsLimit(first)) return "first fails";
  if (hitsLimit(other)) return "other fails";
  if (first.digest === null || other.digest === null) return "not compared";
  if (first.digest !== other.digest) return "different";
  return first.holdsIntersection === other.holdsIntersection ? "same" : "other form";
}

const weightOfInput = (input: Input): number => input.reduce((total, value) => total + weightOf(value), 0);
const byWeight = (a: Input, b: Input): number => weightOfInput(a) - weightOfInput(b);
const isSmall = (input: Input): boolean => input.every((value) => stepsIn(value) <= FEW_STEPS);

function isCounterexample({ input, verdict }: Tried): boolean {
  return verdict === "different" || (verdict === "other fails" && isSmall(input));
}

/** `never` from both is how most types refuse an input, so it shows no agreement. */
function isAgreement({ verdict, results: [first] }: Tried): boolean {
  return (verdict === "same" || verdict === "other form") && first.text !== "never";
}

class Comparison {
  readonly #first: Side;
  readonly #other: Side;

  constructor(first: Side, other: Side) {
    this.#first = first;
    this.#other = other;
  }

  async run(literals: Literals): Promise<TypeComparison> {
    const inputs = ordinaryInputs(this.#first.template, literals);
    const tried: Tried[] = [];
    let counterexample: Tried | undefined;
    for (const [index, end] of BATCH_ENDS.entries()) {
      const batch = await this.#try(inputs.slice(BATCH_ENDS[index - 1] ?? 0, end));
      if (!batch) break;
      tried.push(...batch);
      counterexample = await this.#smallestOf(batch.filter(isCounterexample));
      const isEndless = batch.length > 0 && batch.every(({ results }) => results.some(({ digest }) => digest === null));
      if (counterexample || isEndless) break;
    }
    return {
      inputsCompared: tried.filter((each) => isAgreement(each) || isCounterexample(each)).length,
      counterexample: counterexample ? this.#describe(counterexample) : null,
      edgeDifferences: counterexample ? [] : (await this.#edgeDifferences(tried)).map((each) => this.#describe(each)),
    };
  }

  /** Leaves out what the first side refuses, which may be slow on the other. `undefined` where there is no answer. */
  async #try(inputs: Input[], isSkipped: (first: TypeResult) => boolean = isRefused): Promise<Tried[] | undefined> {
    const read = (side: Side, some: Input[]): Promise<TypeResult[] | undefined> =>
      unlessNoAnswer(side.read(some.map(side.template.write)));
    const firstResults = await read(this.#first, inputs);
    if (!firstResults) return undefined;
    const taken = inputs
      .map((input, index) => ({ input, first: firstResults[index] as TypeResult }))
      .filter(({ first }) => !isSkipped(first));
    const otherResults = await read(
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
      if (alone && isCounterexample(alone)) return alone;
    }
    return undefined;
  }

  async #shrink(start: Input): Promise<Input> {
    let smallest = start;
    const seen = new Set<string>();
    for (let round = 0; round < MOST_SHRINKING_ROUNDS; round += 1) {
      const current = smallest;
      const simpler = current.flatMap((value, hole) => simplerValues(value).map((other) => current.with(hole, other)));
      const candidates = uniqueBy(simpler, writeInput)
        .filter((input) => byWeight(input, current) < 0 && !seen.has(writeInput(input)))
        .sort(byWeight)
        .slice(0, MOST_SHRINKING_CANDIDATES);
      const tried = candidates.length > 0 ? await this.#try(candidates) : undefined;
      if (!tried) break;
      smallest = tried.find(isCounterexample)?.input ?? current;
      for (const input of candidates) seen.add(writeInput(input));
    }
    return smallest;
  }

  async #edgeDifferences(ordinary: Tried[]): Promise<Tried[]> {
    const usual = ordinary.find(isAgreement)?.input ?? ordinary[0]?.input;
    if (!usual) return [];
    const inputs = edgeInputs(this.#first.template.holes, usual);
    const edges = (await this.#try(inputs, (first) => isRefused(first) || hitsLimit(first))) ?? [];
    const small = ordinary.filter(({ input }) => isSmall(input)).sort((a, b) => byWeight(a.input, b.input));
    return [
      ...(["first fails", "other form"] as const).flatMap(
        (wanted) => small.find(({ verdict }) => verdict === wanted) ?? [],
      ),
      ...edges.filter(({ verdict }) => verdict === "different" || verdict === "other fails"),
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

/** A batch that gets no answer ends the comparison, and what was compared until then stands. */
export function compareTypes(first: Side, other: Side, literals: Literals): Promise<TypeComparison> {
  return new Comparison(first, other).run(literals);
}
