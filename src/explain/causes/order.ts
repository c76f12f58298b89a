// Finds what a line that fails alone owes its pass to.

import type { ProjectCheck } from "../../engine/workers/project-check.js";
import type { Line } from "../../experiments/line.js";
import { filesUpTo } from "../../experiments/whole-project.js";
import { limitIn } from "../../model/limits.js";
import { nameOfLine } from "../../model/program.js";
import { firstThatHolds } from "../../patterns/measure/search.js";
import { unique } from "../../support/collections.js";
import { displayPath, shortPath } from "../../support/paths.js";

/** The earlier file, or the earlier statement, without which the line fails. */
async function helperOf(line: Line, isInOwnFiles: boolean): Promise<{ name: string; file: string } | undefined> {
  if (isInOwnFiles) {
    const others = line.withoutOthers();
    const helper =
      others[
        (await firstThatHolds(others.length, async (kept) => !(await line.verdict(others.slice(kept))).limit)) - 1
      ];
    return helper && { name: nameOfLine(line.placeOf(helper.file, helper)), file: helper.file };
  }
  const before = (await filesUpTo(line)).slice(0, -1);
  const passesAfter = async (count: number): Promise<boolean> =>
    !(await line.with({ files: unique([...before.slice(0, count), ...line.files]) }).verdict([])).limit;
  const file = (await passesAfter(before.length))
    ? before[(await firstThatHolds(before.length, passesAfter)) - 1]
    : undefined;
  return file === undefined ? undefined : { name: shortPath(displayPath(file)), file };
}

export async function describeOrder(line: Line, project: ProjectCheck | undefined): Promise<string[]> {
  const isInOwnFiles = !(await line.firstVerdict()).limit;
  const helper = await helperOf(line, isInOwnFiles);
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
