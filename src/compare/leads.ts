// What the reader needs to know to act on a failure: what else a package's release brings, and whether an option helps.

import satisfies from "semver/functions/satisfies.js";
import type { CheckOptions } from "../check/checker.js";
import { compareErrors } from "../check/compare-errors.js";
import { checkedTypes, errorsOf } from "../check/result.js";
import type { ProjectState } from "../check/state.js";
import type { ComparisonCause, PackageChange, SkipLibCheck } from "../model/comparison.js";
import {
  dependenciesAbove,
  installedAs,
  nameAndVersion,
  packagesAmong,
  rangesIn,
  refusersOf,
} from "../project/packages.js";
import { unique } from "../support/collections.js";
import { isDeclarationFile, isInPackage, isLibraryFile } from "../support/paths.js";
import type { ComparedProject } from "./projects.js";
import type { Sides } from "./sides.js";

type PackageLeads = Pick<ComparisonCause, "otherCopies" | "peers">;

export function leadsOfPackage(
  { name, to }: PackageChange,
  { after }: ComparedProject,
  { after: tree }: Sides,
): PackageLeads {
  if (to === null) return {};
  const read = packagesAmong((after.result.programFiles ?? []).filter(isInPackage).map(tree.pathOf));
  const copies = read.filter((each) => each.name === name);
  const otherCopies = unique(copies.map(({ version }) => version)).filter((version) => version !== to);

  const dependencies = dependenciesAbove(tree.pathOf(after.project.tsconfig));
  const holdingBack = refusersOf({ name, version: to }, dependencies, "peerDependencies").map(
    (refuser) => `${refuser} does not take ${name} ${to}`,
  );
  const folder = copies.find(({ version }) => version === to)?.folder;
  const tooOld = (folder ? rangesIn(folder, "peerDependencies") : []).flatMap(([key, range]) => {
    const peer = installedAs(key, folder as string);
    const fits = !peer || satisfies(peer.version, range, { includePrerelease: true });
    return fits ? [] : `${nameAndVersion(peer)} is not the ${range} that ${name} asks for`;
  });
  const peers = [...holdingBack, ...tooOld];
  return { otherCopies: otherCopies.length > 0 ? otherCopies : undefined, peers: peers.length > 0 ? peers : undefined };
}

/** Tries the option, where a hang or a new error may lie in the declarations of packages. */
export async function trySkipLibCheck(
  { tsconfig, after, verdict: { newErrors, hang } }: ComparedProject,
  sides: Sides,
  options: CheckOptions,
): Promise<SkipLibCheck | undefined> {
  const isInDeclarations = ({ file = "" }: { file?: string }): boolean =>
    isDeclarationFile(file) && (isInPackage(file) || isLibraryFile(file));
  const inDeclarations = newErrors.filter(isInDeclarations);
  if (after.project.config.compilerOptions.skipLibCheck || (!hang && inDeclarations.length === 0)) return undefined;

  const { state } = after;
  const skipping: ProjectState = {
    ...state,
    options: { ...state.options, skipLibCheck: true },
    counts: undefined,
    output: state.output && "aside",
  };
  const result = await sides.checkAfter(skipping, options);
  const cleared = checkedTypes(result) ? compareErrors(newErrors, errorsOf(result)).goneErrors.length : 0;
  return { project: tsconfig, clearsErrors: cleared, endsHang: hang && checkedTypes(result) };
}
