// The modules that a package offers.

import path from "node:path";
import { findPackage, readManifest } from "../../engine/compilers/installed.js";
import { isRecord, unique } from "../../support/collections.js";
import { UserError } from "../../support/errors.js";
import {
  displayPath,
  findUp,
  isFile,
  isScript,
  portablePath,
  statOf,
  withoutScriptExtension,
} from "../../support/paths.js";

const SOURCE_EXTENSIONS = [".ts", ".tsx", ".mts", ".cts"];
const DECLARATION_EXTENSIONS = [".d.ts", ".d.mts", ".d.cts"];

function targetsOf(entry: unknown): string[] {
  if (typeof entry === "string") return [entry];
  return typeof entry === "object" && entry !== null ? Object.values(entry).flatMap(targetsOf) : [];
}

function subpathsOf(exports: unknown): [subpath: string, targets: string[]][] {
  const isByPath = isRecord(exports) && Object.keys(exports).some((key) => key.startsWith("."));
  return Object.entries(isByPath ? exports : { ".": exports })
    .map(([subpath, entry]): [string, string[]] => [subpath, targetsOf(entry).filter((target) => isScript(target))])
    .filter(([, targets]) => targets.length > 0);
}

/** The source of a built file comes first: output may be missing or stale, and a guard should follow the edits. */
function candidatesFor(
  target: string,
  folder: string,
  { outDir, declarationDir, rootDir }: Record<string, unknown>,
): string[] {
  const stem = withoutScriptExtension(path.resolve(folder, target));
  const outputs = [outDir, declarationDir].filter((output) => typeof output === "string");
  const below = outputs.map((output) => path.relative(output, stem)).filter((rest) => !rest.startsWith(".."));
  const segments = path.relative(folder, stem).split(path.sep);
  const roots = typeof rootDir === "string" ? [rootDir] : [path.join(folder, "src"), folder];
  const sources = [
    stem,
    ...below.flatMap((rest) => roots.map((root) => path.join(root, rest))),
    // A bundler's output is in no tsconfig.
    ...[1, 2].map((skipped) => path.join(folder, "src", ...segments.slice(skipped))),
  ];
  return [
    ...sources.flatMap((source) => SOURCE_EXTENSIONS.map((end) => source + end)),
    ...DECLARATION_EXTENSIONS.map((end) => stem + end),
  ];
}

/** The files that a package in `folder` exports. `options` are its tsconfig's. */
export async function ownEntryPoints(folder: string, options: Record<string, unknown>): Promise<string[]> {
  const manifest = findUp(folder, "package.json");
  if (!manifest)
    throw new UserError(
      `There is no package.json in ${displayPath(folder)} or above it. Name a file or a package to scan.`,
    );
  const root = path.dirname(manifest);
  const { exports, types, typings, main, module } = readManifest(root);
  const listed = subpathsOf(exports).map(([, targets]) => targets);
  const files: string[] = [];
  for (const targets of listed.length > 0
    ? listed
    : [[...targetsOf([types, typings, main, module]), "index.js", "src/index.js"]]) {
    for (const candidate of targets.flatMap((target) => candidatesFor(target, root, options))) {
      const pattern = portablePath(candidate, root).replace("*", "**/*");
      const found = candidate.includes("*")
        ? await (await import("tinyglobby")).glob(pattern, {
            cwd: root,
            absolute: true,
            ignore: ["**/node_modules/**"],
          })
        : [candidate].filter(isFile);
      files.push(...found.sort());
      if (found.length > 0) break;
    }
  }
  if (files.length > 0) return unique(files).map((file) => portablePath(file, ".").replace(/^(?!\.\.?\/)/, "./"));
  throw new UserError(`${displayPath(manifest)}: none of its entry points has a TypeScript file. Name a file to scan.`);
}

/** A package stands for its subpaths too. Those may turn out to have no types. */
export function subpathModules(module: string): string[] {
  const folder = statOf(module) || module.startsWith(".") ? undefined : findPackage(module, ".");
  return subpathsOf(folder && readManifest(folder).exports)
    .filter(([subpath]) => subpath !== "." && !subpath.includes("*"))
    .map(([subpath]) => module + subpath.slice(1));
}
