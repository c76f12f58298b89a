// Loads a classic compiler's text with a call added wherever one of its counters rises or meets its limit.
// The counters are local variables, which no API gives. Nothing on disk is changed.

import { createRequire } from "node:module";
import path from "node:path";
import type TS from "typescript-6";
import type { Compiler } from "../../model/compiler.js";
import type { Whereabouts } from "../../support/whereabouts.js";
import { type LoadedScript, readScript, requireCached } from "../compilers/bytecode.js";
import { patchCaches } from "./cache-hooks.js";
import type { Recorder } from "./recorder.js";
import { HOOKS, SourcePatch } from "./source-patch.js";
import { patchToStandIn } from "./stand-in.js";
import { patchSteps } from "./steps.js";

/** A file shorter than this only forwards to the real one. */
const SHORTEST_COMPILER = 100_000;
/** Nearly all work stays under these, where a call to the recorder would only cost time. */
const FEW_RELATIONS = 100;
const SHALLOW_FLOW = 20;

function patchInstantiation(patch: SourcePatch, checker: number): boolean {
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

function patchComparison(patch: SourcePatch, text: string): void {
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
    (found) =>
      `${found}${HOOKS}.compare(sourceStack, targetStack, ${depths}, expandingFlags === 3, ${node});${HOOKS}.reuse.open(id, instantiationDepth, ${depth} - 1);`,
    start,
  );
  patch.replace(
    anchors[2],
    (found) =>
      `${found}${HOOKS}.reuse.close();if (${HOOKS}.comparisons.doubted) ${HOOKS}.comparisons.end(sourceStack, ${depth}, ${result});`,
    start,
  );
  // Working out a type's variance compares it with itself, and gives up as a matter of course.
  patch.replace(
    /function getVariancesWorker\(/,
    (found) =>
      `${found}a, b, c) { return ${HOOKS}.measureVariances(a, () => workOutVariances(a, b, c)); }\nfunction workOutVariances(`,
  );
}

function patchSizes(patch: SourcePatch, checker: number): void {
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

function patchRelationCount(patch: SourcePatch): void {
  let limit = 0;
  const declared = patch.replace(
    /(?:let|var) relationCount = \(?(\w+) - relation\.size\)? >> (\d);/,
    (found, entries, shift) => {
      limit = Number(entries) >> Number(shift);
      return `${found}const relationsAtStart = relationCount;`;
    },
  );
  if (declared === undefined) return;
  patch.limits.relations = limit;
  const [used, node] = ["relationsAtStart - relationCount", "errorNode || currentNode"];
  patch.replace(
    /if \(relationCount <= 0\)/,
    () =>
      `if (${used} > ${FEW_RELATIONS}) ${HOOKS}.relate(${used}, sourceStack[0], targetStack[0], ${node});
      if (relationCount <= 0 && ${HOOKS}.stops("relations", ${used}, ${node}))`,
    declared,
  );
}

function patchFlow(patch: SourcePatch): void {
  const node = `${HOOKS}.flow(flowDepth, reference)`;
  patch.replace(
    /if \(flowDepth === (\w+)\)/,
    (_, limit) =>
      `if (flowDepth > ${SHALLOW_FLOW}) ${node}; if (${patch.test("flowDepth", "flowDepth", limit, ">=", node)})`,
  );
}

function instrument(text: string, standsInFor: string | undefined): SourcePatch {
  const patch = new SourcePatch(text);
  const checker = text.indexOf("function createTypeChecker(");
  if (!patchInstantiation(patch, checker)) throw new Error("its checker has none of the counters that are known");
  patchComparison(patch, text);
  patchSizes(patch, checker);
  patchRelationCount(patch);
  patchFlow(patch);
  patchSteps(patch);
  patchCaches(patch, text);
  if (standsInFor) patchToStandIn(patch, standsInFor);
  patch.replace(
    /resolutionResults\[i\] = false;/,
    (found) => `${found}if (i === resolutionCycleStartIndex) ${HOOKS}.circle(resolutionTargets.slice(i), currentNode);`,
    checker,
  );
  patch.replaceAll(
    /(?<!var |let )\binstantiationCount = 0;|\bcurrentNode = saveCurrentNode;/,
    (found) => `${found}${HOOKS}.visit(currentNode);`,
  );
  patch.replace(
    /\{/,
    () => `{ if (${HOOKS}.focus && ${HOOKS}.skips(node)) return;`,
    patch.startOf("checkSourceElement"),
  );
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

export function loadInstrumented(
  { folder, standsInFor }: Pick<Compiler, "folder" | "standsInFor">,
  recorder: Recorder,
  whereabouts: Whereabouts,
  bytecodeFolder: string,
): LoadedScript {
  const [file, text] = compilerFile(folder);
  const { edits, limits } = instrument(text, standsInFor);
  const script = requireCached(file, bytecodeFolder, { text, edits, values: { [HOOKS]: recorder } });
  recorder.attach(script.exports as typeof TS, limits, whereabouts);
  return script;
}
