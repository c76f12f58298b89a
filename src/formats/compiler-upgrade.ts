// The words for what `compare --ts` adds to a comparison: the causes, the packages in the way, and the patch.

import { keyOfError } from "../compare/report.js";
import type { Cause, ComparisonReport, ReportedError, UpgradePatch } from "../model/comparison.js";
import { isChange } from "../model/comparison.js";
import type { OptionEdit, PeerConflict } from "../model/upgrade.js";
import { groupBy, sumOf, unique } from "../support/collections.js";
import { formatNumber, listOfWords, plural, someOf } from "../support/text.js";
import type { Block } from "./compare-parts.js";
import { errorText, list, placeText, sentence } from "./compare-parts.js";

const MOST_LISTED = 10;

function withoutCause({ newErrors, causes }: ComparisonReport): ReportedError[] {
  const explained = new Set(causes.flatMap(({ errors }) => errors.map(keyOfError)));
  return newErrors.filter((error) => !explained.has(keyOfError(error)));
}

/** The rows under "By cause". They add up to the new errors. */
export function causeRows(report: ComparisonReport): string[] {
  const groups: Pick<Cause, "description" | "errors">[] = report.causes.filter((cause) => !isChange(cause));
  if (groups.length === 0) return [];
  const rest = withoutCause(report);
  if (rest.length > 0) groups.push({ description: "no cause was proved", errors: rest });
  const width = Math.max(...groups.map(({ errors }) => formatNumber(errors.length).length));
  return groups.map(({ errors, description }) => {
    const count = formatNumber(errors.length).padStart(width);
    return `${count}  ${description}: ${someOf(unique(errors.map(placeText)), 2)}`;
  });
}

function peerBlock({ peerConflicts = [], after }: ComparisonReport): Block {
  if (peerConflicts.length === 0) return [];
  const direct = peerConflicts.filter(({ through }) => !through);
  const text = ({ name, version, range }: PeerConflict): string => `${name} ${version} takes ${range}`;
  // Upgrading a package that is named here brings along those that it depends on.
  const others = peerConflicts.filter(({ through }) => through && !direct.some(({ name }) => name === through));
  const lines = [...direct.map(text), ...others.map((each) => `${text(each)}, and comes with ${each.through}`)];
  return [
    sentence(`The peer ranges of these packages leave out ${after.compiler}:`),
    list(lines, MOST_LISTED),
    sentence("Upgrade them, or keep a compiler that they take as `typescript`, and install this one under an alias."),
  ];
}

function editText({ option, value }: OptionEdit): string {
  return value === undefined ? `remove ${option}` : `${option}: ${JSON.stringify(value)}`;
}

function proofOf({ errorsLeft, sameOutputFiles }: UpgradePatch, compiler: string): string {
  const errors = errorsLeft.length === 0 ? "no new error" : plural(errorsLeft.length, "new error");
  const output = sameOutputFiles ? `, and writes ${plural(sameOutputFiles, "output file")} where it did before` : "";
  return `With the patch, ${compiler} has ${errors}${output}.`;
}

function patchBlocks(patch: UpgradePatch, compiler: string): Block[] {
  const { file, apply, edits, errorsLeft, byHand } = patch;
  const editsByFile = [...groupBy(edits, (edit) => edit.file)];
  const saved: Block =
    file && apply
      ? [
          sentence(`Saved ${file}, which edits ${plural(editsByFile.length, "file")}:`),
          list(
            editsByFile.map(([name, own]) => `${name}: ${own.map(editText).join("; ")}`),
            MOST_LISTED,
          ),
          sentence(`${proofOf(patch, compiler)} To apply it${patch.applyIn ? ` in ${patch.applyIn}` : ""}:`),
          { kind: "command", lines: [apply] },
        ]
      : [sentence("No edit of a tsconfig is needed or helps, so no patch was saved.")];
  const left: Block = [];
  if (errorsLeft.length > 0) left.push(list(errorsLeft.map(errorText), MOST_LISTED));
  if (byHand.length > 0) left.push(list(byHand, MOST_LISTED));
  return [saved, left.length > 0 ? [sentence("Left to do by hand:"), ...left] : []];
}

function patchAdvice({ ts, base, with: releases, refusedOptions, causes, newErrors }: ComparisonReport): Block {
  const restorable = sumOf(
    causes.map((cause) => (cause.kind === "option" && cause.isRestorable ? cause.errors.length : 0)),
  );
  if (!ts || base || releases || refusedOptions.length + restorable === 0) return [];
  const effects: string[] = [];
  if (refusedOptions.length > 0) effects.push("replaces the refused options");
  if (restorable > 0)
    effects.push(
      `restores the defaults behind ${restorable === newErrors.length ? "every new error" : `${formatNumber(restorable)} of the new errors`}`,
    );
  return [sentence(`--patch FILE saves a tsconfig edit that ${listOfWords(effects)}.`)];
}

export function upgradeBlocks(report: ComparisonReport): Block[] {
  const { patch, after } = report;
  return [peerBlock(report), ...(patch ? patchBlocks(patch, after.compiler) : [patchAdvice(report)])];
}
