// The native compiler shares a project among several checkers, and its errors can depend on how many there are.

import path from "node:path";
import type { ProjectState } from "../../check/state.js";
import { readManifest } from "../../engine/compilers/installed.js";
import type { CompilerOptions } from "../../project/translate-options.js";
import { isRecord } from "../../support/collections.js";
import { ancestors } from "../../support/paths.js";

function checkersIn(command: string): number | undefined {
  if (!/(?:^|[\s/])(?:tsc\d*|tsgo)\s/.test(command)) return undefined;
  if (/--singleThreaded(?!\s+false)/i.test(command)) return 1;
  const [, count] = /--checkers\s+(\d+)/i.exec(command) ?? [];
  return count === undefined ? undefined : Number(count);
}

/** The number that the nearest package.json gives to `tsc` in a script. One in the tsconfig needs no help. */
export function checkersInScripts({ tsconfig, compiler }: ProjectState): CompilerOptions {
  if (!compiler.executable) return {};
  for (const folder of ancestors(path.dirname(tsconfig))) {
    const { scripts } = readManifest(folder);
    const commands = Object.values(isRecord(scripts) ? scripts : {}).flatMap((script) => String(script).split(/[;&|]/));
    const checkers = commands.map(checkersIn).find((count) => count !== undefined);
    if (checkers !== undefined) return { checkers };
  }
  return {};
}
