// A long chain of calls becomes several short ones, joined by a method of its class that takes another of that class.

import { breakAt, freshName } from "../../experiments/edits.js";
import type { ChainCall, List } from "../../experiments/lists.js";
import { callsOf } from "../../experiments/lists.js";
import type { Span } from "../../model/program.js";
import { inserting, replacing } from "../../source/edits.js";
import { childOf } from "../../source/tree.js";
import { chunk, unique } from "../../support/collections.js";
import type { FixContext, FixProposal } from "./fix.js";

/** Two parts of two calls each. */
const FEWEST_CALLS = 4;

/** The first run of the list's calls that each add something under a name. Any other call may apply to those after it. */
function movableCalls(calls: ChainCall[], list: List): ChainCall[] {
  const isMovable = (call: ChainCall): boolean =>
    list.items.some(({ start }) => start === call.start) && childOf(call, "arguments")?.kind === "StringLiteral";
  const from = calls.findIndex(isMovable);
  if (from < 0) return [];
  const length = calls.slice(from).findIndex((call) => !isMovable(call));
  return calls.slice(from, length < 0 ? undefined : from + length);
}

/** The literal for a prefix that adds nothing: the punctuation that all of the names start with, if they do. */
function emptyPrefix(literals: string[]): string {
  const [quote = '"'] = literals[0] ?? "";
  const leads = unique(literals.map((literal) => /^.([^\w"']?)/.exec(literal)?.[1] ?? ""));
  return quote + (leads.length === 1 ? leads[0] : "") + quote;
}

export async function* chainInParts({ line, trigger, experiments }: FixContext): AsyncIterable<FixProposal> {
  if (trigger?.kind !== "size" || !trigger.part.list) return;
  const { file, declaration, list } = trigger.part;
  const read = (span: Span): string => line.textOf(file, span);
  const calls = callsOf(list.node, line.code.files[file]?.text ?? "");
  const moved = movableCalls(calls, list);
  const creation = { start: list.node.start, end: calls[0]?.start ?? 0 };
  if (moved.length < FEWEST_CALLS || !read(creation).startsWith("new ")) return;

  const [joins = []] = await experiments.askTypes([], [{ file, ...creation, asks: "joining-methods" }]);
  const prefix = emptyPrefix(moved.map((call) => read(childOf(call, "arguments") ?? call)));
  const [first, last] = [moved[0], moved.at(-1)] as [ChainCall, ChainCall];
  const gap = /^\s*/.exec(read(first))?.[0] ?? "";
  const newLine = breakAt(line, file, declaration.node);
  // Options such as a prefix belong to the whole, and must not be applied again.
  const fresh = read(creation).replace(/\(.*\)$/s, "()");
  // Each part keeps room for about as many calls again.
  const fewest = Math.max(2, Math.ceil(moved.length / Math.max(1, trigger.deepest / 2)));
  for (const count of [fewest, 2 * fewest]) {
    const groups = chunk(moved, Math.ceil(moved.length / count));
    const names = groups.map((_, index) => freshName(line, file, `${declaration.name ?? "chain"}Part${index + 1}`));
    const parts = groups.map(
      (group, index) => `const ${names[index]} = ${fresh}${group.map(read).join("")};${newLine}`,
    );
    for (const { text: join } of joins) {
      const [method, parameters] = join.split("(") as [string, string];
      const lead = parameters.startsWith("string") ? `${prefix}, ` : "";
      const joined = names.map((name) => `${gap}.${method}(${lead}${name})`).join("");
      yield {
        title: `the chain in ${groups.length} parts, joined by .${method}()`,
        edits: [
          inserting(file, declaration.node.start, parts.join("")),
          replacing(file, { start: first.start, end: last.end }, joined),
        ],
        notes: [
          `It has the same calls, in the same order. Only the types were checked, so see that .${method}() joins the parts as you mean, and that earlier calls still apply to each.`,
        ],
      };
    }
  }
}
