// What a framework gives: a component as TypeScript text, and the way back to what the user wrote.

import { realpathSync } from "node:fs";
import type TS from "typescript-6";
import type { Span } from "../../model/program.js";
import type { Releases } from "../../project/cache/releases.js";
import { findPackage, readManifest } from "../../support/manifests.js";
import { toPosix } from "../../support/paths.js";

/** A run of generated text that stands for a run of the user's. */
export interface Mapping {
  source: Span;
  generated: Span;
}

export interface Conversion {
  text: string;
  /** Such as `.ts`. Empty for a script that keeps its name. */
  extension: string;
  /** Those that the framework's checker reports errors in. */
  pieces: Mapping[];
  /** Where that checker shows an error. `undefined` if it drops it. */
  reportedAt(span: Span, code: number): number | undefined;
}

export interface Converter {
  /** Throws where the text does not parse. `undefined` for a script that is checked as it stands. */
  convert(file: string, text: string): Conversion | undefined;
  /** Whether the framework's checker takes this file for a component. Absent where it takes all that it is offered. */
  takes?(file: string): boolean;
  /** Whether it has something to add to a script, as it does to a component. */
  amends?(file: string): boolean;
  /** Declarations that the generated code needs, by path. They are only in memory. */
  helpers: Record<string, string>;
  isHelper(file: string): boolean;
  generatedName: RegExp;
  /** Those that the framework's checker sets, whatever the tsconfig says. */
  options?: Record<string, unknown>;
}

export interface ConverterContext {
  tsconfig: string;
  /** The folder of one of the components, from which packages are found. */
  folder: string;
  /** A classic compiler, whose API every converter needs. */
  ts: typeof TS;
  releases(): Promise<Releases>;
  warn(message: string): void;
}

/** Rejects with a `UserError` that says why there is no converter. */
export type LoadConverter = (context: ConverterContext) => Promise<Converter>;

/** The real folder of a package, as an import from a folder finds it. */
export function packageFrom(name: string, folder: string | undefined): string | undefined {
  const found = folder && findPackage(name, folder);
  return found && toPosix(realpathSync(found));
}

export const versionIn = (folder: string): string => String(readManifest(folder).version);

export const sourceOffsetIn = ({ source, generated }: Mapping, offset: number): number =>
  Math.min(source.end, source.start + offset - generated.start);
