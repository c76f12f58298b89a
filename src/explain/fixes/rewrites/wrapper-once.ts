// A type that tidies its result at every level, as in `Simplify<A & Rest<T>>`, can often do so once, at the top.
// The alias keeps its body and calls a copy without the wrapper, which an accumulator can then flatten.

import type { SyntaxNode } from "../../../source/tree.js";
import { childOf, childrenOf, contains } from "../../../source/tree.js";
import { uniqueBy } from "../../../support/collections.js";
import type { Call, Recursion } from "../../causes/recursion.js";
import { type RewriteAttempt, SourceEditor } from "./rewrite.js";

/** The reference that takes the call in an argument, and is the whole of a branch. */
function wrapperOf({ node, above }: Call): { wrapper: SyntaxNode; argument: SyntaxNode } | undefined {
  const chain = [node, ...above];
  const at = chain.findIndex(({ role }) => role === "typeArguments");
  const [argument, wrapper] = [chain[at], chain[at + 1]];
  const isBranch = wrapper?.role === "trueType" || wrapper?.role === "falseType";
  return argument && wrapper && isBranch ? { wrapper, argument } : undefined;
}

export function wrappersOnce(recursion: Recursion, open: Call[]): RewriteAttempt[] {
  const wrapped = open.filter((call) => call.to === call.from && wrapperOf(call));
  return uniqueBy(wrapped, ({ from }) => `${from.file} ${from.name}`).map((call): RewriteAttempt => {
    const { from } = call;
    const editor = new SourceEditor(recursion, from);
    const shapeOf = ({ wrapper, argument }: { wrapper: SyntaxNode; argument: SyntaxNode }): string =>
      editor.splice(wrapper, [[argument, ""]]);
    const shape = shapeOf(wrapperOf(call) as NonNullable<ReturnType<typeof wrapperOf>>);
    const calls = recursion.callsIn(from).filter(({ to }) => to === from);
    const wrappers = uniqueBy(
      calls.flatMap((each) => wrapperOf(each) ?? []).filter((found) => shapeOf(found) === shape),
      ({ wrapper }) => `${wrapper.start}`,
    );
    const isWrapped = ({ node }: Call): boolean => wrappers.some(({ wrapper }) => contains(wrapper, node));

    const name = editor.fresh(`${from.name}Raw`);
    const renamed = (some: Call[]): [SyntaxNode, string][] => some.map((each) => [each.name, name]);
    const body = editor.splice(childOf(from.node, "type") as SyntaxNode, [
      ...renamed(calls.filter((each) => !isWrapped(each))),
      ...wrappers.map(({ wrapper, argument }): [SyntaxNode, string] => [
        wrapper,
        editor.splice(argument, renamed(calls.filter(({ node }) => contains(argument, node)))),
      ]),
    ]);
    const parameters = childrenOf(from.node, "typeParameters").map(editor.text).join(", ");
    const edits = [
      ...calls.filter(isWrapped).map((each) => ({ start: each.name.start, end: each.name.end, text: name })),
      editor.append(`${name}<${parameters}> = ${body}`),
    ];
    return {
      title: `${editor.text(wrapperOf(call)?.wrapper.children[0] as SyntaxNode)} applied once`,
      file: from.file,
      edits,
      changed: [from],
      prepares: name,
    };
  });
}
