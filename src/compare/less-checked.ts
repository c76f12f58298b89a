// Finds where a branch has the compiler check less than before. That can hide errors, and fails nothing.

import type { LessChecked } from "../model/comparison.js";
import type { CompilerOptions } from "../project/translate-options.js";
import { unique } from "../support/collections.js";
import { isFile, isInPackage, isLibraryFile } from "../support/paths.js";
import { firstTokenStart } from "../support/tokens.js";
import { isAtLeast } from "../support/versions.js";
import type { Project } from "./build/project.js";
import type { ComparedProject } from "./projects.js";
import type { SetUp } from "./set-up.js";

const PARTS_OF_STRICT = [
  "noImplicitAny",
  "noImplicitThis",
  "strictNullChecks",
  "strictFunctionTypes",
  "strictBindCallApply",
  "strictPropertyInitialization",
  "strictBuiltinIteratorReturn",
  "useUnknownInCatchVariables",
];
const OTHER_CHECKS = [
  "checkJs",
  "exactOptionalPropertyTypes",
  "noFallthroughCasesInSwitch",
  "noImplicitOverride",
  "noImplicitReturns",
  "noPropertyAccessFromIndexSignature",
  "noUncheckedIndexedAccess",
  "noUnusedLocals",
  "noUnusedParameters",
];

/** The options in force, each as whether it makes the check stricter. */
function strictnessOf({ config, compiler }: Project): CompilerOptions {
  const options = config.compilerOptions;
  const isOnByDefault = isAtLeast(compiler.version, "6.0");
  const strict = options.strict ?? isOnByDefault;
  return {
    strict,
    ...Object.fromEntries(PARTS_OF_STRICT.map((name) => [name, options[name] ?? strict])),
    ...Object.fromEntries(OTHER_CHECKS.map((name) => [name, options[name]])),
    noUncheckedSideEffectImports: options.noUncheckedSideEffectImports ?? isOnByDefault,
    skipLibCheck: !options.skipLibCheck,
  };
}

function relaxedOptions({ before, after }: ComparedProject): string[] {
  const [was, is] = [strictnessOf(before.project), strictnessOf(after.project)];
  const names = Object.keys(was).filter((name) => was[name] && !is[name]);
  return names.includes("strict") ? names.filter((name) => !PARTS_OF_STRICT.includes(name)) : names;
}

/** The comment counts only before the first token of a file, or of a component's script. */
function hasNoCheck(text = ""): boolean {
  const script = text.replace(/^[\s\S]*?<script\b[^>]*>/, "");
  return [text, script].some((each) => /^\s*\/\/\/?\s*@ts-nocheck\b/m.test(each.slice(0, firstTokenStart(each))));
}

/** Those that a tsconfig of the base included, that are still there, and that no project reads now. */
function filesThatLeft(
  compared: ComparedProject[],
  { allPairs, baseProjects, differences, sides }: SetUp,
  isFirstShard: boolean,
): string[] {
  const stillChecked = new Set([
    ...allPairs.flatMap(({ after }) => after.sources),
    ...compared.flatMap(({ after }) => after.result.programFiles ?? []),
  ]);
  const dropped = baseProjects.filter((project) => isFirstShard && !allPairs.some(({ before }) => before === project));
  const earlier = [...compared.filter(({ isNew }) => !isNew).map(({ before }) => before.project), ...dropped];
  const nameNow = (file: string): string => differences.fileNamed(file)?.after?.file ?? file;
  const isOwn = (file: string): boolean =>
    !isInPackage(file) && !isLibraryFile(file) && isFile(sides.after.pathOf(file));
  const files = unique(earlier.flatMap(({ sources }) => sources)).map(nameNow);
  return files.filter((file) => !stillChecked.has(file) && isOwn(file));
}

export function lessChecked(compared: ComparedProject[], setUp: SetUp, isFirstShard: boolean): LessChecked[] {
  if (setUp.sides.commit === undefined) return [];
  const isComparable = ({ isNew, before, after }: ComparedProject): boolean =>
    !isNew && before.project.kind === "sources" && after.project.kind === "sources";
  const options = compared.filter(isComparable).flatMap(relaxedOptions);
  const read = new Set(
    compared.flatMap(({ after }) => [...after.project.sources, ...(after.result.programFiles ?? [])]),
  );
  const silenced = setUp.differences.files.flatMap(({ before, after }) =>
    after && read.has(after.file) && hasNoCheck(after.text) && !hasNoCheck(before?.text) ? after.file : [],
  );
  const files = filesThatLeft(compared, setUp, isFirstShard);
  return [
    ...unique(options).map((name): LessChecked => ({ kind: "option", name })),
    ...(files.length > 0 ? [{ kind: "files", files } as const] : []),
    ...silenced.map((file): LessChecked => ({ kind: "nocheck", file })),
  ];
}
