import type { ProbePlace } from "../model/program.js";
import type { Pattern } from "./pattern.js";

export type Probe = ReturnType<NonNullable<Pattern["probe"]>> & {
  /** Modules that exist only in memory, by path. A pattern file cannot give these. */
  virtualFiles?: Record<string, string>;
};

export type Case = NonNullable<Pattern["cases"]>[string];

/** A variant that is ready to measure, from a pattern file or from `try`. */
export interface Variant extends ProbePlace {
  pattern: string;
  name: string;
  /** Its position in the pattern. */
  order: number;
  description?: string;
  /** The pattern file. An expression given to `try` has none. */
  file?: string;
  /** Files whose limit errors count though the probe cannot import them, as they are no modules. */
  alsoImported?: string[];
  since?: string;
  minDepth?: number;
  maxDepth?: number;
  /** Constructors, type predicates and containers are not read, as when its baseline was written. */
  keepsSealed?: boolean;
  /** What is optional is read with `undefined` in it, as when its baseline was written. */
  addsUndefined?: boolean;
  /** It has no input that grows, so there is only depth 1 to probe. */
  hasOneDepth?: boolean;
  /** It is an expression that was saved beside others, which need not do the same job. */
  standsAlone?: boolean;
  cases?: Record<string, Case>;
  probe(depth: number): Promise<Probe>;
}

export function idOf(variant: Pick<Variant, "pattern" | "name">): string {
  return `${variant.pattern}/${variant.name}`;
}
