// Writes a line of a project as a project of its own.

import path from "node:path";
import type { Compiler } from "../engine/compilers/installed.js";
import { checkerOf } from "../engine/components/find.js";
import type { Session } from "../engine/session.js";
import { unlessNoAnswer } from "../engine/workers/process.js";
import type { Extracted } from "../engine/workers/protocol.js";
import type { FoundPart } from "../experiments/find-parts.js";
import type { FileEdit, LineResult } from "../experiments/line.js";
import { type Line, openLine, UNUSED_CODES } from "../experiments/line.js";
import { resized } from "../experiments/part.js";
import { PartSearch } from "../experiments/part-search.js";
import { ceilingOf, partsNamed, soundVerdict } from "../experiments/room.js";
import { checkProject, failingInProject } from "../experiments/whole-project.js";
import { limitIn } from "../model/limits.js";
import { describeError } from "../model/outcomes.js";
import type { Place, PlacedDiagnostic } from "../model/program.js";
import { EMIT_DECLARATIONS } from "../model/program.js";
import { unique } from "../support/collections.js";
import { UserError } from "../support/errors.js";
import { displayPath, isScript, withoutScriptExtension } from "../support/paths.js";
import { plural, someOf } from "../support/text.js";
import { bugReport } from "./bug-report.js";
import type { Expected, Folder, Repro } from "./folder.js";
import { disagreementOn, writeAndVerify } from "./folder.js";
import type { Goal } from "./minimize.js";
import { linesIn, Minimizer } from "./minimize.js";
import { portableOptions } from "./portable-options.js";
import { MARK } from "./unused.js";

export interface LineReproRequest {
  place: Place;
  compiler: Compiler;
  path: string;
  /** A part, and the size to write it at: by default the first that fails. */
  filter: string[];
  size?: number;
  good?: Compiler;
  minimize?: Pick<Goal, "budget" | "onProgress">;
}

const NO_ERROR: Expected = { accepts: (diagnostics) => diagnostics.length === 0 };

const describe = ({ limit, fault }: LineResult): string =>
  limit ? describeError(limit) : fault ? `error (TS${fault.code})` : "no limit error";

async function resizedPart(
  session: Session,
  line: Line,
  first: LineResult,
  { filter, size }: LineReproRequest,
): Promise<{ edits: FileEdit[]; verdict: LineResult; title: string }> {
  const parts = partsNamed(line, filter);
  const [part] = parts as [FoundPart];
  if (parts.length > 1)
    throw new UserError(
      `${line.name} has several parts: ${someOf(
        parts.map(({ name }) => `"${name}"`),
        12,
      )}. Choose one with --filter.`,
    );
  const search = new PartSearch(line, part, first);
  const found =
    size === undefined
      ? await search.run(ceilingOf(part, session), session.limits.timeoutSeconds)
      : await search.atSizes([size]);
  if (typeof found === "string") throw new UserError(`${line.name}: ${part.name} cannot be resized, as ${found}.`);
  const written = found.failed?.size ?? found.deepest;
  return {
    edits: resized(part, written, found.way),
    verdict: await search.at(written, found.way),
    title: `${line.name} with ${written} ${part.name}`,
  };
}

function expectedOf(
  { limit, fault, diagnostics: known }: LineResult,
  places: Record<string, string>,
  folder: string,
): Expected {
  const wanted = limit ?? fault;
  const isWanted = (found: PlacedDiagnostic): boolean =>
    (limitIn(found) ?? found).code === wanted?.code &&
    (!wanted.file ||
      ((found.line === wanted.line || !isScript(wanted.file)) &&
        path.resolve(found.file ?? "") === path.resolve(folder, places[wanted.file] ?? "")));
  const isKnown = (found: PlacedDiagnostic): boolean =>
    UNUSED_CODES.includes(found.code) ||
    // A framework's checker drops the errors in the code that it adds.
    (checkerOf(withoutScriptExtension(found.file ?? "")) !== undefined && !limitIn(found)) ||
    known.some(({ code }) => code === found.code) ||
    Boolean(limit && limitIn(found));
  return {
    silence: limit?.code === null ? limit.outcome : undefined,
    isKnown,
    accepts: (diagnostics) => diagnostics.every(isKnown) && (!wanted || diagnostics.some(isWanted)),
  };
}

async function requirePass(session: Session, good: Compiler, folder: string): Promise<void> {
  const failure = await disagreementOn(session, good, folder, NO_ERROR);
  if (failure)
    throw new UserError(
      `--good ${good.spec ?? good.version}: TypeScript ${good.version} does not pass ${displayPath(folder)} either: ${failure}`,
    );
}

async function minimized(
  session: Session,
  line: Line,
  edits: FileEdit[],
  start: Folder & Extracted,
  verdict: LineResult,
  request: LineReproRequest,
): Promise<Omit<Repro, "summary"> & { size: string }> {
  const { compiler, good, path: folder } = request;
  const error = verdict.limit as NonNullable<LineResult["limit"]>;
  const goal = {
    compiler,
    good,
    error,
    milliseconds: verdict.milliseconds,
    ...(request.minimize as Required<LineReproRequest>["minimize"]),
  };
  const place = { file: error.file ?? line.place.file, line: error.line ?? line.place.line };
  const bundled = await unlessNoAnswer(line.worker.ask("bundle", line.programWith(edits), place));
  await line.worker.close();
  const checked = unique([place.file, ...line.files]).flatMap((file) => start.places[file] ?? []);
  const minimizer = new Minimizer(session, start, checked, goal);
  const isDone = await minimizer.run(bundled && `${bundled[0]}\n${MARK}${bundled[1]}\n`);

  const { best } = minimizer;
  const files = Object.fromEntries(
    Object.entries(best.files).map(([name, text]) => [name, text.replace(MARK, "").replace(/^\s*\n/gm, "")]),
  );
  const report = bugReport({ ...best, files }, goal);
  const accepts = (diagnostics: PlacedDiagnostic[]): boolean =>
    diagnostics.some((found) => limitIn(found)?.code === error.code);
  const expected = { silence: error.code === null ? error.outcome : undefined, accepts };
  const disagreement = await writeAndVerify(
    session,
    compiler,
    folder,
    { ...best, files: { ...files, "report.md": report } },
    expected,
    !good,
  );
  if (!isDone)
    session.warnings.add(
      `${session.isAborted ? "It was interrupted" : "--budget ran out"}, so this is only the smallest so far.`,
    );
  const onGood = good && (await disagreementOn(session, good, folder, NO_ERROR));
  return {
    disagreement: disagreement ?? (onGood && `${good.version} gives ${onGood}`),
    size: `${plural(linesIn({ ...best, files }), "line")} in ${plural(best.sources.length, "file")}`,
  };
}

export async function writeLineRepro(session: Session, request: LineReproRequest): Promise<Repro> {
  const { place, compiler, path: folder, filter, size, good, minimize } = request;
  let line = await openLine(session, place, session.ownWorker(compiler));
  let [edits, verdict, title]: [FileEdit[], LineResult, string] = [[], await line.firstVerdict(), line.name];
  if (filter.length > 0 || size !== undefined)
    ({ edits, verdict, title } = await resizedPart(session, line, await soundVerdict(line), request));
  else if (!verdict.limit)
    ({ line, verdict } = (await failingInProject(line, await checkProject(session, line))) ?? { line, verdict });
  if (minimize && !verdict.limit)
    throw new UserError(
      `${title} has no limit error on TypeScript ${compiler.version}, so there is nothing for --minimize to keep.`,
    );
  const summary = `${title} on TypeScript ${compiler.version}: ${describe(verdict)}`;

  let disagreement: string | undefined;
  for (const withAllTypes of [false, true]) {
    const extracted = await line.worker.ask("extractFiles", line.programWith(edits), line.files, withAllTypes);
    const { declaration } = line.job.program.compilerOptions;
    const given = {
      ...extracted.compilerOptions,
      ...(declaration && verdict.limit?.outcome === "too-complex" ? EMIT_DECLARATIONS : {}),
    };
    const written = { ...extracted, compilerOptions: await portableOptions(session, given, extracted.sources, good) };
    disagreement = await writeAndVerify(
      session,
      compiler,
      folder,
      written,
      expectedOf(verdict, extracted.places, folder),
      !good,
    );
    if (disagreement) continue;
    if (good) await requirePass(session, good, folder);
    if (!minimize) break;
    const result = await minimized(session, line, edits, written, verdict, request);
    return {
      summary: `${summary}\nIt is down to ${result.size}. ${displayPath(path.join(folder, "report.md"))} has a text for a bug report.`,
      disagreement: result.disagreement,
    };
  }
  return { summary, disagreement };
}
