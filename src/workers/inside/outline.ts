import type { Kind, SyntaxNode, SyntaxOutline } from "../../model/syntax.js";
import { isLibraryFile } from "../../support/paths.js";
import { spanOfLine } from "../../support/text.js";
import type { Node, OpenProgram } from "./backend.js";
import { Reach } from "./reach.js";

const ROLES = [
  ...["name", "type", "typeName", "typeParameters", "typeArguments", "modifiers", "constraint", "defaultType"],
  ...["checkType", "extendsType", "trueType", "falseType", "objectType", "indexType", "dotDotDotToken", "qualifier"],
  ...["typeParameter", "nameType", "readonlyToken", "questionToken"],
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

function statementsAt(program: OpenProgram, file: string, line: number): Node[] {
  const source = isLibraryFile(file) ? undefined : program.sourceFile(file);
  if (!source) return [];
  const { start, end } = spanOfLine(source.text, line);
  const within = (node: Node): Node[] => {
    if (node.end <= start || node.getStart() > end) return [];
    if (node.kind === program.kinds.ModuleDeclaration) return node.body ? within(node.body) : [];
    return node.kind === program.kinds.ModuleBlock ? [...(node.statements ?? [])].flatMap(within) : [node];
  };
  return [...source.statements].flatMap(within);
}

/** The syntax trees of all that a probe depends on, as plain data. */
export function outlineOf(
  program: OpenProgram,
  probeFile: string,
  lines: { file: string; line: number }[],
): SyntaxOutline {
  const { statements } = new Reach(
    program,
    probeFile,
    lines.flatMap(({ file, line }) => statementsAt(program, file, line)),
  );
  const positions = new Map([...statements.keys()].map((statement, position) => [statement, position]));
  const kindNames = new Map(
    Object.entries(program.kinds)
      .filter(([name]) => !/^(?:First|Last|\d)/.test(name))
      .map(([name, kind]) => [kind, name as Kind]),
  );
  function copy(node: Node, references?: Map<Node, Node[]>, role?: string): SyntaxNode {
    const roles = rolesOfChildren(node);
    const children: SyntaxNode[] = [];
    node.forEachChild((child) => void children.push(copy(child, references, roles.get(child))));
    const refersTo = references?.get(node)?.map((target) => positions.get(target) as number);
    return {
      kind: kindNames.get(node.kind) ?? "Unknown",
      role,
      start: node.getStart(),
      end: node.end,
      children,
      refersTo,
    };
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
      isModule: Boolean(source.externalModuleIndicator),
      imports: Array.from(source.statements)
        .filter(({ kind }) => kind === program.kinds.ImportDeclaration)
        .map((declaration) => copy(declaration)),
    };
    return { file: source.fileName, name: statement.name?.text, namespaces, node: copy(statement, references) };
  });
  return { declarations, files };
}
