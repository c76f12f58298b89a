// A value that holds itself, such as the schema of a tree, gets a type that holds itself: `Schema<Tree>`.

import { breakAt, freshName, importing } from "../../experiments/edits.js";
import { inserting, shifted } from "../../source/edits.js";
import type { WrittenType } from "../../source/spelling.js";
import type { SyntaxNode } from "../../source/tree.js";
import { childOf } from "../../source/tree.js";
import { hasTokens } from "../../support/tokens.js";
import type { Link } from "../triggers/trigger.js";
import type { FixContext, FixProposal } from "./fix.js";

interface Variable {
  file: string;
  statement: SyntaxNode;
  name: SyntaxNode;
  value: SyntaxNode;
}

function variableAt({ owner, node }: Link): Variable | undefined {
  const name = childOf(node, "name");
  const value = childOf(node, "initializer");
  const isInferred = node.kind === "VariableDeclaration" && !childOf(node, "type");
  return isInferred && name && value ? { file: owner.file, statement: owner.node, name, value } : undefined;
}

function nameForData({ line }: FixContext, { file, name }: Variable): string {
  const stem = line.textOf(file, name).replace(/^./, (letter) => letter.toUpperCase());
  const short = stem.replace(/(?<=.)Schema$/, "");
  return freshName(line, file, freshName(line, file, short) === short ? short : `${short}Type`);
}

/** Takes the variable for a `Base<Data>`, and asks of which data its value then is one: that is one level of `Data`. */
async function oneLevel(
  { experiments, line }: FixContext,
  { file, statement, name }: Variable,
  base: WrittenType,
  data: string,
): Promise<WrittenType | undefined> {
  const value = freshName(line, file, "asked");
  const lead = `interface ${data} { ${value}: 0 } type ${freshName(line, file, "Asked")} = `;
  const asked = `typeof ${value} extends ${base.text}<infer T> ? T : never`;
  const imports = importing(line, file, base.imports);
  const start = shifted(statement, imports).start + lead.length;
  const edits = [
    ...imports,
    inserting(file, statement.start, `${lead}${asked}; `),
    inserting(file, name.end, `: ${base.text}<${data}> = null!, ${value}`),
  ];
  const [[level] = []] = await experiments.askTypes(edits, [
    { file, start, end: start + asked.length, asks: "expansion" },
  ]);
  return level && hasTokens(level.text, data) ? level : undefined;
}

export async function* recursiveType(context: FixContext): AsyncIterable<FixProposal> {
  const { experiments, line, trigger } = context;
  for (const link of trigger?.kind === "circle" ? trigger.links : []) {
    const variable = variableAt(link);
    if (!variable) continue;
    const { file, statement, name, value } = variable;
    const data = nameForData(context, variable);
    const [bases = []] = await experiments.askTypes(link.cut, [
      { file, ...shifted(value, link.cut), asks: "generic-bases" },
    ]);
    for (const base of bases) {
      const level = await oneLevel(context, variable, base, data);
      if (!level) continue;
      const modifier = line.textOf(file, statement).startsWith("export ") ? "export " : "";
      const alias = `${modifier}type ${data} = ${level.text};${breakAt(line, file, statement)}`;
      yield {
        title: `a recursive type, and an annotation on ${line.textOf(file, name)}`,
        edits: [
          ...importing(line, file, [...base.imports, ...level.imports]),
          inserting(file, statement.start, alias),
          inserting(file, name.end, `: ${base.text}<${data}>`),
        ],
        notes: [
          `The checker gave ${data}. It no longer follows the code by itself.`,
          ...(base === bases[0] ? [] : [`The value then has only the methods of ${base.text}.`]),
        ],
      };
    }
  }
}
