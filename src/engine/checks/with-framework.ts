// Checks a project that has components with its own checker, since plain `tsc` cannot read them.

import path from "node:path";
import type { CheckResult } from "../../check/result.js";
import { checkedTypes, emptyResult, failureOf, isFinished } from "../../check/result.js";
import type { ProjectState } from "../../check/state.js";
import type { Tsconfig } from "../../check/tsconfig.js";
import type { PlacedDiagnostic } from "../../model/program.js";
import { positionIn } from "../../model/program.js";
import { isRecord, unique } from "../../support/collections.js";
import { readTextIfAny } from "../../support/files.js";
import { readManifest } from "../../support/manifests.js";
import { isScript, toPosix } from "../../support/paths.js";
import { linesOf, spanOfLine } from "../../support/text.js";
import { packageFrom } from "../components/framework.js";
import { runTsc } from "../workers/tsc.js";
import type { ProbeLimits } from "../workers/worker.js";
import { checkWithTsc } from "./with-tsc.js";

interface Tool {
  name: "vue-tsc" | "svelte-check";
  version: string;
  script: string;
}

/** One line of `svelte-check --output machine-verbose`. Its lines and characters count from 0. */
interface SvelteFinding {
  type: string;
  filename: string;
  start: { line: number; character: number };
  message: string;
  code?: number | string;
}

/** `undefined` where it is not installed, or no one tool reads all of the components. */
function toolOf({ file, files }: Tsconfig): Tool | undefined {
  const components = files.filter((each) => !isScript(each) && !each.endsWith(".json"));
  const names = unique(components.map((each) => (each.endsWith(".svelte") ? "svelte-check" : "vue-tsc")));
  if (names.length > 1) return undefined;
  // With components that are only imported, it is whichever the project has.
  for (const name of names.length > 0 ? names : (["vue-tsc", "svelte-check"] as const)) {
    const folder = packageFrom(name, path.dirname(file));
    if (!folder) continue;
    const { bin, version } = readManifest(folder);
    return { name, version: String(version), script: path.join(folder, String(isRecord(bin) ? bin[name] : bin)) };
  }
  return undefined;
}

function svelteErrorsIn(output: string, folder: string): PlacedDiagnostic[] {
  const findings: SvelteFinding[] = [...output.matchAll(/^\d+ (\{"type":.*\})$/gm)].map(([, json]) =>
    JSON.parse(json as string),
  );
  return findings
    .filter(({ type }) => type === "ERROR")
    .map(({ filename, start: { line, character }, message, code }) => {
      const file = toPosix(path.resolve(folder, filename));
      const text = readTextIfAny(file) ?? "";
      const start = spanOfLine(text, line + 1).start + character;
      const [firstLine = "", ...rest] = linesOf(message);
      const described = { code: typeof code === "number" ? code : 0, message: firstLine, nested: [] };
      return { ...positionIn(text, start), file, start, ...described, details: rest.join("\n") || undefined };
    });
}

async function runSvelteCheck(
  state: ProjectState,
  { file, files }: Tsconfig,
  limits: ProbeLimits,
  signal: AbortSignal | undefined,
  tool: string,
): Promise<CheckResult> {
  const cwd = path.dirname(file);
  const args = ["--tsconfig", file, "--output", "machine-verbose", "--threshold", "error"];
  const started = performance.now();
  const { output, noAnswer } = await runTsc(state.compiler, args, { cwd, limits, signal, tool });
  const empty = emptyResult(state);
  const result = { ...empty, cost: { ...empty.cost, milliseconds: performance.now() - started } };
  if (/^\d+ COMPLETED /m.test(output))
    return { ...result, diagnostics: svelteErrorsIn(output, cwd), checkedFiles: files };
  const [, refusal] = /^\d+ FAILURE (".*")$/m.exec(output) ?? [];
  const { outcome: kind = "crash", message = "It ended with no result." } = noAnswer ?? {};
  const [firstSentence = message] = refusal ? String(JSON.parse(refusal)).split(/(?<=\.)\s|\n/) : [];
  return { ...result, unreachedFiles: files, ending: { kind, message: firstSentence } };
}

/** `withApi` checks the components as they are converted here. It stands in for the tool, and counts for svelte-check. */
export async function checkComponents(
  state: ProjectState,
  config: Tsconfig,
  withApi: () => Promise<CheckResult>,
  limits: ProbeLimits,
  signal: AbortSignal | undefined,
): Promise<CheckResult> {
  async function standIn(): Promise<CheckResult> {
    const result = await withApi();
    return { ...result, method: "tsc", componentChecker: "api", cost: { ...result.cost, countedBy: "api" } };
  }

  const tool = toolOf(config);
  if (!tool) return standIn();
  const run = tool.name === "vue-tsc" ? checkWithTsc : runSvelteCheck;
  const result = { ...(await run(state, config, limits, signal, tool.script)), componentChecker: tool.name };
  const failure = failureOf(result);
  if (failure?.kind === "crash") {
    const other = await standIn();
    // Where the compiler fails by itself too, the fault is not the tool's.
    if (!isFinished(other)) return other;
    const subject = `${tool.name} ${tool.version} cannot run on TypeScript ${state.compiler.version}`;
    const reason = failure.message.replace(/^The compiler crashed: |\.$/g, "");
    return { ...other, toolFailure: `${subject} (${reason})` };
  }
  if (tool.name === "vue-tsc" || !state.counts || !checkedTypes(result)) return result;
  return { ...result, cost: (await standIn()).cost };
}
