// Finds the largest size at which one part of a line compiles.

import { firstThatHolds } from "../check/boundary.js";
import { limitIn } from "../model/limits.js";
import type { Outcome, ProbeResult } from "../model/report.js";
import type { Bracket } from "../patterns/measure/search.js";
import { nextDepth, record } from "../patterns/measure/search.js";
import { withinTime } from "../patterns/measure/time-edge.js";
import type { FileEdit } from "../source/edits.js";
import { describeFault } from "./line.js";
import type { LineResult } from "./line-result.js";
import { compiles, passes, persists } from "./line-result.js";
import type { Part } from "./part.js";
import { resized } from "./part.js";

export interface PartLimit {
  deepest: number;
  /** Why the next size fails. Absent at the ceiling. */
  failed?: { size: number; result: LineResult };
  /** Which of the part's resizers was used. */
  way: number;
}

/** Powers of two give the growth. Nesting most often gives out just under 50, and a probe far past a limit is slow. */
const CLIMB = [4, 8, 16, 32, 49, 64, 128, 256];

const FAILS_AT_ANY_SIZE = "the line fails however few there are";

export function outcomeOf({ limit, fault }: LineResult): Outcome {
  return limit?.outcome ?? (fault ? "error" : "resolved");
}

type TryEdits = (edits: FileEdit[]) => Promise<LineResult>;

export class PartSearch {
  readonly part: Part;
  readonly #tryEdits: TryEdits;
  readonly #results: Map<number, LineResult>[];
  readonly #first: LineResult;
  readonly #onProbe: (size: number) => void;

  constructor(tryEdits: TryEdits, part: Part, first: LineResult, onProbe: (size: number) => void = () => {}) {
    this.part = part;
    this.#tryEdits = tryEdits;
    this.#first = first;
    this.#onProbe = onProbe;
    this.#results = part.resizers.map(() => new Map([[part.size, first]]));
  }

  async at(size: number, way: number): Promise<LineResult> {
    const results = this.#results[way] as Map<number, LineResult>;
    if (!results.has(size)) {
      this.#onProbe(size);
      results.set(size, await this.#tryEdits(resized(this.part, size, way)));
    }
    return results.get(size) as LineResult;
  }

  resultsOf(way: number): [size: number, result: LineResult][] {
    return [...(this.#results[way] ?? [])].sort(([a], [b]) => a - b);
  }

  probesOf(way: number): ProbeResult[] {
    return this.resultsOf(way).map(([depth, result]) => ({
      depth,
      outcome: outcomeOf(result),
      instantiations: result.instantiations,
      milliseconds: Math.round(result.milliseconds * 10) / 10,
    }));
  }

  /** The ways in which one more item compiles or meets a limit, those that break nothing else first. */
  async *workingWays(): AsyncGenerator<number> {
    const { size, resizers } = this.part;
    const breaking: number[] = [];
    for (const [way, { edits }] of resizers.entries()) {
      if (edits(size + 1).every(({ text }) => text === "")) continue;
      const { limit, fault, elsewhere } = await this.at(size + 1, way);
      if (!limit && fault) continue;
      if (elsewhere && !limitIn(elsewhere)) breaking.push(way);
      else yield way;
    }
    yield* breaking;
  }

  get whyNoWay(): string {
    const fault = this.#results[0]?.get(this.part.size + 1)?.fault;
    return fault ? `one more gives ${describeFault(fault, false)}` : "a further one like these could not be written";
  }

  /** Gives the reason where there is no limit to tell. */
  async run(ceiling: number, timeoutSeconds: number): Promise<PartLimit | string> {
    if (this.#first.limit) return this.shrink();
    if (ceiling <= this.part.size) return { deepest: this.part.size, way: 0 };
    let best: PartLimit | undefined;
    for await (const way of this.workingWays()) {
      const found = await this.#grow(way, ceiling, timeoutSeconds);
      if (!found.failed || found.failed.result.limit) return found;
      // An ordinary error further on is a cap in the library's types, unless it is only the names that ran out.
      if (!this.part.resizers[way]?.isCounting) return found;
      best = found;
    }
    return best?.failed?.result.fault
      ? `${best.failed.size} give ${describeFault(best.failed.result.fault, false)}`
      : this.whyNoWay;
  }

  /** Probes exactly these sizes, in the first way that gives no ordinary error at the largest, if there is one. */
  async atSizes(sizes: number[]): Promise<PartLimit | string> {
    const largest = Math.max(...sizes);
    let way = largest > this.part.size ? undefined : 0;
    for await (const next of way === undefined ? this.workingWays() : []) {
      way = next;
      const { limit, fault } = await this.at(largest, way);
      if (limit || !fault || !this.part.resizers[way]?.isCounting) break;
    }
    if (way === undefined) return this.whyNoWay;
    const found: PartLimit = { deepest: 0, way };
    for (const size of sizes) {
      const result = await this.at(size, way);
      if (!compiles(result)) found.failed ??= { size, result };
      if (!found.failed) found.deepest = size;
    }
    return found;
  }

  async #grow(way: number, ceiling: number, timeoutSeconds: number): Promise<PartLimit> {
    let bracket: Bracket = { passed: this.part.size, failed: undefined };
    let size: number | undefined = this.part.size + 1;
    while (size !== undefined) {
      bracket = record(bracket, size, compiles(await this.at(size, way)));
      const wanted = nextDepth(bracket, { ceiling, hints: bracket.failed === undefined ? CLIMB : [48] });
      size = wanted && withinTime(wanted, bracket, this.probesOf(way), timeoutSeconds * 1000);
    }
    const { passed, failed } = bracket;
    return {
      deepest: passed,
      way,
      failed: failed === undefined ? undefined : { size: failed, result: await this.at(failed, way) },
    };
  }

  /** A key that is cut short is another key. Only where any words will do is it their number that counts. */
  async #dependsOnWords(deepest: number): Promise<boolean> {
    const { reworded, file, size } = this.part;
    if (!reworded) return false;
    const resultAt = (wanted: number): Promise<LineResult> =>
      this.#tryEdits(reworded(wanted).map((edit) => ({ ...edit, file })));
    return !passes(await resultAt(deepest)) || !persists(await resultAt(size));
  }

  /** An ordinary error says only that too much is gone, so the search is for the first size that meets the limit. */
  async shrink(): Promise<PartLimit | string> {
    if (this.part.size === 1 || persists(await this.at(1, 0))) return FAILS_AT_ANY_SIZE;
    const failing = await firstThatHolds(this.part.size, async (size) => persists(await this.at(size, 0)));
    const deepest = failing - 1;
    const { fault } = await this.at(deepest, 0);
    if (fault) return `fewer give ${describeFault(fault, false)}`;
    if (await this.#dependsOnWords(deepest)) return "fewer would mean something else";
    return { deepest, way: 0, failed: { size: failing, result: await this.at(failing, 0) } };
  }
}
