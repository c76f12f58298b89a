import path from "node:path";
import { Option } from "commander";
import { writeLineRepro } from "../../repro/line-repro.js";
import { writeRepro } from "../../repro/repro.js";
import { Budget } from "../../support/budget.js";
import { DEFAULT_MINIMIZE_SECONDS } from "../../support/defaults.js";
import { UserError } from "../../support/errors.js";
import { isFile } from "../../support/paths.js";
import { shellLine } from "../../support/shell.js";
import type { Handler } from "../command.js";
import { ExitStatus } from "../exit-status.js";
import { bounded, compilerOption, expressionOptions, filterOptions, probeOptions } from "../shared-options.js";
import { compilerFor, type TargetFlags, withTarget } from "../target.js";

interface Flags extends TargetFlags {
  out: string;
  depth?: number;
  minimize?: boolean;
  good?: string;
  budget: number;
}

export const options: Option[] = [
  new Option("--out <dir>", "the folder to write").makeOptionMandatory(),
  new Option("--depth <n>", "the depth, or a part's size (default: the first that fails)").argParser(bounded("depths")),
  new Option("--minimize", "for a line, take away all that the verdict does not need"),
  new Option("--good <spec>", "a compiler that must pass the folder, and whose options it keeps to"),
  new Option("--budget <seconds>", "for --minimize").default(DEFAULT_MINIMIZE_SECONDS).argParser(bounded("timeout")),
  ...expressionOptions(),
  ...filterOptions(),
  compilerOption(),
  ...probeOptions(),
];

export const handler: Handler<Flags> = async (paths, flags, terminal) => {
  const { out, depth, minimize, filter = [] } = flags;
  if (out === "" || isFile(out)) throw new UserError(`--out ${out}: it must name a folder.`);
  return withTarget("repro", paths, flags, terminal, async (session, target) => {
    if (minimize && !("place" in target))
      throw new UserError(
        "--minimize takes a line. Write the folder first, and give it the line of probe.ts that fails.",
      );
    const compiler = await compilerFor(session, target, flags.ts);
    const good = flags.good === undefined ? undefined : await session.compilers.resolveOne([flags.good], "--good");
    terminal.logSeconds = 5;
    const reduction = minimize
      ? { budget: new Budget(flags.budget), onProgress: (text: string) => terminal.status(text) }
      : undefined;
    const { summary, disagreement } = await ("place" in target
      ? writeLineRepro(session, {
          place: target.place,
          compiler,
          path: path.resolve(out),
          filter,
          size: depth,
          good,
          minimize: reduction,
        })
      : writeRepro(session, target.variant, compiler, path.resolve(out), depth, good));
    const command = shellLine("npx", "--package", `typescript@${compiler.version}`, "tsc", "-p", out);
    terminal.print(`${summary}\nTo see it with plain tsc:\n  ${command}\n`);
    for (const warning of session.warnings) terminal.warn(warning);
    if (!disagreement) return ExitStatus.ok;
    terminal.error(`plain tsc gives another verdict on this folder, so it is no reproduction: ${disagreement}`);
    return ExitStatus.gateFailed;
  });
};
