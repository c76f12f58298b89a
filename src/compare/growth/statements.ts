// Matches the statements of the two sides, across moves and renames, and tells which of them the branch has written.

import type { ChangedLine } from "../../model/comparison.js";
import type { Place, Span } from "../../model/program.js";
import { placeOf } from "../../model/program.js";
import { countLeading, groupBy, sumOf } from "../../support/collections.js";
import { lineAt, linesOf } from "../../support/text.js";
import type { ChangedFile, FileVersion, Hunk } from "../changed-files.js";

/** Line 0 stands for the work on a file that belongs to no statement. */
export type StatementCount = Place & { instantiations: number; lineCount?: number };

export interface MatchedStatement extends ChangedLine {
  /** An edited statement has a changed line anywhere in it. One that was only moved is untouched. */
  kind: "untouched" | "edited" | "new" | "gone";
}

type Side = "before" | "after";

/** The lines of a hunk on one side. `end` is the first after it. */
function lineSpan({ text }: FileVersion, { start, end }: Span): Span {
  const hasOpenLastLine = end > start && text[end - 1] !== "\n";
  return { start: lineAt(text, start), end: lineAt(text, end) + Number(hasOpenLastLine) };
}

/** A statement whose first line was written or cut out: its text, and the hunk that the line lies in. */
interface Touched {
  text: string;
  hunk?: Hunk;
}

/** Follows the lines of one changed file from one side to the other. */
class LineMap {
  readonly #file: ChangedFile;
  readonly #spans: Record<Side, Span[]>;
  readonly #lines: Record<Side, string[]>;

  constructor(file: ChangedFile) {
    const spansOn = (side: Side): Span[] => file.hunks.map((hunk) => lineSpan(file[side] as FileVersion, hunk[side]));
    this.#file = file;
    this.#spans = { before: spansOn("before"), after: spansOn("after") };
    this.#lines = { before: linesOf(file.before?.text ?? ""), after: linesOf(file.after?.text ?? "") };
  }

  /** The position of the first hunk that does not end before a line. */
  #hunkFrom(side: Side, line: number): number {
    return countLeading(this.#spans[side], ({ end }) => end <= line);
  }

  touched(side: Side, { line, lineCount = 1 }: StatementCount): Touched | undefined {
    const position = this.#hunkFrom(side, line);
    const isInHunk = (this.#spans[side][position]?.start ?? line + 1) <= line;
    if (!isInHunk && this.#file.before && this.#file.after) return undefined;
    const lines = line > 0 ? this.#lines[side].slice(line - 1, line - 1 + lineCount) : [];
    return {
      text: lines.map((each) => each.trim()).join("\n"),
      hunk: isInHunk ? this.#file.hunks[position] : undefined,
    };
  }

  /** For a statement of the "after" side whose first line was not touched. */
  hasEditInside({ line, lineCount = 1 }: StatementCount): boolean {
    const next = this.#spans.after[this.#hunkFrom("after", line)];
    return next !== undefined && next.start < line + lineCount;
  }

  /** For a line that was not touched. */
  placeAfter(line: number): Place {
    const last = this.#hunkFrom("before", line) - 1;
    const shift = (this.#spans.after[last]?.end ?? 0) - (this.#spans.before[last]?.end ?? 0);
    return { file: this.#file.after?.file as string, line: line + shift };
  }
}

/** One entry for each line. A statement is counted in parts where later files need more of it. */
function byLine(counts: StatementCount[]): StatementCount[] {
  return [...groupBy(counts, placeOf).values()].map((parts) => ({
    ...(parts[0] as StatementCount),
    lineCount: parts.reduce((most, { lineCount = 1 }) => Math.max(most, lineCount), 1),
    instantiations: sumOf(parts.map(({ instantiations }) => instantiations)),
  }));
}

/** Gives a written statement the count of one that was cut out and has the same key, and takes both from the maps. */
function pairBy(
  keyOf: (touched: Touched) => unknown,
  kind: MatchedStatement["kind"],
  cutOut: Map<StatementCount, Touched>,
  written: Map<MatchedStatement, Touched>,
): void {
  const candidates = groupBy([...written.keys()].reverse(), (entry) => keyOf(written.get(entry) as Touched));
  for (const [old, touched] of cutOut) {
    const entry = keyOf(touched) ? candidates.get(keyOf(touched))?.pop() : undefined;
    if (!entry) continue;
    Object.assign(entry, { before: old.instantiations, kind });
    written.delete(entry);
    cutOut.delete(old);
  }
}

export function matchStatements(
  before: StatementCount[],
  after: StatementCount[],
  files: ChangedFile[],
): MatchedStatement[] {
  const maps = { before: new Map<string | undefined, LineMap>(), after: new Map<string | undefined, LineMap>() };
  for (const file of files) {
    const map = new LineMap(file);
    maps.before.set(file.before?.file, map);
    maps.after.set(file.after?.file, map);
  }

  const statements = new Map<string, MatchedStatement>();
  const written = new Map<MatchedStatement, Touched>();
  for (const count of byLine(after)) {
    const { file, line, instantiations } = count;
    const map = maps.after.get(file);
    const touched = map?.touched("after", count);
    const entry: MatchedStatement = {
      file,
      line,
      before: 0,
      after: instantiations,
      kind: touched ? "new" : "untouched",
    };
    if (touched) written.set(entry, touched);
    else if (map?.hasEditInside(count)) entry.kind = "edited";
    statements.set(placeOf(entry), entry);
  }

  const cutOut = new Map<StatementCount, Touched>();
  for (const old of byLine(before)) {
    const map = maps.before.get(old.file);
    const touched = map?.touched("before", old);
    if (touched) {
      cutOut.set(old, touched);
      continue;
    }
    const place = map?.placeAfter(old.line) ?? { file: old.file, line: old.line };
    const entry = statements.get(placeOf(place)) ?? { ...place, before: 0, after: 0, kind: "untouched" };
    entry.before = old.instantiations;
    statements.set(placeOf(place), entry);
  }

  pairBy(({ text }) => text, "untouched", cutOut, written);
  pairBy(({ hunk }) => hunk, "edited", cutOut, written);
  const gone = [...cutOut.keys()].map(
    ({ file, line, instantiations }): MatchedStatement => ({
      file,
      line,
      before: instantiations,
      after: 0,
      kind: "gone",
    }),
  );
  return [...statements.values(), ...gone];
}
