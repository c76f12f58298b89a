// The native compiler shares a project among several checkers, and its errors can depend on how many there are.

import path from "node:path";
import { usesSeveralCheckers } from "../model/compiler.js";
import type { CompilerOptions } from "../project/translate-options.js";
import { tscCommandsIn } from "../project/tsc-scripts.js";
import { ancestors } from "../support/paths.js";
import type { ProjectState } from "./state.js";

/** The number that the nearest package.json gives to `tsc` in a script. One in the tsconfig needs no help. */
export function checkersInScripts({ tsconfig, compiler }: ProjectState): CompilerOptions {
  if (!usesSeveralCheckers(compiler)) return {};
  const commands = [...ancestors(path.dirname(tsconfig))].flatMap(tscCommandsIn);
  const checkers = commands.find((command) => command.checkers !== undefined)?.checkers;
  return checkers === undefined ? {} : { checkers };
}
