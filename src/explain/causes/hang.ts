// Says where a compiler that gives no answer is stuck.

import type { AskOptions } from "../../check/checker.js";
import { failureOf } from "../../check/result.js";
import type { ProjectState } from "../../check/state.js";
import type { CheckedLine } from "../../experiments/check-line.js";
import type { LineResult } from "../../experiments/line-result.js";
import type { Place } from "../../model/program.js";
import { nameOfLine } from "../../model/program.js";
import { unlessCompilerError } from "../../support/errors.js";

/** Long enough to get past the statements that end, and be found in the one that does not. */
const WATCHED_SECONDS = 6;

export function describeNoAnswer({ limit }: LineResult): string[] {
  return [limit?.message ?? "", ...(limit?.outcome === "timeout" ? ["It hangs, or is only very slow."] : [])];
}

/** The copy tells where it is. */
async function stuckAt({ checker, line }: CheckedLine, options: AskOptions): Promise<Place | undefined> {
  const state: ProjectState = { ...line.withGauges().state, scope: { kind: "among", files: line.files } };
  const { file, line: number } =
    failureOf(await checker.check(state, { ...options, timeoutSeconds: WATCHED_SECONDS })) ?? {};
  return file && number ? { file, line: number } : undefined;
}

/** `isElsewhere` says that the line compiles once the other statements are gone. */
export async function describeHang(checked: CheckedLine, isElsewhere: boolean, options: AskOptions): Promise<string[]> {
  const place = await stuckAt(checked, options).catch(unlessCompilerError);
  if (isElsewhere)
    return [
      `This line compiles alone, so another statement is at fault${place ? `: explain ${nameOfLine(place)}` : ""}.`,
    ];
  return place ? [`It spends its time on ${nameOfLine(place)}.`] : [];
}
