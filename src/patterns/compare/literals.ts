// The separators, keys and numbers that some types' source spells out. A mistake often shows only on those.

import type { Literals } from "../../model/report.js";
import type { Declaration, Kind, SyntaxOutline } from "../../source/tree.js";
import { descendants, textOf } from "../../source/tree.js";
import { unique } from "../../support/collections.js";
import { tokensOf } from "../../support/tokens.js";
import { isProbeFile } from "../probe-file.js";
import { formsTestedBy } from "./forms.js";

export type { Literals };

/** More would leave too few inputs for each. The declarations come nearest first. */
const MOST_OF_A_KIND = 12;
/** A longer string is an error message. */
const LONGEST_STRING = 16;
const TEMPLATE_KINDS: Kind[] = ["TemplateHead", "TemplateMiddle", "TemplateTail"];

export const contentOf = (quoted: string): string => tokensOf(quoted)[0]?.value ?? "";

/** The fixed text of a part of a template literal, if the node is one. */
export function templateTextOf(kind: Kind, text: string): string | undefined {
  if (!TEMPLATE_KINDS.includes(kind)) return undefined;
  return contentOf(`\`${text.slice(1, kind === "TemplateTail" ? -1 : -2)}\``);
}

/** All that some declarations spell out, in their order. */
export function allLiteralsIn(outline: SyntaxOutline, declarations: Declaration[]): Literals {
  const found: Literals = { separators: [], strings: [], numbers: [], keys: [], forms: [] };
  for (const declaration of declarations.filter(({ file }) => !isProbeFile(file))) {
    for (const [node, [parent, grandparent]] of descendants(declaration.node)) {
      const text = (): string => textOf(outline, declaration, node);
      if (node.role === "extendsType") found.forms.push(...formsTestedBy(outline, declaration, node));
      if (TEMPLATE_KINDS.includes(node.kind)) found.separators.push(templateTextOf(node.kind, text()) ?? "");
      else if (node.role === "name" && parent?.kind === "PropertySignature") found.keys.push(contentOf(text()));
      else if (parent?.kind !== "LiteralType" || grandparent?.kind === "ImportType") continue;
      else if (node.kind === "NumericLiteral") found.numbers.push(Number(text()));
      else if (/^["'`]/.test(text())) found.strings.push(contentOf(text()));
    }
  }
  return found;
}

/** The first few of each kind. */
export function firstLiterals(lists: Literals[]): Literals {
  const first = <Item>(items: Item[]): Item[] => unique(items).slice(0, MOST_OF_A_KIND);
  const texts = (kind: "separators" | "strings" | "keys"): string[] =>
    first(lists.flatMap((list) => list[kind]).filter((text) => text !== "" && text.length <= LONGEST_STRING));
  return {
    separators: texts("separators"),
    strings: texts("strings"),
    numbers: first(lists.flatMap(({ numbers }) => numbers).filter(Number.isSafeInteger)),
    keys: texts("keys"),
    forms: first(lists.flatMap(({ forms }) => forms)),
  };
}

export function literalsIn(outlines: SyntaxOutline[]): Literals {
  return firstLiterals(outlines.map((outline) => allLiteralsIn(outline, outline.declarations)));
}
