// An object's properties wait until they are read. `extends infer` evaluates them at each step instead.

import type { SyntaxNode } from "../../../source/tree.js";
import { childOf, childrenOf, isLoose } from "../../../source/tree.js";
import type { Call, Recursion } from "../../causes/recursion.js";
import { type Rewrite, type RewriteAttempt, SourceEditor } from "./rewrite.js";

/** Each property of an accumulator, with a type that evaluates it. */
function propertiesOf(recursion: Recursion, { from }: Call, argument: SyntaxNode): { key: string; value: string }[] {
  const owner =
    argument.kind === "TypeLiteral" ? from : recursion.referencesOf(from).find(({ node }) => node === argument)?.to;
  if (!owner) return [];
  const object = owner === from ? argument : (childOf(owner.node, "type") ?? owner.node);
  return object.children
    .filter(({ kind }) => kind === "PropertySignature")
    .map((member) => {
      const [name, type] = [childOf(member, "name"), childOf(member, "type")] as [SyntaxNode, SyntaxNode];
      const key =
        name.kind === "Identifier" ? JSON.stringify(recursion.text(owner, name)) : recursion.text(owner, name);
      const own = isLoose(type) ? `(${recursion.text(from, type)})` : recursion.text(from, type);
      return { key, value: owner === from ? own : `${recursion.text(from, argument)}[${key}]` };
    });
}

export function forcedAccumulators(recursion: Recursion): RewriteAttempt[] {
  return recursion.lazyArguments.slice(0, 2).flatMap(({ call, argument }): RewriteAttempt[] => {
    if (call.position !== "tail")
      return [{ call, reason: "it is not in tail position, so there is no step at which to evaluate its argument" }];
    const editor = new SourceEditor(recursion, call.from);
    const parameter = childrenOf(call.to.node, "typeParameters")[
      childrenOf(call.node, "typeArguments").indexOf(argument)
    ];
    const constraint = parameter && childOf(parameter, "constraint");
    const bound = constraint && recursion.text(call.to, constraint);
    const rewrite = (tests: string[], replacement: string): Rewrite => ({
      title: "the accumulator evaluated at each step",
      file: call.from.file,
      edits: [
        {
          ...call.node,
          text: `${tests.map((test) => `${test} ? `).join("")}${editor.splice(call.node, [[argument, replacement]])}${" : never".repeat(tests.length)}`,
        },
      ],
      changed: [call.from],
    });

    const properties = propertiesOf(recursion, call, argument).map((property) => {
      const word = property.key.replace(/\W/g, "");
      return {
        ...property,
        name: editor.fresh(/^\p{L}/u.test(word) ? word.replace(/^./, (first) => first.toUpperCase()) : "Value"),
      };
    });
    const rebuilt = `{ ${properties.map(({ key, name }) => `${key.replace(/^"([A-Za-z_]\w*)"$/, "$1")}: ${name}`).join("; ")} }`;
    const taken = (isBound: boolean): Rewrite =>
      rewrite(
        properties.map(
          ({ key, value, name }) => `${value} extends infer ${name}${isBound ? ` extends ${bound}[${key}]` : ""}`,
        ),
        rebuilt,
      );
    // For any other shape, reading every property once leaves it evaluated for the next step.
    const next = editor.fresh("Next");
    const read = rewrite(
      [
        `${editor.text(argument)} extends infer ${next}${bound ? ` extends ${bound}` : ""}`,
        `${next}[keyof ${next}] extends unknown`,
      ],
      next,
    );
    return [...(properties.length > 0 ? [taken(false), ...(bound ? [taken(true)] : [])] : []), read];
  });
}
