// Starts where the cost is: with the user's members that have the name of a property which most of the work was for.

import { isOwnFile } from "../../experiments/edits.js";
import { partsOf } from "../../experiments/find-parts.js";
import type { Item } from "../../experiments/removal.js";
import { fewestOf, itemsOf, nameOfItem } from "../../experiments/removal.js";
import type { BusyProperty } from "../../model/readings.js";
import type { SyntaxNode } from "../../source/tree.js";
import { isKind } from "../../source/tree.js";
import { inside } from "./parts.js";
import type { Finder } from "./trigger.js";

/** Without a value's property the line means something else, which would say nothing of why it is slow. */
const isDeclaredMember = (node: SyntaxNode): boolean => isKind(node, "PropertySignature", "PropertyDeclaration");

export function amongBusyProperties(properties: BusyProperty[] = []): Finder {
  return async (experiments) => {
    const { line } = experiments;
    const members = itemsOf(partsOf(line)).filter(
      ({ part, node }) => isOwnFile(line, part.file) && isDeclaredMember(node),
    );
    for (const { name } of properties) {
      const named = members.filter((item) => nameOfItem(line, item).replace(/^["']|["']$/g, "") === name);
      const removal = await fewestOf(experiments, named);
      if (!removal) continue;
      // Something smaller in it, such as one member of a union, says more than the whole property.
      const [only, ...others] = removal.items as [Item, ...Item[]];
      const smaller = others.length === 0 ? await inside(experiments, only) : undefined;
      return smaller ?? { kind: "items", ...removal };
    }
    return undefined;
  };
}
