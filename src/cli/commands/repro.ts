import path from "node:path";
import { Option } from "commander";
import { writeLineRepro, writeRepro } from "../../repro/repro.js";
import { UserError } from "../../support/errors.js";
import { isFile } from "../../support/paths.js";
import type { Handler } from "../command.js";
import { quoteArgument } from "../command-line.js";
import { ExitStatus } from "../exit-status.js";
import { bounded, compilerOption, expressionOptions, filterOptions, probeOptions } from "../shared-options.js";
import { type TargetFlags, withTarget } from "../target.js";

interface Flags extends TargetFlags {
  out: string;
  depth?: number;
}

export const options: Option[] = [
  new Option("--out <dir>", "the folder to write").makeOptionMandatory(),
  new Option("--depth <n>", "the depth (default: the first that fails)").argParser(bounded("depths")),
  ...expressionOptions(),
  ...filterOptions(),
  compilerOption(),
  ...probeOptions(),
];

export const handler: Handler<Flags> = async (paths, flags, terminal) => {
  const { out, depth, ts = [] } = flags;
  if (out === "" || isFile(out)) throw new UserError(`--out ${out}: it must name a folder.`);
  return withTarget("repro", paths, flags, terminal, async (session, target) => {
    const compiler = await session.compilers.resolveOne(ts, "--ts");
    const { summary, disagreement } = await ("place" in target
      ? writeLineRepro(session, target.place, compiler, path.resolve(out))
      : writeRepro(session, target.variant, compiler, path.resolve(out), depth));
    const command = `npx --package typescript@${compiler.version} tsc -p ${quoteArgument(out)}`;
    terminal.print(`${summary}\nTo see it with plain tsc:\n  ${command}\n`);
    for (const warning of session.warnings) terminal.warn(warning);
    if (disagreement) terminal.warn(`plain tsc gives another verdict on this folder: ${disagreement}`);
    return ExitStatus.ok;
  });
};
