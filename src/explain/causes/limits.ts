// Says why a line fails, in a few sentences. Each rests on an experiment or on a gauge.

import type { Line } from "../../experiments/line.js";
import { nounOf } from "../../experiments/part.js";
import type { StackFrame } from "../../model/gauges.js";
import { describeCycle, LIFT, repeatedIn } from "../../model/gauges.js";
import type { GaugeName } from "../../model/limits.js";
import { LIMITS } from "../../model/limits.js";
import type { DetailedReading } from "../../model/readings.js";
import { nameAndVersion, packageOf } from "../../project/packages.js";
import { unique } from "../../support/collections.js";
import { isLibraryFile } from "../../support/paths.js";
import { formatNumber, listOfWords, plural, someOf, truncate } from "../../support/text.js";
import type { Item } from "../triggers/cycles.js";
import type { Trigger } from "../triggers/trigger.js";
import { nameOfItem } from "../triggers/trigger.js";
import type { Cause, Findings } from "./cause.js";
import { culpritsOf } from "./cause.js";
import { describeRelated } from "./sizes.js";

export interface Grounds extends Findings {
  line: Line;
  trigger?: Trigger;
}

const MOST_CYCLE_NAMES = 3;

/** The types that fill the gauge, with the package that they come from. */
function culprit(
  grounds: Grounds,
  frames: StackFrame[] = culpritsOf(grounds),
): { name: string; isPlural: boolean } | undefined {
  const shown = frames.slice(0, 2);
  const from = shown[0] && packageOf(shown[0].file);
  return shown.length > 0
    ? {
        name: listOfWords(shown.map(({ name }) => name)) + (from ? ` (${nameAndVersion(from)})` : ""),
        isPlural: shown.length > 1,
      }
    : undefined;
}

function walker(grounds: Grounds, singular: string, plural: string): string {
  const found = culprit(grounds);
  return `${found?.name ?? "The compiler"} ${found?.isPlural ? plural : singular}`;
}

const limitOf = ({ limits = {} }: Grounds, gauge: GaugeName): string => formatNumber(limits[gauge] ?? 0);

function roundCycle(grounds: Grounds): string[] | undefined {
  const { line, trigger, reading, recursion } = grounds;
  const item = trigger?.kind === "items" ? trigger.items.find(({ cycle }) => cycle) : undefined;
  const names = item?.cycle?.map(({ name }) => name ?? "a type");
  if (!item?.cycle || !names)
    return (
      reading?.cycle && [
        `${describeCycle(reading.cycle)}.`,
        `${walker(grounds, "follows", "follow")} it round and round, so no limit would be enough.`,
      ]
    );
  const name = nameOfItem(line, item);
  if (names.length === 1 && item.isOnCycle) {
    const isMapped =
      recursion.openCalls.some(({ position }) => position === "mapped array") && /\[\]|Array</.test(name);
    if (isMapped)
      return [
        `${walker(grounds, "maps", "map")} over an array at once, and this array holds ${names[0]} again.`,
        "So there is no end to it, and no limit would be enough.",
      ];
    return [
      `${names[0]} holds itself through ${name}.`,
      `${walker(grounds, "is", "are")} applied to ${names[0]}, and so to ${names[0]} again, level after level.`,
    ];
  }
  const kind = item.cycle.every(({ node }) => node.kind === "InterfaceDeclaration") ? "interface" : "type";
  const steps = [...names.slice(0, MOST_CYCLE_NAMES), ...(names.length > MOST_CYCLE_NAMES ? ["…"] : []), names[0]].join(
    " → ",
  );
  const cycle =
    names.length === 1 ? `${names[0]}, which holds itself` : `a cycle of ${plural(names.length, kind)}: ${steps}`;
  return [
    `${name} ${item.isOnCycle ? "is a step in" : "leads into"} ${cycle}.`,
    `${walker(grounds, "follows", "follow")} it, level after level.`,
  ];
}

function deepening(grounds: Grounds, gauge: GaugeName, unit: string): string[] {
  const { trigger, needs, line } = grounds;
  const [frame] = culpritsOf(grounds);
  const stop = `the compiler stops at ${limitOf(grounds, gauge)} ${unit}`;
  const need =
    needs === "endless"
      ? [`${LIFT} times as many are not enough.`]
      : needs
        ? [`This line needs ${formatNumber(needs)}.`]
        : [];
  if (trigger?.kind === "type-argument" && trigger.fallback) {
    const onAny =
      /\bany\b/.test(trigger.fallback) && needs === "endless" ? ", which is built on any, and so has no end" : "";
    return [
      `With no type argument the call takes its default, ${truncate(trigger.fallback, 60)}${onAny}.`,
      `${walker(grounds, "is", "are")} applied to that, and ${stop}.`,
    ];
  }
  const input =
    trigger?.kind === "size"
      ? `these ${nounOf(trigger.part)}`
      : trigger?.kind === "items"
        ? `what ${nameOfItem(line, trigger.items[0] as Item)} brings in`
        : "the line's types";
  const times =
    frame && frame.count > 1
      ? `, ${formatNumber(frame.count)} times within ${culprit(grounds)?.isPlural ? "each other" : "itself"}`
      : "";
  return [`${walker(grounds, "is", "are")} applied to ${input}${times}, and ${stop}.`, ...need];
}

const ACCOUNTS: Record<GaugeName, (grounds: Grounds, reading: DetailedReading) => string[]> = {
  nesting: (grounds) => roundCycle(grounds) ?? deepening(grounds, "nesting", "nested instantiations"),
  tailCalls: (grounds) => roundCycle(grounds) ?? deepening(grounds, "tailCalls", "tail calls"),
  comparison: (grounds) =>
    roundCycle(grounds) ?? [
      `Two types are compared level by level${culprit(grounds) ? `, through ${culprit(grounds)?.name}` : ""}, and the compiler stops ${limitOf(grounds, "comparison")} levels down.`,
    ],
  instantiations(grounds, { busiest: [busiest] }) {
    const most = busiest ? `, and ${culprit(grounds, [busiest])?.name} makes about ${busiest.count}% of them` : "";
    return [
      ...(roundCycle(grounds)?.slice(0, 1) ?? []),
      `One statement may take ${limitOf(grounds, "instantiations")} instantiations. This one uses them up${most}.`,
    ];
  },
  unionSize(grounds, { gauges, stack }) {
    const { trigger, line } = grounds;
    const builder =
      trigger?.kind === "piece"
        ? line.textOf(trigger.file, trigger.node)
        : (culprit(grounds, stack.filter(({ file }) => !isLibraryFile(file)).slice(-1))?.name ?? "this line");
    return [
      `To work out ${truncate(builder, 60)}, the compiler combines unions, each member with every other.`,
      `That would make ${formatNumber(gauges.unionSize ?? 0)} members, and it stops at ${limitOf(grounds, "unionSize")}.`,
    ];
  },
  tupleSize: (grounds, { gauges }) => [
    `${walker(grounds, "builds", "build")} a tuple of ${formatNumber(gauges.tupleSize ?? 0)} elements, and the compiler stops at ${limitOf(grounds, "tupleSize")}.`,
  ],
  subtypeChecks: (_, { reducedTypes }) => [
    `The compiler compares each of ${reducedTypes} distinct types with every other, to drop those that are subtypes.`,
    "It stops this subtype reduction at about a million comparisons.",
  ],
  relations: (grounds, { related }) => [
    ...(related ? [describeRelated(related)] : []),
    `The compiler gives up on one comparison after about ${limitOf(grounds, "relations")} smaller ones.`,
  ],
  flowDepth: (grounds) => [
    "To narrow a variable's type, the compiler walks back through every branch and assignment before its use.",
    `It stops ${limitOf(grounds, "flowDepth")} steps back${typeof grounds.needs === "number" ? `, and this body needs ${formatNumber(grounds.needs)}` : ""}.`,
  ],
  templateLength: (grounds, { gauges }) => [
    `${walker(grounds, "builds", "build")} a string of ${formatNumber(gauges.templateLength ?? 0)} characters, and the compiler stops at ${limitOf(grounds, "templateLength")}.`,
  ],
};

/** `cause` is the account that the gauges give by themselves, which stands where experiments add nothing. */
export function whyOf(grounds: Grounds, cause: Cause): string[] {
  const { reading, standing } = grounds;
  if (reading?.isHit && standing.error?.outcome !== "circular") return ACCOUNTS[reading.gauge](grounds, reading);
  const said =
    standing.error && !grounds.circle && standing.error.code !== LIMITS.declarationSize.codes[0]
      ? [`The compiler says: ${truncate(standing.error.message, 200)}`]
      : [];
  return [...said, ...(said.length > 0 ? (roundCycle(grounds)?.slice(0, 1) ?? []) : []), ...cause.facts];
}

/** Where no change to the user's code made the line compile. */
export function describeNoTrigger({ line, reading }: Pick<Grounds, "line" | "reading">, experiments: number): string {
  const files = [...repeatedIn(reading?.stack ?? []), ...(reading?.busiest ?? [])].map(({ file }) => file);
  const [atFault] = files.flatMap((file) => packageOf(file) ?? []);
  const tried =
    experiments > 0
      ? `nothing in your code that could be taken away, in ${plural(experiments, "experiment")}.`
      : "nothing in your code, which has no part here to take away.";
  const used = unique(line.code.packageFiles.flatMap((file) => packageOf(file) ?? []).map(nameAndVersion));
  return `${tried}${atFault ? ` The types at fault are those of ${nameAndVersion(atFault)}.` : used.length > 0 && files.length === 0 ? ` It uses ${someOf(used)}.` : ""}`;
}
