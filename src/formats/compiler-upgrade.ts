// The words for what `compare --ts` adds to a comparison: the causes, the packages in the way, and the patch.

import type { ComparisonCause, ComparisonReport, ReportedError, UpgradePatch } from "../model/comparison.js";
import { isChange, keyOfError } from "../model/comparison.js";
import type { OptionEdit, PeerConflict } from "../model/upgrade.js";
import { groupBy, unique } from "../support/collections.js";
import { formatNumber, plural, someOf } from "../support/text.js";
import { errorList, placeText } from "./compare-parts.js";
import type { Block } from "./document.js";
import { list, sentence } from "./document.js";

const MOST_LISTED = 10;

function withoutCause({ newErrors, causes }: ComparisonReport): ReportedError[] {
  const explained = new Set(causes.flatMap(({ errors }) => errors.map(keyOfError)));
  return newErrors.filter((error) => !explained.has(keyOfError(error)));
}

/** The rows under "By cause". They add up to the new errors. */
export function causeRows(report: ComparisonReport): string[] {
  const groups: Pick<ComparisonCause, "description" | "errors">[] = report.causes.filter((cause) => !isChange(cause));
  if (groups.length === 0) return [];
  const rest = withoutCause(report);
  if (rest.length > 0) groups.push({ description: "no cause was proved", errors: rest });
  const width = Math.max(...groups.map(({ errors }) => formatNumber(errors.length).length));
  return groups.map(({ errors, description }) => {
    const count = formatNumber(errors.length).padStart(width);
    return `${count}  ${description}: ${someOf(unique(errors.map(placeText)), 2)}`;
  });
}

/** The packages of one scope are upgraded together, and `typescript-eslint` with those of `@typescript-eslint`. */
const familyOf = ({ name, through = name }: { name: string; through?: string }): string =>
  through.replace(/^@|\/.*/g, "");

function peerRow(family: PeerConflict[]): string {
  const { name, version, range, through } = family.find((each) => !each.through) ?? (family[0] as PeerConflict);
  const others =
    family.length > 1
      ? `, and so ${family.length > 2 ? "do" : "does"} ${plural(family.length - 1, "related package")}`
      : "";
  return `${name} ${version}${through ? `, which comes with ${through},` : ""} leaves it out of its range (${range})${others}`;
}

function toolBlock({ peerConflicts = [], classicApiUsers = [], after }: ComparisonReport): Block {
  const families = groupBy(peerConflicts, familyOf);
  const loaders = classicApiUsers.filter((user) => !peerConflicts.some(({ name }) => name === user.name));
  const lines = [
    ...loaders.map(
      ({ name, version, file }) => `${name} ${version} loads the classic API, which 7 does not have, in ${file}`,
    ),
    ...[...families.values()].map(peerRow),
  ];
  if (lines.length === 0) return [];
  return [
    sentence(`These installed tools may not work with ${after.compiler}:`),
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
  if (errorsLeft.length > 0) left.push(errorList(errorsLeft, MOST_LISTED));
  if (byHand.length > 0) left.push(list(byHand, MOST_LISTED));
  return [saved, left.length > 0 ? [sentence("Left to do by hand:"), ...left] : []];
}

export function upgradeBlocks(report: ComparisonReport): Block[] {
  const { patch, after } = report;
  return [toolBlock(report), ...(patch ? patchBlocks(patch, after.compiler) : [])];
}
