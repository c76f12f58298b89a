import { realpathSync } from "node:fs";
import path from "node:path";
import { Chalk } from "chalk";
import { Option } from "commander";
import { type Explanation, explain } from "../../explain/explain.js";
import { rewrittenModule } from "../../explain/module.js";
import { patchRoot, unifiedDiff } from "../../explain/patch.js";
import type { Repair } from "../../explain/repair.js";
import { explanationText } from "../../explain/text.js";
import { UserError } from "../../support/errors.js";
import { readTextIfAny, writeText } from "../../support/files.js";
import { displayPath, portablePath, statOf } from "../../support/paths.js";
import { isSigned, signed } from "../../support/signature.js";
import type { Handler } from "../command.js";
import { pathArgument, quoteArgument } from "../command-line.js";
import { ExitStatus } from "../exit-status.js";
import { requireWritablePlace } from "../output.js";
import { compilerOption, expressionOptions, filterOptions, probeOptions } from "../shared-options.js";
import { type TargetFlags, withTarget } from "../target.js";
import type { Terminal } from "../terminal.js";

interface Flags extends TargetFlags {
  out?: string;
  patch?: string;
}

export const options: Option[] = [
  new Option("--patch <file>", "save the rewrite as a diff that git apply takes"),
  new Option("--out <file>", "save the rewrite as a module"),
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

function savePatch(file: string, { patch }: Repair, terminal: Terminal): void {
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

async function save(explanation: Explanation, { out, patch }: Flags, terminal: Terminal): Promise<void> {
  const { repair } = explanation;
  if (!repair) {
    for (const file of [patch, out])
      if (file !== undefined) terminal.notice(`There is no rewrite, so ${file} was not written.`);
    return;
  }
  if (patch !== undefined) savePatch(patch, repair, terminal);
  if (out === undefined) return;
  writeText(path.resolve(out), signed(await rewrittenModule(explanation, repair, path.resolve(out))));
  terminal.notice(`Saved the rewrite in ${out}.`);
}

export const handler: Handler<Flags> = async (args, flags, terminal) => {
  checkDestination(flags.out, "--out");
  checkDestination(flags.patch, "--patch");
  return withTarget("explain", args, flags, terminal, async (session, target) => {
    const explanation = await explain(session, target, await session.compilers.resolveOne(flags.ts ?? [], "--ts"));
    terminal.print(explanationText(explanation, new Chalk({ level: terminal.hasColour ? 1 : 0 })));
    for (const warning of session.warnings) terminal.warn(warning);
    await save(explanation, flags, terminal);
    return ExitStatus.ok;
  });
};
