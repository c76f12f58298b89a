// The one table from what sets a line off to words.

import type { CycleItem } from "../../experiments/cycles.js";
import { stepsOf } from "../../experiments/cycles.js";
import type { Experiments } from "../../experiments/experiments.js";
import type { FoundPart } from "../../experiments/find-parts.js";
import type { Line } from "../../experiments/line.js";
import type { Item } from "../../experiments/removal.js";
import { nameOfItem } from "../../experiments/removal.js";
import type { Explanation } from "../../model/explanation.js";
import { isApproximate } from "../../model/outcomes.js";
import type { Place, Span } from "../../model/program.js";
import { nameOfLine } from "../../model/program.js";
import { nameAndVersion, packageOf } from "../../project/packages.js";
import type { Augmentation } from "../../source/augmentations.js";
import type { SyntaxNode } from "../../source/tree.js";
import { childOf } from "../../source/tree.js";
import { unique } from "../../support/collections.js";
import { readTextIfAny } from "../../support/files.js";
import { displayPath, isInPackage, shortPath } from "../../support/paths.js";
import { formatNumber, lineAt, listOfWords, plural, singleLine, someOf, truncate } from "../../support/text.js";
import type { Companion, Copy, Link, OptionChange, Trigger, TriggerOf } from "../triggers/trigger.js";
import type { TriggerSearch } from "../triggers/triggers.js";
import { dependentsOf } from "../triggers/two-copies.js";
import type { Cause, Diagnosis } from "./cause.js";
import { culpritsOf, shownFile } from "./cause.js";
import { describeCircle, nameOfLink } from "./circle.js";
import { nameWithPackage, walker } from "./limits.js";

/** Enough to recognise the cycle by, in one line. */
const MOST_CYCLE_NAMES = 3;

interface Words {
  name?: string;
  /** Where it is written. */
  at?: { file: string; node: Span };
  /** Given that place, and how the line fares without it. */
  text(where: string, relief: string): string;
  /** How it leads to the limit. It takes the place of the gauges' own account. */
  why?(diagnosis: Diagnosis): string[];
}

const brief = (line: Line, file: string, span: Span): string =>
  truncate(singleLine(line.textOf(file, span).trim()), 50);

function placeOfNode(line: Line, file: string, node: Span): Place {
  // A call in a chain starts with the space before its dot.
  const text = line.code.files[file]?.text ?? readTextIfAny(file) ?? "";
  const lead = /^\s*/.exec(text.slice(node.start, node.end))?.[0].length ?? 0;
  return { file, line: lineAt(text, node.start + lead) };
}

function listOfItems(line: Line, items: Item[]): string {
  const each = items.map((item) => {
    const where = nameOfLine(placeOfNode(line, item.part.file, item.node));
    return `${item.part.kind === "arguments" ? "the argument " : ""}${nameOfItem(line, item)}, at ${where}`;
  });
  return someOf(each, 4);
}

/** Its place is given apart. */
const nameOfPart = ({ name }: FoundPart): string => name.replace(/, [^,]+:\d+/, "");

function itemWords(line: Line, items: Item[]): Words {
  const [first] = items as [Item];
  return {
    name: nameOfItem(line, first),
    at: { file: first.part.file, node: first.node },
    text: (_, relief) => `${listOfItems(line, items)}. Without ${items.length > 1 ? "them" : "it"}, ${relief}.`,
  };
}

function depthWords({ part: { declaration } }: Item): Words {
  const text = (where: string, relief: string): string =>
    `the depth of ${declaration.name ?? "the type"}, at ${where}. Cut off at any of several levels, ${relief}, so no one of them is the cause.`;
  return { at: declaration, text };
}

function cycleWords(line: Line, trigger: TriggerOf<"cycle">): Words {
  const [item] = trigger.items as [CycleItem];
  const steps = stepsOf(line, trigger).map(({ name }) => name);
  const [start] = steps;
  const way = [...steps.slice(0, MOST_CYCLE_NAMES), ...(steps.length > MOST_CYCLE_NAMES ? ["…"] : []), start].join(
    " → ",
  );
  const kind = item.cycle.every(({ node }) => node.kind === "InterfaceDeclaration") ? "interface" : "type";
  const cycle =
    steps.length === 1 ? `${start}, which holds itself` : `a cycle of ${plural(steps.length, kind)}: ${way}`;
  const name = nameOfItem(line, item);
  const role =
    item.isOnCycle && steps.length === 1
      ? `${start} holds itself through ${name}.`
      : `${name} ${item.isOnCycle ? "is a step in" : "leads into"} ${cycle}.`;
  const why = (diagnosis: Diagnosis): string[] => [
    ...(trigger.isAnyStep ? [] : [role]),
    `${walker(diagnosis, "follows", "follow")} it round, level after level${diagnosis.needs === "endless" ? ", and no limit would be enough" : ""}.`,
  ];
  if (!trigger.isAnyStep) return { ...itemWords(line, trigger.items), why };
  const text = (where: string, relief: string): string =>
    `${cycle}, at ${where}. Without any one of several steps, ${relief}, so none is the cause by itself.`;
  return { at: item.part.declaration, text, why };
}

function circleWords(line: Line, { links }: TriggerOf<"circle">): Words {
  const [{ owner, node }] = links as [Link];
  const names = links.map((link) => nameOfLink(line, link));
  return {
    at: { file: owner.file, node },
    text: () =>
      `a circle through ${listOfWords(names)}. Cut at ${links.length > 1 ? "any one of these" : "that"}, it gives no error.`,
    why: () => describeCircle(line, links),
  };
}

function copyWords({ kept, copies }: TriggerOf<"copies">): Words {
  const labelOf = ({ version, flavour, folder, name }: Copy): string =>
    flavour ?? (shortPath(folder) === name ? version : `${version} (as ${shortPath(folder)})`);
  const brought = copies.map((copy) => {
    const own = copy.imports.some(({ file }) => !isInPackage(file)) ? ["your own code"] : [];
    return `${labelOf(copy)} for ${someOf([...own, ...dependentsOf([copy]).map(nameAndVersion)]) || "its own files"}`;
  });
  const what = kept.flavour ? `the types of ${nameAndVersion(kept)}` : kept.name;
  return {
    name: kept.name,
    text: (_, relief) =>
      `${copies.length === 2 ? "two" : copies.length} copies of ${what}: ${brought.join(", and ")}. With only ${labelOf(kept)}, ${relief}.`,
    why: () => [
      "To the compiler the copies are unrelated, so it compares their types member by member, where one copy would be known at once.",
    ],
  };
}

export function describeOptions({ options }: OptionChange): string {
  return listOfWords(
    Object.entries(options).map(([name, value]) =>
      value === undefined ? `no "${name}"` : `"${name}": ${JSON.stringify(value)}`,
    ),
  );
}

function wordsFor(line: Line, trigger: Trigger): Words {
  switch (trigger.kind) {
    case "items":
      return trigger.isAnyLevel ? depthWords(trigger.items[0] as Item) : itemWords(line, trigger.items);
    case "cycle":
      return cycleWords(line, trigger);
    case "circle":
      return circleWords(line, trigger);
    case "copies":
      return copyWords(trigger);
    case "size": {
      const { part, deepest, isTimed } = trigger;
      const name = nameOfPart(part);
      const anyWillDo = trigger.hasNoCulprit ? " No one of them is the cause." : "";
      const whole = trigger.within && ` Taking ${nameOfItem(line, trigger.within)} away as a whole does the same.`;
      const text = (where: string, relief: string): string =>
        `too many ${name}, at ${where}. There are ${formatNumber(part.size)}, and with ${formatNumber(deepest)} ${isTimed ? "the line compiles within a few seconds" : relief}.${whole ?? anyWillDo}`;
      return { name, at: part, text };
    }
    case "piece": {
      const name = brief(line, trigger.file, trigger.node);
      return { name, at: trigger, text: (where, relief) => `${name}, at ${where}. Without it, ${relief}.` };
    }
    case "type-argument": {
      const { file, call, fallback } = trigger;
      const name = `${/[\w$]+$/.exec(line.textOf(file, call.children[0] as SyntaxNode))?.[0] ?? "the call"}()`;
      const what = fallback
        ? `the default type argument of ${name}, ${truncate(fallback, 60)}`
        : `the type argument that ${name} is not given`;
      return {
        name,
        at: { file, node: call },
        text: (where, relief) => `${what}, at ${where}. With \`{}\` written for it, ${relief}.`,
      };
    }
    case "wide-union": {
      const { owner, node, size, kept } = trigger;
      const name = childOf(owner.node, "type") === node && owner.name ? owner.name : brief(line, owner.file, node);
      const text = (where: string, relief: string): string =>
        `the ${formatNumber(size)} members of ${name}, at ${where}. With ${kept.length} of them, ${relief}.`;
      return { name, at: { file: owner.file, node }, text };
    }
    case "augmentation": {
      const block = trigger.blocks[0] as Augmentation;
      const { file } = block;
      const from = packageOf(file);
      const name = from?.name ?? displayPath(file);
      const at = from || trigger.blocks.length > 1 ? undefined : { file, node: block };
      const targets = someOf(unique(trigger.blocks.flatMap((block) => block.targets)));
      const brought =
        trigger.broughtBy.length > 0
          ? ` It is brought in by ${someOf(trigger.broughtBy.map(displayPath))}, and then counts in every file.`
          : "";
      return {
        name,
        at,
        text: (where, relief) =>
          `what ${from ? nameAndVersion(from) : at ? `the block at ${where}` : name} adds to ${targets}. Without that, ${relief}.${brought}`,
      };
    }
    case "option": {
      const name = Object.keys(trigger.options).at(-1);
      return {
        name,
        text: (_, relief) =>
          `${name}, in ${displayPath(line.state.tsconfig)}. With ${describeOptions(trigger)}, ${relief}.`,
      };
    }
    case "variance":
      return {
        name: trigger.type.name,
        text: (_, relief) =>
          `the variances of ${nameWithPackage([trigger.type])}, which the compiler works out at its first use. With them stated, ${relief}.`,
      };
    case "cap":
      return { name: trigger.declaration.name, text: () => `the cap in ${trigger.declaration.name}.` };
  }
}

function describeCompanion(line: Line, companion: Companion, relief: string): string {
  const lead = "That is not enough by itself: it also takes";
  if (companion.kind === "items") return `${lead} ${listOfItems(line, companion.items)}, without which ${relief} too.`;
  if (companion.kind === "size") {
    const { part } = companion;
    const where = nameOfLine(placeOfNode(line, part.file, part.node));
    return `${lead} the ${formatNumber(part.size)} ${nameOfPart(part)}, at ${where}. With one of those, ${relief} too.`;
  }
  const names = companion.chain.map(({ name }) => name ?? "a declaration");
  const [first, last] = [names[0], names.at(-1)];
  return `${lead} the chain of ${names.length} declarations from ${first} to ${last}. Where ${first} leads straight to ${last}, ${relief} too.`;
}

function reliefOf({ ceiling, first }: Experiments): string {
  if (ceiling) return "half or more of the line's cost goes";
  // A line that was only very slow compiles as it is too.
  return first.ending.kind === "timeout" ? "the line compiles within seconds" : "the line compiles";
}

export function describeTrigger(experiments: Experiments, trigger: Trigger): Explanation["trigger"] {
  const { line } = experiments;
  const { name, at, text } = wordsFor(line, trigger);
  const place = at && placeOfNode(line, at.file, at.node);
  const relief = reliefOf(experiments);
  const together = trigger.companion ? ` ${describeCompanion(line, trigger.companion, relief)}` : "";
  return {
    name,
    file: place && shownFile(place.file),
    line: place?.line,
    text: text(place ? nameOfLine(place) : "", relief) + together,
  };
}

export function describeNoTrigger(
  { line, count, ceiling }: Experiments,
  moved: TriggerSearch["moved"],
): Explanation["trigger"] {
  if (count === 0) return undefined;
  const tried = `${plural(count, "experiment")} on your code and your set-up`;
  if (!moved) return { text: `not found. ${tried} left ${ceiling ? "most of the cost" : "the error"} as it is.` };
  const { name = "its code" } = wordsFor(line, moved.trigger);
  const text = `not found. A change to ${name} lets this line compile, but the error then moves to ${nameOfLine(moved.to)}, which needs the same type. None of ${tried} ended it in both.`;
  return { text };
}

export function whyOf(line: Line, diagnosis: Diagnosis, cause: Cause): string[] {
  const { trigger } = diagnosis;
  // A cycle that compiles at the end of a shorter chain is not followed without end.
  const own = trigger && trigger.companion?.kind !== "chain" && wordsFor(line, trigger).why?.(diagnosis);
  const isOwnType = !culpritsOf(diagnosis).some(({ file }) => isInPackage(file));
  const said = isApproximate(diagnosis.status.error?.outcome) ? cause.facts : [];
  if (own) return [...said, ...own];
  return cause.hasNoReason ? [] : [...cause.facts, ...(isOwnType ? (cause.details ?? []) : [])];
}
