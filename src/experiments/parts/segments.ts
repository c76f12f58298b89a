// The segments of a string, such as the steps of a path or the words of a title.

import type { SyntaxNode } from "../../source/tree.js";
import { isKind } from "../../source/tree.js";
import { range } from "../../support/collections.js";
import type { Edit } from "../../support/text.js";
import type { Resizer, Shape, Surroundings } from "../part.js";

const SEPARATORS = ["/", ".", ", ", ",", " ", "_", "-", ":", "|"];

export function segmentsAt(node: SyntaxNode, { text, above: [parent, grandparent] }: Surroundings): Shape[] {
  // A key, a module's name or a message inside an object is rarely taken apart by a type.
  const mayBeRead =
    isKind(parent, "LiteralType", "CallExpression", "NewExpression", "VariableDeclaration", "AsExpression") &&
    !isKind(grandparent, "ImportType");
  if (!isKind(node, "StringLiteral", "NoSubstitutionTemplateLiteral") || !mayBeRead) return [];
  const content = text.slice(node.start + 1, node.end - 1);
  const countWith = (separator: string): number => content.split(separator).filter(Boolean).length;
  const separator = SEPARATORS.reduce((best, next) => (countWith(next) > countWith(best) ? next : best));
  const [size, pieces] = [countWith(separator), content.split(separator)];
  const lead = pieces[0] === "" ? separator : "";
  const segments = pieces.filter(Boolean);
  const resizer = (write: (step: number) => string): Resizer => ({
    edits(wanted) {
      const written = [...segments.slice(0, wanted), ...range(1, wanted - size).map(write)];
      return wanted === size
        ? []
        : [{ start: node.start + 1, end: node.end - 1, text: lead + written.join(separator) }];
    },
  });
  const last = segments.at(-1) ?? "";
  // Small letters only, as a digit or a capital would start a further word for a type that changes case.
  const letters = (step: number): string => [...`${step}`].map((digit) => "abcdefghij"[Number(digit)]).join("");
  const reworded = (wanted: number): Edit[] => [
    {
      start: node.start + 1,
      end: node.end - 1,
      text:
        lead +
        segments
          .slice(0, wanted)
          .map((each) => `${each}q`)
          .join(separator),
    },
  ];
  const resizers = [resizer((step) => last + letters(step)), resizer(() => last)];
  return size < 2 ? [] : [{ kind: "segments", node, size, resizers, reworded }];
}
