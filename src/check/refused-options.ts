// Finds the options that another compiler refuses, and replaces each with the nearest that it takes.

import path from "node:path";
import type { PlacedDiagnostic } from "../model/program.js";
import type { CompilerOptions, Replacement } from "../project/translate-options.js";
import { replacementFor } from "../project/translate-options.js";
import type { AskOptions, Checker } from "./checker.js";
import { checkersInScripts } from "./checkers-in-scripts.js";
import { compareErrors } from "./compare-errors.js";
import type { ProjectState } from "./state.js";

/** Its method `tsc` must also take `options`, and edited tsconfigs as `files`, wherever a state has those. */
export type ConfigChecker = Pick<Checker, "check" | "configOf">;

/** An error as `tsc` prints it, with the option that it is about. */
export type Refusal = PlacedDiagnostic & Replacement;

export interface AcceptedOptions {
  refusedOptions: Refusal[];
  /** What takes their place. `undefined` takes an option away. */
  replacements: CompilerOptions;
  /** The project with those replacements, and with the number of checkers that its scripts ask for. */
  state: ProjectState;
}

/** One replacement can bring out a further refusal. This only ends a loop between two options that refuse each other. */
const MOST_ROUNDS = 5;

export function withOptions(state: ProjectState, options: CompilerOptions): ProjectState {
  return Object.keys(options).length === 0 ? state : { ...state, options: { ...state.options, ...options } };
}

const withoutPlace = (error: PlacedDiagnostic): PlacedDiagnostic => ({ ...error, file: undefined, start: 0 });

/** What plain `tsc` has against the options of `after`, and did not have against those of `before`. */
export async function newOptionErrors(
  checker: ConfigChecker,
  before: ProjectState,
  after: ProjectState,
  options?: AskOptions,
): Promise<PlacedDiagnostic[]> {
  const errorsOf = async (state: ProjectState): Promise<PlacedDiagnostic[]> =>
    (await checker.check({ ...state, output: undefined, method: "tsc", scope: { kind: "options" } }, options))
      .optionErrors;
  const errors = await errorsOf(after);
  if (errors.length === 0) return [];
  // An edit to the tsconfig moves its errors, so they are known by their words.
  const unplaced = errors.map(withoutPlace);
  const { newErrors } = compareErrors((await errorsOf(before)).map(withoutPlace), unplaced);
  return errors.filter((_, index) => newErrors.includes(unplaced[index] as PlacedDiagnostic));
}

/** The refusals that plain `tsc` prints for a state. It needs no copy of the project unless the state has changes. */
export async function refusalsOf(
  checker: ConfigChecker,
  before: ProjectState,
  after: ProjectState,
  options?: AskOptions,
): Promise<Refusal[]> {
  const errors = await newOptionErrors(checker, before, after, options);
  if (errors.length === 0) return [];
  // The new compiler may have forgotten an option, so the tsconfig is read by the old one.
  const config = await checker.configOf(before);
  const entries = Object.entries({ ...config.compilerOptions, ...after.options });
  const given = Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  return errors.flatMap((error) => {
    const replacement = replacementFor(error, given, after.compiler, path.dirname(before.tsconfig));
    // Where a tsconfig only inherits its options, tsc names no file, and in a workspace nobody would know which it is.
    return replacement ? { ...error, file: error.file ?? before.tsconfig, ...replacement } : [];
  });
}

export async function replaceRefusedOptions(
  checker: ConfigChecker,
  before: ProjectState,
  after: ProjectState,
  options?: AskOptions,
): Promise<AcceptedOptions> {
  const refusedOptions: Refusal[] = [];
  const replacements: CompilerOptions = {};
  for (let round = 0; round < MOST_ROUNDS; round += 1) {
    const refusals = await refusalsOf(checker, before, withOptions(after, replacements), options);
    if (refusals.length === 0) break;
    // The first refusal that names an option decides, as later ones often follow from it.
    for (const { changes } of refusals.toReversed()) Object.assign(replacements, changes);
    const known = refusedOptions.map(({ option }) => option);
    refusedOptions.push(...refusals.filter(({ option }) => !known.includes(option)));
  }
  const state = withOptions(after, { ...replacements, ...checkersInScripts(after) });
  return { refusedOptions, replacements, state };
}
