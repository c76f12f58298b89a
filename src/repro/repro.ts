import type { Session } from "../engine/session.js";
import { NoAnswerError } from "../engine/workers/process.js";
import type { Compiler } from "../model/compiler.js";
import { limitIn } from "../model/limits.js";
import { isApproximate, outcomeLabel } from "../model/outcomes.js";
import type { LimitError } from "../model/report.js";
import { problemMessage } from "../patterns/measure/broken.js";
import { limitErrorsAmong } from "../patterns/measure/limit-errors.js";
import { measureOne } from "../patterns/measure/measure-one.js";
import type { Observation } from "../patterns/measure/observation.js";
import { soleProber } from "../patterns/measure/probers.js";
import { supports } from "../patterns/measure/run.js";
import { idOf, type Variant } from "../patterns/variant.js";
import { UserError } from "../support/errors.js";
import { singleLine } from "../support/text.js";
import type { Expected, Repro } from "./folder.js";
import { writeAndVerify } from "./folder.js";
import { portableOptions } from "./portable-options.js";

function expectedOf({ verdict }: Observation, beside: LimitError[]): Expected {
  const codes = [verdict?.diagnostic?.code, ...beside.map(({ code }) => code)].filter(Boolean);
  return {
    noAnswer: isApproximate(verdict?.outcome) ? verdict?.outcome : undefined,
    accepts: (diagnostics) =>
      verdict || beside.length > 0
        ? diagnostics.length > 0 &&
          codes.every((code) => diagnostics.some((found) => found.code === code || limitIn(found)?.code === code))
        : diagnostics.length === 0,
  };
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
  older?: Compiler,
): Promise<Repro> {
  if (!supports(compiler, variant))
    throw new UserError(problemMessage(variant, `it needs TypeScript ${variant.since} or later.`));
  const found = wanted ? undefined : await measureOne(session, variant, compiler);
  const depth = wanted ?? found?.failure?.depth ?? found?.deepest ?? 1;

  const { observation, files, beside } = await probeAndExtract(session, variant, compiler, depth).catch(
    (error: unknown) => {
      const isExpected = error instanceof UserError || error instanceof NoAnswerError;
      throw isExpected ? new UserError(problemMessage(variant, error.message)) : error;
    },
  );

  const { outcome, verdict } = observation;
  const code = verdict?.code ? ` (TS${verdict.code})` : "";
  const summary = singleLine(
    `${idOf(variant)} at depth ${depth} on TypeScript ${compiler.version}: ${outcomeLabel(outcome)}${code}` +
      beside.map((error) => `; TS${error.code} beside it, at ${error.file}:${error.line}`).join(""),
  );
  const headed = Object.entries(files).map(([name, text]) => [
    name,
    name.startsWith("probe.") ? `// ${summary}\n${text}` : text,
  ]);
  const { compilerOptions, files: sources } = JSON.parse(files["tsconfig.json"] as string);
  const written = {
    files: Object.fromEntries(headed),
    compilerOptions: await portableOptions(session, compilerOptions, sources, older),
    sources,
  };
  return {
    summary,
    disagreement: await writeAndVerify(session, compiler, folder, written, expectedOf(observation, beside), !older),
  };
}
