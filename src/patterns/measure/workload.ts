import type { Session } from "../../engine/session.js";
import type { Compiler } from "../../model/compiler.js";
import { listOf } from "../../model/options.js";
import type { Shard } from "../../model/report.js";
import { UserError } from "../../support/errors.js";
import type { LoadedPatterns } from "../load.js";
import { applyFilters, takeShard } from "../select.js";
import { loadSessionPatterns, patternsOf } from "../session-patterns.js";
import { idOf, type Variant } from "../variant.js";

/** With so many pattern files, every worker will have work. */
const MANY_PATTERNS = 4;

export interface Workload extends LoadedPatterns {
  compilers: Compiler[];
  /** What was loaded, before the filters and the shard. */
  loaded: LoadedPatterns;
  /** What the filters left, before the shard. */
  selected: Variant[];
}

/** The variants and compilers that a session's options name. */
export async function workloadOf(session: Session, shard?: Shard): Promise<Workload> {
  let compilers: Compiler[] = [];
  const loaded = await loadSessionPatterns(session, async () => {
    compilers = await session.compilers.resolve(listOf(session.options.ts));
    const pool = compilers[0] && (await session.probeWorkers.poolFor(compilers[0]));
    const isMuch = patternsOf(session).files.length >= MANY_PATTERNS && listOf(session.options.filter).length === 0;
    pool?.warmUp(isMuch ? pool.size : 1);
  });
  const { variants, problems } = await applyFilters(loaded, listOf(session.options.filter));
  return { variants: takeShard(variants, shard), problems, compilers, loaded, selected: variants };
}

/** For the commands that look at one variant. */
export async function soleVariant(session: Session, command: string): Promise<Variant> {
  const { variants, problems } = await applyFilters(await loadSessionPatterns(session), listOf(session.options.filter));
  if (problems.length > 0) throw new UserError(problems.map(({ message }) => message).join("\n"));
  // `a/naive` is a substring of `a/naive-2`, and there would be no other way to name it.
  const exact = variants.filter((variant) => listOf(session.options.filter).every((text) => text === idOf(variant)));
  const [sole, ...others] = exact.length === 1 ? exact : variants;
  if (sole && others.length === 0) return sole;
  const ids = variants.slice(0, 6).map(idOf).join(", ") + (variants.length > 6 ? ", …" : "");
  throw new UserError(`${command} needs one variant, and there are ${variants.length}: ${ids}. Choose with --filter.`);
}
