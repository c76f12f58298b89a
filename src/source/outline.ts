import { isLibraryFile } from "../support/paths.js";
import { spanOfLine } from "../support/text.js";
import { treeCopier } from "./copy-tree.js";
import type { Node, OpenProgram } from "./open-program.js";
import { Reach } from "./reach.js";
import type { SyntaxOutline } from "./tree.js";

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
  const copy = treeCopier(program);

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
    return {
      file: source.fileName,
      name: statement.name?.text,
      namespaces,
      node: copy(statement, (name) => references.get(name)?.map((target) => positions.get(target) as number)),
    };
  });
  return { declarations, files };
}
