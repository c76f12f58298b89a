import path from "node:path";
import { Option } from "commander";
import type { FileTexts } from "../../check/state.js";
import { CompilerChecker } from "../../engine/checker.js";
import { patchRoot, realPathOf } from "../../experiments/patch.js";
import { explain } from "../../explain/explain.js";
import { rewrittenModule } from "../../explain/fixes/rewrites/module.js";
import { Inquiry } from "../../explain/inquiry.js";
import { LineSubject } from "../../explain/subjects/line.js";
import { PatternSubject } from "../../explain/subjects/pattern.js";
import { EXPLANATION_FORMATS } from "../../formats/formats.js";
import type { Explanation } from "../../model/explanation.js";
import type { Place } from "../../model/program.js";
import { nameOfLine } from "../../model/program.js";
import { idOf } from "../../patterns/variant.js";
import { Budget } from "../../support/budget.js";
import { DEFAULT_EXPLAIN_CHECKS } from "../../support/defaults.js";
import { UserError } from "../../support/errors.js";
import { readTextIfAny, writeText } from "../../support/files.js";
import { portablePath, statOf } from "../../support/paths.js";
import { isSigned, signed } from "../../support/signature.js";
import type { Handler } from "../command.js";
import { lineCommand } from "../command-line.js";
import { ExitStatus } from "../exit-status.js";
import { requireWritablePlace } from "../output.js";
import { requirePatchPlace, writePatch } from "../save-patch.js";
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
    `for the whole explanation (by default a line gets ${DEFAULT_EXPLAIN_CHECKS} checks, however long they take)`,
  ).argParser(bounded("timeout")),
  formatOption(Object.keys(EXPLANATION_FORMATS)),
  ...expressionOptions(),
  ...filterOptions(),
  compilerOption(),
  ...probeOptions(),
];

function requireRewritePlace(file: string): void {
  requireWritablePlace(file, "--out");
  if (!/\.[cm]?ts$/.test(file))
    throw new UserError(`--out ${file}: the rewrite is a TypeScript module, so name a .ts file.`);
  if (statOf(file)?.isFile() && !isSigned(readTextIfAny(file) ?? ""))
    throw new UserError(`--out ${file}: the file exists and is not an unchanged rewrite, so it is left as it is.`);
}

function savePatch(file: string, patch: FileTexts, terminal: Terminal): void {
  const { apply, applyIn } = writePatch(file, patch);
  terminal.notice(`Saved the patch. To apply it${applyIn ? ` in ${applyIn}` : ""}: ${apply}`);
  const root = patchRoot(patch, process.cwd());
  const inPackage = /^.*node_modules\/(?:@[^/]+\/)?[^/]+\//.exec(
    portablePath(realPathOf(Object.keys(patch)[0] ?? ""), root),
  )?.[0];
  if (inPackage) terminal.notice(`In the package's own folder, give -p${inPackage.split("/").length} in place of -p1.`);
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

/** A finding is shown early only if the explanation is slow to follow. */
const NEWS_DELAY_MS = 4000;

function budgetOf(seconds: number | undefined): Budget {
  if (seconds === undefined) return new Budget(Number.POSITIVE_INFINITY, DEFAULT_EXPLAIN_CHECKS);
  return new Budget(Math.max(seconds / 2, seconds - OVERHEAD_SECONDS));
}

function nextCommand(
  { finished, interrupted, error, fixes }: Explanation,
  place: Place,
  flags: Flags,
  budget: Budget,
): string | undefined {
  if (interrupted) return undefined;
  if (finished === false) {
    const threeTimesAsLong = 60 * Math.ceil((flags.budget ?? budget.secondsSpent) / 20);
    return lineCommand("explain", place, flags, "--budget", `${threeTimesAsLong}`);
  }
  if (!error) return fixes.length === 0 ? lineCommand("try", place, flags) : undefined;
  return fixes.every(({ kind }) => kind === "assertion")
    ? lineCommand("repro", place, flags, "--minimize", "--out", "repro")
    : undefined;
}

export const handler: Handler<Flags> = async (args, flags, terminal) => {
  const { format = "table", out } = flags;
  if (out !== undefined) requireRewritePlace(out);
  if (flags.patch !== undefined) requirePatchPlace(flags.patch);
  return withTarget("explain", args, flags, terminal, async (session, target) => {
    const compiler = await compilerFor(session, target, flags.ts);
    const budget = budgetOf(flags.budget);
    terminal.logSeconds = 2;
    const name =
      "place" in target
        ? nameOfLine(target.place)
        : target.variant.importFrom
          ? target.variant.name
          : idOf(target.variant);
    const inquiry = new Inquiry(session, name, compiler, {
      budget,
      wantsRewrite: out !== undefined,
      onProgress: (text) => terminal.status(text),
      onNews: (text) => terminal.meanwhile([text], NEWS_DELAY_MS),
    });
    const subject =
      "place" in target
        ? new LineSubject(inquiry, new CompilerChecker(session), target.place, compiler)
        : new PatternSubject(inquiry, target.variant, compiler);
    await explain(inquiry, subject);
    terminal.dropMeanwhile();

    const { explanation } = inquiry;
    if ("place" in target) explanation.next = nextCommand(explanation, target.place, flags, budget);
    const { render } = await EXPLANATION_FORMATS[format].load();
    await terminal.printReport(format, (colour) => render(explanation, { colour }));
    for (const warning of session.warnings) terminal.warn(warning);
    await save(inquiry, flags, terminal);
    return ExitStatus.ok;
  });
};
