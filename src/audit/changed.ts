// Finds the files that a change can affect.

import { realpathSync } from "node:fs";
import path from "node:path";
import { checkerOf } from "../engine/components/find.js";
import type { Tsconfig } from "../project/read-config.js";
import { groupBy } from "../support/collections.js";
import { UserError } from "../support/errors.js";
import { findUp, isDeclarationFile, isFile, isInPackage, isScript, statOf, toPosix } from "../support/paths.js";
import { linesOf } from "../support/text.js";
import { hasTokens } from "../support/tokens.js";

export interface FileGraph {
  /** For each file, those that it imports. */
  imports: Record<string, string[]>;
  /** The files that declare something for files that never import them. */
  ambient: string[];
}

/** What differs from a git revision. Paths are absolute. */
export interface Changes {
  ref: string;
  files: string[];
  /** One of them used to declare something for every file, or is gone. */
  affectsAll: boolean;
}

const SET_UP =
  /(?:^|\/)(?:package\.json|package-lock\.json|npm-shrinkwrap\.json|yarn\.lock|pnpm-(?:lock|workspace)\.yaml|bun\.lockb?|[jt]sconfig[^/]*\.json|[^/]+\.patch)$/;

export const isSource = (file: string): boolean =>
  isScript(file) || file.endsWith(".json") || checkerOf(file) !== undefined;

export function changesSetUp(files: string[], { configFiles }: Tsconfig): boolean {
  return files.some((file) => SET_UP.test(file) || configFiles.includes(file));
}

function mayBeAmbient(text: string): boolean {
  const isModule = hasTokens(text, "export") || /^\s*import\b|\brequire\(/m.test(text);
  const declares = [
    ["declare", "global"],
    ["declare", "module"],
    ["as", "namespace"],
  ].some((words) => hasTokens(text, ...words));
  return !isModule || declares || /^\/\/\/\s*<reference/m.test(text);
}

type Git = (cwd: string, ...args: string[]) => Promise<string>;

/** What differs in one repository and in its submodules. With no `base`, all of it is new. */
async function changesIn(git: Git, root: string, base: string | undefined): Promise<Omit<Changes, "ref">> {
  const names = async (...args: string[]): Promise<string[]> => (await git(root, ...args)).split("\0").filter(Boolean);
  const diff = ["diff", "--name-only", "--no-renames", "--ignore-submodules=none", "-z"];
  const [added, older, untracked] = await Promise.all([
    base ? names(...diff, "--diff-filter=A", base, "--") : names("ls-files", "-z"),
    base ? names(...diff, "--diff-filter=a", base, "--") : [],
    names("ls-files", "--others", "--exclude-standard", "-z"),
  ]);
  const changes = { files: [] as string[], affectsAll: false };
  for (const name of [...added, ...older, ...untracked]) {
    const file = toPosix(path.resolve(root, name));
    if (isInPackage(`${file}/`)) continue;
    // Git gives a changed submodule as its folder.
    if (statOf(path.join(file, ".git"))) {
      const commit = await git(root, "rev-parse", `${base}:${name}`).catch(() => undefined);
      const inner = await changesIn(git, file, commit).catch(() => changesIn(git, file, undefined));
      changes.files = changes.files.concat(inner.files);
      changes.affectsAll ||= inner.affectsAll;
    } else changes.files.push(file);
  }
  for (const name of older.filter(isSource)) {
    changes.affectsAll ||=
      !isFile(path.join(root, name)) || (isScript(name) && mayBeAmbient(await git(root, "show", `${base}:${name}`)));
  }
  return changes;
}

/** Compares the working tree with where it forked from `ref`, which may be a range such as `main...HEAD`. */
export async function changesSince(ref: string, folder: string): Promise<Changes> {
  const { execa } = await import("execa");
  const git: Git = async (cwd, ...args) => {
    const { failed, stdout, stderr, code } = await execa("git", args, { cwd, reject: false });
    if (failed)
      throw new UserError(
        `--changed ${ref}: ${code === "ENOENT" ? "git is not on the PATH" : `git says: ${linesOf(stderr)[0]}`}`,
      );
    return stdout;
  };
  const [from = "HEAD", to = "HEAD"] = ref.split(/\.{2,3}/).map((end) => end || undefined);
  if (from.startsWith("-") || to.startsWith("-")) throw new UserError(`--changed ${ref}: that is no git revision.`);
  const root = realpathSync(await git(folder, "rev-parse", "--show-toplevel"));
  // A shallow clone may lack the merge base. The revision itself then gives more changes, and never fewer.
  const base = await git(root, "merge-base", from, to).catch(() => from);
  return { ref, ...(await changesIn(git, root, base)) };
}

/** The changed files and all that import them, directly or not. */
export function affectedAmong(
  files: string[],
  changes: Changes,
  config: Tsconfig,
  { imports, ambient }: FileGraph,
): string[] {
  if (changes.affectsAll || changesSetUp(changes.files, config)) return files;
  const packageOf = (file: string): string | undefined => findUp(path.dirname(file), "package.json");
  // Another package's sources reach this one as built declarations, which git does not see.
  const rebuilt = changes.files
    .filter((file) => isSource(file) && !(file in imports) && packageOf(file) !== packageOf(config.file))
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
