// A long chain of routes becomes several short ones, which the framework's own method joins.

import { breakAt, freshName } from "../../experiments/edits.js";
import type { ChainCall } from "../../experiments/lists.js";
import { callsOf } from "../../experiments/lists.js";
import type { Span } from "../../model/program.js";
import { inserting, replacing } from "../../source/edits.js";
import { childOf } from "../../source/tree.js";
import { chunk, unique } from "../../support/collections.js";
import type { FixContext, FixProposal } from "./fix.js";

const JOINS: ((part: string) => string)[] = [(part) => `.route("/", ${part})`, (part) => `.use(${part})`];

export function* chainInParts({ line, trigger }: FixContext): Iterable<FixProposal> {
  if (trigger?.kind !== "size" || !trigger.part.list) return;
  const { file, declaration, list } = trigger.part;
  const read = (span: Span): string => line.textOf(file, span);
  const calls = callsOf(list.node, line.code.files[file]?.text ?? "");
  // Only a run of calls that are each given a path can move without changing what the others apply to.
  const isRoute = (call: ChainCall): boolean =>
    list.items.some(({ start }) => start === call.start) && /^.\//.test(read(childOf(call, "arguments") ?? call));
  const from = calls.findIndex(isRoute);
  const length = calls.slice(from).findIndex((call) => !isRoute(call));
  const routes = from < 0 ? [] : calls.slice(from, length < 0 ? undefined : from + length);
  const start = read({ start: list.node.start, end: calls[0]?.start ?? 0 });
  if (routes.length < 4 || !start.startsWith("new ")) return;
  const [first, last] = [routes[0], routes.at(-1)] as [ChainCall, ChainCall];
  const [gap = "", newLine] = [/^\s*/.exec(read(first))?.[0], breakAt(line, file, declaration.node)];
  // Options such as a prefix belong to the whole, and must not be applied again.
  const fresh = start.replace(/\(.*\)$/s, "()");
  // Each part keeps room for about as many routes again.
  const fewest = Math.max(2, Math.ceil(routes.length / Math.max(1, trigger.deepest / 2)));
  for (const count of unique([fewest, 2 * fewest])) {
    const groups = chunk(routes, Math.ceil(routes.length / count));
    const names = groups.map((_, index) => freshName(line, file, `${declaration.name ?? "app"}Part${index + 1}`));
    const parts = groups.map(
      (group, index) => `const ${names[index]} = ${fresh}${group.map(read).join("")};${newLine}`,
    );
    for (const join of JOINS) {
      const edits = [
        inserting(file, declaration.node.start, parts.join("")),
        replacing(file, { start: first.start, end: last.end }, names.map((name) => gap + join(name)).join("")),
      ];
      yield {
        title: `the chain in ${groups.length} parts, joined by ${join("").replace(/\(.*/, "()")}`,
        edits,
        notes: [
          "It has the same routes, in the same order. See that middleware before them still applies to each part.",
        ],
      };
    }
  }
}
