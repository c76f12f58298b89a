// Tells a new limit error from one that has only moved, or that another compiler words differently.

import path from "node:path";
import { outcomeOfCode } from "../../model/limits.js";
import type { Limit, LimitError } from "../../model/report.js";
import { readTextIfAny } from "../../support/files.js";
import { digestOf } from "../../support/signature.js";
import { linesOf } from "../../support/text.js";

export function digestOfLine({ file, line }: LimitError): string {
  return digestOf(linesOf(readTextIfAny(path.resolve(file)) ?? "")[line - 1]?.replace(/\s/g, "") ?? "");
}

/** A package manager may put the package's version in its path. */
function kindOf({ file, code }: LimitError): string {
  return `${file.split("node_modules/").at(-1)} ${outcomeOfCode(code)}`;
}

export function newLimitErrors(before: Limit, after: Limit): LimitError[] {
  return (after.limitErrors ?? []).filter((error, index) =>
    (before.limitErrors ?? []).every((old, oldIndex) => {
      const digest = before.limitErrorLines?.[oldIndex];
      const isSameLine = old.line === error.line || (digest !== undefined && digest === after.limitErrorLines?.[index]);
      return kindOf(old) !== kindOf(error) || !isSameLine;
    }),
  );
}
