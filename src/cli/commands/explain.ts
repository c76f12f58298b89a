import path from "node:path";
import { Chalk } from "chalk";
import { Option } from "commander";
import { explain } from "../../explain/explain.js";
import { explanationText } from "../../explain/text.js";
import { soleVariant } from "../../measure/workload.js";
import { UserError } from "../../support/errors.js";
import { readTextIfAny, writeText } from "../../support/files.js";
import { statOf } from "../../support/paths.js";
import { isSigned, signed } from "../../support/signature.js";
import type { Handler } from "../command.js";
import { ExitStatus } from "../exit-status.js";
import { requireWritablePlace } from "../output.js";
import { inSession } from "../session.js";
import { compilerOption, filterOptions, type MeasuringFlags, probeOptions } from "../shared-options.js";

function checkDestination(out: string): void {
  requireWritablePlace(out, "--out");
  if (!/\.[cm]?ts$/.test(out))
    throw new UserError(`--out ${out}: the rewrite is a TypeScript module, so name a .ts file.`);
  if (statOf(out) && !isSigned(readTextIfAny(out) ?? "")) {
    throw new UserError(`--out ${out}: the file exists and is not an unchanged rewrite, so it is left as it is.`);
  }
}

interface Flags extends MeasuringFlags {
  out?: string;
}

export const options: Option[] = [
  new Option("--out <file>", "save the rewrite as a module"),
  ...filterOptions(),
  compilerOption(),
  ...probeOptions(),
];

export const handler: Handler<Flags> = async (paths, flags, terminal) => {
  const { out } = flags;
  if (out !== undefined) checkDestination(out);
  return inSession(paths, flags, terminal, async (session) => {
    const variant = await soleVariant(session, "explain");
    const compiler = await session.compilers.resolveOne(flags.ts ?? [], "--ts");
    const explanation = await explain(session, variant, compiler, out && path.resolve(out));
    terminal.print(explanationText(explanation, new Chalk({ level: terminal.hasColour ? 1 : 0 })));
    for (const warning of session.warnings) terminal.warn(warning);
    if (out === undefined) return ExitStatus.ok;
    if (explanation.rewrite) writeText(path.resolve(out), signed(explanation.rewrite.code));
    terminal.notice(
      explanation.rewrite ? `Saved the rewrite in ${out}.` : `There is no rewrite, so ${out} was not written.`,
    );
    return ExitStatus.ok;
  });
};
