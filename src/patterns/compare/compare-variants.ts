// Compares each variant with the first of its pattern: on generated inputs, at some depths, and on their cases.

import type { Session } from "../../engine/session.js";
import type { CompilerPool } from "../../engine/workers/pool.js";
import { unlessNoAnswer } from "../../engine/workers/process.js";
import type { Worker } from "../../engine/workers/worker.js";
import type { Compiler } from "../../model/compiler.js";
import { LADDER } from "../../model/depths.js";
import type { Agreement, Counterexample, Difference, Report, Result } from "../../model/report.js";
import { resultId } from "../../model/results.js";
import { getOrCreate, groupBy, range, unique } from "../../support/collections.js";
import { UserError } from "../../support/errors.js";
import type { Prober } from "../measure/prober.js";
import type { TypeResult } from "../measure/result-reader.js";
import { idOf } from "../variant.js";
import { type ComparisonRules, compareTypes, differenceOf, type TypeComparison, verdictOn } from "./compare-types.js";
import { literalsIn } from "./literals.js";
import { type Template, withSharedHoles } from "./template.js";
import { SMALL_DEPTH, VariantReader } from "./variant-reader.js";

const EVERY_DEPTH_UP_TO = 8;
/** Past the limit of a naive type. Deeper, one result can take seconds. */
const DEEPEST_COMPARED = Math.max(...LADDER);
const OWN_RULES: ComparisonRules = { ordinary: 300, unusual: 40 };
/** The catalogue's types are known to end, and more inputs have found no further difference among them. */
const CATALOGUE_RULES: ComparisonRules = { ordinary: 50, unusual: 0, firstBatch: 50 };

const withoutType = ({ input, results }: Difference): Difference => ({ input, results });

interface Measured {
  reader: VariantReader;
  result: Result;
  /** The first variant meets each of the others, and is read once. */
  atDepth: Map<number, Promise<TypeResult | undefined>>;
}

type DepthComparison = Pick<Agreement, "sameAt" | "differsAt"> & { counterexample?: Counterexample };

function readAt({ reader, atDepth }: Measured, depth: number): Promise<TypeResult | undefined> {
  return getOrCreate(atDepth, depth, () => unlessNoAnswer(reader.readAt(depth)));
}

/** The deepest depth at which it has a result, right or wrong. */
function reachOf({ deepest, failure }: Result): number {
  return failure?.outcome === "wrong-result" ? failure.depth : deepest;
}

/** Where both have `equals`, that has already compared them at each depth. */
function compareByEquals(first: Result, other: Result): DepthComparison {
  const [shallower, deeper] = first.deepest < other.deepest ? [first, other] : [other, first];
  const differs = shallower.failure?.outcome === "wrong-result" && shallower.deepest < deeper.deepest;
  return { sameAt: [], differsAt: differs ? reachOf(shallower) : null };
}

/** This finds what no small input shows, such as a cap on the depth. */
async function compareAtDepths(first: Measured, other: Measured): Promise<DepthComparison> {
  const deepest = Math.min(reachOf(first.result), reachOf(other.result), DEEPEST_COMPARED);
  const depths = unique([...range(1, EVERY_DEPTH_UP_TO), ...LADDER, deepest]).filter((depth) => depth <= deepest);
  const sameAt: number[] = [];
  for (const depth of depths.sort((a, b) => a - b)) {
    const [a, b] = [await readAt(first, depth), await readAt(other, depth)];
    if (!a || !b) break;
    const verdict = verdictOn(a, b);
    if (verdict === "different") {
      return { sameAt, differsAt: depth, counterexample: { ...differenceOf(`depth ${depth}`, [a, b]), depth } };
    }
    if (verdict !== "same" && verdict !== "other form") break;
    sameAt.push(depth);
  }
  return { sameAt, differsAt: null };
}

function compareCases(first: Result, other: Result): { casesCompared: number; counterexample?: Counterexample } {
  const pairs = (first.cases ?? []).flatMap((a) => {
    const b = other.cases?.find(({ name }) => name === a.name);
    return a.digest && b?.digest ? { a, b } : [];
  });
  const differing = pairs.find(({ a, b }) => a.digest !== b.digest);
  if (!differing) return { casesCompared: pairs.length };
  const { a, b } = differing;
  return {
    casesCompared: pairs.length,
    counterexample: { input: a.name, results: [a.result, b.result], case: a.name },
  };
}

type InputComparison = TypeComparison & Pick<Agreement, "fixedArguments"> & { withOtherArguments?: Counterexample };

async function compareOnInputs(first: VariantReader, other: VariantReader): Promise<InputComparison | undefined> {
  const [a, b] = [await first.template(), await other.template()];
  const templates = withSharedHoles(a, b);
  if (!templates || templates[0].holes.length === 0) return undefined;
  const literals = literalsIn((await Promise.all([first.outline(), other.outline()])).flat());
  const compare = (pair: [Template, Template], rules: ComparisonRules): Promise<TypeComparison> =>
    compareTypes(
      { template: pair[0], read: (types) => first.readSmall(types) },
      { template: pair[1], read: (types) => other.readSmall(types) },
      literals,
      rules,
    );
  const rules = first.variant.builtin ? CATALOGUE_RULES : OWN_RULES;
  const asWritten = await compare(templates, rules);
  const fixed = unique([...a.fixedArguments, ...b.fixedArguments]);
  if (asWritten.counterexample || fixed.length === 0) return asWritten;

  // An argument that only one of them has, such as an empty accumulator, is part of how that one is called.
  const shared = fixed.filter((text) => a.varying([text]) && b.varying([text]));
  const [variedFirst, variedOther] = [a.varying(shared), b.varying(shared)];
  const pair = variedFirst && variedOther && withSharedHoles(variedFirst, variedOther);
  const varied = pair && (await compare(pair, { ...rules, ordinary: rules.ordinary / 2, unusual: undefined }));
  const isVaried = varied && (varied.counterexample || varied.inputsCompared > 0);
  return {
    ...asWritten,
    unanswered: asWritten.unanswered ?? varied?.unanswered,
    fixedArguments: {
      varied: isVaried ? shared : [],
      kept: fixed.filter((text) => !isVaried || !shared.includes(text)),
    },
    withOtherArguments: varied?.counterexample
      ? { ...withoutType(varied.counterexample), hasOtherArguments: true }
      : undefined,
  };
}

const hasDepths = ({ result }: Measured): boolean => !result.hasOneDepth && reachOf(result) > 0;

async function comparePair(
  first: Measured,
  other: Measured,
  onInputs: InputComparison | undefined,
): Promise<Agreement | undefined> {
  const [a, b] = [first.result, other.result];
  const needsDepths = hasDepths(first) && hasDepths(other) && !(a.verified && b.verified && first.reader.variant.file);
  const atDepths = needsDepths ? await compareAtDepths(first, other) : compareByEquals(a, b);
  const onCases = compareCases(a, b);
  const sharesCases = a.cases && b.cases;
  if (!onInputs && !needsDepths && !sharesCases) return undefined;

  const generated = onInputs?.counterexample && withoutType(onInputs.counterexample);
  const withOtherArguments = atDepths.differsAt === null ? onInputs?.withOtherArguments : undefined;
  return {
    pattern: a.pattern,
    compiler: a.compiler,
    variants: [a.variant, b.variant],
    sameAt: atDepths.sameAt,
    differsAt: atDepths.differsAt,
    counterexample: generated ?? onCases.counterexample ?? atDepths.counterexample ?? withOtherArguments ?? null,
    inputsCompared: onInputs?.inputsCompared ?? 0,
    casesCompared: onCases.casesCompared,
    edgeDifferences: onInputs?.edgeDifferences.map(withoutType) ?? [],
    ...(onInputs?.fixedArguments && { fixedArguments: onInputs.fixedArguments }),
    ...(onInputs?.unanswered && { unanswered: onInputs.unanswered.message }),
  };
}

/** Remembers the probers of a run, which know what each variant imports. */
export class VariantComparer {
  readonly #session: Session;
  readonly #probers = new Map<string, Prober>();
  /** By compiler and pair, until the report is made. */
  readonly #onInputs = new Map<string, Promise<InputComparison | undefined>>();

  constructor(session: Session) {
    this.#session = session;
  }

  readonly onPrepared = (prober: Prober): void => {
    this.#probers.set(idOf(prober.variant), prober);
  };

  /** Generated inputs are small, so they need not wait for the limits, and can fill a worker's idle time. */
  async startEarly(pool: CompilerPool, soFar: Result[]): Promise<void> {
    await pool.whileIdle(this.#patternsIn(soFar), async (ofPattern, worker) => {
      const [first, ...others] = ofPattern.map((result) => this.#measured(result, worker));
      // A failure is met again by `addTo`.
      await Promise.allSettled(others.map((other) => this.#compareInputs(first as Measured, other)));
    });
  }

  /** The report with its `agreements`. If the session is aborted, it has those found until then. */
  async addTo(report: Report, compilers: Compiler[]): Promise<Report> {
    const agreements: Agreement[] = [];
    try {
      for (const compiler of compilers) agreements.push(...(await this.#compareOn(compiler, report.results)));
    } catch (error) {
      if (!this.#session.isAborted) throw error;
    }
    this.#onInputs.clear();
    const warnings = unique([...report.warnings, ...this.#session.warnings]).sort();
    return { ...report, warnings, ...(agreements.length > 0 && { agreements }) };
  }

  /** The results of each pattern that has several to compare. */
  #patternsIn(results: Result[]): Result[][] {
    const usable = results.filter((result) => {
      const variant = this.#probers.get(resultId(result))?.variant;
      return variant && !variant.standsAlone && (reachOf(result) > 0 || result.cases);
    });
    const inOrder = usable.sort((a, b) => a.order - b.order);
    return [...groupBy(inOrder, ({ pattern }) => pattern).values()].filter(({ length }) => length > 1);
  }

  #measured(result: Result, worker: Worker): Measured {
    const prober = this.#probers.get(resultId(result)) as Prober;
    // A wrong result is no obstacle to reading a deeper one.
    const depth = result.failure?.outcome === "wrong-result" ? SMALL_DEPTH : result.deepest;
    return { result, reader: new VariantReader(this.#session, prober, worker, depth), atDepth: new Map() };
  }

  async #compareInputs(first: Measured, other: Measured): Promise<InputComparison | undefined> {
    if (!hasDepths(first) || !hasDepths(other)) return undefined;
    const key = JSON.stringify([first.result.compiler, resultId(first.result), resultId(other.result)]);
    return getOrCreate(this.#onInputs, key, () => compareOnInputs(first.reader, other.reader));
  }

  async #compareOn(compiler: Compiler, results: Result[]): Promise<Agreement[]> {
    const patterns = this.#patternsIn(results.filter((result) => result.compiler === compiler.version));
    if (patterns.length === 0) return [];

    const found = new Map<Result, Agreement | undefined>();
    const pool = await this.#session.probeWorkers.poolFor(compiler);
    await pool.forEach(patterns, async (ofPattern, worker, spare) => {
      const [first, ...others] = ofPattern.map((result, index) =>
        this.#measured(result, index % 2 === 1 && spare?.isStarted ? spare : worker),
      ) as [Measured, ...Measured[]];
      const compareWithFirst = async (other: Measured): Promise<void> => {
        const comparing = this.#compareInputs(first, other).then((onInputs) => comparePair(first, other, onInputs));
        const agreement = await comparing.catch((error: unknown) => {
          // A pattern's own code can fail at a depth that the search did not visit.
          if (!(error instanceof UserError) || this.#session.isAborted) throw error;
          this.#session.warnings.add(`${resultId(other.result)} was not compared: ${error.message}`);
          return undefined;
        });
        found.set(other.result, agreement);
      };
      await Promise.all(others.map(compareWithFirst));
    });
    return results.flatMap((result) => found.get(result) ?? []);
  }
}
