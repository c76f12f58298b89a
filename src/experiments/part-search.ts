// Finds the largest size at which one part of a line compiles.

import { limitIn } from "../model/limits.js";
import type { Outcome, ProbeResult } from "../model/report.js";
import type { Bracket } from "../patterns/measure/search.js";
import { nextDepth, record } from "../patterns/measure/search.js";
import { withinTime } from "../patterns/measure/time-edge.js";
import type { LineResult } from "./line.js";
import { compiles, describeFault, type Line, passes, persists } from "./line.js";
import type { Part } from "./part.js";
import { resized } from "./part.js";

export interface PartLimit {
  deepest: number;
  /** Why the next size fails. Absent at the ceiling. */
  failed?: { size: number; verdict: LineResult };
  /** Which of the part's resizers was used. */
  way: number;
}

/** Powers of two give the growth. Nesting most often gives out just under 50, and a probe far past a limit is slow. */
const CLIMB = [4, 8, 16, 32, 49, 64, 128, 256];

const FAILS_AT_ANY_SIZE = "the line fails however few there are";

export function outcomeOf({ limit, fault }: LineResult): Outcome {
  return limit?.outcome ?? (fault ? "error" : "resolved");
}

export class PartSearch {
  readonly part: Part;
  readonly #line: Pick<Line, "verdict">;
  readonly #verdicts: Map<number, LineResult>[];
  readonly #first: LineResult;
  readonly #onProbe: (size: number) => void;

  constructor(line: Pick<Line, "verdict">, part: Part, first: LineResult, onProbe: (size: number) => void = () => {}) {
    this.part = part;
    this.#line = line;
    this.#first = first;
    this.#onProbe = onProbe;
    this.#verdicts = part.resizers.map(() => new Map([[part.size, first]]));
  }

  async at(size: number, way: number): Promise<LineResult> {
    const verdicts = this.#verdicts[way] as Map<number, LineResult>;
    if (!verdicts.has(size)) {
      this.#onProbe(size);
      verdicts.set(size, await this.#line.verdict(resized(this.part, size, way)));
    }
    return verdicts.get(size) as LineResult;
  }

  verdictsOf(way: number): [size: number, verdict: LineResult][] {
    return [...(this.#verdicts[way] ?? [])].sort(([a], [b]) => a - b);
  }

  probesOf(way: number): ProbeResult[] {
    return this.verdictsOf(way).map(([depth, verdict]) => ({
      depth,
      outcome: outcomeOf(verdict),
      instantiations: verdict.instantiations,
      milliseconds: Math.round(verdict.milliseconds * 10) / 10,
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
    const fault = this.#verdicts[0]?.get(this.part.size + 1)?.fault;
    return fault ? `one more gives ${describeFault(fault, false)}` : "a further one like these could not be written";
  }

  /** Gives the reason where there is no limit to tell. */
  async run(ceiling: number, timeoutSeconds: number): Promise<PartLimit | string> {
    if (this.#first.limit) return this.shrink();
    if (ceiling <= this.part.size) return { deepest: this.part.size, way: 0 };
    let best: PartLimit | undefined;
    for await (const way of this.workingWays()) {
      const found = await this.#grow(way, ceiling, timeoutSeconds);
      if (!found.failed || found.failed.verdict.limit) return found;
      // An ordinary error further on is a cap in the library's types, unless it is only the names that ran out.
      if (!this.part.resizers[way]?.isCounting) return found;
      best = found;
    }
    return best?.failed?.verdict.fault
      ? `${best.failed.size} give ${describeFault(best.failed.verdict.fault, false)}`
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
      const verdict = await this.at(size, way);
      if (!compiles(verdict)) found.failed ??= { size, verdict };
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
      failed: failed === undefined ? undefined : { size: failed, verdict: await this.at(failed, way) },
    };
  }

  /** A key that is cut short is another key. Only where any words will do is it their number that counts. */
  async #dependsOnWords(deepest: number): Promise<boolean> {
    const { reworded, file, size } = this.part;
    if (!reworded) return false;
    const verdictAt = (wanted: number): Promise<LineResult> =>
      this.#line.verdict(reworded(wanted).map((edit) => ({ ...edit, file })));
    return !passes(await verdictAt(deepest)) || !persists(await verdictAt(size));
  }

  /** An ordinary error says only that too much is gone, so the search is for the first size that meets the limit. */
  async shrink(): Promise<PartLimit | string> {
    if (this.part.size === 1 || persists(await this.at(1, 0))) return FAILS_AT_ANY_SIZE;
    let bracket: Bracket = { passed: 1, failed: this.part.size };
    const next = (): number | undefined => nextDepth(bracket, { ceiling: this.part.size, hints: [] });
    for (let size = next(); size !== undefined; size = next())
      bracket = record(bracket, size, !persists(await this.at(size, 0)));
    const { fault } = await this.at(bracket.passed, 0);
    if (fault) return `fewer give ${describeFault(fault, false)}`;
    if (await this.#dependsOnWords(bracket.passed)) return "fewer would mean something else";
    return {
      deepest: bracket.passed,
      way: 0,
      failed: { size: bracket.passed + 1, verdict: await this.at(bracket.passed + 1, 0) },
    };
  }
}
