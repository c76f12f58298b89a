// Finds a package that is installed twice, and proves that the line compiles with one copy.

import path from "node:path";
import satisfies from "semver/functions/satisfies.js";
import { readManifest } from "../../compilers/installed.js";
import type { FileEdit } from "../../experiments/line.js";
import { compiles, type Line } from "../../experiments/line.js";
import type { Explanation } from "../../model/explanation.js";
import type { InstalledPackage } from "../../project/packages.js";
import { nameAndVersion, packageOf } from "../../project/packages.js";
import { groupBy, isRecord, unique, uniqueBy } from "../../support/collections.js";
import { readTextIfAny } from "../../support/files.js";
import { importSpecifier, isInPackage, packageFolderOf } from "../../support/paths.js";
import { someOf } from "../../support/text.js";
import { compareVersions } from "../../support/versions.js";
import type { ResolvedImport } from "../../workers/protocol.js";

export interface Copy extends InstalledPackage {
  /** The packages that import it. */
  dependents: InstalledPackage[];
  isImportedByUser: boolean;
}

export interface TwoCopies {
  kept: Copy;
  copies: Copy[];
  /** They point every import of the package at the kept copy. */
  edits: FileEdit[];
  /** The packages whose ranges do not take the kept version. */
  outOfRange: string[];
}

const MOST_PACKAGES = 3;

function refusersOf({ name, version }: Copy, copies: Copy[]): string[] {
  return copies
    .flatMap(({ dependents }) => dependents)
    .flatMap((dependent) => {
      const { dependencies, peerDependencies } = readManifest(dependent.folder);
      const range = [dependencies, peerDependencies]
        .map((group) => (isRecord(group) ? group[name] : undefined))
        .find(Boolean);
      return typeof range === "string" && !satisfies(version, range, { includePrerelease: true })
        ? `${dependent.name} (${range})`
        : [];
    });
}

async function editsToKeep(line: Line, kept: Copy, imports: ResolvedImport[]): Promise<FileEdit[] | undefined> {
  const moved = imports.filter(({ target }) => packageFolderOf(target) !== kept.folder);
  // A file beside the kept copy shows where each specifier leads in it.
  const probeFile = `${kept.folder.slice(0, kept.folder.lastIndexOf("/node_modules/"))}/recurse-bench-copy.mts`;
  const text = unique(moved.map(({ specifier }) => specifier))
    .map((specifier, at) => `import type * as m${at} from ${JSON.stringify(specifier)};`)
    .join("\n");
  const probed = await line.worker.ask(
    "importsIn",
    { ...line.job.program, rootFiles: [], probeFile, virtualFiles: { [probeFile]: text } },
    [probeFile],
  );
  const known = [...imports, ...probed].filter(({ target }) => packageFolderOf(target) === kept.folder);
  const edits = moved.flatMap(({ file, start, end, specifier }) => {
    const target = known.find((other) => other.specifier === specifier)?.target;
    return target ? { file, start, end, text: JSON.stringify(importSpecifier(path.dirname(file), target)) } : [];
  });
  return edits.length === moved.length ? edits : undefined;
}

export async function findTwoCopies(line: Line): Promise<TwoCopies | undefined> {
  const { worker, job, code } = line;
  const files = await worker.ask("fileNames", job.program);
  const packages = unique(files.flatMap((file) => packageFolderOf(file) ?? [])).flatMap(
    (folder) => packageOf(folder) ?? [],
  );
  const isNamed = ([first]: InstalledPackage[]): number =>
    Number(code.packageFiles.some((file) => packageOf(file)?.name === first?.name));
  const doubled = [...groupBy(packages, ({ name }) => name).values()]
    .filter(({ length }) => length > 1)
    .sort((a, b) => isNamed(b) - isNamed(a));
  for (const installed of doubled.slice(0, MOST_PACKAGES)) {
    const name = (installed[0] as InstalledPackage).name.replace(/^@types\//, "");
    const isCopy = (file: string): boolean => installed.some(({ folder }) => folder === packageFolderOf(file));
    const importers = files.filter(
      (file) => !isCopy(file) && [`"${name}`, `'${name}`].some((start) => readTextIfAny(file)?.includes(start)),
    );
    const imports = (await worker.ask("importsIn", job.program, importers)).filter(({ target }) => isCopy(target));
    const copies = installed.map((each): Copy => {
      const from = imports.filter(({ target }) => packageFolderOf(target) === each.folder).map(({ file }) => file);
      return {
        ...each,
        dependents: uniqueBy(
          from.flatMap((file) => packageOf(file) ?? []),
          ({ folder }) => folder,
        ),
        isImportedByUser: from.some((file) => !isInPackage(file)),
      };
    });
    // The user can change their own range, and not a package's.
    for (const kept of copies.toSorted(
      (a, b) => refusersOf(a, copies).length - refusersOf(b, copies).length || compareVersions(b.version, a.version),
    )) {
      const edits = await editsToKeep(line, kept, imports);
      if (edits?.length && compiles(await line.verdict(edits)))
        return { kept, copies, edits, outOfRange: refusersOf(kept, copies) };
    }
  }
  return undefined;
}

export function describeCopies({ kept, copies }: TwoCopies): Pick<Explanation, "trigger" | "why"> {
  const brought = copies.map(
    ({ version, dependents, isImportedByUser }) =>
      `${version} for ${someOf([...(isImportedByUser ? ["your own code"] : []), ...dependents.map(nameAndVersion)]) || "nothing that names it"}`,
  );
  return {
    trigger: {
      name: kept.name,
      text: `${copies.length === 2 ? "two" : copies.length} copies of ${kept.name}: ${brought.join(", and ")}. With only ${kept.version}, the line compiles.`,
    },
    why: [
      `This line brings together types from ${copies.length === 2 ? "both" : "several"} copies.`,
      "To the compiler they are unrelated, so it compares them member by member, where one copy would be known at once.",
    ],
  };
}
