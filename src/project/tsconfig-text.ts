// Edits the text of a tsconfig and touches nothing but the field itself. `setField` will not do for a patch that people
// read: it lays out the neighbouring fields anew, and removes the comments around a field along with it.

import { isDeepStrictEqual } from "node:util";
import type { Node } from "jsonc-parser";
import { createScanner, findNodeAtLocation, getNodeValue, parseTree } from "jsonc-parser";
import { isRecord } from "../support/collections.js";
import type { Edit } from "../support/text.js";
import { applyEdits } from "../support/text.js";

const endOf = ({ offset, length }: Node): number => offset + length;
const lineStartAt = (text: string, offset: number): number => text.lastIndexOf("\n", offset - 1) + 1;

function inline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inline).join(", ")}]`;
  if (!isRecord(value)) return JSON.stringify(value);
  const fields = Object.entries(value).map(([key, each]) => `${JSON.stringify(key)}: ${inline(each)}`);
  return `{ ${fields.join(", ")} }`;
}

/** The offset of the comma that follows a field, past any comments. */
function commaAfter(text: string, field: Node): number | undefined {
  const scanner = createScanner(text, true);
  scanner.setPosition(endOf(field));
  scanner.scan();
  return text[scanner.getTokenOffset()] === "," ? scanner.getTokenOffset() : undefined;
}

function removal(text: string, field: Node): Edit[] {
  const siblings = field.parent?.children ?? [];
  const previous = siblings[siblings.indexOf(field) - 1];
  const ownComma = commaAfter(text, field);
  const comma = ownComma ?? (previous && commaAfter(text, previous));
  const isCommaAttached = comma === endOf(field);
  let start = field.offset;
  let end = endOf(field) + Number(isCommaAttached);
  end += /^[ \t]*/.exec(text.slice(end))?.[0].length ?? 0;

  const lineStart = lineStartAt(text, start);
  const lineBreak = /^\r?\n/.exec(text.slice(end))?.[0];
  if (lineBreak && text.slice(lineStart, start).trim() === "") {
    start = lineStart;
    end += lineBreak.length;
  }
  const looseComma = comma === undefined || isCommaAttached ? [] : [{ start: comma, end: comma + 1, text: "" }];
  return [{ start, end, text: "" }, ...looseComma];
}

function insertion(text: string, object: Node, field: string): Edit[] {
  const insert = (offset: number, added: string): Edit => ({ start: offset, end: offset, text: added });
  const last = object.children?.at(-1);
  if (!last) return [insert(object.offset + 1, ` ${field} `)];
  const indent = text.slice(lineStartAt(text, last.offset), last.offset);
  const closingLine = lineStartAt(text, endOf(object) - 1);
  const isOneFieldPerLine = indent.trim() === "" && text.slice(closingLine, endOf(object) - 1).trim() === "";
  if (!isOneFieldPerLine) return [insert(endOf(last), `, ${field}`)];

  // It gets the last line of the object, so that a comment after the field before it stays with that field.
  const lineBreak = text.includes("\r\n") ? "\r\n" : "\n";
  if (commaAfter(text, last) !== undefined) return [insert(closingLine, `${indent}${field},${lineBreak}`)];
  return [insert(endOf(last), ","), insert(closingLine, `${indent}${field}${lineBreak}`)];
}

/** `undefined` removes the field. An object is set entry by entry, and keeps its other entries. */
export function withConfigField(text: string, field: string[], value: unknown): string {
  const root = parseTree(text, [], { allowTrailingComma: true });
  if (!root) return withConfigField(`${text}\n{}\n`, field, value);
  const node = findNodeAtLocation(root, field);
  if (value === undefined) return node?.parent ? applyEdits(text, removal(text, node.parent)) : text;
  if (node?.type === "object" && isRecord(value)) {
    let edited = text;
    for (const [key, each] of Object.entries(value)) edited = withConfigField(edited, [...field, key], each);
    return edited;
  }
  if (node) {
    if (isDeepStrictEqual(getNodeValue(node), value)) return text;
    return applyEdits(text, [{ start: node.offset, end: endOf(node), text: inline(value) }]);
  }
  const [outer, name] = [field.slice(0, -1), field.at(-1) as string];
  const object = findNodeAtLocation(root, outer);
  if (object?.type !== "object") return withConfigField(text, outer, { [name]: value });
  return applyEdits(text, insertion(text, object, `${JSON.stringify(name)}: ${inline(value)}`));
}
