import path from "node:path";
import type { Compiler } from "../compilers/installed.js";
import { measureOne } from "../measure/measure-one.js";
import type { Session } from "../measure/session.js";
import { limitText, outcomeLabel } from "../model/outcomes.js";
import type { Result } from "../model/report.js";
import { probeSource, RESULT_EXPORT } from "../patterns/probe-source.js";
import type { Import, Variant } from "../patterns/variant.js";
import { range } from "../support/collections.js";
import { importSpecifier, toPosix } from "../support/paths.js";
import { NotRewritable } from "./accumulator.js";

export interface Candidate {
  /** Where the module would be saved. */
  file: string;
  code: string;
  exportName: string;
}

function variantOf(original: Variant, { file, code, exportName }: Candidate): Variant {
  const imports: Import[] = [{ from: importSpecifier(original.folder, file), name: exportName, as: "Subject" }];
  return {
    ...original,
    name: `${original.name} (rewritten)`,
    imports,
    probe: async (depth) => ({ ...(await original.probe(depth)), virtualFiles: { [toPosix(file)]: code } }),
  };
}

/** The rewrite's probe, with the original's result, from a module of its own, as its `equals`. */
function comparedWith(original: Variant, rewritten: Variant): Variant {
  const file = path.join(original.folder, "recurse-bench-original.ts");
  return {
    ...rewritten,
    async probe(depth) {
      const probe = await rewritten.probe(depth);
      if (probe.type === undefined)
        throw new NotRewritable("the probe has no `type`, so there is no result to compare");
      const { text } = probeSource({ ...probe, equals: undefined }, { depth, imports: original.imports });
      const equals = `import(${JSON.stringify(importSpecifier(original.folder, file))}).${RESULT_EXPORT}`;
      return { ...probe, equals, virtualFiles: { ...probe.virtualFiles, [toPosix(file)]: text } };
    },
  };
}

/** Gives the rewrite's own result, or throws `NotRewritable` with the way in which the proof failed. */
export async function prove(
  session: Session,
  compiler: Compiler,
  original: Variant,
  { deepest }: Result,
  candidate: Candidate,
): Promise<Result> {
  const rewritten = variantOf(original, candidate);
  const { prober, lane } = await session.soleProber(comparedWith(original, rewritten), compiler);
  for (const depth of range(1, deepest)) {
    const { verdict } = await (depth === 1 ? prober.prepare(lane) : prober.probe(lane, depth));
    session.options.signal?.throwIfAborted();
    if (!verdict) continue;
    const how =
      verdict.outcome === "wrong-result"
        ? "gives another result than the original"
        : `ends in "${outcomeLabel(verdict.outcome)}"`;
    throw new NotRewritable(`the one that was tried failed its proof: at depth ${depth} it ${how}`);
  }
  const result = await measureOne(session, rewritten, compiler);
  const limit = limitText(result.deepest, result.failure?.outcome);
  if (result.failure?.outcome === "wrong-result" || result.failure?.outcome === "error") {
    throw new NotRewritable(`the one that was tried failed its proof (${limit})`);
  }
  if (result.deepest <= deepest) throw new NotRewritable(`the one that was tried goes no deeper (${limit})`);
  return result;
}
