import type { Session } from "../../engine/session.js";
import { listOf } from "../../model/options.js";
import type { Workload } from "../measure/workload.js";
import { createFilter } from "../select.js";
import { idOf } from "../variant.js";

/** Tells the ids that no longer exist from those that a filter left out or whose file failed to load. */
export async function goneTest(session: Session, { loaded }: Workload): Promise<(id: string) => boolean> {
  const isSelected = await createFilter(listOf(session.options.filter));
  const ids = new Set(loaded.variants.map(idOf));
  return (id) => isSelected(id) && !ids.has(id) && !loaded.problems.some(({ pattern }) => id.startsWith(`${pattern}/`));
}
