// Where the type that refers to itself is a package's, the user can have the same one with interfaces for its arrays.

import path from "node:path";
import { importing, isOwnFile, nodesOf, relativeSpecifier, specifierOf, targetsIn } from "../../experiments/edits.js";
import type { Line } from "../../experiments/line.js";
import type { List } from "../../experiments/lists.js";
import { editsWithout } from "../../experiments/lists.js";
import { packageOf } from "../../project/packages.js";
import type { FileEdit } from "../../source/edits.js";
import { inserting, replacing } from "../../source/edits.js";
import type { OwnDeclaration, SyntaxNode } from "../../source/tree.js";
import { childrenOf, descendants } from "../../source/tree.js";
import { unique, uniqueBy } from "../../support/collections.js";
import { isFile } from "../../support/paths.js";
import { applyEdits } from "../../support/text.js";
import { interfacesFor } from "./array-interface.js";
import type { FixContext, FixProposal } from "./fix.js";

function copyOf(line: Line, declaration: OwnDeclaration): string[] {
  const { file, node } = declaration;
  const interfaces = interfacesFor(line, declaration);
  const start = childrenOf(node, "modifiers").at(-1)?.end ?? node.start;
  const edits = interfaces.flatMap(({ name, uses }) =>
    uses.map((use) => ({ start: use.start - start, end: use.end - start, text: name })),
  );
  const text = applyEdits(line.textOf(file, { start, end: node.end }), edits).trim();
  return [`export ${text}`, ...interfaces.map(({ name, base }) => `export interface ${name} extends ${base} {}`)];
}

/** Points a file's uses of some declarations at the module that has their copies. */
function redirect(line: Line, file: string, copied: OwnDeclaration[], module: string): FileEdit[] {
  const { imports = [], text = "" } = line.code.files[file] ?? {};
  const names = copied.flatMap(({ name }) => name ?? []);
  const uses = [...nodesOf(line)].filter(
    ({ owner, node }) =>
      owner.file === file && node.refersTo?.some((at) => copied.includes(line.code.declarations[at] as OwnDeclaration)),
  );
  const qualified = uniqueBy(
    uses.filter(({ node }) => node.kind === "QualifiedName"),
    ({ node }) => `${node.start}`,
  );
  const needed = qualified.map(({ node }) => line.textOf(file, node.children.at(-1) as SyntaxNode));
  const edits = qualified.map(({ node }, at) => replacing(file, node, needed[at] as string));
  const specifier = relativeSpecifier(line, file, module);
  for (const declaration of uses.length > qualified.length ? imports : []) {
    const [bindings] = [...descendants(declaration)].find(([{ kind }]) => kind === "NamedImports") ?? [];
    const nameOf = (binding: SyntaxNode): string => line.textOf(file, binding.children[0] as SyntaxNode);
    const moved =
      bindings?.children.filter((binding) => binding.children.length === 1 && names.includes(nameOf(binding))) ?? [];
    if (!bindings || moved.length === 0) continue;
    const { start, end } = specifierOf(declaration);
    if (moved.length === bindings.children.length)
      edits.push(replacing(file, { start: start + 1, end: end - 1 }, specifier));
    else {
      const list: List = { kind: "members", node: bindings, items: bindings.children, separator: "," };
      edits.push(...editsWithout(list, moved, text).map((edit) => ({ ...edit, file })));
      needed.push(...moved.map(nameOf));
    }
  }
  return [
    ...edits,
    ...importing(
      line,
      file,
      needed.map((name) => ({ name, specifier })),
    ),
  ];
}

export function* ownType({ line, trigger }: FixContext): Iterable<FixProposal> {
  const cycle = trigger?.kind === "cycle" ? (trigger.items[0]?.cycle ?? []) : [];
  if (cycle.length === 0 || cycle.some(({ file }) => isOwnFile(line, file))) return;
  const reached = new Set(cycle);
  for (const declaration of reached) for (const target of targetsIn(line, declaration.node)) reached.add(target);
  const copied = line.code.declarations.filter((declaration) => reached.has(declaration));
  const users = line.code.declarations.filter(
    ({ file, node }) => isOwnFile(line, file) && targetsIn(line, node).some((target) => reached.has(target)),
  );
  const [{ name = "", file: source }] = copied as [OwnDeclaration];
  const module = `${path.posix.dirname(users.at(-1)?.file ?? line.place.file)}/${name.replace(/(?<=[a-z])(?=[A-Z])/g, "-").toLowerCase()}.ts`;
  if (isFile(module) || copied.every((declaration) => interfacesFor(line, declaration).length === 0)) return;
  yield {
    title: `a ${name} of your own, with interfaces for its arrays, in place of that of ${packageOf(source)?.name}`,
    edits: [
      ...unique(users.map(({ file }) => file)).flatMap((file) => redirect(line, file, copied, module)),
      inserting(module, 0, `${copied.flatMap((declaration) => copyOf(line, declaration)).join("\n")}\n`),
    ],
    notes: ["It allows the same values."],
  };
}
