// Finds the recursive exports that a change reaches. Their arguments are found on the base, as its callers must go on working.

import path from "node:path";
import type { ProgramSettings } from "../../engine/projects/projects.js";
import type { Session } from "../../engine/session.js";
import type { CompilerPool } from "../../engine/workers/pool.js";
import { NoAnswerError } from "../../engine/workers/process.js";
import type { Worker } from "../../engine/workers/worker.js";
import { listOf } from "../../model/options.js";
import type { ProbePlace } from "../../model/program.js";
import type { Shard } from "../../model/report.js";
import type { Declaration } from "../../source/tree.js";
import { unique } from "../../support/collections.js";
import { UserError } from "../../support/errors.js";
import { findUp, isFile, isInPackage, portablePath } from "../../support/paths.js";
import { didYouMean } from "../../support/suggest.js";
import { compareText, lineAt } from "../../support/text.js";
import { expressionVariant, placeFor } from "../expressions.js";
import { ownEntryPoints } from "../scan/entry-points.js";
import { variantsOf } from "../scan/find-expressions.js";
import { type GenericExport, type Library, readLibrary } from "../scan/library.js";
import { createFilter, takeShard } from "../select.js";
import type { Variant } from "../variant.js";
import { onBothSides, type Side, type Sides } from "./side.js";
import { signatureTemplates } from "./signature-templates.js";
import { blindSpotIn, type Dependencies, firstEdited, isReached, literalsOfChange, Source } from "./source.js";
import type { Subject, Subjects } from "./subjects.js";

/** An export of one side. */
interface Export extends GenericExport {
  library: Library;
  dependencies: Dependencies;
  /** Where its probes lie, and the module that they import it from. */
  place: ProbePlace & { importFrom: string[] };
}

const probePlace = (side: Side, modules: string[]): Export["place"] =>
  side.relocate({ ...placeFor(modules), builtin: false, imports: [] });

async function settingsAt(session: Session, place: ProbePlace, worker: Worker): Promise<ProgramSettings> {
  return (await session.projectFor(place, worker)).settings;
}

async function entryPointsOf(session: Session, side: Side, worker: Worker): Promise<string[]> {
  const place = probePlace(side, []);
  const { compilerOptions } = await settingsAt(session, place, worker);
  return ownEntryPoints(place.folder, compilerOptions, (subpath) =>
    session.warnings.add(`The entry point "${subpath}" was not compared, as no TypeScript file was found for it.`),
  );
}

async function readExports(session: Session, side: Side, given: string[], worker: Worker): Promise<Export[]> {
  const existing = given.filter((file) => isFile(side.pathOf(path.resolve(file))));
  const modules =
    given.length > 0
      ? existing.map((file) => `./${portablePath(file, ".")}`)
      : await entryPointsOf(session, side, worker);
  if (modules.length === 0) return [];
  const place = probePlace(side, modules);
  const settings = await settingsAt(session, place, worker);
  const library = await readLibrary(worker, settings, place, modules, modules.length);
  const source = new Source(side, library.graph.outline, settings);
  return library.exports.map((exported) => ({
    ...exported,
    library,
    dependencies: source.dependenciesOf(exported.declarations),
    place: probePlace(side, [modules[exported.module] as string]),
  }));
}

/** An export's id may change when a namesake comes or goes, so its name is tried too. */
function counterpartOf({ id, name, kind }: Export, others: Export[]): Export | undefined {
  const namesakes = others.filter((other) => other.name === name && other.kind === kind);
  return namesakes.find((other) => other.id === id) ?? namesakes[0];
}

function codeWithoutName({ declarations, dependencies }: Export): string {
  const codeOf = (declaration: Declaration): string[] =>
    dependencies.source
      .codeOf(declaration)
      .split(" ")
      .filter((word) => word !== declaration.name);
  return declarations.flatMap(codeOf).join(" ");
}

async function filtered(session: Session, exports: Export[]): Promise<Export[]> {
  const filters = listOf(session.options.filter);
  const matches = await createFilter(filters.map((filter) => filter.replace(/[<(].*/s, "")));
  const chosen = exports.filter(({ id, name }) => matches(`${id}/${name}`));
  if (chosen.length > 0 || filters.length === 0) return chosen;
  const advice = didYouMean(
    filters[0] ?? "",
    exports.map(({ name }) => name),
  );
  throw new UserError(`--filter "${filters[0]}" matches no recursive export of the base.${advice}`);
}

const dependenciesOf = ({ before, after }: Sides<Export>): Sides<Dependencies> => ({
  before: before.dependencies,
  after: after.dependencies,
});

function allDependencies(exports: Export[]): Dependencies | undefined {
  const declarations = unique(exports.flatMap(({ dependencies }) => dependencies.declarations));
  return exports[0] && { source: exports[0].dependencies.source, declarations };
}

async function subjectOf(session: Session, sides: Sides, pair: Sides<Export>, worker: Worker): Promise<Subject> {
  const { before, after } = pair;
  const { id, name, place } = before;
  const settings = await settingsAt(session, place, worker);
  const { variants } = await variantsOf(
    worker,
    { settings, folder: place.folder, from: place.importFrom.join() },
    before,
    true,
  );
  const movedTo = ({ place: { folder, tsconfig, importFrom } }: Export): Variant[] =>
    variants.map((variant) => ({ ...variant, folder, tsconfig, importFrom }));
  const [root = name] = name.split(".");
  const scopeOf = ({ place: own }: Export): Variant => ({
    ...expressionVariant(name, own),
    imports: [{ from: own.importFrom.join(), name: root, as: root }],
  });
  const edited = firstEdited(dependenciesOf(pair));
  const text = edited && after.library.graph.outline.files[edited.file]?.text;
  return {
    pattern: id,
    name: id,
    variants: { before: movedTo(before), after: movedTo(after) },
    signatures: {
      templates: signatureTemplates(before.library.graph, before),
      scope: { before: scopeOf(before), after: scopeOf(after) },
    },
    literals: literalsOfChange(dependenciesOf(pair)),
    ...(edited &&
      text &&
      !isInPackage(edited.file) && {
        edit: {
          file: portablePath(sides.after.originalOf(edited.file), session.cwd),
          line: lineAt(text, edited.node.start),
        },
      }),
  };
}

/** With no `modules`, those are the entry points of the package in the working folder. */
export async function exportSubjects(
  session: Session,
  sides: Sides,
  modules: string[],
  pool: CompilerPool,
  shard?: Shard,
): Promise<Subjects> {
  const manifest = findUp(session.cwd, "package.json");
  const isNewPackage = modules.length === 0 && manifest !== undefined && !isFile(sides.before.pathOf(manifest));
  const { before, after } = await onBothSides(sides, async (side, index) => {
    if (side === sides.before && isNewPackage) return [];
    return readExports(session, side, modules, pool.workerAt(index)).catch((error: unknown) => {
      if (!(error instanceof NoAnswerError || error instanceof UserError) || session.isAborted) throw error;
      const where = side === sides.before ? "the base" : "the working tree";
      throw new UserError(`The exports of ${where} cannot be read. ${side.withOriginalPaths(error.message)}`);
    });
  });
  const isRecursive = (exported: Export): boolean =>
    exported.isRecursive || counterpartOf(exported, after)?.isRecursive === true;
  const recursive = await filtered(
    session,
    before.filter(isRecursive).sort((a, b) => compareText(a.id, b.id)),
  );
  const reachedAmong = (exports: Export[]): Sides<Export>[] =>
    exports.flatMap((old) => {
      const current = counterpartOf(old, after);
      const pair = current && { before: old, after: current };
      return pair && isReached(dependenciesOf(pair)) ? pair : [];
    });
  const reached = reachedAmong(recursive);
  const added = after.filter((exported) => exported.isRecursive && !counterpartOf(exported, before));
  const gone = recursive
    .filter((old) => !counterpartOf(old, after))
    .map((old) => ({
      name: old.id,
      renamedTo: added.find((other) => codeWithoutName(other) === codeWithoutName(old))?.id,
    }));

  const [was, now] = [allDependencies(reached.map((pair) => pair.before)), allDependencies(after)];
  const blindSpot = now && blindSpotIn(now, sides.before);
  const [lostOnBase] = was?.source.unresolvedIn(was.declarations) ?? [];
  if (lostOnBase && !blindSpot)
    session.warnings.add(`On the base, ${lostOnBase} What depends on that is not compared.`);

  const chosen = takeShard(reached, shard);
  const subjects = new Map<Sides<Export>, Subject>();
  await pool.forEach(
    chosen,
    async (pair, worker) => void subjects.set(pair, await subjectOf(session, sides, pair, worker)),
  );
  const isFiltered = listOf(session.options.filter).length > 0;
  return {
    kind: "exports",
    total: recursive.length,
    reached: reached.length + gone.length,
    chosen: chosen.flatMap((pair) => subjects.get(pair) ?? []),
    gone,
    added: isFiltered ? [] : added.map(({ id }) => id).filter((id) => gone.every(({ renamedTo }) => renamedTo !== id)),
    notRecursive: isFiltered
      ? []
      : reachedAmong(before.filter((old) => !isRecursive(old)))
          .map((pair) => pair.before.id)
          .sort(),
    problems: blindSpot ? [{ pattern: "exports", message: blindSpot }] : [],
  };
}
