// Groups the errors that a compiler brings by their cause. Each cause is proved by a check with and without it.

import { findBoundary } from "../../check/boundary.js";
import { replaceRefusedOptions, withOptions } from "../../check/refused-options.js";
import type { ProjectState } from "../../check/state.js";
import type { CompilerChange } from "../../model/comparison.js";
import type { Compiler } from "../../model/compiler.js";
import { hasClassicApi } from "../../model/compiler.js";
import type { PlacedDiagnostic } from "../../model/program.js";
import type { CompilerOptions } from "../../project/translate-options.js";
import { getOrCreate, groupBy, uniqueBy, without } from "../../support/collections.js";
import { compareVersions, isAtLeast } from "../../support/versions.js";
import { defaultsChangedIn, optionsOf, restoreDefaults } from "./defaults.js";
import type { ProjectUpgrade, UpgradeContext } from "./project-upgrade.js";
import { errorsGoneOn } from "./project-upgrade.js";
import { releaseOf, releasesBetween } from "./releases-between.js";

export type ErrorGroup = CompilerChange & { description: string; errors: PlacedDiagnostic[] };

/** The last classic release. It still takes the options that 7 refuses, and can order types as 7 does. */
const BRIDGE = "6.0";
const FIRST_NATIVE = "7.0";

/** The project on some release, as near to today's behaviour as options can make it. */
async function nearestStateOn(
  context: UpgradeContext,
  project: ProjectUpgrade,
  compiler: Compiler,
): Promise<ProjectState> {
  const { checker, signal } = context;
  const { state } = await replaceRefusedOptions(checker, project.before, { ...project.before, compiler }, { signal });
  const defaults = await defaultsChangedIn(context, project, compiler.version);
  if (releaseOf(compiler.version) === BRIDGE)
    return withOptions(state, { ...optionsOf(defaults), ignoreDeprecations: BRIDGE });
  return withOptions(state, optionsOf(defaults.filter(({ isGone }) => !isGone)));
}

async function bridgeFor(context: UpgradeContext, { before, accepted }: ProjectUpgrade): Promise<Compiler | undefined> {
  const ends = [before.compiler, accepted.state.compiler] as const;
  if (!hasClassicApi(before.compiler) || !isAtLeast(ends[1].version, BRIDGE)) return undefined;
  return ends.find(({ version }) => releaseOf(version) === BRIDGE) ?? context.compilerOf(BRIDGE);
}

interface ForcedChange {
  cause: CompilerChange & { description: string };
  options: CompilerOptions;
}

/** What the new compiler does, and no option undoes there. On 6.0 each can be turned on by itself. */
async function forcedChanges(context: UpgradeContext, project: ProjectUpgrade): Promise<ForcedChange[]> {
  const { refusedOptions, state } = project.accepted;
  const defaults = await defaultsChangedIn(context, project, state.compiler.version);
  const changes: ForcedChange[] = [];
  for (const { name, description } of defaults.filter(({ isGone }) => isGone))
    changes.push({ cause: { kind: "option", name, description }, options: { [name]: undefined } });
  if (hasClassicApi(state.compiler)) return changes;

  for (const { option, changes: options } of uniqueBy(
    refusedOptions,
    (each) => JSON.stringify(each.changes) + Object.keys(each.changes),
  )) {
    const value = options[option];
    const description = typeof value === "string" ? `${option} had to become "${value}"` : `${option} had to go`;
    // It only says where the output goes.
    if (option !== "rootDir") changes.push({ cause: { kind: "option", name: option, description }, options });
  }
  const cause = { kind: "compiler", since: FIRST_NATIVE, description: "types are in a new order" } as const;
  return [...changes, { cause, options: { stableTypeOrdering: true } }];
}

async function* byForcedChange(
  context: UpgradeContext,
  project: ProjectUpgrade,
  errors: PlacedDiagnostic[],
): AsyncIterable<ErrorGroup> {
  const compiler = await bridgeFor(context, project);
  if (!compiler) return;
  context.onProgress?.(`Checking on TypeScript ${compiler.version}`);
  const bridge = await nearestStateOn(context, project, compiler);
  let absent = (await errorsGoneOn(context, bridge, errors)) ?? [];
  for (const { cause, options } of await forcedChanges(context, project)) {
    if (absent.length === 0) return;
    const stillAbsent = (await errorsGoneOn(context, withOptions(bridge, options), absent)) ?? absent;
    if (stillAbsent.length < absent.length) yield { ...cause, errors: without(absent, stillAbsent) };
    absent = stillAbsent;
  }
}

async function* byRelease(
  context: UpgradeContext,
  project: ProjectUpgrade,
  errors: PlacedDiagnostic[],
): AsyncIterable<ErrorGroup> {
  const [from, to] = [project.before.compiler.version, project.accepted.state.compiler.version];
  if (compareVersions(from, to) >= 0) return;
  const releases = releasesBetween(from, to);
  const answers = new Map<string, Promise<Set<PlacedDiagnostic> | undefined>>();

  async function absentOn(version: string): Promise<Set<PlacedDiagnostic> | undefined> {
    context.onProgress?.(`Checking on TypeScript ${version}`);
    const compiler = await context.compilerOf(version);
    const absent = compiler && (await errorsGoneOn(context, await nearestStateOn(context, project, compiler), errors));
    return absent && new Set(absent);
  }

  for (const [code, alike] of groupBy(errors, (error) => error.code)) {
    const releaseOfError = new Map<PlacedDiagnostic, string>();
    for (const error of alike) {
      const { firstBad = to, untested } = await findBoundary(releases, async (version) => {
        const absent = await getOrCreate(answers, version, () => absentOn(version));
        if (!absent) return "skip";
        return absent.has(error) ? "good" : "bad";
      });
      // A release that could not be tried may be the one.
      if (untested.length > 0) continue;
      releaseOfError.set(error, releaseOf(from) === releaseOf(to) ? to : releaseOf(firstBad));
    }
    for (const [since, found] of groupBy(releaseOfError.keys(), (error) => releaseOfError.get(error) as string))
      yield {
        kind: "compiler",
        since,
        description: `TS${code}, new in ${since}`,
        errors: found,
      };
  }
}

async function* byDefault(context: UpgradeContext, project: ProjectUpgrade): AsyncIterable<ErrorGroup> {
  for await (const { name, description, errors } of restoreDefaults(context, project))
    if (errors.length > 0) yield { kind: "option", name, isRestorable: true, description, errors };
}

/** Gives each group as soon as it is proved. An error whose cause was not found is in none. */
export async function* causesOfErrors(context: UpgradeContext, project: ProjectUpgrade): AsyncIterable<ErrorGroup> {
  let left = project.newErrors;
  for (const search of [byDefault, byForcedChange, byRelease]) {
    if (left.length === 0) return;
    for await (const group of search(context, project, left)) {
      left = without(left, group.errors);
      yield group;
    }
  }
}
