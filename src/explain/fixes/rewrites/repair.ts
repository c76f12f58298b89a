// Tries rewrites of the culprit until one is proved, and goes on if another type then stops it about as early.

import type { FileTexts } from "../../../check/state.js";
import { NoAnswerError } from "../../../engine/workers/process.js";
import type { TypeComparison } from "../../../patterns/compare/compare-types.js";
import type { Declaration } from "../../../source/tree.js";
import { unique } from "../../../support/collections.js";
import { CompilerError } from "../../../support/errors.js";
import { applyEdits, singleLine, truncate } from "../../../support/text.js";
import type { Evidence, Gaugeable, Status } from "../../causes/evidence.js";
import { type Call, Recursion } from "../../causes/recursion.js";
import type { ProbeProject } from "../../subjects/probe-project.js";
import { accumulators } from "./accumulator.js";
import { describeDifference, NOTHING_COMPARED, RewriteComparer } from "./compare-rewrite.js";
import { CONTAINERS } from "./containers.js";
import { proposalsFor } from "./proposals.js";
import type { Refusal, Rewrite } from "./rewrite.js";

export interface Rewritable extends Gaugeable {
  readonly probeProject: ProbeProject;
  measure(patch: FileTexts): Promise<Status>;
  /** What is wrong with some files under a patch that was not before, in words. */
  faultIn(patch: FileTexts, files: string[]): Promise<string | undefined>;
  /** How the patched subject's results differ from the original's, where it has inputs of its own. */
  differenceFrom?(original: Status, patch: FileTexts, isThorough: boolean): Promise<string | undefined>;
}

export interface Repair {
  titles: string[];
  patch: FileTexts;
  status: Status;
  comparison: TypeComparison;
  /** As the original source has them. */
  changed: Declaration[];
}

export interface RepairOutcome {
  repair?: Repair;
  /** Where there is none: the call that is in the way, or how the rewrite that was tried failed its proof. */
  refusal?: Refusal | { fault: string };
}

const MOST_ROUNDS = 4;
const MOST_CANDIDATES = 7;

type Candidate = Omit<Repair, "status">;

/** A comparison of a generic type unfolds its calls, and has none open that a gauge could show. */
function suspects(recursion: Recursion, { reading }: Pick<Evidence, "reading">): Call[] {
  const open = recursion.openCalls;
  if (open.length > 0 || (reading?.isHit && reading.gauge !== "comparison") || recursion.lazyArguments.length > 0)
    return open;
  return recursion.outline.declarations
    .flatMap((declaration) => recursion.callsIn(declaration))
    .filter(({ position }) => position in CONTAINERS)
    .slice(0, 2);
}

export class Repairer {
  readonly #subject: Rewritable;
  readonly #original: Status;
  readonly #source: Recursion;
  readonly #comparer: RewriteComparer;
  #refusal: RepairOutcome["refusal"];

  constructor(subject: Rewritable, original: Status, source: Recursion) {
    this.#subject = subject;
    this.#original = original;
    this.#source = source;
    this.#comparer = new RewriteComparer(subject.probeProject);
  }

  async run(evidence: Evidence): Promise<RepairOutcome> {
    let best: Repair | undefined;
    let current: Repair = {
      titles: [],
      patch: {},
      status: this.#original,
      comparison: NOTHING_COMPARED,
      changed: [],
    };
    let [recursion, measured]: [Recursion, Pick<Evidence, "reading">] = [this.#source, evidence];
    try {
      for (let round = 1; round <= MOST_ROUNDS; round += 1) {
        const next = await this.#improve(
          current,
          await this.#candidates(current, recursion, suspects(recursion, measured)),
        );
        if (!next) break;
        current = next;
        if (next.status.score > (best?.status ?? this.#original).score) best = next;
        else this.#refusal ??= { fault: `it goes no further (${next.status.headline})` };
        if (next.status.isSettled || next.status.levelsOff) break;
        measured = await this.#subject.gauge(next.patch, next.status, true);
        if (measured.reading?.gauge !== "nesting") break;
        recursion = new Recursion(await this.#subject.outline(next.patch, measured.reading.stack), measured.reading);
      }
    } catch (error) {
      if (!(error instanceof NoAnswerError || error instanceof CompilerError) || this.#subject.session.isAborted)
        throw error;
      this.#refusal ??= { fault: error.message.replace(/\.$/, "") };
    }
    const difference = best && (await this.#subject.differenceFrom?.(this.#original, best.patch, true));
    if (difference) return { refusal: { fault: difference } };
    return best ? { repair: best } : { refusal: this.#refusal };
  }

  #applied({ titles, patch, changed, comparison }: Candidate, recursion: Recursion, rewrite: Rewrite): Candidate {
    const { file, edits, title } = rewrite;
    const text = applyEdits(recursion.outline.files[file]?.text ?? "", edits);
    const originals = rewrite.changed.flatMap(
      ({ name }) => this.#source.outline.declarations.find((entry) => entry.file === file && entry.name === name) ?? [],
    );
    return {
      titles: unique([...titles, title]),
      patch: { ...patch, [file]: text },
      changed: unique([...changed, ...originals]),
      comparison,
    };
  }

  async #candidates(base: Candidate, recursion: Recursion, calls: Call[]): Promise<Candidate[]> {
    const candidates: Candidate[] = [];
    for (const proposal of proposalsFor(recursion, calls)) {
      if (!("edits" in proposal)) {
        this.#refusal ??= proposal;
        continue;
      }
      const candidate = this.#applied(base, recursion, proposal);
      if (!proposal.prepares) {
        candidates.push(candidate);
        continue;
      }
      const lines = proposal.changed.map((entry) => ({
        file: entry.file,
        line: recursion.lineOf(entry, entry.node.start),
      }));
      const prepared = new Recursion(await this.#subject.outline(candidate.patch, lines), undefined);
      const own = prepared.outline.declarations.filter(
        ({ file, name }) => file === proposal.file && name === proposal.prepares,
      );
      const held = own.flatMap((entry) => prepared.callsIn(entry)).filter(({ position }) => position in CONTAINERS);
      if (held.length === 0) this.#refusal ??= { call: calls[0] as Call, reason: "another type works on its result" };
      const rewrites = accumulators(prepared, held).filter((next) => "edits" in next);
      candidates.push(...rewrites.map((rewrite) => this.#applied(candidate, prepared, rewrite)));
    }
    return candidates.slice(0, MOST_CANDIDATES);
  }

  /** The cheap part of the proof. */
  async #screen(candidate: Candidate): Promise<Candidate | string> {
    const { patch, changed } = candidate;
    // What uses a changed type can break as well, where it is still generic.
    const users = this.#source.outline.declarations.filter((entry) =>
      changed.some((target) => this.#source.reachableFrom(entry).has(target)),
    );
    const files = unique([...Object.keys(patch), ...users.map(({ file }) => file)]).filter(
      (file) => file !== this.#subject.probeProject.probeFile,
    );
    const fault =
      (await this.#subject.faultIn(patch, files)) ??
      (await this.#subject.differenceFrom?.(this.#original, patch, false));
    if (fault) return fault;
    const comparison = await this.#comparer.compare(this.#source, changed, patch);
    const wrong = comparison.counterexample;
    return wrong ? `it gives another result for ${describeDifference(wrong)}` : { ...candidate, comparison };
  }

  /** The first sound candidate that gains, those with no new difference on an edge first. Else one that loses nothing. */
  async #improve(current: Repair, candidates: Candidate[]): Promise<Repair | undefined> {
    const waiting: Candidate[] = [];
    let level: Repair | undefined;
    const gains = async (candidate: Candidate): Promise<Repair | undefined> => {
      const status = await this.#subject.measure(candidate.patch);
      if (status.fault) this.#blame(status.fault);
      else if (status.score > current.status.score) return { ...candidate, status };
      else if (status.score === current.status.score) level ??= { ...candidate, status };
      else this.#blame(`it goes no further (${status.headline})`);
      return undefined;
    };
    for (const candidate of candidates) {
      const screened = await this.#screen(candidate);
      if (typeof screened === "string") this.#blame(screened);
      else if (screened.comparison.edgeDifferences.length > current.comparison.edgeDifferences.length)
        waiting.push(screened);
      else {
        const repair = await gains(screened);
        if (repair) return repair;
      }
    }
    for (const candidate of waiting.sort(
      (a, b) => a.comparison.edgeDifferences.length - b.comparison.edgeDifferences.length,
    )) {
      const repair = await gains(candidate);
      if (repair) return repair;
    }
    return level;
  }

  /** A rewrite that was tried says more than a call that could not be. */
  #blame(fault: string): void {
    if (!this.#refusal || !("fault" in this.#refusal)) this.#refusal = { fault };
  }
}

export function describeRefusal(refusal: NonNullable<RepairOutcome["refusal"]>, recursion: Recursion): string {
  if ("fault" in refusal)
    return `There is no patch to offer. The one that was tried failed its proof: ${refusal.fault}.`;
  const { from, node } = refusal.call;
  const call = truncate(singleLine(recursion.text(from, node)), 60);
  return `There is no patch to offer. The call \`${call}\` in ${from.name} is in the way: ${refusal.reason}.`;
}
