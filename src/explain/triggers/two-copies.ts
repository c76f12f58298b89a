// Finds a package that is loaded twice, from two folders or as two module formats, and tries the line with one copy.

import path from "node:path";
import type { Experiment } from "../../experiments/check-line.js";
import type { Experiments } from "../../experiments/experiments.js";
import type { InstalledPackage } from "../../project/packages.js";
import { packageOf, rangesIn, refusersOf } from "../../project/packages.js";
import { replacing } from "../../source/edits.js";
import { groupBy, unique, uniqueBy } from "../../support/collections.js";
import { readText, readTextIfAny } from "../../support/files.js";
import { ancestors, importSpecifier, isInPackage, packageFolderOf, shortPath } from "../../support/paths.js";
import { compareVersions } from "../../support/versions.js";
import type { Copy, Trigger } from "./trigger.js";

/** Those that the line names come first. A large project has dozens of other doubles, which it never compares. */
const MOST_PACKAGES = 3;
const FLAVOUR = /\.d\.[cm]?ts$/;

const flavourOf = (file: string): string | undefined => FLAVOUR.exec(file)?.[0];

interface Doubled {
  copies: Omit<Copy, "imports">[];
  /** The files that are there in more than one flavour. */
  twins: string[][];
}

function doubledAmong(files: string[]): Doubled[] {
  const byFolder = [...groupBy(files.filter(isInPackage), packageFolderOf).values()];
  const packages = byFolder.flatMap(([file]) => packageOf(file as string) ?? []);
  const inFolders = [...groupBy(packages, ({ name }) => name).values()].map((copies) => ({ copies, twins: [] }));
  const inFlavours = byFolder.map((own) => {
    const twins = [...groupBy(own.filter(flavourOf), (file) => file.replace(FLAVOUR, "")).values()].filter(
      ({ length }) => length > 1,
    );
    const installed = twins.length > 0 ? packageOf(own[0] as string) : undefined;
    return {
      twins,
      copies: installed ? unique(twins.flat().map(flavourOf)).map((flavour) => ({ ...installed, flavour })) : [],
    };
  });
  return [...inFolders, ...inFlavours].filter(({ copies }) => copies.length > 1);
}

export const dependentsOf = (copies: Copy[]): InstalledPackage[] =>
  uniqueBy(
    copies.flatMap(({ imports }) => imports.flatMap(({ file }) => packageOf(file) ?? [])),
    ({ folder }) => folder,
  );

export const refusersOfCopy = (kept: Copy, copies: Copy[]): string[] =>
  refusersOf(kept, dependentsOf(copies), "dependencies", "peerDependencies");

/** Each other flavour only passes the kept one on, and each other folder holds the kept one's files, as after an install. */
function keeping(kept: Copy, { copies, twins }: Doubled): Experiment {
  const others = copies.filter(({ folder }) => folder !== kept.folder);
  const edits = twins.flatMap((files) => {
    const target = files.find((file) => flavourOf(file) === kept.flavour);
    return (target ? files.filter((file) => file !== target) : []).map((file) => {
      const [text, from] = [readText(file), JSON.stringify(importSpecifier(path.dirname(file), target as string))];
      const passesDefault = /\bexport default\b|\bas default\b/.test(text) ? `export { default } from ${from};` : "";
      return replacing(file, { start: 0, end: text.length }, `export * from ${from};${passesDefault}`);
    });
  });
  return { edits, setUp: { packages: Object.fromEntries(others.map(({ folder }) => [folder, kept.folder])) } };
}

async function withImports(experiments: Experiments, files: string[], { copies }: Doubled): Promise<Copy[]> {
  const isInside = (file: string): boolean => copies.some(({ folder }) => folder === packageFolderOf(file));
  // pnpm links an alias to a folder that has the published name, so each dependent's own word for it counts too.
  const aliasesIn = (folder: string): string[] =>
    rangesIn(folder, "dependencies", "devDependencies").flatMap(([key, spec]) =>
      spec.startsWith(`npm:${copies[0]?.name}@`) ? key : [],
    );
  const folders = unique([
    ...files.flatMap((file) => packageFolderOf(file) ?? []),
    ...ancestors(path.dirname(experiments.line.state.tsconfig)),
  ]);
  const names = unique([
    ...copies.map(({ folder }) => shortPath(folder).replace(/^@types\//, "")),
    ...folders.flatMap(aliasesIn),
  ]);
  const mentions = (text: string): boolean =>
    names.some((name) => text.includes(`"${name}`) || text.includes(`'${name}`));
  const importers = files.filter((file) => !isInside(file) && mentions(readTextIfAny(file) ?? ""));
  const imports = await experiments.ask("importsIn", [importers]);
  return copies.map((copy) => ({
    ...copy,
    imports: imports.filter(
      ({ target }) => packageFolderOf(target) === copy.folder && (!copy.flavour || flavourOf(target) === copy.flavour),
    ),
  }));
}

/** The kept copy may lack a module that the other's dependents import. Their types would then quietly become `any`. */
async function losesImports(
  experiments: Experiments,
  copies: Copy[],
  { edits, setUp = {} }: Experiment,
): Promise<boolean> {
  const imports = copies.flatMap((copy) => copy.imports);
  const importers = unique(imports.map(({ file }) => file));
  const after = await experiments.ask("importsIn", [importers], experiments.line.under(setUp).stateWith(edits));
  return imports.some(({ file, start }) => !after.some((each) => each.file === file && each.start === start));
}

export async function amongCopies(experiments: Experiments): Promise<Trigger | undefined> {
  const { line } = experiments;
  const files = await experiments.ask("fileNames", []);
  const named = line.code.packageFiles.map((file) => packageOf(file)?.name);
  const isNamed = ({ copies }: Doubled): number => Number(named.includes(copies[0]?.name));
  for (const doubled of doubledAmong(files)
    .sort((a, b) => isNamed(b) - isNamed(a))
    .slice(0, MOST_PACKAGES)) {
    const copies = await withImports(experiments, files, doubled);
    // The user can change their own range, and not a package's.
    const refusals = (copy: Copy): number => refusersOfCopy(copy, copies).length;
    for (const kept of copies.toSorted((a, b) => refusals(a) - refusals(b) || compareVersions(b.version, a.version))) {
      const experiment = keeping(kept, doubled);
      if (await losesImports(experiments, copies, experiment)) continue;
      if (await experiments.passes(experiment.edits, experiment.setUp))
        return { kind: "copies", kept, copies, ...experiment };
    }
  }
  return undefined;
}
