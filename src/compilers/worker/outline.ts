import type { SyntaxNode, SyntaxOutline } from "../protocol.js";
import type { Node, OpenProgram } from "./backend.js";
import { Reach } from "./reach.js";

const ROLES = [
  ...["name", "type", "typeName", "typeParameters", "typeArguments", "modifiers", "constraint", "defaultType"],
  ...["checkType", "extendsType", "trueType", "falseType", "objectType", "indexType", "dotDotDotToken", "qualifier"],
];

function rolesOfChildren(node: Node): Map<unknown, string> {
  const fields = node as unknown as Record<string, unknown>;
  return new Map(
    ROLES.flatMap((role) => {
      const value = fields[role];
      const children = Array.isArray(value) ? Array.from(value) : [value];
      return children.map((child): [unknown, string] => [child, role]);
    }),
  );
}

/** The syntax trees of all that a probe depends on, as plain data. */
export function outlineOf(program: OpenProgram, probeFile: string): SyntaxOutline {
  const { statements } = new Reach(program, probeFile);
  const positions = new Map([...statements.keys()].map((statement, position) => [statement, position]));
  const kindNames = new Map(
    Object.entries(program.kinds)
      .filter(([name]) => !/^(?:First|Last|\d)/.test(name))
      .map(([name, kind]) => [kind, name]),
  );
  function copy(node: Node, references?: Map<Node, Node[]>, role?: string): SyntaxNode {
    const roles = rolesOfChildren(node);
    const children: SyntaxNode[] = [];
    node.forEachChild((child) => void children.push(copy(child, references, roles.get(child))));
    const refersTo = references?.get(node)?.map((target) => positions.get(target) as number);
    return { kind: kindNames.get(node.kind) ?? "", role, start: node.getStart(), end: node.end, children, refersTo };
  }

  const files: SyntaxOutline["files"] = {};
  const declarations = [...statements].map(([statement, references]) => {
    const source = statement.getSourceFile();
    const namespaces: string[] = [];
    for (let above = statement.parent; above; above = above.parent) {
      if (above.kind === program.kinds.ModuleDeclaration) namespaces.unshift(above.name?.text ?? "");
    }
    files[source.fileName] ??= {
      text: source.text,
      imports: Array.from(source.statements)
        .filter(({ kind }) => kind === program.kinds.ImportDeclaration)
        .map((declaration) => copy(declaration)),
    };
    return { file: source.fileName, name: statement.name?.text, namespaces, node: copy(statement, references) };
  });
  return { declarations, files };
}
