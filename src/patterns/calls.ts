// A probe's `type` may be a call whose arguments are types, as in `chunk(Input.Tuple, 2)`. It stands for what the call
// gives. Only a real call shows how the compiler picks an overload and infers its type arguments.

import { applyEdits, type Edit } from "../support/text.js";
import { type Token, tokensOf } from "../support/tokens.js";

/** A name, with any namespaces, before a parenthesis. Only these keywords can start a type in that way. */
const CALLEE = /^\s*(?!(?:import|new|keyof|readonly|typeof)\s*\()[\p{ID_Start}$_][\p{ID_Continue}$.]*\s*\(/u;
const OPENING = ["(", "[", "{", "<"];
const CLOSING = [")", "]", "}", ">"];

export const isCall = (type: string): boolean => CALLEE.test(type);

function nestingChange({ kind, text }: Token): number {
  if (kind === "string") return 0;
  // A template's head, middle and tail hold the braces around its placeholders.
  const opens = OPENING.includes(text) || text.endsWith("${");
  const closes = CLOSING.includes(text) || text.startsWith("}");
  return Number(opens) - Number(closes);
}

/** The tokens of each argument, in every list of arguments. */
function argumentsOf(call: string): Token[][] {
  const found: Token[][] = [];
  let nesting = 0;
  for (const token of tokensOf(call)) {
    const before = nesting;
    nesting += nestingChange(token);
    const startsArgument = (before === 0 && nesting === 1) || (before === 1 && token.text === ",");
    if (startsArgument) found.push([]);
    else if (nesting > 0) found.at(-1)?.push(token);
  }
  return found;
}

/** The call as an expression, with a value of each type. */
function withValues(call: string): string {
  const edits = argumentsOf(call).flatMap((tokens): Edit[] => {
    const [first, last] = [tokens[tokens[0]?.text === "..." ? 1 : 0], tokens.at(-1)];
    if (!first || !last) return [];
    return [
      { start: first.start, end: first.start, text: "(0 as unknown as " },
      { start: last.end, end: last.end, text: ")" },
    ];
  });
  return applyEdits(call, edits);
}

/** Declares a name for a type, or for what a call gives. The line break lets the text end in a comment. */
export function aliasText(keywords: "type" | "export type", name: string, type: string): string {
  if (!isCall(type)) return `${keywords} ${name} = ${type}\n;`;
  // The alias comes first, as trials take all from one alias to the next for one type's.
  return `${keywords} ${name} = typeof ${name}Call;\nconst ${name}Call = ${withValues(type)}\n;`;
}
