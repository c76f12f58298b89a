// Compares what the two versions of each subject give, on generated inputs and on their own.

import type { Session } from "../../engine/session.js";
import type { CompilerPool } from "../../engine/workers/pool.js";
import { unlessNoAnswer } from "../../engine/workers/process.js";
import type { Worker } from "../../engine/workers/worker.js";
import type { Change } from "../../model/report.js";
import { getOrCreate, unique } from "../../support/collections.js";
import {
  type ComparisonRules,
  compareTypes,
  differenceOf,
  GATE_RULES,
  type Side,
  type TypeComparison,
  verdictOn,
} from "../compare/compare-types.js";
import type { Template } from "../compare/template.js";
import { leaf } from "../compare/values.js";
import { SMALL_DEPTH, VariantReader } from "../compare/variant-reader.js";
import type { Prober } from "../measure/prober.js";
import { proberFor } from "../measure/probers.js";
import { idOf, type Variant } from "../variant.js";
import { onBothSides, type Sides } from "./side.js";
import type { Subject } from "./subjects.js";

/** Where every argument varies, there is more to cover. */
const SIGNATURE_RULES: ComparisonRules = { ordinary: 200, unusual: 300, areVersions: true };
/** Deeper than any generated input, and within the limit of a naive type. */
const DEEP = 32;
/** For a batch of inputs, unless `--timeout` is longer. A batch holds hundreds of evaluations, and a probe one. */
const BATCH_SECONDS = 15;

type ResultChange = Pick<Change, "results" | "example" | "input" | "depth">;

/** What was found for one subject on one compiler. */
export interface ResultComparison {
  change?: ResultChange;
  inputsCompared: number;
  /** Why some inputs were not compared. */
  unanswered?: string;
}

/** A variant that works on both sides, up to `deepest`. */
export interface Measured {
  probers: Sides<Prober>;
  deepest: number;
}

type Step = (worker: Worker) => Promise<ResultComparison>;

function fromInputs({ inputsCompared, counterexample, unanswered }: TypeComparison): ResultComparison {
  if (counterexample) {
    const { input, type, results } = counterexample;
    // Arguments that were not generated are as much a part of it.
    const isWhole = /^[\w$.]+(?:<>|\(\))$/.test(type.replace(`<${input}>`, "<>").replace(`(${input})`, "()"));
    return { inputsCompared, change: { input: isWhole ? input : type, example: type, results, depth: null } };
  }
  if (unanswered?.side !== "other") return { inputsCompared, unanswered: unanswered?.message };
  return {
    inputsCompared,
    change: { results: ["a result for each generated input", unanswered.message], depth: null },
  };
}

export class ResultComparer {
  readonly #session: Session;
  /** A type's variants often differ only in their own input, and so get the same generated ones. */
  readonly #compared = new Map<string, Promise<ResultComparison>>();

  constructor(session: Session) {
    this.#session = session;
  }

  /** `measured` has the variants by their ids. Of a subject's changes it gives that of its first step, whichever ends first. */
  async compare(
    pool: CompilerPool,
    subjects: Subject[],
    measured: Map<string, Measured>,
  ): Promise<Map<Subject, ResultComparison>> {
    const answers = new Map(subjects.map((subject): [Subject, ResultComparison[]] => [subject, []]));
    const tasks = subjects.flatMap((subject) =>
      this.#stepsFor(subject, measured).map((step, index) => ({ subject, step, index })),
    );
    let done = 0;
    await pool.forEach(tasks, async ({ subject, step, index }, worker) => {
      const { pattern, name: variant } = subject;
      this.#session.reportProgress({
        done: done++,
        total: tasks.length,
        pattern,
        variant,
        compiler: worker.compiler.version,
        depth: SMALL_DEPTH,
      });
      const known = answers.get(subject) as ResultComparison[];
      if (!known.slice(0, index).some(({ change }) => change)) known[index] = await step(worker);
    });
    return new Map([...answers].map(([subject, all]) => [subject, summaryOf(all)]));
  }

  #stepsFor(subject: Subject, measured: Map<string, Measured>): Step[] {
    const variants = subject.variants.after.flatMap((variant) => measured.get(idOf(variant)) ?? []);
    const { templates = [], scope } = subject.signatures ?? {};
    const onSignature =
      (template: Template): Step =>
      async (worker) => {
        const probers = await onBothSides(scope as Sides<Variant>, (variant) =>
          proberFor(this.#session, variant, worker),
        );
        return this.#onInputs(subject, this.#readers({ probers, deepest: 1 }, worker), template, SIGNATURE_RULES);
      };
    return [
      ...variants.map(
        (variant): Step =>
          (worker) =>
            this.#onExpression(subject, variant, worker),
      ),
      ...templates.map(onSignature),
      ...variants.map(
        (variant): Step =>
          (worker) =>
            this.#atDepths(variant, worker),
      ),
    ];
  }

  #readers({ probers, deepest }: Measured, worker: Worker): Sides<VariantReader> {
    return {
      before: new VariantReader(this.#session, probers.before, worker, deepest),
      after: new VariantReader(this.#session, probers.after, worker, deepest),
    };
  }

  async #onInputs(
    { literals }: Subject,
    { before, after }: Sides<VariantReader>,
    template: Template,
    rules: ComparisonRules,
  ): Promise<ResultComparison> {
    const seconds = Math.max(BATCH_SECONDS, this.#session.limits.timeoutSeconds);
    const sideOf = (reader: VariantReader): Side => ({ template, read: (types) => reader.readSmall(types, seconds) });
    return fromInputs(await compareTypes(sideOf(before), sideOf(after), literals, rules));
  }

  async #onExpression(subject: Subject, variant: Measured, worker: Worker): Promise<ResultComparison> {
    const readers = this.#readers(variant, worker);
    const template = await readers.after.template();
    if (template.holes.length === 0) return { inputsCompared: 0 };
    const {
      imports,
      variant: { folder },
    } = variant.probers.after;
    const shape = template.write(template.holes.map(({ kind, example }) => leaf(`${kind} ${example}`)));
    const key = JSON.stringify([folder, imports, (await readers.after.smallProbe()).setup, shape]);
    const isRepeat = this.#compared.has(key);
    const compared = await getOrCreate(this.#compared, key, async () => {
      const asWritten = await this.#onInputs(subject, readers, template, GATE_RULES);
      // An export's signatures vary its other arguments.
      const varied = subject.signatures ? undefined : template.varying(template.fixedArguments);
      if (asWritten.change || !varied) return asWritten;
      return summaryOf([asWritten, await this.#onInputs(subject, readers, varied, GATE_RULES)]);
    });
    return isRepeat && subject.signatures ? { ...compared, inputsCompared: 0 } : compared;
  }

  async #atDepths(variant: Measured, worker: Worker): Promise<ResultComparison> {
    const { before, after } = this.#readers(variant, worker);
    const isOneDepth = after.variant.hasOneDepth;
    for (const depth of isOneDepth ? [] : unique([SMALL_DEPTH, DEEP].map((each) => Math.min(each, variant.deepest)))) {
      const [was, now] = [await unlessNoAnswer(before.readAt(depth)), await unlessNoAnswer(after.readAt(depth))];
      if (!was || !now || was.digest === null) break;
      if (verdictOn(was, now) !== "different") continue;
      const { results } = differenceOf("", [was, now]);
      return { inputsCompared: 0, change: { results, example: (await after.variant.probe(depth)).type, depth } };
    }
    return { inputsCompared: 0 };
  }
}

/** Of the steps up to the first change. Those after it may not have been run. */
function summaryOf(steps: ResultComparison[]): ResultComparison {
  const last = steps.findIndex((step) => step?.change);
  const counted = last < 0 ? steps : steps.slice(0, last + 1);
  return {
    change: steps[last]?.change,
    inputsCompared: counted.reduce((sum, { inputsCompared }) => sum + inputsCompared, 0),
    unanswered: counted.find(({ unanswered }) => unanswered)?.unanswered,
  };
}
