// Writes a line of a project as a project of its own.

import path from "node:path";
import type { Checker } from "../check/checker.js";
import type { Extracted } from "../check/project-protocol.js";
import { failureOf } from "../check/result.js";
import { CompilerChecker } from "../engine/checker.js";
import { checkerOf } from "../engine/components/find.js";
import type { Session } from "../engine/session.js";
import { unlessNoAnswer } from "../engine/workers/process.js";
import type { CheckedLine } from "../experiments/check-line.js";
import { checkLine, failingInProject, tryChange } from "../experiments/check-line.js";
import type { FoundPart } from "../experiments/find-parts.js";
import type { Line } from "../experiments/line.js";
import { openNamedLine } from "../experiments/line.js";
import type { LineResult } from "../experiments/line-result.js";
import { UNUSED_CODES } from "../experiments/line-result.js";
import { resized } from "../experiments/part.js";
import { PartSearch } from "../experiments/part-search.js";
import { ceilingOf, checkSoundLine, partsNamed } from "../experiments/room.js";
import type { Compiler } from "../model/compiler.js";
import { limitIn } from "../model/limits.js";
import { describeError } from "../model/outcomes.js";
import type { Place, PlacedDiagnostic } from "../model/program.js";
import { EMIT_DECLARATIONS } from "../model/program.js";
import type { FileEdit } from "../source/edits.js";
import { unique } from "../support/collections.js";
import { UserError } from "../support/errors.js";
import { displayPath, isScript, withoutScriptExtension } from "../support/paths.js";
import { plural, someOf } from "../support/text.js";
import { bugReport } from "./bug-report.js";
import type { Goal } from "./candidate.js";
import type { Expected, Folder, Repro } from "./folder.js";
import { disagreementOn, writeAndVerify } from "./folder.js";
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

/** A line with the edits that are to be written, and its result with them. */
interface Failing {
  line: Line;
  edits: FileEdit[];
  result: LineResult;
  title: string;
}

async function resizedPart(
  session: Session,
  checked: CheckedLine,
  { filter, size }: LineReproRequest,
): Promise<Failing> {
  const { line, first } = checked;
  const parts = partsNamed(line, filter);
  const [part] = parts as [FoundPart];
  if (parts.length > 1)
    throw new UserError(
      `${line.name} has several parts: ${someOf(
        parts.map(({ name }) => `"${name}"`),
        12,
      )}. Choose one with --filter.`,
    );
  const search = new PartSearch((edits) => tryChange(checked, { edits }), part, first);
  const found =
    size === undefined
      ? await search.run(ceilingOf(part, session), session.limits.timeoutSeconds)
      : await search.atSizes([size]);
  if (typeof found === "string") throw new UserError(`${line.name}: ${part.name} cannot be resized, as ${found}.`);
  const written = found.failed?.size ?? found.deepest;
  return {
    line,
    edits: resized(part, written, found.way),
    result: await search.at(written, found.way),
    title: `${line.name} with ${written} ${part.name}`,
  };
}

function expectedOf(result: LineResult, places: Record<string, string>, folder: string): Expected {
  const { limit, fault, diagnostics: known } = result;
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
    noAnswer: failureOf(result)?.kind,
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
  checker: Checker,
  { line, edits, result }: Failing,
  start: Folder & Extracted,
  request: LineReproRequest,
): Promise<Omit<Repro, "summary"> & { size: string }> {
  const { compiler, good, path: folder } = request;
  const error = result.limit as NonNullable<LineResult["limit"]>;
  const goal = {
    compiler,
    good,
    error,
    milliseconds: result.milliseconds,
    ...(request.minimize as Required<LineReproRequest>["minimize"]),
  };
  const place = { file: error.file ?? line.place.file, line: error.line ?? line.place.line };
  const bundled = await unlessNoAnswer(checker.ask(line.stateWith(edits), "bundle", [place]));
  await checker.release();
  const checked = unique([place.file, ...line.files]).flatMap((file) => start.places[file] ?? []);
  const minimizer = new Minimizer(session, checker, start, checked, goal);
  const isDone = await minimizer.run(bundled && `${bundled[0]}\n${MARK}${bundled[1]}\n`);

  const { best } = minimizer;
  const files = Object.fromEntries(
    Object.entries(best.files).map(([name, text]) => [name, text.replace(MARK, "").replace(/^\s*\n/gm, "")]),
  );
  const report = bugReport({ ...best, files }, goal);
  const accepts = (diagnostics: PlacedDiagnostic[]): boolean =>
    diagnostics.some((found) => limitIn(found)?.code === error.code);
  const expected = { noAnswer: failureOf(result)?.kind, accepts };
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

async function lineToWrite(session: Session, checker: Checker, request: LineReproRequest): Promise<Failing> {
  const { place, compiler, filter, size } = request;
  const named = await openNamedLine(session, checker, place, compiler);
  if (filter.length > 0 || size !== undefined)
    return resizedPart(session, await checkSoundLine(checker, named), request);
  let checked = await checkLine(checker, named);
  if (!checked.first.limit) {
    const project = await checker.check({ ...named.state, method: "like-tsc" });
    checked = (await failingInProject(checker, named, project)) ?? checked;
  }
  return { line: checked.line, edits: [], result: checked.first, title: named.name };
}

export async function writeLineRepro(session: Session, request: LineReproRequest): Promise<Repro> {
  const { compiler, path: folder, good, minimize } = request;
  const checker = new CompilerChecker(session);
  const failing = await lineToWrite(session, checker, request);
  const { line, edits, result, title } = failing;
  if (minimize && !result.limit)
    throw new UserError(
      `${title} has no limit error on TypeScript ${compiler.version}, so there is nothing for --minimize to keep.`,
    );
  const summary = `${title} on TypeScript ${compiler.version}: ${describe(result)}`;

  let disagreement: string | undefined;
  for (const withAllTypes of [false, true]) {
    const extracted = await checker.ask(line.stateWith(edits), "extractFiles", [line.files, withAllTypes]);
    const { declaration } = line.project.compilerOptions;
    const given = {
      ...extracted.compilerOptions,
      ...(declaration && result.limit?.outcome === "too-complex" ? EMIT_DECLARATIONS : {}),
    };
    const written = { ...extracted, compilerOptions: await portableOptions(session, given, extracted.sources, good) };
    disagreement = await writeAndVerify(
      session,
      compiler,
      folder,
      written,
      expectedOf(result, extracted.places, folder),
      !good,
    );
    if (disagreement) continue;
    if (good) await requirePass(session, good, folder);
    if (!minimize) break;
    const smallest = await minimized(session, checker, failing, written, request);
    return {
      summary: `${summary}\nIt is down to ${smallest.size}. ${displayPath(path.join(folder, "report.md"))} has a text for a bug report.`,
      disagreement: smallest.disagreement,
    };
  }
  return { summary, disagreement };
}
