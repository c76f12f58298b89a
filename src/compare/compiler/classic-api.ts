// The installed tools that load the compiler as a library. From 7 on there is none to load, whatever their ranges say.

import { readFileSync } from "node:fs";
import { glob } from "tinyglobby";
import type { ClassicApiUser } from "../../model/upgrade.js";
import type { InstalledPackage } from "../../project/packages.js";
import { rangesIn } from "../../project/packages.js";
import { uniqueBy } from "../../support/collections.js";

/** A call of `require` or `import` under any name, an import statement, or the path of the library itself. */
const LOADS_CLASSIC_API =
  /(?:\b\w*(?:[rR]equire|[iI]mport)\w*\(|^\s*(?:import|\})[^"'\n]*\bfrom)\s*["']typescript["']|["']typescript\/lib\/(?:typescript|tsserverlibrary)(?:\.js)?["']/m;

/** These do not run when the package is used. */
const NOT_RUN = [
  "**/node_modules/**",
  "**/{test,tests,__tests__,example,examples,scripts,templates}/**",
  "**/*.{config,test,spec}.*",
];

async function fileThatLoadsIt({ folder }: InstalledPackage, signal?: AbortSignal): Promise<string | undefined> {
  const files = await glob("**/*.{js,cjs,mjs}", { cwd: folder, ignore: NOT_RUN, signal });
  // A tool that has such a file tends to name it for the compiler.
  const isLikely = (file: string): number => Number(/typescript|\bts/i.test(file));
  return files
    .sort((a, b) => isLikely(b) - isLikely(a) || a.length - b.length)
    .find((file) => {
      const bytes = readFileSync(`${folder}/${file}`);
      return bytes.includes("typescript") && LOADS_CLASSIC_API.test(bytes.toString());
    });
}

/** A package that depends on a compiler of its own keeps that one. */
export async function classicApiUsers(packages: InstalledPackage[], signal?: AbortSignal): Promise<ClassicApiUser[]> {
  const users: ClassicApiUser[] = [];
  for (const each of uniqueBy(packages, ({ folder }) => folder)) {
    const { name, version, folder } = each;
    const hasOwnCompiler = rangesIn(folder, "dependencies").some(([key]) => key === "typescript");
    if (hasOwnCompiler || /^(?:typescript$|@typescript\/|@types\/|recurse-bench$)/.test(name)) continue;
    const file = await fileThatLoadsIt(each, signal);
    if (file) users.push({ name, version, file });
  }
  return users;
}
