// `try FILE:LINE`: how much more of its own code a line will take.

import type { Checker } from "../check/checker.js";
import { CompilerChecker } from "../engine/checker.js";
import type { Session } from "../engine/session.js";
import type { Compiler } from "../model/compiler.js";
import { countsWhileChecking } from "../model/compiler.js";
import { describeCycle } from "../model/gauges.js";
import { isApproximate } from "../model/outcomes.js";
import type { Place, PlacedDiagnostic } from "../model/program.js";
import { nameOfLine } from "../model/program.js";
import type { Failure, ProbeResult, Report, Unmeasured } from "../model/report.js";
import { sortResults } from "../model/results.js";
import { Budget } from "../support/budget.js";
import { forEachAtOnce, unique, uniqueBy } from "../support/collections.js";
import { DEFAULT_TIMEOUT_SECONDS } from "../support/defaults.js";
import { UserError } from "../support/errors.js";
import { listOfWords, someOf } from "../support/text.js";
import type { CheckedLine } from "./check-line.js";
import { checkLine, tryChange } from "./check-line.js";
import type { Cycle } from "./cycles.js";
import { findCycle, stepsOf } from "./cycles.js";
import { Experiments } from "./experiments.js";
import type { FoundPart } from "./find-parts.js";
import { growingParts } from "./find-parts.js";
import { describeFault, describeUntypedImport, type Line, openNamedLine } from "./line.js";
import type { LineResult } from "./line-result.js";
import type { Part } from "./part.js";
import { resized } from "./part.js";
import type { PartLimit } from "./part-search.js";
import { outcomeOf, PartSearch } from "./part-search.js";
import { relevantParts } from "./relevance.js";
import { culpritIn, nameOfItem } from "./removal.js";

export interface RoomRequest {
  place: Place;
  compilers: Compiler[];
  /** Substrings of the parts' names. */
  filter: string[];
  depths?: number[];
  countAll?: boolean;
}

/** Nobody adds more than this by hand, and a probe grows slow beyond it. */
const DEFAULT_CEILING = 256;
/** Each takes a search of a dozen checks. `--filter` names any other. */
const MOST_PARTS = 8;
/** Counting on a native compiler is a second check, which is not worth this long. */
const SLOWEST_COUNTED_MS = 1500;

export const ceilingOf = ({ size }: Part, { options }: Session): number =>
  options.maxDepth ?? Math.max(DEFAULT_CEILING, 2 * size);

export function partsNamed(line: Line, filter: string[]): FoundPart[] {
  const parts = growingParts(line);
  if (parts.length === 0)
    throw new UserError(
      `${line.name} has no part to grow: no chain of calls, array, union, object or string with segments, there or in the declarations of yours that it leads to.`,
    );
  if (filter.length === 0) return parts;
  return unique(
    filter.flatMap((text) => {
      const exact = parts.filter(({ name }) => name === text);
      const matching = exact.length > 0 ? exact : parts.filter(({ name }) => name.includes(text));
      if (matching.length > 0) return matching;
      throw new UserError(
        `--filter "${text}" matches no part of ${line.name}. It has ${someOf(
          parts.map(({ name }) => `"${name}"`),
          12,
        )}.`,
      );
    }),
  );
}

/** Checks the line as it stands. Rejects where the line is broken in a way that would make any number wrong. */
export async function checkSoundLine(checker: Checker, line: Line): Promise<CheckedLine> {
  const checked = await checkLine(checker, line);
  const [unresolved] = line.code.unresolved;
  const errorIn = ({ first }: CheckedLine): PlacedDiagnostic | undefined =>
    first.syntaxError ?? line.errorInStatement(first.diagnostics);
  let error = checked.first.limit ? undefined : errorIn(checked);
  // An error that a comment of the user's hides is one that they have accepted.
  if (error && line.hasHidingComment) error = errorIn(await checkLine(checker, line.asWritten()));
  if (error)
    throw new UserError(
      `${line.name} has an ordinary error already, on TypeScript ${line.compiler.version}. Mend that first: ${describeFault(error)}.`,
    );
  if (unresolved) throw new UserError(`${line.name}: ${describeUntypedImport(unresolved)}`);
  return checked;
}

class Room {
  readonly report: Report;
  readonly #session: Session;
  readonly #checker: Checker;
  readonly #request: RoomRequest;
  readonly #unmeasured: Unmeasured[] = [];
  /** The files that the last line's code lies in. */
  files: string[] = [];
  fails = false;

  constructor(session: Session, request: RoomRequest) {
    this.#session = session;
    this.#checker = new CompilerChecker(session);
    this.#request = request;
    const { place, depths } = request;
    this.report = {
      formatVersion: 1,
      place: nameOfLine(place),
      results: [],
      problems: [],
      warnings: [],
      unmeasured: this.#unmeasured,
      ...(depths && { depths }),
    };
  }

  async measureOn(compiler: Compiler): Promise<void> {
    const session = this.#session;
    const { place, filter } = this.#request;
    const checker = this.#checker;
    // Only one compiler's processes run at a time, so that `--jobs` bounds the memory.
    if (this.#request.compilers.length > 1 && !session.options.keepWarm) await checker.release();
    const line = await openNamedLine(session, checker, place, compiler);
    this.files = [...line.files, line.state.tsconfig];
    const checked = await checkSoundLine(checker, line);
    const { first } = checked;
    this.fails ||= first.limit !== undefined;
    const named = partsNamed(line, filter);
    if (first.limit?.code && line.hasHidingComment)
      session.warnings.add(`${line.name}: a comment that hides errors was left out.`);
    const experiments = first.limit
      ? new Experiments({ own: checked, search: checked, budget: new Budget(Number.POSITIVE_INFINITY) })
      : undefined;
    const cycle = experiments && !this.#request.depths ? await findCycle(experiments) : undefined;
    if (cycle) return this.#leaveOutCycle(line, cycle);
    const parts = filter.length > 0 ? named : await this.#worthMeasuring(line, first, named);

    let done = 0;
    await forEachAtOnce(parts, session.jobs, async (part) => {
      const progress = {
        total: parts.length,
        pattern: line.name,
        variant: part.name,
        compiler: compiler.version,
      };
      const onProbe = (depth: number): void => session.reportProgress({ ...progress, done, depth });
      const search = new PartSearch((edits) => tryChange(checked, { edits }), part, first, onProbe);
      await this.#measure(line, search, parts.indexOf(part), experiments);
      done += 1;
    });
  }

  async #worthMeasuring(line: Line, first: LineResult, parts: FoundPart[]): Promise<FoundPart[]> {
    // A line that fails ends at its limit whatever is added, and its first smaller size tells as much.
    const { relevant, idle } = first.limit
      ? { relevant: parts.slice(0, MOST_PARTS), idle: 0 }
      : await relevantParts(this.#checker, line, parts, MOST_PARTS);
    this.report.otherParts = { idle, untried: parts.length - relevant.length - idle };
    return relevant;
  }

  #leaveOutCycle(line: Line, cycle: Cycle): void {
    const steps = stepsOf(line, cycle);
    const names = cycle.isAnyStep ? [steps[0]?.name ?? ""] : cycle.items.map((item) => nameOfItem(line, item));
    this.#leaveOut(
      listOfWords(names),
      `the line fails because ${describeCycle(steps)}, and a cycle has no size and no room`,
    );
  }

  #leaveOut(name: string, reason: string): void {
    if (!this.#unmeasured.some((entry) => entry.name === name && entry.reason === reason))
      this.#unmeasured.push({ name, reason });
  }

  async #measure(line: Line, search: PartSearch, order: number, experiments: Experiments | undefined): Promise<void> {
    const { options, warnings } = this.#session;
    const { depths, compilers } = this.#request;
    const { part } = search;
    const { version } = line.compiler;
    const on = compilers.length > 1 ? ` on ${version}` : "";
    const found = await (depths
      ? search.atSizes(depths)
      : search.run(ceilingOf(part, this.#session), options.timeout ?? DEFAULT_TIMEOUT_SECONDS));
    if (typeof found === "string") return this.#leaveOut(part.name + on, found);
    const { deepest, failed, way } = found;
    const culprit = experiments && !depths ? await culpritIn(experiments, part as FoundPart) : undefined;
    if (culprit?.kind === "one")
      return this.#leaveOut(
        part.name + on,
        `only ${nameOfItem(line, culprit.item)} matters, and not how many there are`,
      );
    const probes = (await this.#counted(line, search, found)).filter(({ depth }) => depths?.includes(depth) ?? true);
    const [size, { elsewhere } = {} as LineResult] = search.resultsOf(way).findLast(([at]) => at <= deepest) ?? [];
    if (elsewhere)
      warnings.add(
        `With ${size} ${part.name}${on}, the line compiles but another does not: ${describeFault(elsewhere)}.`,
      );
    if (part.resizers[way]?.isCopy && deepest > part.size)
      warnings.add(`The added ${part.name} are copies of the last, which has no name or literal to change.`);
    const error = failed && (failed.result.limit ?? (failed.result.fault as PlacedDiagnostic));
    const outcome = failed && (outcomeOf(failed.result) as Failure["outcome"]);
    this.report.results.push({
      pattern: line.name,
      variant: part.name,
      compiler: version,
      current: part.size,
      deepest,
      verified: true,
      failure:
        failed && error && outcome
          ? {
              depth: failed.size,
              outcome,
              code: error.code,
              stage: null,
              message: error.message,
              approximate: isApproximate(outcome),
            }
          : null,
      probes,
      order,
    });
  }

  /** The probes, with counts at three sizes that each double the last. */
  async #counted(line: Line, search: PartSearch, { deepest, way }: PartLimit): Promise<ProbeResult[]> {
    const { depths, countAll } = this.#request;
    const isCountFree = countsWhileChecking(line.compiler);
    const slow = search.probesOf(way).find(({ milliseconds }) => milliseconds > SLOWEST_COUNTED_MS && !isCountFree);
    const top =
      2 ** Math.floor(Math.log2(Math.min(deepest, Math.max(search.part.size, (slow?.depth ?? deepest + 1) - 1))));
    const rungs = depths ?? (top >= 4 ? [top / 4, top / 2, top] : []);
    for (const size of rungs) await search.at(size, way);
    const probes = search
      .probesOf(way)
      .filter(({ outcome, depth }) => depths || outcome === "resolved" || depth > deepest);
    const wanted = isCountFree
      ? []
      : probes.filter(({ depth, outcome }) => outcome === "resolved" && (countAll || rungs.includes(depth)));
    for (const probe of wanted) {
      const state = line.stateWith(resized(search.part, probe.depth, way));
      probe.instantiations = (await this.#checker.check({ ...state, counts: true })).cost.instantiations;
    }
    return probes;
  }
}

/** If the session is aborted, gives what was measured until then. `files` are those whose change would matter. */
export async function measureRoom(
  session: Session,
  request: RoomRequest,
): Promise<{ report: Report; files: string[]; fails: boolean }> {
  const room = new Room(session, request);
  try {
    for (const compiler of request.compilers) {
      await room.measureOn(compiler).catch((error: unknown) => {
        // One compiler that cannot take the line must not cost the columns of the others.
        if (!(error instanceof UserError) || request.compilers.length === 1) throw error;
        room.report.problems.push({ pattern: nameOfLine(request.place), message: error.message });
      });
    }
  } catch (error) {
    if (!session.isAborted) throw error;
  }
  const results = sortResults(
    room.report.results,
    request.compilers.map(({ version }) => version),
  );
  return {
    report: {
      ...room.report,
      results,
      problems: uniqueBy(room.report.problems, ({ message }) => message),
      warnings: [...session.warnings].sort(),
      ...(session.isAborted && { unfinished: [] }),
    },
    files: room.files,
    fails: room.fails,
  };
}
