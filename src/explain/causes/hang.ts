// Says where a compiler that gives no answer is stuck.

import { unlessCompilerError } from "../../engine/compilers/installed.js";
import type { Session } from "../../engine/session.js";
import { ProjectCheck } from "../../engine/workers/project-check.js";
import { PLAIN_STACK_KB } from "../../engine/workers/worker.js";
import type { Line, LineResult } from "../../experiments/line.js";
import type { Place } from "../../model/program.js";
import { nameOfLine } from "../../model/program.js";

const WATCHED_SECONDS = 6;

export function describeNoAnswer({ limit }: LineResult): string[] {
  return [limit?.message ?? "", ...(limit?.outcome === "timeout" ? ["It hangs, or is only very slow."] : [])];
}

/** The copy tells where it is. */
async function stuckAt(session: Session, line: Line): Promise<Place | undefined> {
  const worker = await session.gaugedWorker(line.worker.compiler, PLAIN_STACK_KB, { timeoutSeconds: WATCHED_SECONDS });
  const { job } = await line.on(session, worker);
  const { stop } = await new ProjectCheck()
    .run(worker, { ...job, select: async () => line.files })
    .finally(() => worker.close());
  return stop?.file && stop.line ? { file: stop.file, line: stop.line } : undefined;
}

/** `isElsewhere` says that the line compiles once the other statements are gone. */
export async function describeHang(session: Session, line: Line, isElsewhere: boolean): Promise<string[]> {
  const place = await stuckAt(session, line).catch(unlessCompilerError);
  if (isElsewhere)
    return [
      `This line compiles alone, so another statement is at fault${place ? `: explain ${nameOfLine(place)}` : ""}.`,
    ];
  return place ? [`It spends its time on ${nameOfLine(place)}.`] : [];
}
