// What is kept of one line while it is checked. It holds the compiler's own objects.

import type TS from "typescript-6";
import type { GaugeName } from "../../model/limits.js";
import { GAUGE_NAMES } from "../../model/limits.js";
import type { Span } from "../../model/program.js";
import type { Snapshot, Type } from "./internals.js";

export interface LineRecord {
  source: TS.SourceFile | undefined;
  /** From 0. */
  line: number;
  column: number;
  peaks: Record<GaugeName, number>;
  snapshots: Partial<Record<GaugeName, Snapshot>>;
  hit?: { gauge: GaugeName; node: TS.Node | undefined };
  gaveUp?: GaveUp;
  reducedTypes?: number;
  /** What is checked to read the line: its statements, or for control flow their function's body. */
  span: Span;
  statement?: TS.Node;
  /** The two types whose comparison made the most others. */
  related?: [Type, Type];
  /** The highest share of a limit that cached results may hide, the result that gave it, and the work that they spared. */
  reused?: { share: number; cause: unknown; work: number };
}

export interface GaveUp {
  sources: Type[];
  targets: Type[];
  record: LineRecord;
}

const NO_PEAKS = Object.fromEntries(GAUGE_NAMES.map((name) => [name, 0])) as LineRecord["peaks"];

export function newRecord(source?: TS.SourceFile, line = 0, column = 0): LineRecord {
  const peaks = { ...NO_PEAKS };
  return { source, line, column, peaks, snapshots: {}, span: { start: Number.POSITIVE_INFINITY, end: 0 } };
}

export function sourceOf(node: TS.Node | undefined): TS.SourceFile | undefined {
  let top = node;
  while (top?.parent) top = top.parent;
  return top && "fileName" in top ? (top as TS.SourceFile) : undefined;
}
