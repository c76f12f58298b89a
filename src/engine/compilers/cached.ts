// The compilers in the cache.

import path from "node:path";
import type { Compiler } from "../../model/compiler.js";
import { entriesNamed, fillEntry, installError, isCompilerEntry, PREFIX } from "../../project/cache/entries.js";
import { cacheFolder } from "../../project/cache/folder.js";
import type { Registry } from "../../project/package-managers/registry.js";
import { compareVersions } from "../../support/versions.js";
import { compilerAt, compilersAmong } from "./installed.js";

function packageIn(entry: string): string {
  return path.join(entry, "node_modules", "typescript");
}

/** Oldest first. */
export function cachedCompilers(): Compiler[] {
  const compilers = compilersAmong(entriesNamed(isCompilerEntry).map(packageIn));
  return compilers.sort((a, b) => compareVersions(a.version, b.version));
}

export async function installIntoCache(version: string, registry: Registry): Promise<Compiler> {
  const entry = path.join(cacheFolder(), PREFIX + version);
  const isUsable = (folder: string): boolean => compilersAmong([packageIn(folder)])[0]?.version === version;
  try {
    await fillEntry(
      entry,
      (staging) => registry.fetch("typescript", version, staging, { withOptional: true }),
      isUsable,
    );
    return compilerAt(packageIn(entry));
  } catch (error) {
    throw installError(`TypeScript ${version}`, error, registry);
  }
}
