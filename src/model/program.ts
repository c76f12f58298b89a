// What a compiler is given, and the errors that it gives back.
import { groupBy, isRecord } from "../support/collections.js";
import { displayPath, shortPath } from "../support/paths.js";

/** A probe and all that the compiler needs to check it. Paths are absolute, with forward slashes. */
export interface ProbeProgram {
  /** The folder of the tsconfig, where `types` are looked up from. */
  configFolder: string;
  /** As a tsconfig spells them. */
  compilerOptions: Record<string, unknown>;
  /** What the program holds besides the probe and its imports, in order. */
  rootFiles: string[];
  /** The tsconfigs of the projects that it refers to. They are read from source, so none needs to be built. */
  references: string[];
  probeFile: string;
  /** The probe and any other module that exists only in memory. */
  virtualFiles: Record<string, string>;
  /** Folders that are read as if they held what another does, such as another release of a package. */
  mounts?: Record<string, string>;
  /** Where some files are components. It stays in this process, and no compiler sees it. */
  components?: Translator;
  /** Goes up whenever files on disk may have changed. */
  generation: number;
}

/** Puts a request to a compiler, and its answer, from one set of files into another. */
export interface Translation {
  ask(name: string, args: unknown[], send: (args: unknown[]) => Promise<unknown>): Promise<unknown>;
}

export interface Translator {
  translationOf(program: ProbeProgram): Translation;
}

export const isProgram = (value: unknown): value is ProbeProgram => isRecord(value) && "probeFile" in value;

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
export interface PlacedDiagnostic extends Omit<Diagnostic, "start"> {
  line: number;
  column: number;
}

export interface Place {
  file: string;
  line: number;
}

export const nameOfLine = ({ file, line }: Place): string => `${shortPath(displayPath(file))}:${line}`;

/** Those in `after` that `before` has fewer of. Places and names are left out, as an edit changes both. */
export function newDiagnostics<Entry extends Pick<Diagnostic, "file" | "code">>(
  before: Entry[],
  after: Entry[],
): Entry[] {
  const kindOf = ({ file, code }: Entry): string => `${file} ${code}`;
  const known = groupBy(before, kindOf);
  return [...groupBy(after, kindOf)].flatMap(([kind, alike]) =>
    alike.length > (known.get(kind)?.length ?? 0) ? alike : [],
  );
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
