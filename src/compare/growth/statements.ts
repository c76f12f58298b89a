// Matches the statements of the two sides, across moves and renames, and tells which have changed in cost.

import type { ChangedLine } from "../../model/comparison.js";
import type { Place, Span } from "../../model/program.js";
import { placeOf } from "../../model/program.js";
import { groupBy, sumOf, uniqueBy } from "../../support/collections.js";
import { lineAt, linesOf } from "../../support/text.js";
import type { ChangedFile, FileVersion, Hunk } from "../changed-files.js";

export type StatementCount = Place & { instantiations: number };

/** A smaller change is lost in any total. */
const LEAST_CHANGE = 100;
/** A statement that takes over a first use also has a little work of its own. */
const SHARE_OF_SAME_WORK = 0.9;

/** The lines of a hunk on one side. `end` is the first after it. */
function lineSpan({ text }: FileVersion, { start, end }: Span): Span {
  const hasOpenLastLine = end > start && text[end - 1] !== "\n";
  return { start: lineAt(text, start), end: lineAt(text, end) + Number(hasOpenLastLine) };
}

/** A line that was written or cut out: its text, and the hunk that it lies in. */
interface Touched {
  text: string;
  hunk?: Hunk;
}

/** Follows the lines of one changed file from one side to the other. */
class LineMap {
  readonly #file: ChangedFile;
  readonly #hunks: { hunk: Hunk; before: Span; after: Span }[];
  readonly #lines: Record<"before" | "after", string[]>;

  constructor(file: ChangedFile) {
    const { before, after, hunks } = file as Required<ChangedFile>;
    this.#file = file;
    this.#hunks = hunks.map((hunk) => ({
      hunk,
      before: lineSpan(before, hunk.before),
      after: lineSpan(after, hunk.after),
    }));
    this.#lines = { before: linesOf(file.before?.text ?? ""), after: linesOf(file.after?.text ?? "") };
  }

  touched(side: "before" | "after", line: number): Touched | undefined {
    const around = this.#hunks.find((each) => each[side].start <= line && line < each[side].end);
    if (!around && this.#file.before && this.#file.after) return undefined;
    return { text: this.#lines[side][line - 1]?.trim() ?? "", hunk: around?.hunk };
  }

  /** For a line that was not touched. */
  placeAfter(line: number): Place {
    const last = this.#hunks.findLast(({ before }) => before.end <= line);
    return { file: this.#file.after?.file as string, line: last ? line + last.after.end - last.before.end : line };
  }
}

/** One entry for each line. A statement is counted in parts where later files need more of it. */
function byLine(counts: StatementCount[]): StatementCount[] {
  return [...groupBy(counts, placeOf).values()].map((parts) => ({
    ...(parts[0] as StatementCount),
    instantiations: sumOf(parts.map(({ instantiations }) => instantiations)),
  }));
}

function matchLines(before: StatementCount[], after: StatementCount[], files: ChangedFile[]): ChangedLine[] {
  const maps = { before: new Map<string | undefined, LineMap>(), after: new Map<string | undefined, LineMap>() };
  for (const file of files) {
    const map = new LineMap(file);
    maps.before.set(file.before?.file, map);
    maps.after.set(file.after?.file, map);
  }

  const lines = new Map<string, ChangedLine>();
  const written = new Map<ChangedLine, Touched>();
  for (const { file, line, instantiations } of byLine(after)) {
    const entry = { file, line, before: 0, after: instantiations };
    lines.set(placeOf(entry), entry);
    const touched = maps.after.get(file)?.touched("after", line);
    if (touched) written.set(entry, touched);
  }

  const cutOut = new Map<StatementCount, Touched>();
  for (const old of byLine(before)) {
    const map = maps.before.get(old.file);
    const touched = map?.touched("before", old.line);
    if (touched) {
      cutOut.set(old, touched);
      continue;
    }
    const place = map?.placeAfter(old.line) ?? { file: old.file, line: old.line };
    const entry = lines.get(placeOf(place)) ?? { ...place, before: 0, after: 0 };
    entry.before = old.instantiations;
    lines.set(placeOf(place), entry);
  }

  const hasMoved = (old: Touched, now: Touched): boolean => old.text === now.text;
  const wasEdited = (old: Touched, now: Touched): boolean => old.hunk !== undefined && old.hunk === now.hunk;
  for (const isSame of [hasMoved, wasEdited]) {
    for (const [old, touched] of cutOut) {
      const [entry] = [...written].find(([, now]) => isSame(touched, now)) ?? [];
      if (!entry) continue;
      entry.before = old.instantiations;
      written.delete(entry);
      cutOut.delete(old);
    }
  }
  const gone = [...cutOut.keys()].map(({ file, line, instantiations }) => ({
    file,
    line,
    before: instantiations,
    after: 0,
  }));
  return [...lines.values(), ...gone];
}

export const changeOf = ({ before, after }: ChangedLine): number => after - before;

/**
 * The compiler caches what it works out, so the first statement to use a type pays for all. When another comes first,
 * one gains what the other loses, and nothing has changed.
 */
function withoutFirstUses(lines: ChangedLine[]): ChangedLine[] {
  const fallen = new Set(lines.filter((line) => changeOf(line) < 0));
  const risen = new Set(lines.filter((line) => changeOf(line) > 0));
  for (const loser of fallen) {
    const loss = -changeOf(loser);
    const likeness = (line: ChangedLine): number => Math.min(loss, changeOf(line)) / Math.max(loss, changeOf(line));
    const [gainer] = [...risen]
      .filter((line) => likeness(line) >= SHARE_OF_SAME_WORK)
      .sort((a, b) => likeness(b) - likeness(a));
    if (!gainer) continue;
    fallen.delete(loser);
    risen.delete(gainer);
  }
  return [...risen, ...fallen];
}

const byLargestChange = (a: ChangedLine, b: ChangedLine): number => Math.abs(changeOf(b)) - Math.abs(changeOf(a));

/** A report keeps only these. */
const MOST_LINES = 20;

export function largestLines(lines: ChangedLine[]): ChangedLine[] {
  return uniqueBy(lines.toSorted(byLargestChange), placeOf).slice(0, MOST_LINES);
}

export function changedLines(before: StatementCount[], after: StatementCount[], files: ChangedFile[]): ChangedLine[] {
  const changed = matchLines(before, after, files).filter((line) => Math.abs(changeOf(line)) >= LEAST_CHANGE);
  return withoutFirstUses(changed.sort(byLargestChange)).sort(byLargestChange);
}
