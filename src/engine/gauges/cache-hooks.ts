// Tells `Reuse` when the checker starts and ends work that it will cache, and when it looks in a cache.
import { HOOKS, type SourcePatch } from "./source-patch.js";

const REUSE = `${HOOKS}.reuse`;
const HERE = "instantiationDepth, currentNode";

/** Their work starts with `pushTypeResolution`, on their first argument. */
const RESOLVERS = ["getTypeOfSymbol", "getDeclaredTypeOfTypeAlias", "getReturnTypeOfSignature", "getTypeArguments"];

/** Each keeps its result with its first argument, `a`, where this finds it. */
const MEMOIZERS = {
  getTypeOfInstantiatedSymbol: "getSymbolLinks(a).type",
  resolveStructuredTypeMembers: "a.members",
  getTypeFromTypeReference: "getNodeLinks(a).resolvedType",
  getTypeFromIndexedAccessTypeNode: "getNodeLinks(a).resolvedType",
  getTypeFromConditionalTypeNode: "getNodeLinks(a).resolvedType",
  getTypeFromTemplateTypeNode: "getNodeLinks(a).resolvedType",
  getTypeFromUnionTypeNode: "getNodeLinks(a).resolvedType",
  getTypeFromIntersectionTypeNode: "getNodeLinks(a).resolvedType",
  getTypeFromArrayOrTupleTypeNode: "getNodeLinks(a).resolvedType",
  getTypeFromTypeOperatorNode: "getNodeLinks(a).resolvedType",
  getTypeFromImportTypeNode: "getNodeLinks(a).resolvedType",
};

/** Each keeps its results in a map of `instantiations`. */
const INSTANTIATORS = ["getConditionalTypeInstantiation", "getObjectTypeInstantiation", "getTypeAliasInstantiation"];

export function patchCaches(patch: SourcePatch, text: string): void {
  const pushed = patch.replace(
    /resolutionTargets\.push\(target\);/,
    (found) => `${found}${REUSE}.open(target, instantiationDepth, 0);`,
    patch.startOf("pushTypeResolution"),
  );
  if (pushed) patch.replace(/\{/, () => `{ ${REUSE}.close();`, patch.startOf("popTypeResolution"));
  for (const name of RESOLVERS)
    patch.replace(
      /\((\w+)[^)]*\) \{/,
      (found, key) => `${found}${REUSE}.recall(${key}, ${HERE});`,
      patch.startOf(name),
    );

  for (const [name, isCached] of Object.entries(MEMOIZERS)) {
    patch.replace(
      /\(/,
      () => `(a) {
        if (${isCached}) return ${REUSE}.recall(a, ${HERE}), ${name}Itself(a);
        ${REUSE}.open(a, instantiationDepth, 0);
        const result = ${name}Itself(a);
        return ${REUSE}.close(), result;
      }
      function ${name}Itself(`,
      patch.startOf(name),
    );
  }

  for (const name of INSTANTIATORS) {
    const lookedUp = patch.replace(
      /(\w+\.instantiations)\.get\(id\)/,
      (_, cache) => `${REUSE}.lookUp(${cache}, id, ${HERE})`,
      patch.startOf(name),
    );
    patch.replace(/(\w+\.instantiations)\.set\(id,/, (_, cache) => `${REUSE}.store(${cache}, id,`, lookedUp ?? -1);
  }

  const depth = text.includes("sourceDepth++") ? "Math.max(sourceDepth, targetDepth)" : "depth";
  for (const [name, levels] of [
    ["recursiveTypeRelatedTo", depth],
    ["isTypeRelatedTo", "0"],
  ] as const)
    patch.replace(/relation\.get\(/, () => `${REUSE}.relationIn(relation, ${levels}, ${HERE}, `, patch.startOf(name));
}
