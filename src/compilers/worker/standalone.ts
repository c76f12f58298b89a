// Copies a probe and the files that it needs into a project that checks the same in any folder.
import path from "node:path";
import { findUp, importSpecifier } from "../../support/paths.js";
import { applyEdits, type Edit } from "../../support/text.js";
import { readManifest } from "../installed.js";
import type { CheckScope, ProbeProgram } from "../protocol.js";
import type { Node, OpenProgram, SourceFile } from "./backend.js";

export interface Standalone {
  /** Texts by relative path. */
  files: Record<string, string>;
  compilerOptions: Record<string, unknown>;
  /** The copied sources, in the order of checking. */
  sources: string[];
  probeName: string;
  /** Points the imports of any probe of this variant at the copies. */
  relocate(probe: string): string;
}

type Imports = { specifier: Node; file: string }[];

function importsOf(program: OpenProgram, source: SourceFile): Imports {
  const specifiers = [...(source.imports ?? []), ...(source.moduleAugmentations ?? [])].filter(({ pos }) => pos >= 0);
  return program.symbolsAt(specifiers).flatMap((module, index) => {
    const target = module && program.declarationsOf(module).find(({ kind }) => kind === program.kinds.SourceFile);
    return target ? [{ specifier: specifiers[index] as Node, file: target.getSourceFile().fileName }] : [];
  });
}

/** Keeps the layout below the files' common folder, without a `node_modules` for tools to ignore. */
function placesFor(files: string[]): Map<string, string> {
  const segments = files.map((file) => file.split("/"));
  const [first = []] = segments;
  let shared = 0;
  while (
    segments.length > 0 &&
    segments.every((parts) => shared < parts.length - 1 && parts[shared] === first[shared])
  ) {
    shared += 1;
  }
  const rename = (part: string): string => (part === "node_modules" ? "_packages" : part.replace(":", ""));
  return new Map(segments.map((parts) => [parts.join("/"), ["sources", ...parts.slice(shared).map(rename)].join("/")]));
}

function moduleTypeOf(file: string): string {
  const manifest = findUp(path.dirname(file), "package.json");
  return manifest && readManifest(path.dirname(manifest)).type === "module" ? "module" : "commonjs";
}

function specifierBetween(from: string, to: string): string {
  return JSON.stringify(importSpecifier(path.posix.dirname(`/${from}`), `/${to}`, path.posix));
}

function silenceUnrelated({ fileName, text }: SourceFile, { unrelated }: CheckScope): Edit[] {
  const starts = unrelated
    .filter(({ file }) => file === fileName)
    .map(({ start }) => text.lastIndexOf("\n", start) + 1);
  return [...new Set(starts)].map((start) => ({ start, end: start, text: "// @ts-ignore: not used by the probe\n" }));
}

export function standaloneOf(
  program: OpenProgram,
  request: ProbeProgram,
  scope: CheckScope,
  forCounting = false,
): Standalone {
  const { probeFile, ambientFiles, compilerOptions } = request;
  const imports = new Map<string, Imports>();
  const needed = new Set([probeFile, ...ambientFiles, ...scope.reachedFiles]);
  for (const file of needed) {
    const source = program.sourceFile(file);
    imports.set(file, source ? importsOf(program, source) : []);
    for (const imported of imports.get(file) ?? []) needed.add(imported.file);
  }
  const copied = program.fileNames().filter((file) => needed.has(file) && file !== probeFile);
  const probeName = `probe${path.extname(probeFile)}`;
  const places = placesFor(copied).set(probeFile, probeName);
  // A native build parses declaration files once for all its projects, and other files once for each.
  for (const file of forCounting ? copied.filter((name) => !scope.reachedFiles.includes(name)) : []) {
    places.set(file, (places.get(file) as string).replace(/(?<!\.d)\.[cm]?ts$/, ".d$&"));
  }
  const newSpecifier = (from: string, to: string): string =>
    specifierBetween(places.get(from) as string, places.get(to) as string);

  const files: Record<string, string> = {};
  for (const file of copied) {
    const source = program.sourceFile(file) as SourceFile;
    const edits = (imports.get(file) ?? []).map(
      ({ specifier, file: to }): Edit => ({
        start: specifier.getStart(),
        end: specifier.end,
        text: newSpecifier(file, to),
      }),
    );
    // Every file is listed in the tsconfig, so none needs to be referenced.
    const text = applyEdits(source.text, [...edits, ...silenceUnrelated(source, scope)])
      .replace(/^#!.*/, "")
      .replace(/^\/\/\/\s*<reference\s+(?:types|path)\b.*/gm, "");
    const isChecked = scope.checkedFiles.includes(file) || file.endsWith(".json");
    files[places.get(file) as string] = isChecked
      ? text
      : `// @ts-nocheck\n${text.replace(/^\/\/\s*@ts-check\b.*/gm, "")}`;
  }
  if (/^node/i.test(String(compilerOptions.module))) {
    for (const [file, place] of places) {
      files[path.posix.join(path.posix.dirname(place), "package.json")] ??= `{ "type": "${moduleTypeOf(file)}" }\n`;
    }
  }

  const targets = new Map(imports.get(probeFile)?.map(({ specifier, file }) => [specifier.text, file]));
  const { paths, baseUrl, rootDirs, typeRoots, moduleSuffixes, ...portable } = compilerOptions;
  return {
    files,
    compilerOptions: { ...portable, types: [], skipDefaultLibCheck: true },
    sources: copied.map((file) => places.get(file) as string),
    probeName,
    relocate: (probe) =>
      probe.replace(
        /(\b(?:from|import|require|module)\s*\(?\s*)("(?:[^"\\\n]|\\.)*"|'[^'\n]*')/g,
        (whole, lead: string, quoted: string) => {
          const target = targets.get(quoted.slice(1, -1).replace(/\\(.)/g, "$1"));
          return target ? lead + newSpecifier(probeFile, target) : whole;
        },
      ),
  };
}

export function tsconfigText(compilerOptions: Record<string, unknown>, files: string[]): string {
  return `${JSON.stringify({ compilerOptions, files }, null, 2)}\n`;
}
