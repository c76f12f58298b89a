import path from "node:path";
import type { Compiler } from "../compilers/installed.js";
import { lineVariant } from "../experiments/whole-project.js";
import { problemMessage } from "../measure/broken.js";
import { limitErrorsAmong } from "../measure/limit-errors.js";
import { measureOne } from "../measure/measure-one.js";
import type { Observation } from "../measure/observation.js";
import { soleProber } from "../measure/probers.js";
import { supports } from "../measure/run.js";
import { isApproximate, outcomeLabel } from "../model/outcomes.js";
import type { Place } from "../model/program.js";
import type { LimitError } from "../model/report.js";
import { idOf, type Variant } from "../patterns/variant.js";
import type { Session } from "../project/session.js";
import { DEFAULT_TIMEOUT_SECONDS } from "../support/defaults.js";
import { UserError } from "../support/errors.js";
import { writeGeneratedFolder } from "../support/generated-folder.js";
import { singleLine } from "../support/text.js";
import { runPlainTsc } from "../workers/plain.js";
import { SilenceError } from "../workers/process.js";

export interface Repro {
  /** What the folder shows, in words. */
  summary: string;
  /** What plain `tsc` printed, if its verdict on the folder is another. */
  disagreement?: string;
}

async function disagreementOf(
  session: Session,
  compiler: Compiler,
  folder: string,
  { verdict }: Observation,
  beside: LimitError[],
): Promise<string | undefined> {
  // Nothing would hold plain tsc to the time and the memory that stopped the probe.
  if (isApproximate(verdict?.outcome)) return undefined;
  const { timeout = DEFAULT_TIMEOUT_SECONDS, signal } = session.options;
  const run = await runPlainTsc(compiler, folder, timeout + DEFAULT_TIMEOUT_SECONDS, signal);
  if (!run) return "it did not finish";
  const codes = [verdict?.diagnostic?.code, ...beside.map(({ code }) => code)].filter(Boolean);
  // A limit may stand inside another error's message chain, where its code is not printed.
  const isShown = (code: number | undefined): boolean =>
    run.output.includes(`TS${code}:`) ||
    beside.some((error) => error.code === code && run.output.includes(error.message));
  const agrees = verdict || beside.length > 0 ? !run.passed && codes.every(isShown) : run.passed;
  return agrees ? undefined : run.output.split("\n")[0] || "no error";
}

async function probeAndExtract(
  session: Session,
  variant: Variant,
  compiler: Compiler,
  depth: number,
): Promise<{ observation: Observation; files: Record<string, string>; beside: LimitError[] }> {
  const { prober, worker } = await soleProber(session, variant, compiler);
  const first = await prober.prepare(worker);
  // An error that no diagnostic stands behind is an import that does not resolve: there is nothing to copy.
  if (first.verdict?.outcome === "error" && !first.verdict.diagnostic) throw new UserError(first.verdict.message);
  const observation = depth === 1 ? first : await prober.probe(worker, depth);
  return {
    observation,
    files: await prober.extract(worker, depth),
    beside: limitErrorsAmong(prober.besideProbe, session.cwd),
  };
}

/** Writes one probe as a project of its own, at `wanted` or else at the first depth that fails. */
export async function writeRepro(
  session: Session,
  variant: Variant,
  compiler: Compiler,
  folder: string,
  wanted?: number,
  /** What to call it, where it is no variant of the user's. */
  describe?: (beside: LimitError[]) => string,
): Promise<Repro> {
  if (!supports(compiler, variant))
    throw new UserError(problemMessage(variant, `it needs TypeScript ${variant.since} or later.`));
  const found = wanted ? undefined : await measureOne(session, variant, compiler);
  const depth = wanted ?? found?.failure?.depth ?? found?.deepest ?? 1;

  const { observation, files, beside } = await probeAndExtract(session, variant, compiler, depth).catch(
    (error: unknown) => {
      const isExpected = error instanceof UserError || error instanceof SilenceError;
      throw isExpected ? new UserError(problemMessage(variant, error.message)) : error;
    },
  );

  const { outcome, verdict } = observation;
  const code = verdict?.code ? ` (TS${verdict.code})` : "";
  const summary = singleLine(
    describe?.(beside) ??
      `${idOf(variant)} at depth ${depth} on TypeScript ${compiler.version}: ${outcomeLabel(outcome)}${code}` +
        beside.map((error) => `; TS${error.code} beside it, at ${error.file}:${error.line}`).join(""),
  );
  const headed = Object.entries(files).map(([name, text]) => [
    name,
    name.startsWith("probe.") ? `// ${summary}\n${text}` : text,
  ]);
  writeGeneratedFolder(folder, Object.fromEntries(headed));
  return { summary, disagreement: await disagreementOf(session, compiler, folder, observation, beside) };
}

/** Writes a line's file, and what it imports, as a project of its own. */
export async function writeLineRepro(
  session: Session,
  place: Place,
  compiler: Compiler,
  folder: string,
): Promise<Repro> {
  const { file, line } = place;
  const variant = await lineVariant(session, place, compiler);
  return writeRepro(session, variant, compiler, folder, 1, (errors) => {
    const own = errors.find(
      (error) => path.resolve(session.cwd, error.file) === path.resolve(file) && error.line === line,
    );
    const verdict = own ? `TS${own.code}` : "no limit error, with only its own imports checked";
    return `${variant.name} on TypeScript ${compiler.version}: ${verdict}`;
  });
}
