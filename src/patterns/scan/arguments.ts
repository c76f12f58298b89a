// Finds, by trial, the expressions that make one type's own work grow.

import type { Trial } from "../../check/protocol.js";
import type { ProgramSettings } from "../../engine/projects/projects.js";
import { NoAnswerError } from "../../engine/workers/process.js";
import type { Worker } from "../../engine/workers/worker.js";
import { limitIn } from "../../model/limits.js";
import type { ProbeProgram } from "../../model/program.js";
import { groupBy, unique } from "../../support/collections.js";
import { trialText } from "../probe-source.js";
import { argumentPool, type Candidate, candidatesFor, driversFor } from "./candidates.js";
import { type GenericExport, programWith } from "./library.js";
import type { Signature } from "./signatures.js";

export interface Driven {
  expressions: string[];
  /** For a type that takes an object: the same with one of many fields, which is where real models cost. */
  wide?: string;
  /** Why there are none. */
  reason?: string;
}

interface Tried extends Candidate {
  expression: string;
  growth: number;
  /** The deeper trial ran into a limit, or gave nothing. */
  isEmpty: boolean;
  /** Its result is a union that doubles with each level, which takes next to no instantiations. */
  multiplies: boolean;
}

const [SHALLOW, DEEP] = [2, 5];
const MOST_FAMILIES = 3;
const MOST_HANGS = 2;
/** The slowest batches of published libraries take a tenth of this. */
const TRIALS_SECONDS = 2;
/** These grow in breadth, which few types recurse on. */
const BROAD = ["wide", "union"];
const SELF_REFERRING = ["Input.Cycle", "Input.Json"];

const NOT_RUN = "its result holds the recursion without running it, as a function does until it is applied";

/** Where the trials of an export lie, and the module that they import it from. */
export interface TrialPlace {
  settings: ProgramSettings;
  folder: string;
  from: string;
}

class ArgumentSearch {
  readonly #worker: Worker;
  readonly #place: TrialPlace;
  readonly #export: GenericExport;
  readonly #type: Signature;
  #noAnswer: string | undefined;

  constructor(worker: Worker, place: TrialPlace, exported: GenericExport, signature: Signature) {
    this.#worker = worker;
    this.#place = place;
    this.#export = exported;
    this.#type = signature;
  }

  async run(): Promise<Driven> {
    const fits = await this.#fitTest();
    const drivers = driversFor(this.#type);
    let reason = "no input fits its parameters";
    const usual = drivers.filter(({ isLastResort }) => !isLastResort);
    const rounds = [
      () => candidatesFor(this.#type, usual, fits),
      () => candidatesFor(this.#type, usual, fits, 1),
      () =>
        candidatesFor(
          this.#type,
          drivers.filter(({ isLastResort }) => isLastResort),
          fits,
        ),
    ];
    const seen = new Set<string>();
    for (const round of rounds) {
      const candidates = round().filter(({ args }) => !seen.has(args.join()) && seen.add(args.join()));
      if (candidates.length > 0 && reason !== NOT_RUN) reason = "no input that fits makes its work grow";
      const growing = await this.#compiling(await this.#tryAll(candidates));
      const sound = await this.#runningRecursion(growing);
      if (sound.length < growing.length) reason = NOT_RUN;
      const chosen = worthMeasuring(sound);
      if (chosen.length > 0)
        return { expressions: this.#withSelfReferring(chosen), wide: this.#widened([...chosen, ...sound]) };
    }
    return { expressions: [], reason: this.#noAnswer ? `its trials got no answer: ${this.#noAnswer}` : reason };
  }

  async #fitTest(): Promise<(position: number, argument: string) => boolean> {
    const pool = argumentPool(this.#type);
    const tested = this.#type.parameters.flatMap(({ constraint, isDependent }, position) =>
      constraint && !isDependent ? { position, constraint } : [],
    );
    const answers =
      tested.length > 0
        ? await this.#worker.ask(
            "fitting",
            this.#write(pool, SHALLOW).program,
            tested.map(({ constraint }) => constraint),
          )
        : [];
    return (position, argument) =>
      answers[tested.findIndex((entry) => entry.position === position)]?.[pool.indexOf(argument)] ?? true;
  }

  #write(types: string[], depth: number, edited?: Record<string, string>): { program: ProbeProgram; starts: number[] } {
    const { settings, folder, from } = this.#place;
    const [name = ""] = this.#export.name.split(".");
    const { text, starts } = trialText(types, depth, [{ from, name, as: name }]);
    const program = programWith(settings, folder, from, text);
    return { program: { ...program, virtualFiles: { ...edited, ...program.virtualFiles } }, starts };
  }

  #trials(program: ProbeProgram): Promise<Trial[]> {
    return this.#worker.converse(program, (ask) => ask("trials", program), { timeoutSeconds: TRIALS_SECONDS });
  }

  /** Those whose work grows by less once the library has no recursion. */
  async #runningRecursion(tried: Tried[]): Promise<Tried[]> {
    const { withoutRecursion } = this.#export;
    if (!withoutRecursion || tried.length === 0) return tried;
    const expressions = tried.map(({ expression }) => expression);
    // Trials share a checker's caches, so both sides need the very same list.
    const growthWith = async (edited?: Record<string, string>): Promise<number[]> => {
      const shallow = await this.#trials(this.#write(expressions, SHALLOW, edited).program);
      const deep = await this.#trials(this.#write(expressions, DEEP, edited).program);
      return deep.map(({ work }, index) => work - (shallow[index]?.work ?? 0));
    };
    const [whole, cut] = [await growthWith(), await growthWith(withoutRecursion)];
    return tried.filter((_, index) => whole[index] !== cut[index]);
  }

  /** One candidate that hangs takes its batch with it, so the rest are tried again, but for those that would hang alike. */
  async #tryAll(candidates: Candidate[], retries = MOST_HANGS): Promise<Tried[]> {
    if (candidates.length === 0) return [];
    const expressions = candidates.map(({ args }) => this.#type.write(args));
    let starts: number[] = [];
    const trialsAt = (depth: number): Promise<Trial[]> => {
      const written = this.#write(expressions, depth);
      starts = written.starts;
      return this.#trials(written.program);
    };
    try {
      const [shallow, deep] = [await trialsAt(SHALLOW), await trialsAt(DEEP)];
      return candidates.flatMap((candidate, index) => {
        const [before, after] = [shallow[index], deep[index]] as [Trial, Trial];
        const growth = after.work - before.work;
        const multiplies = before.members > 1 && after.members >= before.members * 2 ** (DEEP - SHALLOW);
        return (growth >= DEEP - SHALLOW || multiplies) && !before.isEmpty
          ? { ...candidate, expression: expressions[index] as string, growth, isEmpty: after.isEmpty, multiplies }
          : [];
      });
    } catch (error) {
      if (!(error instanceof NoAnswerError)) throw error;
      this.#noAnswer = error.message;
      const hung = starts.findLastIndex((start) => start <= (error.whereabouts?.offset ?? -1));
      if (hung < 0 || retries < 0) return [];
      // Those before it are known to answer, so the last try has only them.
      const untried = candidates.slice(hung + 1).filter(({ driver }) => driver !== candidates[hung]?.driver);
      return this.#tryAll([...candidates.slice(0, hung), ...(retries > 0 ? untried : [])], retries - 1);
    }
  }

  /** Those on which the compiler has no ordinary error, such as an argument that misses its constraint. */
  async #compiling(tried: Tried[]): Promise<Tried[]> {
    let sound = tried;
    for (const depth of [1, SHALLOW + 1]) {
      if (sound.length === 0) break;
      const { program, starts } = this.#write(
        sound.map(({ expression }) => expression),
        depth,
      );
      const { diagnostics } = await this.#worker.ask("check", program, []);
      const faulty = diagnostics
        .filter((entry) => entry.file === program.probeFile && !limitIn(entry))
        .map((entry) => starts.findLastIndex((start) => start <= entry.start));
      sound = sound.filter((_, index) => !faulty.includes(index));
    }
    return sound;
  }

  #widened(tried: Tried[]): string | undefined {
    const { expression } = tried.find(({ args }) => /Input\.(?:Object|Wide|Tree)\b/.test(args.join())) ?? {};
    return expression
      ?.replace(/Input\.(?:Object|Wide|Tree)\b/g, "Input.Fields")
      .replace(/Input\.Path\b|"a"(?=[,>)])/g, '"k0"')
      .replace(/Input\.Steps\b/g, '["k0"]');
  }

  #withSelfReferring(chosen: Tried[]): string[] {
    const { args } = chosen.find(({ driver }) => driver.type.includes("Input.Object")) ?? {};
    // Those that do not fit are dropped when they are measured. A trial of them could hang the others.
    const selfReferring = SELF_REFERRING.flatMap((input) =>
      args ? this.#type.write(args.map((argument) => argument.replaceAll("Input.Object", input))) : [],
    );
    return [...chosen.map(({ expression }) => expression), ...selfReferring];
  }
}

/** Of a function's overloads, the first that a growing argument drives is taken. */
export async function findArguments(worker: Worker, place: TrialPlace, exported: GenericExport): Promise<Driven> {
  let first: Driven | undefined;
  for (const signature of exported.signatures) {
    const driven = await new ArgumentSearch(worker, place, exported, signature)
      .run()
      .catch((error: unknown): Driven => {
        if (!(error instanceof NoAnswerError)) throw error;
        return { expressions: [], reason: `its trials got no answer: ${error.message}` };
      });
    if (driven.expressions.length > 0) return driven;
    first ??= driven;
  }
  return first as Driven;
}

const mostGrowth = (tried: Tried[]): number => Math.max(0, ...tried.map(({ growth }) => growth));

/** The simplest that does a good share of the most work, for strings one that may take another way, and one that multiplies. */
function bestOfFamily(family: string, members: Tried[]): Tried[] {
  const giving = members.some(({ isEmpty }) => !isEmpty) ? members.filter(({ isEmpty }) => !isEmpty) : members;
  // An option or a second union is worth its noise only where it makes far more happen.
  const plain = giving.filter(({ isEmbellished }) => !isEmbellished);
  const pool =
    plain.length > 0 && (BROAD.includes(family) || mostGrowth(giving) < 3 * mostGrowth(plain)) ? plain : giving;
  const most = mostGrowth(pool);
  const shares = family === "string" ? [0.25, 0.8] : [0.5];
  const busy = shares.flatMap((share) => pool.find(({ growth }) => growth >= most * share) ?? []);
  const multiplying = busy.some(({ multiplies }) => multiplies)
    ? undefined
    : plain.find(({ multiplies }) => multiplies);
  return unique([...busy, ...(multiplying ? [multiplying] : [])]);
}

/** Objects first, as they lead to the inputs that refer to themselves, and breadth only where there is little else. */
function worthMeasuring(all: Tried[]): Tried[] {
  // Where it takes an object and a path into it, a path into anything else is no use of it.
  const takesPath = all.some(
    ({ args: [first, ...rest] }) =>
      first === "Input.Object" && rest.some((argument) => /^Input\.(?:Path|Steps)$/.test(argument)),
  );
  const tried = takesPath
    ? all.filter(({ args, driver }) => args[0] === driver.type && driver.family !== "string")
    : all;
  const families = [...groupBy(tried, ({ driver }) => driver.family)].map(([family, members]) => ({
    chosen: bestOfFamily(family, members),
    tier: family === "object" ? 0 : BROAD.includes(family) ? 2 : 1,
  }));
  return families
    .sort((a, b) => a.tier - b.tier || mostGrowth(b.chosen) - mostGrowth(a.chosen))
    .filter(({ tier }, rank) => rank < (tier === 2 ? 2 : MOST_FAMILIES))
    .flatMap(({ chosen }) => chosen);
}
