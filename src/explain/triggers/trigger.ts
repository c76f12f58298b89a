// What every way of finding a trigger gives: data, and the experiment that shows it.

import type { ResolvedImport } from "../../check/project-protocol.js";
import type { Experiment } from "../../experiments/check-line.js";
import type { Cycle } from "../../experiments/cycles.js";
import type { Experiments } from "../../experiments/experiments.js";
import type { FoundPart } from "../../experiments/find-parts.js";
import type { Item } from "../../experiments/removal.js";
import type { Declared } from "../../model/gauges.js";
import type { InstalledPackage } from "../../project/packages.js";
import type { Augmentation } from "../../source/augmentations.js";
import type { FileEdit } from "../../source/edits.js";
import type { Declaration, OwnDeclaration, SyntaxNode } from "../../source/tree.js";

/** A declaration or a function on a circle, without whose type the circle ends. */
export interface Link {
  owner: OwnDeclaration;
  node: SyntaxNode;
  /** The edits that give it a type which leads nowhere. */
  cut: FileEdit[];
}

export interface Copy extends InstalledPackage {
  /** Where one package is loaded twice, the extension of this copy's declarations. */
  flavour?: string;
  /** The imports of it, from outside. */
  imports: ResolvedImport[];
}

export interface OptionChange {
  options: Record<string, unknown>;
  /** The compiler then checks less. */
  isWeaker?: boolean;
}

type TriggerDetail =
  /** One item, or a few that have to go together. With `isAnyLevel` it leads a long way down, and any step of that would do. */
  | { kind: "items"; items: Item[]; isAnyLevel?: boolean }
  | ({ kind: "cycle" } & Cycle)
  /** There are too many. With `hasNoCulprit`, a search has shown that it is due to no single one. They may lie `within` an item that is a cause as a whole. */
  | { kind: "size"; part: FoundPart; deepest: number; isTimed: boolean; hasNoCulprit: boolean; within?: Item }
  /** A piece of one of the user's types. */
  | { kind: "piece"; file: string; node: SyntaxNode }
  /** A call that passes once it is given a type argument. */
  | { kind: "type-argument"; file: string; call: SyntaxNode; fallback?: string }
  /** `kept` are the few members with which the line passes. */
  | {
      kind: "wide-union";
      owner: OwnDeclaration;
      node: SyntaxNode;
      members: string[];
      size: number;
      kept: string[];
    }
  | { kind: "circle"; links: Link[] }
  | { kind: "copies"; kept: Copy; copies: Copy[] }
  | { kind: "augmentation"; blocks: Augmentation[]; broughtBy: string[] }
  | ({ kind: "option" } & OptionChange)
  | { kind: "variance"; type: Declared }
  /** The number in a type that sets its own cap. */
  | { kind: "cap"; declaration: Declaration; node: SyntaxNode };

/** Something else that the line needs in order to fail. */
export type Companion =
  /** The declarations that lead to the trigger's, which is the last. */
  { kind: "chain"; chain: OwnDeclaration[] } | { kind: "items"; items: Item[] } | { kind: "size"; part: FoundPart };

export type Trigger = TriggerDetail & Experiment & { companion?: Companion };

export type TriggerOf<Kind extends Trigger["kind"]> = Extract<Trigger, { kind: Kind }>;

export type Finder = (experiments: Experiments) => Promise<Trigger | undefined>;
