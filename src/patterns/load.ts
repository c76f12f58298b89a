import path from "node:path";
import type { Problem } from "../model/report.js";
import { isExpression } from "../model/results.js";
import { groupBy } from "../support/collections.js";
import { messageOf, UserError } from "../support/errors.js";
import { displayPath } from "../support/paths.js";
import { compareText } from "../support/text.js";
import type { PatternFile } from "./discover.js";
import type { PatternRunner } from "./runner.js";
import type { Case, Probe, Variant } from "./variant.js";

export interface LoadedPatterns {
  variants: Variant[];
  problems: Problem[];
}

async function loadVariants(source: PatternFile, runner: PatternRunner): Promise<Variant[]> {
  const module = { file: source.module, precompiled: source.builtin };
  const { description, maxDepth, variants } = await runner.outline(module);
  // Variants that share a `probe` share its failure, so one that never returns is waited for once.
  const failures = new Map<string, unknown>();
  let asking: Promise<unknown> = Promise.resolve();

  function probe(name: string, hasOwnProbe: boolean, depth: number): Promise<Probe> {
    const key = `${depth}${hasOwnProbe ? `/${name}` : ""}`;
    const answer = asking.then(() => {
      if (failures.has(key)) throw failures.get(key);
      return runner.probe(module, name, depth);
    });
    asking = answer.then(
      () => {},
      (error: unknown) => failures.set(key, error),
    );
    return answer.catch((error: unknown) => {
      throw new UserError(`${hasOwnProbe ? `variant "${name}": ` : ""}${messageOf(error)}`);
    });
  }

  return variants.map(
    ({ name, from, import: exported, since, minDepth, cases = {}, hasOwnProbe, hasProbe }, order) => ({
      pattern: source.name,
      name,
      order,
      description,
      file: source.file,
      folder: path.dirname(source.file),
      builtin: source.builtin,
      imports: from && exported ? [{ from, name: exported, as: "Subject" }] : [],
      since,
      minDepth,
      maxDepth,
      cases,
      standsAlone: hasOwnProbe && isExpression(name),
      hasOneDepth: !hasProbe,
      // With nothing but cases, the first stands for the variant in the commands that look at one probe.
      probe: hasProbe ? (depth) => probe(name, hasOwnProbe, depth) : async () => Object.values(cases)[0] as Case,
    }),
  );
}

/** A file that cannot be loaded becomes a problem, and the others still load. */
export async function loadPatterns(sources: PatternFile[], runner: PatternRunner): Promise<LoadedPatterns> {
  const loaded: LoadedPatterns = { variants: [], problems: [] };
  const byName = [...groupBy(sources, ({ name }) => name)].sort(([a], [b]) => compareText(a, b));
  for (const [pattern, namesakes] of byName) {
    const [source, ...others] = namesakes as [PatternFile, ...PatternFile[]];
    try {
      if (others.length > 0) {
        const files = others.map(({ file }) => displayPath(file)).join(", ");
        throw new UserError(`the pattern name "${pattern}" is also that of ${files}. Rename one of the files.`);
      }
      loaded.variants.push(...(await loadVariants(source, runner)));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      loaded.problems.push({
        pattern,
        message: `${displayPath(source.file)}: ${error.message}`,
      });
    }
  }
  return loaded;
}
