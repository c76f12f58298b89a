// Small edits to a line's code, in the style of its files.

import path from "node:path";
import type { Span } from "../model/program.js";
import type { FileEdit } from "../source/edits.js";
import { inserting } from "../source/edits.js";
import type { NeededImport } from "../source/spelling.js";
import type { OwnDeclaration, SyntaxNode } from "../source/tree.js";
import { descendants } from "../source/tree.js";
import { groupBy, unique, uniqueBy } from "../support/collections.js";
import { importSpecifier, isInPackage, withoutScriptExtension } from "../support/paths.js";
import { linesOf } from "../support/text.js";
import { isAtLeast } from "../support/versions.js";
import type { Line } from "./line.js";

export function* nodesOf(line: Line): Generator<{ owner: OwnDeclaration; node: SyntaxNode; above: SyntaxNode[] }> {
  for (const owner of line.code.declarations.filter(({ file }) => isOwnFile(line, file)))
    for (const [node, above] of descendants(owner.node)) yield { owner, node, above };
}

export const isOwnFile = (line: Line, file: string): boolean => file === line.place.file || !isInPackage(file);

/** The declarations that the names in a node refer to. */
export function targetsIn({ code }: Line, node: SyntaxNode): OwnDeclaration[] {
  const positions = unique([...descendants(node)].flatMap(([{ refersTo = [] }]) => refersTo));
  return positions.flatMap((position) => code.declarations[position] ?? []);
}

/** A line break as the file writes it, and the indentation of the line that a node starts on. */
export function breakAt(line: Line, file: string, { start }: Span): string {
  const text = line.code.files[file]?.text ?? "";
  return (text.includes("\r\n") ? "\r\n" : "\n") + /^[ \t]*/.exec(linesOf(text.slice(0, start)).at(-1) ?? "")?.[0];
}

/** A name that nothing in the file uses. */
export function freshName(line: Line, file: string, wanted: string): string {
  const taken = new Set(line.code.files[file]?.text.match(/[\p{ID_Continue}$]+/gu));
  let name = wanted;
  for (let suffix = 2; taken.has(name); suffix += 1) name = wanted + suffix;
  return name;
}

/** The string that an import names, with its quotes. */
export const specifierOf = (declaration: SyntaxNode): SyntaxNode =>
  declaration.children.find(({ kind }) => kind === "StringLiteral") as SyntaxNode;

/** The specifier by which a file imports another of the user's, with an extension only where it has to have one. */
export function relativeSpecifier(line: Line, from: string, to: string): string {
  const specifier = importSpecifier(path.dirname(from), to);
  const needsExtension = /^node(?:1[6-9]|2|next)/i.test(String(line.project.compilerOptions.module));
  return needsExtension ? specifier : withoutScriptExtension(specifier);
}

/** Adds types to the file's imports of their modules, or imports them after the last. */
export function importing(line: Line, file: string, needed: NeededImport[], mayExtend = true): FileEdit[] {
  const { imports = [], statements = [] } = line.code.files[file] ?? {};
  const read = (span: Span): string => line.textOf(file, span);
  const last = imports.at(-1);
  const quote = last ? read(specifierOf(last))[0] : '"';
  const semicolon = last && !read(last).endsWith(";") ? "" : ";";
  const takesTypeModifier = isAtLeast(line.compiler.version, "4.5");
  return [
    ...groupBy(
      uniqueBy(needed, ({ name }) => name),
      ({ specifier }) => specifier,
    ),
  ].map(([specifier, alike]) => {
    const names = alike.map(({ name }) => name);
    const existing = mayExtend ? imports.find((each) => read(specifierOf(each)).slice(1, -1) === specifier) : undefined;
    const [lastName] =
      (existing ? [...descendants(existing)] : []).findLast(([{ kind }]) => kind === "ImportSpecifier") ?? [];
    if (existing && lastName) {
      const modifier = takesTypeModifier && !/^import\s+type\b/.test(read(existing)) ? "type " : "";
      return inserting(file, lastName.end, names.map((name) => `, ${modifier}${name}`).join(""));
    }
    const keyword = isAtLeast(line.compiler.version, "3.8") ? "import type" : "import";
    const text = `${keyword} { ${names.join(", ")} } from ${quote}${specifier}${quote}${semicolon}`;
    if (last) return inserting(file, last.end, breakAt(line, file, last) + text);
    const first = statements[0] ?? { start: 0, end: 0 };
    return inserting(file, first.start, text + breakAt(line, file, first));
  });
}
