// Starts where the cost is: with the user's members that have the name of a property which most of the work was for.

import { isOwnFile } from "../../experiments/edits.js";
import { partsOf } from "../../experiments/find-parts.js";
import type { Line } from "../../experiments/line.js";
import type { Item } from "../../experiments/removal.js";
import { fewestOf, itemsOf, nameOfItem } from "../../experiments/removal.js";
import type { BusyProperty } from "../../model/readings.js";
import type { SyntaxNode } from "../../source/tree.js";
import { contains, isKind } from "../../source/tree.js";
import { inside } from "./parts.js";
import type { Finder } from "./trigger.js";

function ownItemsNamed(line: Line, name: string, ...kinds: SyntaxNode["kind"][]): Item[] {
  const isNamed = (item: Item): boolean => nameOfItem(line, item).replace(/^["']|["']$/g, "") === name;
  return itemsOf(partsOf(line)).filter(
    (item) => isOwnFile(line, item.part.file) && isKind(item.node, ...kinds) && isNamed(item),
  );
}

export function amongBusyProperties(properties: BusyProperty[] = []): Finder {
  return async (experiments) => {
    for (const { name } of properties) {
      const members = ownItemsNamed(experiments.line, name, "PropertySignature", "PropertyDeclaration");
      const removal = await fewestOf(experiments, members);
      if (!removal) continue;
      // Something smaller in it, such as one member of a union, says more than the whole property.
      const [only, ...others] = removal.items as [Item, ...Item[]];
      const smaller = others.length === 0 ? await inside(experiments, only) : undefined;
      return smaller ?? { kind: "items", ...removal };
    }
    return undefined;
  };
}

/** A value's property says less than a type's. So it is only for a line on which a search of every part would not end. */
export function amongBusyValues(properties: BusyProperty[] = []): Finder {
  return async (experiments) => {
    const { line } = experiments;
    if (!experiments.areSlow) return undefined;
    const isInStatement = ({ part, node }: Item): boolean => part.file === line.place.file && contains(line.span, node);
    for (const { name } of properties) {
      const given = ownItemsNamed(line, name, "PropertyAssignment", "ShorthandPropertyAssignment");
      const removal = await fewestOf(experiments, given.filter(isInStatement));
      if (removal) return { kind: "items", ...removal };
    }
    return undefined;
  };
}
