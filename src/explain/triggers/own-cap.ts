// Finds the line that sets a type's own cap, by lowering each likely number in memory and seeing the limit follow.

import type { FileTexts } from "../../check/state.js";
import { soleProber } from "../../patterns/measure/probers.js";
import type { Variant } from "../../patterns/variant.js";
import type { Declaration, SyntaxNode } from "../../source/tree.js";
import { descendants, isKind } from "../../source/tree.js";
import { applyEdits } from "../../support/text.js";
import type { Status } from "../causes/evidence.js";
import type { Recursion } from "../causes/recursion.js";
import { type ProbeProject, withPatch } from "../subjects/probe-project.js";
import type { Trigger } from "./trigger.js";

interface Cap {
  declaration: Declaration;
  node: SyntaxNode;
}

/** The numbers nearest to the depth come first, and each takes two probes. */
const MOST_TRIALS = 12;
/** A level of the input may take one step of a counter or several, and the counting may start anywhere near 0. */
const NEAR = 3;

function suspectsIn(recursion: Recursion, depth: number, probeFile: string): (Cap & { lowered: string })[] {
  const found = recursion.outline.declarations
    .filter(({ file }) => file !== probeFile)
    .flatMap((declaration) =>
      [...descendants(declaration.node)].flatMap(([node, [parent, grandparent]]) => {
        const text = recursion.text(declaration, node);
        // An entry of a lookup table is no setting.
        if (
          node.kind === "NumericLiteral" &&
          parent?.kind === "LiteralType" &&
          !isKind(grandparent, "TupleType", "UnionType")
        ) {
          return { declaration, node, size: Number(text), lowered: `${Number(text) - 1}`, penalty: 0 };
        }
        if (node.kind !== "TupleType" || node.children.length < 3) return [];
        const lowered = `${text.slice(0, (node.children.at(-2) as SyntaxNode).end - node.start)}]`;
        return { declaration, node, size: node.children.length, lowered, penalty: NEAR };
      }),
    );
  const distance = ({ size }: { size: number }): number =>
    Math.min(...[1, 2, 0.5].map((steps, rank) => Math.abs(size - depth * steps) + rank));
  return found
    .filter((suspect) => suspect.size > 1 && distance(suspect) <= NEAR)
    .sort((a, b) => distance(a) + a.penalty - distance(b) - b.penalty)
    .slice(0, MOST_TRIALS);
}

export async function findOwnCap(
  probeProject: ProbeProject,
  variant: Variant,
  recursion: Recursion,
  { depth = 0, levelsOff }: Status,
): Promise<Trigger | undefined> {
  const { session, compiler } = probeProject;
  async function behaviourAt(at: number, patch: FileTexts): Promise<string | undefined> {
    if (levelsOff) return probeProject.digestOf(await variant.probe(at), at, patch);
    const { prober, worker } = await soleProber(session, withPatch(variant, patch), compiler);
    const first = await prober.prepare(worker);
    return (at === 1 ? first : await prober.probe(worker, at)).outcome;
  }
  if (depth < 2) return undefined;
  // A lower cap changes the last depths that worked, and leaves the first alone.
  const [early, late] = [1, levelsOff ? depth + 1 : depth];
  const [atFirst, atLast] = [await behaviourAt(early, {}), await behaviourAt(late, {})];
  for (const { declaration, node, lowered } of suspectsIn(recursion, depth, probeProject.probeFile)) {
    const { file } = declaration;
    const patch = { [file]: applyEdits(recursion.outline.files[file]?.text ?? "", [{ ...node, text: lowered }]) };
    if ((await behaviourAt(late, patch)) !== atLast && (await behaviourAt(early, patch)) === atFirst)
      return { kind: "cap", declaration, node, edits: [] };
  }
  return undefined;
}
