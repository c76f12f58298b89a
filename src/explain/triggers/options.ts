// Tries the options that change what is loaded or inferred.

import type { Experiments } from "../../experiments/experiments.js";
import { isDeclarationFile } from "../../support/paths.js";
import { isAtLeast } from "../../support/versions.js";
import type { Finder, OptionChange } from "./trigger.js";

const RESOLUTIONS: OptionChange[] = [
  { options: { module: "nodenext", moduleResolution: "nodenext" } },
  { options: { module: "esnext", moduleResolution: "bundler" } },
];
/** Each try reads the project anew, and few projects list more. */
const MOST_TYPES = 4;

/** `hasTwins` says that a package is loaded twice, which any other resolution may end. */
export function optionChanges({ line, first }: Experiments, hasTwins = false): OptionChange[] {
  const given = line.project.compilerOptions;
  const { version } = line.compiler;
  const isOn = (part: string): boolean => Boolean(given[part] ?? given.strict ?? isAtLeast(version, "6.0"));
  const module = String(given.module).toLowerCase();
  const isImplied = /^node|^preserve/.test(module) || isAtLeast(version, "6.0");
  const resolution = String(given.moduleResolution ?? (isImplied ? module : "node")).toLowerCase();
  const ignoresExports = ["node", "node10", "classic"].includes(resolution);
  const resolutions = RESOLUTIONS.filter(
    ({ options }) =>
      options.moduleResolution !== resolution &&
      isAtLeast(version, options.moduleResolution === "bundler" ? "5.0" : "4.7"),
  );
  const types = Array.isArray(given.types) ? given.types : undefined;
  const loadsAllTypes = types ? types.includes("*") : !isAtLeast(version, "6.0");
  const weaker = (name: string, value: unknown): OptionChange => ({ options: { [name]: value }, isWeaker: true });
  return [
    // The module format is kept where it can be.
    ...(ignoresExports || hasTwins ? (/^es|^preserve/.test(module) ? resolutions.toReversed() : resolutions) : []),
    ...(given.jsxImportSource ? [{ options: { jsxImportSource: undefined } }] : []),
    ...(isOn("strictNullChecks") ? [] : [{ options: { strictNullChecks: true } }]),
    ...(isOn("strictFunctionTypes") ? [] : [{ options: { strictFunctionTypes: true } }]),
    ...(loadsAllTypes
      ? [{ options: { types: [] } }]
      : (types ?? [])
          .slice(0, MOST_TYPES)
          .map((name) => ({ options: { types: types?.filter((other) => other !== name) } }))),
    ...(isDeclarationFile(first.limit?.file ?? "") && !given.skipLibCheck ? [weaker("skipLibCheck", true)] : []),
    ...["exactOptionalPropertyTypes", "noUncheckedIndexedAccess"]
      .filter((name) => given[name])
      .map((name) => weaker(name, false)),
    ...["strictFunctionTypes", "strictNullChecks"].filter(isOn).map((name) => weaker(name, false)),
  ];
}

export function amongOptions(isWeaker: boolean): Finder {
  return async (experiments) => {
    for (const change of optionChanges(experiments).filter((each) => Boolean(each.isWeaker) === isWeaker)) {
      // The line is then not checked at all, which is a way round and no cause.
      if ("skipLibCheck" in change.options) continue;
      const setUp = { options: change.options };
      if (await experiments.passes([], setUp)) return { kind: "option", ...change, edits: [], setUp };
    }
    return undefined;
  };
}
