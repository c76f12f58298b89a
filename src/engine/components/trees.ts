// Cuts a tree of generated code down to what the user wrote, with spans in their text.

import type { Span } from "../../model/program.js";
import type { OwnDeclaration, SyntaxNode } from "../../source/tree.js";
import { contains, descendants } from "../../source/tree.js";
import type { Component } from "./component.js";
import { sourceOffsetIn } from "./framework.js";

/** Whether all of the user's characters are there, in order. The converter may have put others between them. */
function isSpelledOut(written: string, generated: string): boolean {
  let at = 0;
  for (const character of written.replace(/[\s;]/g, "")) {
    at = generated.indexOf(character, at) + 1;
    if (at === 0) return false;
  }
  return true;
}

/** Without what a converter puts at either end: the wrapping of an expression's first name, or a semicolon. */
function trimmed({ pieces, text }: Component, node: SyntaxNode): Span {
  const [first] = node.children;
  const isWrapped = first?.start === node.start && node.children.length > 1;
  const piece = isWrapped
    ? pieces.find(({ generated }) => contains(first, generated) && generated.start < generated.end)
    : undefined;
  const isMapped = pieces.some(({ generated }) => generated.start <= node.start && node.start < generated.end);
  return {
    start: piece && !isMapped ? piece.generated.start : node.start,
    end: text[node.end - 1] === ";" ? node.end - 1 : node.end,
  };
}

function ownSpan(component: Component, node: SyntaxNode): Span | undefined {
  const generated = component.text.slice(node.start, node.end);
  const span = component.sourceSpan(node) ?? component.sourceSpan(trimmed(component, node));
  if (!span) return undefined;
  const written = component.source.slice(span.start, span.end);
  if (written === generated) return span;
  return node.children.length > 0 && isSpelledOut(written, generated) ? span : undefined;
}

/** The node, if the user wrote it, or else those under it that they did. */
export function ownNodes(component: Component, node: SyntaxNode): SyntaxNode[] {
  const children = node.children.flatMap((child) => ownNodes(component, child));
  const span = ownSpan(component, node);
  if (span) return [{ ...node, ...span, children: children.filter((child) => contains(span, child)) }];
  // A name that was wrapped takes the wrapping's place.
  return children.map((child) => ({ ...child, role: children.length === 1 ? node.role : undefined }));
}

/** The pieces of a generated statement, without the elements that it holds and without an element's closing tag. */
function headPieces(component: Component, node: SyntaxNode, line: Span): Span[] {
  const blocks = [...descendants(node)].flatMap(([inner]) => (inner.kind === "Block" ? inner : []));
  return component.pieces
    .filter(({ generated }) => generated.start < node.end && node.start < generated.end)
    .filter(({ generated, source }) => contains(line, source) || !blocks.some((block) => contains(block, generated)))
    .map((piece) => ({
      start: sourceOffsetIn(piece, Math.max(node.start, piece.generated.start)),
      end: sourceOffsetIn(piece, Math.min(node.end, piece.generated.end)),
    }))
    .filter(({ start, end }) => /\S/.test(component.source.slice(start, end)))
    .filter(({ start }) => !component.source.endsWith("</", start));
}

const holding = (span: Span, children: SyntaxNode[]): SyntaxNode => ({
  kind: "Unknown",
  start: span.start,
  end: span.end,
  children: children.filter((child) => contains(span, child)),
});

export const NO_NODE: SyntaxNode = holding({ start: 0, end: 0 }, []);

/** It keeps its position among the declarations, even where nothing is left of it. `line` is the one asked about. */
export function ownDeclaration(component: Component, declaration: OwnDeclaration, line: Span): OwnDeclaration {
  const { file } = component;
  const { node, distance } = declaration;
  const nodes = ownNodes(component, node);
  if (ownSpan(component, node)) return { ...declaration, file, node: nodes[0] as SyntaxNode };

  const pieces = headPieces(component, node, distance === 0 ? line : NO_NODE);
  if (distance === 0 && pieces.length > 0) {
    const span = {
      start: Math.min(...pieces.map(({ start }) => start)),
      end: Math.max(...pieces.map(({ end }) => end)),
    };
    return { file, distance, node: holding(span, nodes) };
  }
  // What the converter has lifted out, such as the type of the props.
  const [largest] = nodes
    .filter(({ children }) => children.length > 0)
    .filter(({ start }) => pieces.some((piece) => piece.start <= start && start < piece.end))
    .sort((a, b) => b.end - b.start - (a.end - a.start));
  return { file, distance: Math.max(1, distance), node: largest ? holding(largest, [largest]) : NO_NODE };
}
