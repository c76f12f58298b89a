// Takes out the imports that some edits leave unused.

import type { FileEdit } from "../source/edits.js";
import { editsTo, overlaps, replacing } from "../source/edits.js";
import type { SyntaxNode } from "../source/tree.js";
import { contains, descendants, isKind } from "../source/tree.js";
import { unique } from "../support/collections.js";
import { applyEdits } from "../support/text.js";
import type { Line } from "./line.js";

/** A word after a single dot is a property. One in a comment or a string counts, so an import is kept when in doubt. */
const NAME = /(?<![\p{ID_Continue}$]|[^.]\.)[\p{ID_Continue}$]+/gu;

function namesBoundBy(declaration: SyntaxNode): SyntaxNode[] {
  return [...descendants(declaration)]
    .filter(
      ([node, [parent]]) =>
        node.role === "name" && isKind(parent, "ImportSpecifier", "ImportClause", "NamespaceImport"),
    )
    .map(([node]) => node);
}

/** An import's text without some of its names. It is empty where none is left. */
function importWithout(text: string, unused: Set<string>): string {
  const [, head = "", clause = "", tail = ""] =
    /^(import\s+(?:type\s+)?|import)(.*?)(\s*from\s*["'].*)$/s.exec(text) ?? [];
  if (clause === "") return text;
  const isKept = (binding: string): boolean => {
    const name = /([\p{ID_Continue}$]+)\s*$/u.exec(binding)?.[1];
    return name !== undefined && !unused.has(name);
  };
  const [, plain = "", open = "", named = "", close = ""] = /^([^{]*)(?:(\{\s*)(.*?)(,?\s*\}))?$/s.exec(clause) ?? [];
  const parts = plain
    .split(",")
    .filter(isKept)
    .map((binding) => binding.trim());
  const inBraces = named.split(",").filter(isKept).join(",").trimStart();
  if (inBraces) parts.push(open + inBraces + close);
  return parts.length > 0 ? head + parts.join(", ") + tail : "";
}

function inFile(line: Line, file: string, edits: FileEdit[]): FileEdit[] {
  const { text = "", imports = [] } = line.code.files[file] ?? {};
  const noImports = imports.map((declaration) => replacing(file, declaration, ""));
  const inCode = edits.filter((edit) => !noImports.some((removal) => overlaps(edit, removal)));
  const usedBefore = new Set(applyEdits(text, noImports).match(NAME));
  const usedAfter = new Set(applyEdits(text, [...noImports, ...inCode]).match(NAME));

  let result = edits;
  for (const declaration of imports) {
    const names = namesBoundBy(declaration).map((name) => line.textOf(file, name));
    const unused = new Set(names.filter((name) => usedBefore.has(name) && !usedAfter.has(name)));
    const touching = edits.filter((edit) => overlaps(edit, replacing(file, declaration, "")));
    if (unused.size === 0 || !touching.every((edit) => contains(declaration, edit))) continue;

    const { start, end } = declaration;
    const moved = touching.map((edit) => ({ ...edit, start: edit.start - start, end: edit.end - start }));
    const shorter = importWithout(applyEdits(line.textOf(file, declaration), moved), unused);
    // A whole import goes with its line break, unless another import is added right behind it.
    const isFollowed = edits.some((edit) => edit.start === end);
    const lineBreak = shorter === "" && !isFollowed ? (/^\r?\n/.exec(text.slice(end, end + 2))?.[0].length ?? 0) : 0;
    result = [
      ...result.filter((edit) => !touching.includes(edit)),
      replacing(file, { start, end: end + lineBreak }, shorter),
    ];
  }
  return result;
}

/** An import that was unused before is not the edits' business, and stays. */
export function withoutUnusedImports(line: Line, edits: FileEdit[]): FileEdit[] {
  return unique(edits.map(({ file }) => file)).flatMap((file) => inFile(line, file, editsTo(file, edits)));
}
