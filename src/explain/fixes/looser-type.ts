// Gives what sets the error off a plainer type. It says what is no longer checked.

import { isOwnFile, nodesOf, targetsIn } from "../../experiments/edits.js";
import { keyOf } from "../../experiments/likeness.js";
import type { Line } from "../../experiments/line.js";
import { nounOf } from "../../experiments/part.js";
import type { Item } from "../../experiments/removal.js";
import { nameOfItem } from "../../experiments/removal.js";
import { inserting, replacing } from "../../source/edits.js";
import { childOf, isKind } from "../../source/tree.js";
import type { FixContext, FixProposal } from "./fix.js";

/** The uses come by their distance from the line, and a far one seldom bears on it. */
const MOST_USES = 2;

/** Leaving a property out at one use costs less than changing its declaration. */
function* atUses(line: Line, { part, node }: Item): Iterable<FixProposal> {
  const { declaration } = part;
  const name = nameOfItem(line, { part, node });
  if (!isKind(node, "PropertySignature", "PropertyDeclaration")) return;
  const uses = [...nodesOf(line)].filter(
    ({ owner, node: use }) =>
      owner !== declaration &&
      use.role === "typeArguments" &&
      use.children.length === 1 &&
      targetsIn(line, use).includes(declaration),
  );
  const isAtTopLevel = part.list.node === (childOf(declaration.node, "type") ?? declaration.node);
  if (!keyOf(node) || !isAtTopLevel) return;
  for (const { owner, node: use } of uses.slice(0, MOST_USES)) {
    const [whole, key] = [line.textOf(owner.file, use), name.replace(/^["']|["']$/g, "")];
    const text = `Omit<${whole}, ${JSON.stringify(key)}> & { ${name}${childOf(node, "questionToken") ? "?" : ""}: unknown }`;
    yield {
      title: `${name} as unknown at this use`,
      edits: [replacing(owner.file, use, text)],
      notes: [`What ${name} holds is no longer checked there.`],
    };
  }
}

function* inPlace(line: Line, { part, node }: Item): Iterable<FixProposal> {
  const { file } = part;
  if (!isOwnFile(line, file)) return;
  const name = nameOfItem(line, { part, node });
  const type = part.kind === "members" || part.list.node.kind === "TupleType" ? node : childOf(node, "type");
  if (!type || !isKind(node, "PropertySignature", "PropertyDeclaration", "IndexSignature", type.kind)) return;
  const isArray =
    isKind(type, "ArrayType", "TypeOperator", "TypeReference") &&
    /\[\]$|^(?:Readonly)?Array</.test(line.textOf(file, type));
  for (const plain of [...(isArray ? ["unknown[]"] : []), "unknown", "object"])
    yield {
      title: `${plain} in place of ${type === node ? name : `the type of ${name}`}`,
      edits: [replacing(file, type, plain)],
      notes: [`What ${name} holds is no longer checked, and has to be narrowed where it is read.`],
    };
}

export function* looserType({ line, trigger }: FixContext): Iterable<FixProposal> {
  if (trigger?.kind === "items" || trigger?.kind === "cycle") {
    const each = trigger.items.map((item) => [...inPlace(line, item)]);
    if (each.length === 1) yield* [...atUses(line, trigger.items[0] as Item), ...each.flat()];
    const together = each.flatMap((proposals) => proposals[0] ?? []);
    if (each.length > 1 && together.length === each.length)
      yield {
        title: "unknown in their places",
        edits: together.flatMap(({ edits }) => edits),
        notes: ["What they hold is no longer checked, and has to be narrowed where it is read."],
      };
  }
  if (trigger?.kind !== "size") return;
  const { file, node, kind } = trigger.part;
  const parent = [...nodesOf(line)].find((found) => found.node === node)?.above[0];
  const notes = [`Its ${nounOf(trigger.part)} are no longer known to the type checker one by one.`];
  if (kind === "segments")
    yield {
      title: "a plain string",
      edits: [
        parent?.kind === "LiteralType" ? replacing(file, parent, "string") : inserting(file, node.end, " as string"),
      ],
      notes,
    };
  if (node.kind === "UnionType" && node.children.every((member) => /^["']/.test(line.textOf(file, member))))
    yield { title: "string in place of the union", edits: [replacing(file, node, "string")], notes };
  if (parent?.kind === "AsExpression")
    yield { title: "no `as const`", edits: [replacing(file, { start: node.end, end: parent.end }, "")], notes };
}
