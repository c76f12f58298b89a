// What `explain`, `repro` and `bisect` look at: a variant, an expression, or a line of a project.

import { realpathSync } from "node:fs";
import path from "node:path";
import { checkerOf } from "../engine/components/find.js";
import type { Session } from "../engine/session.js";
import type { Compiler } from "../model/compiler.js";
import type { Place } from "../model/program.js";
import { expressionVariants } from "../patterns/expressions.js";
import { soleVariant } from "../patterns/measure/workload.js";
import type { Variant } from "../patterns/variant.js";
import { PROJECT_DEFAULTS } from "../support/defaults.js";
import { UserError } from "../support/errors.js";
import { readText } from "../support/files.js";
import { isFile, isScript, statOf, toPosix } from "../support/paths.js";
import { linesOf, plural } from "../support/text.js";
import { inSession } from "./session.js";
import type { MeasuringFlags } from "./shared-options.js";
import type { Terminal } from "./terminal.js";

export interface TargetFlags extends MeasuringFlags {
  from?: string[];
  equals?: string;
}

export type Target = { variant: Variant } | { place: Place };

export function lineIn(argument: string): Place | undefined {
  // The second form is how tsc prints a place.
  const [, file, line] = /^(.+?)(?::(\d+)(?::\d+)?:?)$/.exec(argument) ?? /^(.+?)\((\d+),\d+\):?$/.exec(argument) ?? [];
  if (!file || /[<>"]/.test(file)) return undefined;
  // A tsconfig can give a component any extension.
  if (!isScript(file) && !checkerOf(file) && !isFile(file)) return undefined;
  const { length } = linesOf(readText(file).trimEnd());
  if (Number(line) < 1 || Number(line) > length)
    throw new UserError(`${argument}: the file has ${plural(length, "line")}.`);
  // The native call also gives each name the case that it has on disk.
  return { file: toPosix(realpathSync.native(file)), line: Number(line) };
}

function namedTarget(args: string[], { from = [], equals }: TargetFlags, command: string): Target | undefined {
  const [first] = args;
  if (first === undefined) {
    if (from.length > 0) throw new UserError("--from goes with an expression, such as 'Keys<Input.Object>'.");
    return undefined;
  }
  const place = from.length === 0 && !statOf(first) ? lineIn(first) : undefined;
  const isExpression = from.length > 0 || (!statOf(first) && /<|\bInput\./.test(first));
  if (!place && !isExpression) return undefined;
  if (args.length > 1)
    throw new UserError(`${command} takes one ${place ? "line" : "expression"}, and was given ${args.length}.`);
  if (place) return { place };
  const [variant] = expressionVariants([first], from, equals) as [Variant];
  return { variant };
}

export function withTarget(
  command: string,
  args: string[],
  flags: TargetFlags,
  terminal: Terminal,
  work: (session: Session, target: Target) => Promise<number>,
): Promise<number> {
  const named = namedTarget(args, flags, command);
  const settings = named && "place" in named ? { ...PROJECT_DEFAULTS, ...flags } : flags;
  return inSession(named ? [] : args, settings, terminal, async (session) =>
    work(session, named ?? { variant: await soleVariant(session, command) }),
  );
}

/** A line goes by the compiler of its own package. */
export function compilerFor(session: Session, target: Target, specs: string[] = []): Promise<Compiler> {
  return session.compilers.resolveOne(specs, "--ts", "place" in target ? path.dirname(target.place.file) : undefined);
}
