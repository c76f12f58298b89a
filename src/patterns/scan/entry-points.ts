// The modules that a package offers.

import path from "node:path";
import { isRecord, unique } from "../../support/collections.js";
import { UserError } from "../../support/errors.js";
import { findPackage, readManifest } from "../../support/manifests.js";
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
/** Where libraries keep their sources. */
const SOURCE_FOLDERS = ["src", "source", "sources", "lib"];
/** What a bundler adds to the name of an entry point, as in `index.esm.js`. */
const BUNDLE_SUFFIX = /(?:\.(?:esm?|cjs|umd|modern|module|min))+$/;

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
function candidatesFor(target: string, folder: string, options: Record<string, unknown>): string[] {
  const stem = withoutScriptExtension(path.resolve(folder, target));
  const { outDir, declarationDir, rootDir } = options;
  const outputs = [outDir, declarationDir].filter((output) => typeof output === "string");
  const below = outputs.map((output) => path.relative(output, stem)).filter((rest) => !rest.startsWith(".."));
  const usualRoots = SOURCE_FOLDERS.map((name) => path.join(folder, name));
  const roots = typeof rootDir === "string" ? [rootDir] : [...usualRoots, folder];
  // A bundler's output is in no tsconfig. `dist/esm/fp/index.js` may come from `src/fp/index.ts`.
  const segments = path.relative(folder, stem).replace(BUNDLE_SUFFIX, "").split(path.sep);
  const endings = segments.map((_, skipped) => segments.slice(skipped)).slice(0, 3);
  const sources = [
    stem,
    ...below.flatMap((rest) => roots.map((root) => path.join(root, rest))),
    ...endings.flatMap((ending) => usualRoots.map((root) => path.join(root, ...ending))),
  ];
  return [
    ...sources.flatMap((source) => SOURCE_EXTENSIONS.map((end) => source + end)),
    ...DECLARATION_EXTENSIONS.map((end) => stem + end),
  ];
}

/** The files at the first candidate that has any. */
async function firstFound(candidates: string[], root: string): Promise<string[]> {
  for (const candidate of candidates) {
    if (isFile(candidate)) return [candidate];
    if (!candidate.includes("*")) continue;
    const { glob } = await import("tinyglobby");
    const pattern = portablePath(candidate, root).replace("*", "**/*");
    const found = await glob(pattern, { cwd: root, absolute: true, ignore: ["**/node_modules/**"] });
    if (found.length > 0) return found.sort();
  }
  return [];
}

/** The files that a package in `folder` exports, as paths from there. `options` are its tsconfig's. */
export async function ownEntryPoints(
  folder: string,
  options: Record<string, unknown>,
  onMissing: (subpath: string) => void,
): Promise<string[]> {
  const manifest = findUp(folder, "package.json");
  if (!manifest)
    throw new UserError(
      `There is no package.json in ${displayPath(folder)} or above it. Name a file or a package to scan.`,
    );
  const root = path.dirname(manifest);
  const { exports, types, typings, main, module, source } = readManifest(root);
  const subpaths = subpathsOf(exports);
  if (subpaths.length === 0) subpaths.push([".", targetsOf([types, typings, main, module])]);
  const files: string[] = [];
  for (const [subpath, targets] of subpaths) {
    // A bundle is often named after the package, and its source is not.
    const all = subpath === "." ? [...targets, ...targetsOf(source), "index.js"] : targets;
    const found = await firstFound(
      all.flatMap((target) => candidatesFor(target, root, options)),
      root,
    );
    if (found.length === 0) onMissing(subpath);
    files.push(...found);
  }
  if (files.length > 0) return unique(files).map((file) => portablePath(file, folder).replace(/^(?!\.\.?\/)/, "./"));
  throw new UserError(
    `${displayPath(manifest)}: none of its entry points has a TypeScript file. Name one, as in: scan src/index.ts`,
  );
}

/** A package stands for its subpaths too. Those may turn out to have no types. */
export function subpathModules(module: string): string[] {
  const folder = statOf(module) || module.startsWith(".") ? undefined : findPackage(module, ".");
  return subpathsOf(folder && readManifest(folder).exports)
    .filter(([subpath]) => subpath !== "." && !subpath.includes("*"))
    .map(([subpath]) => module + subpath.slice(1));
}
