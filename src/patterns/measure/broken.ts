// Words for a variant that is broken: the file, the field or line, and the cause.

import { plugAndPlayAdvice } from "../../engine/compilers/plug-and-play.js";
import type { Project } from "../../engine/projects/projects.js";
import type { UnresolvedImport } from "../../source/reach.js";
import { readTextIfAny } from "../../support/files.js";
import { displayPath, isRelativeSpecifier, withImportExtension } from "../../support/paths.js";
import { didYouMean } from "../../support/suggest.js";
import { lineAt } from "../../support/text.js";
import { INPUT_NAMES } from "../inputs.js";
import type { Variant } from "../variant.js";
import type { ProbeFailure } from "./outcome.js";

export function describeUnresolved(unresolved: UnresolvedImport, variant: Variant, probeFile: string): ProbeFailure {
  const { file, line, specifier, missing } = unresolved;
  const inProbe = file === probeFile;
  const given = inProbe ? variant.imports.find(({ from }) => withImportExtension(from) === specifier)?.from : undefined;
  const field = missing ? '"import"' : '"from"';
  const where = inProbe ? (given ? field : '"setup"') : `${displayPath(file)}:${line}`;
  const cause = missing
    ? `"${given ?? specifier}" has no export "${missing.name}".${didYouMean(missing.name, missing.exports)}`
    : `cannot find the module "${given ?? specifier}" or its types, so what it exports would silently be \`any\`.${isRelativeSpecifier(specifier) ? "" : plugAndPlayAdvice(variant.folder)}`;
  return { outcome: "error", code: missing ? 2305 : 2307, stage: "declaration", message: `${where}: ${cause}` };
}

/** Adds to the compiler's words where the error lies. */
export function locate(verdict: ProbeFailure, knownNames: string[], { file, settings }: Project): ProbeFailure {
  const { diagnostic, region, code } = verdict;
  if (!diagnostic) return verdict;
  const text = diagnostic.file && !region ? readTextIfAny(diagnostic.file) : undefined;
  const inFile = text === undefined ? "" : `${displayPath(diagnostic.file ?? "")}:${lineAt(text, diagnostic.start)}: `;
  const where = region ? `"${region.field}": ` : inFile;
  const unknown = /^Cannot find name '([^']+)'\.$/.exec(verdict.message)?.[1];
  const inputs = /'[^']*\bInput'/.test(verdict.message) ? ` The inputs are ${INPUT_NAMES.join(", ")}.` : "";
  const advice = unknown ? didYouMean(unknown, knownNames) : inputs;
  // Nothing need import such a file, so it is not plain why it counts.
  const isAmbient = file && diagnostic.file && settings.rootFiles.includes(diagnostic.file);
  const origin = isAmbient
    ? ` That file is in the project of ${displayPath(file)}; --project names another tsconfig.`
    : "";
  return { ...verdict, message: `${where}${verdict.message}${advice} (TS${code})${origin}` };
}

export function problemMessage({ file, name }: Variant, cause: string, compiler?: string): string {
  const subject = file ? `${displayPath(file)}: variant "${name}"` : name;
  return `${subject}${compiler ? ` on ${compiler}` : ""}: ${cause}`;
}

/** A name a warning, so that the variants which share one do not repeat it. */
export function describeUnknownGlobals(names: string[], { file }: Project): string[] {
  const remedy = file
    ? `Look at "lib" and "types" in ${displayPath(file)}`
    : "With no tsconfig there is no DOM and no @types";
  return names.map(
    (name) =>
      `A declaration file uses the global type ${name}, which is not declared, so it is silently \`any\`. ${remedy}.`,
  );
}
