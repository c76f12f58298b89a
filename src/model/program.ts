// What a compiler is given, and the errors that it gives back.

import { displayPath, shortPath } from "../support/paths.js";
import { columnAt, lineAt, linesOf } from "../support/text.js";

/** All that a compiler needs to make a program. Paths are absolute, with forward slashes. */
export interface ProgramInput {
  /** The folder of the tsconfig, where `types` are looked up from. */
  configFolder: string;
  /** As a tsconfig spells them. */
  compilerOptions: Record<string, unknown>;
  /** What the program holds besides the probe and its imports, in order. */
  rootFiles: string[];
  /** The tsconfigs of the projects that it refers to. They are read from source, so none needs to be built. */
  references: string[];
  /** Only the program of a pattern has one. */
  probeFile?: string;
  /** The probe and any other module that exists only in memory. */
  virtualFiles: Record<string, string>;
  /** Folders that are read as if they held what another does, such as another release of a package. */
  mounts?: Record<string, string>;

  /** Goes up whenever files on disk may have changed. */
  generation: number;
}

export interface ProbeProgram extends ProgramInput {
  probeFile: string;
}

export interface Diagnostic {
  file?: string;
  start: number;
  length?: number;
  code: number;
  message: string;
  /** It is in a component, and the framework's checker does not show it. */
  isLost?: true;
  /** The rest of its message chain. */
  nested: { code: number; message: string }[];
}

export interface Span {
  start: number;
  end: number;
}

/** A diagnostic as `tsc` prints it. One with no location has no file. */
export interface PlacedDiagnostic extends Diagnostic {
  line: number;
  column: number;
  /** The text of its line, by which it is known when that has moved. */
  lineText: string;
  /** The lines that `tsc` prints after the first. */
  details?: string;
}

export interface Place {
  file: string;
  line: number;
}

export const nameOfLine = ({ file, line }: Place): string => `${shortPath(displayPath(file))}:${line}`;

/** Enough to tell lines apart, and little to send where a file is one long line. */
const LINE_TEXT_LENGTH = 200;

/** Where an offset lies in a text. */
export function positionIn(text: string, offset: number): Pick<PlacedDiagnostic, "line" | "column" | "lineText"> {
  const column = columnAt(text, offset);
  const lineStart = offset - column + 1;
  const [lineText = ""] = linesOf(text.slice(lineStart, lineStart + LINE_TEXT_LENGTH));
  return { line: lineAt(text, offset), column, lineText: lineText.trim() };
}

export const placeOf = ({ file, line }: { file?: string; line: number }): string => `${file}:${line}`;

export function tsconfigText(compilerOptions: Record<string, unknown>, files: string[]): string {
  return `${JSON.stringify({ compilerOptions, files }, null, 2)}\n`;
}

/** Older compilers look at declarations only when they write them. */
export const EMIT_DECLARATIONS = {
  noEmit: undefined,
  declaration: true,
  emitDeclarationOnly: true,
  rootDir: ".",
  outDir: "declarations",
};

/** A tsconfig as a compiler read it, with all that it extends merged in and every path absolute. */
export interface ConfigReading {
  /** As a tsconfig spells them. */
  compilerOptions: Record<string, unknown>;
  files: string[];
  references: string[];
  /** This file and those that it extends. */
  configFiles: string[];
  errors: Diagnostic[];
}

export interface Import {
  from: string;
  name: string;
  as: string;
}

/** Where a probe lies and what it imports, which decide the project that it is checked in. */
export interface ProbePlace {
  /** Where its imports resolve from. */
  folder: string;
  builtin: boolean;
  /** Its tsconfig, where that is known already. */
  tsconfig?: string;
  imports: Import[];
  /** Modules to search for the names that the probe uses. */
  importFrom?: string[];
}
