// Small mechanical changes to the declaration of a type.
import { childOf, descendants } from "../dist/source/tree.js";
import { uniqueBy } from "../dist/support/collections.js";

const OTHER_KEYWORD = { string: "number", number: "string", never: "unknown", true: "false", false: "true" };

function otherLiteral(text) {
  if (/^\d+$/.test(text)) return String(Number(text) + 1);
  return /^["']/.test(text) ? `${text[0]}x${text.slice(1)}` : OTHER_KEYWORD[text];
}

/** Each has a `kind`, and the `edits` that make it. `source` is the text of the declaration's file. */
export function mutantsOf(declaration, source) {
  const textOf = ({ start, end }) => source.slice(start, end);
  const replace = ({ start, end }, text) => ({ start, end, text });
  const swap = (a, b) => [replace(a, textOf(b)), replace(b, textOf(a))];
  const mutants = [];
  const add = (kind, ...edits) => mutants.push({ kind, edits });

  for (const [node, above] of descendants(childOf(declaration.node, "type"))) {
    const { kind, role, children } = node;
    if (node.isInComment || above.some((outer) => outer.role === "jsDoc")) continue;
    if (kind === "ConditionalType") {
      const [whenTrue, whenFalse] = [childOf(node, "trueType"), childOf(node, "falseType")];
      add("swap branches", ...swap(whenTrue, whenFalse));
      add("drop a guard", replace(node, textOf(whenFalse)));
    } else if (kind === "TypeOperator" && textOf(node).startsWith("readonly")) {
      add("drop a modifier", replace(node, textOf(children[0])));
    } else if (kind === "OptionalType") {
      add("drop a modifier", replace(node, textOf(children[0])));
    } else if (role === "questionToken" || role === "readonlyToken") {
      const [whole] = /^[+-]?\s*(?:\?|readonly)/.exec(source.slice(node.start)) ?? [""];
      add("drop a modifier", replace({ start: node.start, end: node.start + whole.length }, ""));
    } else if (kind === "TupleType" && children.length > 1 && children.some((each) => each.kind === "RestType")) {
      add("reorder a spread", ...swap(children[0], children.at(-1)));
    } else if (kind === "TemplateLiteralType" && children.length > 2) {
      add("reorder a template", ...swap(children[1].children[0], children.at(-1).children[0]));
    } else if (kind === "LiteralType" || (kind.endsWith("Keyword") && role !== "modifiers")) {
      const other = otherLiteral(textOf(node));
      if (other) add("change a literal", replace(node, other));
    }
  }
  // `true` is both a literal type and the keyword inside it.
  return uniqueBy(mutants, ({ edits }) => JSON.stringify(edits));
}
