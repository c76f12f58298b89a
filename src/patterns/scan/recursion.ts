// A result can hold a recursion without running it, as a type-level function does until it is applied. Such a type
// takes an input of any depth, which says nothing of its limit. An experiment tells: with the recursion taken out of
// the library, the work grows just as it did.

import type { Reference, ReferenceGraph } from "../../source/references.js";
import { childOf, contains, type Declaration, descendants, isKind } from "../../source/tree.js";
import { groupBy } from "../../support/collections.js";
import { applyEdits } from "../../support/text.js";

/** Whether one of these leads to a recursion from a place that waits for its `this` or for type arguments. */
export function mayPutOffRecursion(graph: ReferenceGraph, declarations: Declaration[]): boolean {
  const isInGenericSignature = ({ above }: Reference): boolean =>
    above.slice(0, -1).some((outer) => childOf(outer, "typeParameters") !== undefined);
  const leadsToRecursion = ({ to }: Reference): boolean =>
    [...graph.reachableFrom(to)].some((reached) => graph.isRecursive(reached));
  return declarations.some((declaration) => {
    const references = graph.referencesOf(declaration);
    const usesThis = [...descendants(declaration.node)].some(([inner]) => inner.kind === "ThisType");
    return references.some((reference) => (usesThis || isInGenericSignature(reference)) && leadsToRecursion(reference));
  });
}

/** The files that have a recursive declaration, with `never` in the place of each step of the recursion. */
export function filesWithoutRecursion(graph: ReferenceGraph): Record<string, string> {
  const steps = graph.outline.declarations
    .flatMap((declaration) => graph.referencesOf(declaration))
    .filter(({ node }) => isKind(node, "TypeReference", "ImportType"))
    .filter(({ from, to }) => graph.reachableFrom(to).has(from));
  const edited = [...groupBy(steps, ({ from }) => from.file)].map(([file, references]) => {
    const nodes = [...new Set(references.map(({ node }) => node))];
    const outermost = nodes.filter((node) => !nodes.some((other) => other !== node && contains(other, node)));
    const edits = outermost.map(({ start, end }) => ({ start, end, text: "never" }));
    return [file, applyEdits(graph.outline.files[file]?.text ?? "", edits)];
  });
  return Object.fromEntries(edited);
}
