// Finds the files that a change can affect.

import { realpathSync } from "node:fs";
import path from "node:path";
import type { Tsconfig } from "../project/read-config.js";
import { groupBy } from "../support/collections.js";
import { UserError } from "../support/errors.js";
import { findUp, isDeclarationFile, isFile, isInPackage, toPosix } from "../support/paths.js";
import { linesOf } from "../support/text.js";
import { hasTokens } from "../support/tokens.js";
import type { FileGraph } from "../syntax/file-graph.js";

/** What differs from a git revision. Paths are absolute. */
export interface Changes {
  ref: string;
  files: string[];
  /** One of them used to declare something for every file, or is gone. */
  affectsAll: boolean;
}

const SET_UP =
  /(?:^|\/)(?:package\.json|package-lock\.json|npm-shrinkwrap\.json|yarn\.lock|pnpm-(?:lock|workspace)\.yaml|bun\.lockb?|[jt]sconfig[^/]*\.json|[^/]+\.patch)$/;
const SOURCE = /\.(?:[cm]?[jt]sx?|json)$/;

function mayBeAmbient(text: string): boolean {
  const isModule = hasTokens(text, "export") || /^\s*import\b|\brequire\(/m.test(text);
  const declares = [
    ["declare", "global"],
    ["declare", "module"],
    ["as", "namespace"],
  ].some((words) => hasTokens(text, ...words));
  return !isModule || declares || /^\/\/\/\s*<reference/m.test(text);
}

export async function changesSince(ref: string, folder: string): Promise<Changes> {
  const { execa } = await import("execa");
  const git = async (cwd: string, ...args: string[]): Promise<string> => {
    const { failed, stdout, stderr, code } = await execa("git", args, { cwd, reject: false });
    if (failed)
      throw new UserError(
        `--changed ${ref}: ${code === "ENOENT" ? "git is not on the PATH" : `git says: ${linesOf(stderr)[0]}`}`,
      );
    return stdout;
  };
  if (ref.startsWith("-")) throw new UserError(`--changed ${ref}: that is no git revision.`);
  const root = realpathSync(await git(folder, "rev-parse", "--show-toplevel"));
  const names = async (...args: string[]): Promise<string[]> => (await git(root, ...args)).split("\0").filter(Boolean);
  const diff = ["diff", "--name-only", "--no-renames", "-z"];
  const [added, older, untracked] = await Promise.all([
    names(...diff, "--diff-filter=A", ref, "--"),
    names(...diff, "--diff-filter=a", ref, "--"),
    names("ls-files", "--others", "--exclude-standard", "-z"),
  ]);
  let affectsAll = false;
  for (const name of older.filter((each) => SOURCE.test(each))) {
    affectsAll ||=
      !isFile(path.join(root, name)) ||
      (!name.endsWith(".json") && mayBeAmbient(await git(root, "show", `${ref}:${name}`)));
  }
  const files = [...added, ...older, ...untracked].map((name) => toPosix(path.join(root, name)));
  return { ref, files: files.filter((file) => !isInPackage(file)), affectsAll };
}

/** The changed files and all that import them, directly or not. */
export function affectedAmong(
  files: string[],
  changes: Changes,
  config: Tsconfig,
  { imports, ambient }: FileGraph,
): string[] {
  if (changes.affectsAll || changes.files.some((file) => SET_UP.test(file) || config.configFiles.includes(file)))
    return files;
  const packageOf = (file: string): string | undefined => findUp(path.dirname(file), "package.json");
  // Another package's sources reach this one as built declarations, which git does not see.
  const rebuilt = changes.files
    .filter((file) => SOURCE.test(file) && !(file in imports) && packageOf(file) !== packageOf(config.file))
    .map(packageOf);
  const built =
    rebuilt.length > 0
      ? Object.keys(imports).filter((file) => isDeclarationFile(file) && rebuilt.includes(packageOf(file)))
      : [];
  const importers = groupBy(
    Object.entries(imports).flatMap(([from, targets]) => targets.map((to) => ({ from, to }))),
    ({ to }) => to,
  );
  const affected = new Set([...changes.files, ...built]);
  for (const file of affected) for (const { from } of importers.get(file) ?? []) affected.add(from);
  return ambient.some((file) => affected.has(file)) ? files : files.filter((file) => affected.has(file));
}
