// What svelte-check makes of a component's `<script>` tags, read from the tree that its converter has parsed.

import type { Span } from "../../model/program.js";
import { contains } from "../../source/tree.js";

/** A node at the top of svelte2tsx's tree. It lists every script there, also one that lies inside an element. */
export interface TopNode extends Span {
  type: string;
  attributes?: { name: string; value: true | { raw?: string }[] }[];
  content?: Span;
}

const TYPESCRIPT_NAMES = ["ts", "typescript", "text/ts", "text/typescript"];

function attributeOf({ attributes = [] }: TopNode, name: string): string | undefined {
  const value = attributes.find((attribute) => attribute.name === name)?.value;
  return value === true ? "" : value?.[0]?.raw;
}

const isModuleScript = (script: TopNode): boolean =>
  attributeOf(script, "module") !== undefined || attributeOf(script, "context") === "module";

/** The component's own scripts, with the instance script first. One in `<svelte:head>` is the page's. */
export function scriptsAmong(nodes: TopNode[]): TopNode[] {
  const markup = nodes.filter(({ type }) => type !== "Script");
  const scripts = nodes.filter((node) => node.type === "Script" && !markup.some((other) => contains(other, node)));
  return [...scripts.filter((script) => !isModuleScript(script)), ...scripts.filter(isModuleScript)];
}

export function isTypeScript(script: TopNode): boolean {
  return TYPESCRIPT_NAMES.includes(attributeOf(script, "lang") || attributeOf(script, "type") || "");
}

/** `// @ts-check` or `// @ts-nocheck`, if it is among the line comments that a text opens with. */
export function directiveOpening(text: string): string | undefined {
  for (const line of text.split("\n").map((each) => each.trim())) {
    if (line !== "" && !line.startsWith("//")) return undefined;
    const directive = /\/\/\s*(@ts-(?:no)?check)(?:\s|$)/.exec(line)?.[1];
    if (directive) return `// ${directive}`;
  }
  return undefined;
}
