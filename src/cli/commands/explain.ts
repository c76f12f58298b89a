import { realpathSync } from "node:fs";
import path from "node:path";
import { Option } from "commander";
import type { Patch } from "../../experiments/line.js";
import { patchRoot, unifiedDiff } from "../../experiments/patch.js";
import { explainLine } from "../../explain/explain.js";
import { explainVariant } from "../../explain/explain-variant.js";
import { rewrittenModule } from "../../explain/fixes/rewrites/module.js";
import type { Inquiry } from "../../explain/inquiry.js";
import { sectionsOf } from "../../formats/explanation-table.js";
import { EXPLANATION_FORMATS } from "../../formats/formats.js";
import type { Explanation } from "../../model/explanation.js";
import { Budget } from "../../support/budget.js";
import { DEFAULT_BUDGET_SECONDS } from "../../support/defaults.js";
import { UserError } from "../../support/errors.js";
import { readTextIfAny, writeText } from "../../support/files.js";
import { displayPath, portablePath, statOf } from "../../support/paths.js";
import { isSigned, signed } from "../../support/signature.js";
import type { Handler } from "../command.js";
import { lineCommand, pathArgument, quoteArgument } from "../command-line.js";
import { ExitStatus } from "../exit-status.js";
import { requireWritablePlace } from "../output.js";
import {
  bounded,
  compilerOption,
  expressionOptions,
  filterOptions,
  formatOption,
  probeOptions,
} from "../shared-options.js";
import { compilerFor, type TargetFlags, withTarget } from "../target.js";
import type { Terminal } from "../terminal.js";

interface Flags extends TargetFlags {
  out?: string;
  patch?: string;
  budget?: number;
  format?: keyof typeof EXPLANATION_FORMATS;
}

export const options: Option[] = [
  new Option("--patch <file>", "save the first fix that changes files, as a diff that git apply takes"),
  new Option("--out <file>", "save the rewrite as a module"),
  new Option(
    "--budget <seconds>",
    `for the whole explanation (default for a line: ${DEFAULT_BUDGET_SECONDS.explain})`,
  ).argParser(bounded("timeout")),
  formatOption(Object.keys(EXPLANATION_FORMATS)),
  ...expressionOptions(),
  ...filterOptions(),
  compilerOption(),
  ...probeOptions(),
];

function checkDestination(file: string | undefined, flag: string): void {
  if (file === undefined) return;
  requireWritablePlace(file, flag);
  if (flag === "--out" && !/\.[cm]?ts$/.test(file))
    throw new UserError(`--out ${file}: the rewrite is a TypeScript module, so name a .ts file.`);
  if (statOf(file)?.isFile() && !isSigned(readTextIfAny(file) ?? "")) {
    throw new UserError(`${flag} ${file}: the file exists and is not an unchanged rewrite, so it is left as it is.`);
  }
}

function savePatch(file: string, patch: Patch, terminal: Terminal): void {
  const root = patchRoot(patch, process.cwd());
  // Git skips whatever stands above the first header.
  writeText(path.resolve(file), signed(unifiedDiff(patch, root)));
  const where = root === process.cwd() ? "" : ` in ${displayPath(root)}`;
  terminal.notice(
    `Saved the patch. To apply it${where}: git apply ${quoteArgument(pathArgument(where ? path.resolve(file) : file))}`,
  );
  const inPackage = /^.*node_modules\/(?:@[^/]+\/)?[^/]+\//.exec(
    portablePath(realpathSync(Object.keys(patch)[0] ?? ""), root),
  )?.[0];
  if (inPackage) terminal.notice(`In the package's own folder, add -p${inPackage.split("/").length}.`);
}

async function save({ patch: changes, rewritten }: Inquiry, { out, patch }: Flags, terminal: Terminal): Promise<void> {
  if (patch !== undefined && changes) savePatch(patch, changes, terminal);
  else if (patch !== undefined) terminal.notice(`No fix changes a file, so ${patch} was not written.`);
  if (out === undefined) return;
  if (rewritten) writeText(path.resolve(out), signed(await rewrittenModule(rewritten, path.resolve(out))));
  terminal.notice(rewritten ? `Saved the rewrite in ${out}.` : `There is no rewrite, so ${out} was not written.`);
}

/** Starting and ending the command come out of the budget too. */
const OVERHEAD_SECONDS = 0.5;

export const handler: Handler<Flags> = async (args, flags, terminal) => {
  const { format = "table", out } = flags;
  checkDestination(out, "--out");
  checkDestination(flags.patch, "--patch");
  return withTarget("explain", args, flags, terminal, async (session, target) => {
    const view = { colour: terminal.hasColour };
    let printed = 0;
    const printNew = (explanation: Explanation): void => {
      const sections = format === "table" ? sectionsOf(explanation, view) : [];
      for (; printed < sections.length; printed += 1)
        terminal.print(`${printed > 0 ? "\n" : ""}${sections[printed]}\n`);
    };
    const compiler = await compilerFor(session, target, flags.ts);
    const seconds = flags.budget ?? ("place" in target ? DEFAULT_BUDGET_SECONDS.explain : Number.POSITIVE_INFINITY);
    terminal.logSeconds = 1;
    const options = {
      budget: new Budget(Math.max(seconds / 2, seconds - OVERHEAD_SECONDS)),
      wantsRewrite: out !== undefined,
      onProgress: (text: string) => terminal.status(text),
      onFound: printNew,
    };
    const inquiry = await ("place" in target
      ? explainLine(session, target.place, compiler, options)
      : explainVariant(session, target.variant, compiler, options));
    const { explanation } = inquiry;
    if ("place" in target && explanation.headline.startsWith("no limit error"))
      explanation.next = lineCommand("try", target.place, flags);
    if (format === "table") printNew(explanation);
    else terminal.print((await EXPLANATION_FORMATS[format].load()).render(explanation));
    for (const warning of session.warnings) terminal.warn(warning);
    await save(inquiry, flags, terminal);
    return ExitStatus.ok;
  });
};
