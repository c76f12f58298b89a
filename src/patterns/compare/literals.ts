// The separators, keys and numbers that some types' source spells out. A mistake often shows only on those.

import type { Kind, SyntaxOutline } from "../../source/tree.js";
import { descendants, textOf } from "../../source/tree.js";
import { unique } from "../../support/collections.js";
import { tokensOf } from "../../support/tokens.js";
import { isProbeFile } from "../probe-file.js";

export interface Literals {
  /** The fixed parts of template literal types. */
  separators: string[];
  strings: string[];
  numbers: number[];
  keys: string[];
}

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

export function literalsIn(outlines: SyntaxOutline[]): Literals {
  const found: Literals = { separators: [], strings: [], numbers: [], keys: [] };
  for (const outline of outlines) {
    for (const declaration of outline.declarations.filter(({ file }) => !isProbeFile(file))) {
      for (const [node, [parent, grandparent]] of descendants(declaration.node)) {
        const text = (): string => textOf(outline, declaration, node);
        if (TEMPLATE_KINDS.includes(node.kind)) found.separators.push(templateTextOf(node.kind, text()) ?? "");
        else if (node.role === "name" && parent?.kind === "PropertySignature") found.keys.push(contentOf(text()));
        else if (parent?.kind !== "LiteralType" || grandparent?.kind === "ImportType") continue;
        else if (node.kind === "NumericLiteral") found.numbers.push(Number(text()));
        else if (/^["'`]/.test(text())) found.strings.push(contentOf(text()));
      }
    }
  }
  const fit = (texts: string[]): string[] =>
    unique(texts.filter((text) => text !== "" && text.length <= LONGEST_STRING)).slice(0, MOST_OF_A_KIND);
  return {
    separators: fit(found.separators),
    strings: fit(found.strings),
    numbers: unique(found.numbers.filter(Number.isSafeInteger)).slice(0, MOST_OF_A_KIND),
    keys: fit(found.keys),
  };
}
