// Finds what a line that fails alone owes its pass to.

import { firstThatHolds } from "../../check/boundary.js";
import type { AskOptions, Checker } from "../../check/checker.js";
import type { CheckResult } from "../../check/result.js";
import type { CheckedLine } from "../../experiments/check-line.js";
import { checkLine, filesUpTo, tryChange } from "../../experiments/check-line.js";
import type { Line } from "../../experiments/line.js";
import { limitIn } from "../../model/limits.js";
import { nameOfLine } from "../../model/program.js";
import { unique } from "../../support/collections.js";
import { displayPath, shortPath } from "../../support/paths.js";

interface Helper {
  name: string;
  file: string;
}

/** The earlier statement in the line's own files without which it fails. */
async function earlierStatement(checked: CheckedLine, options: AskOptions): Promise<Helper | undefined> {
  const { line } = checked;
  const others = line.withoutOthers();
  const passesWithFirst = async (count: number): Promise<boolean> =>
    !(await tryChange(checked, { edits: others.slice(count) }, options)).limit;
  const statement = others[(await firstThatHolds(others.length, passesWithFirst)) - 1];
  return statement && { name: nameOfLine(line.placeOf(statement.file, statement)), file: statement.file };
}

async function earlierFile(checked: CheckedLine, options: AskOptions): Promise<Helper | undefined> {
  const { checker, line } = checked;
  const before = (await filesUpTo(checker, line)).slice(0, -1);
  async function passesAfter(count: number): Promise<boolean> {
    const later = line.with({ files: unique([...before.slice(0, count), ...line.files]) });
    return !(await tryChange({ ...checked, line: later }, { edits: [] }, options)).limit;
  }
  if (!(await passesAfter(before.length))) return undefined;
  const file = before[(await firstThatHolds(before.length, passesAfter)) - 1];
  return file === undefined ? undefined : { name: shortPath(displayPath(file)), file };
}

export async function describeOrder(
  checker: Checker,
  line: Line,
  project: CheckResult | undefined,
  options: AskOptions,
): Promise<string[]> {
  const checked = await checkLine(checker, line, options);
  const helper = await (checked.first.limit ? earlierFile : earlierStatement)(checked, options);
  if (!helper)
    return ["It passes only because other code is checked first, which leaves a part of its work in the cache."];
  const reported = project?.diagnostics.find((error) => error.file === helper.file && limitIn(error));
  if (reported)
    return [
      `No error shows here because ${helper.name} is checked first, and a type that fails is reported only once: see ${nameOfLine({ file: helper.file, line: reported.line })}.`,
    ];
  const risk =
    helper.file === line.place.file ? "" : ", and so can TypeScript 7, which shares files among several checkers";
  return [
    `It passes only because ${helper.name} is checked first, which leaves a part of its work in the cache. An edit there can break it${risk}.`,
  ];
}
