// Copies a probe and the files that it needs into a project that checks the same in any folder.

import path from "node:path";
import type { Extracted } from "../../../check/project-protocol.js";
import type { CheckScope } from "../../../check/protocol.js";
import type { ProbeProgram, ProgramInput } from "../../../model/program.js";
import { ambientFilesOf, type Imports, importsOf } from "../../../source/file-graph.js";
import type { OpenProgram, SourceFile } from "../../../source/open-program.js";
import { unique } from "../../../support/collections.js";
import { readManifest } from "../../../support/manifests.js";
import { findUp, importSpecifier, isInPackage } from "../../../support/paths.js";
import { applyEdits, columnAt, type Edit } from "../../../support/text.js";
import { firstTokenStart, specifiersIn } from "../../../support/tokens.js";
import type { Backend } from "./backend.js";

export interface Standalone extends Extracted {
  probeName: string;
  /** Points the imports of a new text for the probe, or for another file, at the copies. */
  relocate(text: string, file?: string): string;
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
    .map(({ start }) => start - columnAt(text, start) + 1);
  return [...new Set(starts)].map((start) => ({ start, end: start, text: "// @ts-ignore: not used by the probe\n" }));
}

/** Every file is listed in the tsconfig, so none needs to be referenced. Directives count only above the code. */
function withoutDirectives(text: string, isChecked: boolean): string {
  const codeStart = firstTokenStart(text);
  const header = text
    .slice(0, codeStart)
    .replace(/^#!.*/, "")
    .replace(/^\/\/\/\s*<reference\s+(?:types|path)\b.*/gm, "");
  return (
    (isChecked ? header : `// @ts-nocheck\n${header.replace(/^\/\/\s*@ts-check\b.*/gm, "")}`) + text.slice(codeStart)
  );
}

export function standaloneOf(
  program: OpenProgram,
  request: ProbeProgram,
  scope: CheckScope,
  forCounting = false,
): Standalone {
  const { probeFile, rootFiles, compilerOptions } = request;
  // Most of `@types` has no bearing on a probe, and what does is among the reached files.
  const ambientFiles = rootFiles.filter(
    (file) => !file.includes("/node_modules/@types/") && !(forCounting && isInPackage(file)),
  );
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
    const asDeclarations = (name: string): string => name.replace(/(?<!\.d)\.[cm]?ts$/, ".d$&");
    if (!places.has(asDeclarations(file))) places.set(file, asDeclarations(places.get(file) as string));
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
    const text = applyEdits(source.text, [...edits, ...silenceUnrelated(source, scope)]);
    files[places.get(file) as string] = withoutDirectives(
      text,
      scope.checkedFiles.includes(file) || file.endsWith(".json"),
    );
  }
  if (/^node/i.test(String(compilerOptions.module))) {
    for (const [file, place] of places) {
      files[path.posix.join(path.posix.dirname(place), "package.json")] ??= `{ "type": "${moduleTypeOf(file)}" }\n`;
    }
  }

  const { paths, baseUrl, rootDirs, typeRoots, moduleSuffixes, ...placeless } = compilerOptions;
  const { outDir, rootDir, declarationDir, declaration, ...portable } = placeless;
  return {
    files,
    compilerOptions: { ...portable, types: [], skipDefaultLibCheck: true },
    sources: copied.map((file) => places.get(file) as string),
    probeName,
    places: Object.fromEntries(places),
    relocate: (text, file = probeFile) =>
      applyEdits(
        text,
        specifiersIn(text).flatMap(({ value, start, end }) => {
          const target = imports.get(file)?.find(({ specifier }) => specifier.text === value);
          return target ? { start, end, text: newSpecifier(file, target.file) } : [];
        }),
      ),
  };
}

/** The modules that the compiler imports by itself: the runtime of JSX, and its helpers. */
function implicitImports(program: OpenProgram, { compilerOptions }: ProgramInput): string[] {
  const { jsx, jsxImportSource, importHelpers } = compilerOptions;
  const pragmas = program
    .fileNames()
    .filter((file) => file.endsWith("sx"))
    .flatMap((file) => /@jsxImportSource\s+([\w@/.-]+)/.exec(program.sourceFile(file)?.text ?? "")?.[1] ?? []);
  const isAutomatic = /^react-jsx/i.test(String(jsx)) || jsxImportSource !== undefined;
  const runtime = /dev$/i.test(String(jsx)) ? "jsx-dev-runtime" : "jsx-runtime";
  const sources = unique([...(isAutomatic ? [String(jsxImportSource ?? "react")] : []), ...pragmas]);
  return [...sources.map((source) => `${source}/${runtime}`), ...(importHelpers ? ["tslib"] : [])];
}

/** Some files of a whole project. Most of `@types` has no bearing on them, and comes only `withAllTypes`. */
export function standaloneFiles(
  backend: Backend,
  input: ProgramInput,
  files: string[],
  withAllTypes: boolean,
): Standalone {
  const probeFile = `${input.configFolder}/recurse-bench-imports.ts`;
  const { virtualFiles } = input;
  const request = { ...input, probeFile };
  // The probe imports them, so that the compiler says where they are.
  const imports = implicitImports(backend.open(input), input).map((name) => `import {} from "${name}";\n`);
  const program = backend.open({
    ...request,
    virtualFiles: { ...virtualFiles, [probeFile]: `${imports.join("")}export {};` },
  });
  const rootFiles = ambientFilesOf(program, probeFile);
  const scope = { checkedFiles: files, reachedFiles: withAllTypes ? [...files, ...rootFiles] : files, unrelated: [] };
  const own = { ...request, rootFiles: rootFiles.filter((file) => !isInPackage(file)) };
  const standalone = standaloneOf(program, own, scope);
  const paths = importsOf(program, program.sourceFile(probeFile) as SourceFile).map(({ specifier, file }) => [
    specifier.text,
    [`./${standalone.places[file]}`],
  ]);
  if (paths.length > 0) standalone.compilerOptions.paths = Object.fromEntries(paths);
  return standalone;
}
