// Loads a classic compiler's text with a call added wherever one of its counters rises or meets its limit.
// The counters are local variables, which no API gives. Nothing on disk is changed.

import { createRequire } from "node:module";
import path from "node:path";
import type TS from "typescript-6";
import { type LoadedScript, readScript, requireCached } from "../compilers/bytecode.js";
import type { Gauges } from "../model/gauges.js";
import type { GaugeName } from "../model/limits.js";
import type { Edit } from "../support/text.js";
import type { Recorder } from "./recorder.js";

const HOOKS = "__gauges";
/** A file shorter than this only forwards to the real one. */
const SHORTEST_COMPILER = 100_000;

class Patch {
  readonly edits: Edit[] = [];
  readonly limits: Gauges = {};
  readonly #text: string;

  constructor(text: string) {
    this.#text = text;
  }

  /** Replaces the first match at or after `from`, and says whether there was one. */
  replace(pattern: RegExp, write: (...groups: string[]) => string, from = 0): number | undefined {
    const search = new RegExp(pattern, "g");
    search.lastIndex = from;
    const match = from < 0 ? null : search.exec(this.#text);
    if (!match) return undefined;
    this.edits.push({ start: match.index, end: search.lastIndex, text: write(...match) });
    return search.lastIndex;
  }

  /** The test for a limit. The recorder is asked only once it is reached, and may lift it. */
  test(gauge: GaugeName, value: string, limit = "", operator = ">=", node = "currentNode"): string {
    this.limits[gauge] = Number(limit);
    return `(${value} ${operator} ${limit} && ${HOOKS}.stops("${gauge}", ${value}, ${node}))`;
  }

  /** For a size, which is read where it is tested. */
  size(gauge: GaugeName, value: string, limit?: string, operator?: string, detail = "undefined"): string {
    return `(${HOOKS}.size("${gauge}", ${value}, currentNode, ${detail}), ${this.test(gauge, value, limit, operator)})`;
  }
}

function patchInstantiation(patch: Patch, checker: number): boolean {
  const tested = patch.replace(
    /instantiationDepth === (\d+) \|\| instantiationCount >= (\w+)/,
    (_, depth, count) =>
      `${patch.test("nesting", "instantiationDepth", depth)} || ${patch.test("instantiations", "instantiationCount", count)}`,
    checker,
  );
  const enter = `${HOOKS}.enter(type, mapper, instantiationDepth, instantiationCount, currentNode);`;
  patch.replace(
    /if \(tailCount === (\w+)\)/,
    (_, limit) =>
      `${HOOKS}.loop(root, mapper, tailCount, instantiationDepth, currentNode); if (${patch.test("tailCalls", "tailCount", limit)})`,
    checker,
  );
  return (
    patch.replace(/instantiationDepth\+\+;/, (found) => found + enter, tested ?? -1) !== undefined &&
    patch.replace(/instantiationDepth--;/, (found) => `${found}${HOOKS}.depth = instantiationDepth;`, tested) !==
      undefined
  );
}

function patchComparison(patch: Patch, text: string): void {
  const start = text.indexOf("function recursiveTypeRelatedTo(");
  const body = start < 0 ? "" : text.slice(start, start + 10_000);
  const anchors = [
    /(?:sourceDepth === \d+ \|\| targetDepth|\bdepth) === (\d+)/,
    /(?:var|let) originalHandler;/,
    /expandingFlags = saveExpandingFlags;[\s\S]*?(?=if \(result\d*\) \{)/,
  ] as const;
  const result = /(result\d*) = [^;]*structuredTypeRelatedTo\(/.exec(body)?.[1];
  if (!result || !anchors.every((anchor) => anchor.test(body))) return;
  const depth = body.includes("sourceDepth++") ? "(sourceDepth > targetDepth ? sourceDepth : targetDepth)" : "depth";
  const depths = depth === "depth" ? "depth, depth" : "sourceDepth, targetDepth";
  const node = "errorNode || currentNode";
  patch.replace(anchors[0], (_, limit) => patch.test("comparison", depth, limit, ">=", node), start);
  patch.replace(
    anchors[1],
    (found) => `${found}${HOOKS}.compare(sourceStack, targetStack, ${depths}, expandingFlags === 3, ${node});`,
    start,
  );
  patch.replace(
    anchors[2],
    (found) => `${found}if (${HOOKS}.doubted) ${HOOKS}.compared(sourceStack, ${depth}, ${result});`,
    start,
  );
  // Working out a type's variance compares it with itself, and gives up as a matter of course.
  patch.replace(
    /function getVariancesWorker\(/,
    (found) =>
      `${found}a, b, c) { ${HOOKS}.variances++; try { return workOutVariances(a, b, c); } finally { ${HOOKS}.variances--; } }\nfunction workOutVariances(`,
  );
}

function patchSizes(patch: Patch, checker: number): void {
  patch.replace(/\bsize >= (1e5|100000)\b/, (_, limit) => patch.size("unionSize", "size", limit), checker);
  patch.replace(
    /(elements\.length \+ expandedTypes\.length) >= (\w+)/,
    (_, size = "", limit) => patch.size("tupleSize", size, limit),
    checker,
  );
  patch.replace(
    /\bestimatedCount > (1e6|1000000)\b/,
    (_, limit) => patch.size("subtypeChecks", "estimatedCount", limit, ">", "len"),
    checker,
  );
}

function instrument(text: string): Patch {
  const patch = new Patch(text);
  const checker = text.indexOf("function createTypeChecker(");
  if (!patchInstantiation(patch, checker)) throw new Error("its checker has none of the counters that are known");
  patchComparison(patch, text);
  patchSizes(patch, checker);
  patch.replace(
    /resolutionResults\[i\] = false;/,
    (found) => `${found}if (i === resolutionCycleStartIndex) ${HOOKS}.circle(resolutionTargets.slice(i), currentNode);`,
    checker,
  );
  // The count starts again with each statement and expression.
  for (let from: number | undefined = checker; from !== undefined; ) {
    from = patch.replace(
      /(?<!var |let )\binstantiationCount = 0;/,
      (found) => `${found}${HOOKS}.visit(currentNode);`,
      from,
    );
  }
  return patch;
}

function compilerFile(folder: string): [file: string, text: string] {
  const file = path.join(folder, "lib", "typescript.js");
  const text = readScript(file);
  if (text.length >= SHORTEST_COMPILER) return [file, text];
  const require = createRequire(file);
  require(file);
  const real = require.cache[require.resolve(file)]?.children[0]?.filename ?? file;
  return [real, readScript(real)];
}

export function loadInstrumented(folder: string, recorder: Recorder, bytecodeFolder: string): LoadedScript {
  const [file, text] = compilerFile(folder);
  const { edits, limits } = instrument(text);
  const script = requireCached(file, bytecodeFolder, { text, edits, values: { [HOOKS]: recorder } });
  recorder.attach(script.exports as typeof TS, limits);
  return script;
}
