// A tsconfig and those that it extends, and which of them the user can edit.

import path from "node:path";
import { glob } from "tinyglobby";
import type { Tsconfig } from "../../check/tsconfig.js";
import { packageFrom } from "../../engine/components/framework.js";
import { GitError, namesFromGit } from "../../project/git.js";
import { getField } from "../../project/manifest-edits.js";
import { packageNameOf } from "../../project/specifiers.js";
import { unique } from "../../support/collections.js";
import { isInPackage, isRelativeSpecifier, toPosix } from "../../support/paths.js";

export interface ConfigChain {
  /** The project's own tsconfig comes first, and each file overrides those after it. */
  files: string[];
  /** An install or a generator would overwrite an edit to these. */
  readOnly: string[];
}

/** The compiler has said which files it read, so an `extends` only has to be matched with one of them. */
function extendedFile(name: string, from: string, configFiles: string[]): string | undefined {
  const among = (target: string): string | undefined =>
    configFiles.find((file) => file === toPosix(target) || file === `${toPosix(target)}.json`);
  if (isRelativeSpecifier(name) || path.isAbsolute(name)) return among(path.resolve(path.dirname(from), name));
  const packageName = packageNameOf(name);
  const folder = packageFrom(packageName, path.dirname(from));
  if (!folder) return undefined;
  return among(folder + name.slice(packageName.length)) ?? configFiles.find((file) => file.startsWith(`${folder}/`));
}

function chainFrom(file: string, unread: string[]): string[] {
  const others = unread.filter((each) => each !== file);
  const names = [getField({}, file, ["extends"]) ?? []].flat().map(String);
  const extended = names.flatMap((name) => extendedFile(name, file, others) ?? []);
  return unique([file, ...extended.toReversed().flatMap((each) => chainFrom(each, others))]);
}

async function isGenerated(file: string, folder: string): Promise<boolean> {
  // Frameworks write theirs to folders such as .svelte-kit and .nuxt.
  if (/^\.(?:svelte-kit|nuxt|astro|wxt|quasar)$/.test(path.basename(path.dirname(file)))) return true;
  try {
    const listIgnored = ["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--", file];
    const isIgnored = (await namesFromGit(folder, listIgnored)).length > 0;
    // Git ignores all of a project that lies in an ignored folder.
    return isIgnored && (await namesFromGit(folder, ["ls-files", "-z", "--cached"])).length > 0;
  } catch (error) {
    if (error instanceof GitError) return false;
    throw error;
  }
}

export async function chainOf({ file, configFiles }: Tsconfig): Promise<ConfigChain> {
  const files = chainFrom(file, configFiles);
  const readOnly: string[] = [];
  for (const each of files) if (isInPackage(each) || (await isGenerated(each, path.dirname(file)))) readOnly.push(each);
  return { files, readOnly };
}

/** The tsconfigs under a folder that extend any of some files, directly or not. */
export async function tsconfigsExtending(files: string[], root: string): Promise<string[]> {
  const all = await glob("**/tsconfig*.json", { cwd: root, absolute: true, ignore: ["**/node_modules/**"] });
  const known = unique([...all, ...files]);
  const extendsAny = (file: string): boolean =>
    chainFrom(file, known)
      .slice(1)
      .some((each) => files.includes(each));
  return all.sort().filter(extendsAny);
}
