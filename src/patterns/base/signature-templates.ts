// Uses of an export in which every argument is generated, each from what its parameter's constraint allows.

import type { Span } from "../../model/program.js";
import type { ReferenceGraph } from "../../source/references.js";
import type { Declaration, SyntaxNode } from "../../source/tree.js";
import { childOf, childrenOf, contains, descendants, textOf } from "../../source/tree.js";
import { range, unique } from "../../support/collections.js";
import { formsOf } from "../compare/forms.js";
import type { Hole, Template } from "../compare/template.js";
import { writeValue } from "../compare/values.js";
import type { GenericExport } from "../scan/library.js";
import type { Parameter } from "../scan/signatures.js";

/** What an accumulator starts from. */
const EMPTY = /^(?:(?:readonly )?\[\]|""|''|never|unknown|0|\{\}|false)$/;

function formsOfConstraint({ outline }: ReferenceGraph, constraint: (Span & { file: string }) | undefined): string[] {
  const owner =
    constraint && outline.declarations.find(({ file, node }) => file === constraint.file && contains(node, constraint));
  if (!owner) return ["«unknown»"];
  const [node] = [...descendants(owner.node)].find(([each]) => contains(constraint, each)) ?? [];
  return formsOf(outline, owner, node);
}

function holeFor(graph: ReferenceGraph, { constraint, only, choices }: Parameter, position: number): Hole {
  const callbacks = choices.filter((choice) => choice.includes("=>"));
  const forms = only ?? unique([...formsOfConstraint(graph, constraint), ...callbacks]);
  return { kind: "unknown", name: String(position), forms: forms.length > 0 ? forms : ["never"] };
}

/**
 * Whether an optional parameter is the type's own working state, such as an accumulator or a copy of its input.
 * Callers leave those out, so a rewrite is free to use them in another way.
 */
function isInternal(graph: ReferenceGraph, declaration: Declaration, position: number): boolean {
  const text = (owner: Declaration, node: SyntaxNode | undefined): string =>
    node ? textOf(graph.outline, owner, node) : "";
  const parameters = childrenOf(declaration.node, "typeParameters");
  const names = parameters.map((parameter) => text(declaration, childOf(parameter, "name")));
  const fallback = childOf(parameters[position] as SyntaxNode, "defaultType");
  const usesOthers = [...descendants(fallback as SyntaxNode)].some(
    ([node]) => node.role === "typeName" && names.includes(text(declaration, node)),
  );
  if (usesOthers || names[position]?.startsWith("_")) return true;
  const recursiveUses = [declaration, ...graph.reachableFrom(declaration)]
    .flatMap((from) => graph.referencesOf(from))
    .filter(({ to }) => to === declaration);
  const isChangedOnTheWay = recursiveUses.some(({ from, node }) => {
    const argument = childrenOf(node, "typeArguments")[position];
    return argument && text(from, argument) !== names[position];
  });
  return isChangedOnTheWay && EMPTY.test(text(declaration, fallback));
}

/** For each signature, one with its required arguments, and one for each further argument that callers may give. */
export function signatureTemplates(graph: ReferenceGraph, { signatures, declarations }: GenericExport): Template[] {
  return signatures.flatMap(({ parameters, isCall, write }) => {
    const required = Math.max(1, parameters.filter(({ isOptional }) => !isOptional).length);
    const firstInternal = parameters.findIndex(
      (_, position) => position >= required && !isCall && isInternal(graph, declarations[0] as Declaration, position),
    );
    const holes = parameters.map((parameter, position) => holeFor(graph, parameter, position));
    return range(required, firstInternal < 0 ? parameters.length : firstInternal).map(
      (count): Template => ({
        holes: holes.slice(0, count),
        strings: [],
        write: (values) => write(values.map(writeValue)),
      }),
    );
  });
}
