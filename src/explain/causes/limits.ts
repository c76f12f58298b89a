// The one table from a limit and its evidence to words, for a line and for a pattern.

import { nounOf } from "../../experiments/part.js";
import type { Declared, StackFrame } from "../../model/gauges.js";
import { LIFT } from "../../model/gauges.js";
import type { GaugeName } from "../../model/limits.js";
import { LIMITS } from "../../model/limits.js";
import type { DetailedReading } from "../../model/readings.js";
import { nameAndVersion, packageOf } from "../../project/packages.js";
import { formatNumber, listOfWords } from "../../support/text.js";
import type { Cause, Diagnosis } from "./cause.js";
import { culpritsOf, namesOf } from "./cause.js";

/** Some types, with the package that they come from. */
export function nameWithPackage(frames: Declared[]): string {
  const from = frames[0] && packageOf(frames[0].file);
  return listOfWords(frames.map(({ name }) => name)) + (from ? ` (${nameAndVersion(from)})` : "");
}

/** The types that fill the gauge, as the subject of a verb. */
export function walker(diagnosis: Diagnosis, singular: string, plural: string): string {
  const frames = culpritsOf(diagnosis).slice(0, 2);
  return `${nameWithPackage(frames) || "The compiler"} ${frames.length > 1 ? plural : singular}`;
}

const limitOf = ({ limits = {} }: Diagnosis, gauge: GaugeName): string => formatNumber(limits[gauge] ?? 0);

function deepening(diagnosis: Diagnosis, { gauge }: DetailedReading, unit: string): string[] {
  const { trigger } = diagnosis;
  const [frame, other] = culpritsOf(diagnosis);
  const input = trigger?.kind === "size" ? `these ${nounOf(trigger.part)}` : "its input";
  const times =
    frame && frame.count > 1 ? `, ${formatNumber(frame.count)} times within ${other ? "each other" : "itself"}` : "";
  return [
    `${walker(diagnosis, "is", "are")} applied to ${input}${times}, and the compiler stops at ${limitOf(diagnosis, gauge)} ${unit}.`,
  ];
}

function describeRelated([source, target]: NonNullable<DetailedReading["related"]>): string {
  if (!source || !target || source.members === 1 || target.members === 1)
    return `It arose while ${source?.name} was compared with ${target?.name}.`;
  return `Each member of ${source.name} is tried against those of ${target.name}, and they have ${formatNumber(source.members)} and ${formatNumber(target.members)}.`;
}

const ACCOUNTS: Record<GaugeName, (diagnosis: Diagnosis, reading: DetailedReading) => string[]> = {
  nesting: (diagnosis, reading) => deepening(diagnosis, reading, "nested instantiations"),
  tailCalls: (diagnosis, reading) => deepening(diagnosis, reading, "tail calls"),
  comparison(diagnosis) {
    const through = nameWithPackage(culpritsOf(diagnosis).slice(0, 2));
    return [
      `Two types are compared level by level${through && `, through ${through}`}, and the compiler stops ${limitOf(diagnosis, "comparison")} levels down.`,
    ];
  },
  instantiations: (diagnosis, { busiest }) => [
    `One statement may take ${limitOf(diagnosis, "instantiations")} instantiations.`,
    ...busiest.slice(0, 1).map((frame) => `${nameWithPackage([frame])} makes about ${frame.count}% of this one's.`),
  ],
  unionSize: (diagnosis, { gauges }) => [
    "The compiler combines unions here, each member with every other.",
    `That makes ${formatNumber(gauges.unionSize ?? 0)} members, and it stops at ${limitOf(diagnosis, "unionSize")}.`,
  ],
  tupleSize: (diagnosis, { gauges }) => [
    `${walker(diagnosis, "builds", "build")} a tuple of ${formatNumber(gauges.tupleSize ?? 0)} elements, and the compiler stops at ${limitOf(diagnosis, "tupleSize")}.`,
  ],
  subtypeChecks: (_, { reducedTypes }) => [
    `The compiler compares each of ${reducedTypes} distinct types with every other, to drop those that are subtypes.`,
    "It stops this subtype reduction at about a million comparisons.",
  ],
  relations: (diagnosis, { related }) => [
    ...(related ? [describeRelated(related)] : []),
    `The compiler gives up on one comparison after about ${limitOf(diagnosis, "relations")} smaller ones.`,
  ],
  flowDepth: (diagnosis) => [
    "To narrow a variable's type, the compiler walks back through every branch and assignment before its use.",
    `It stops ${limitOf(diagnosis, "flowDepth")} steps back.`,
  ],
  templateLength: (diagnosis, { gauges }) => [
    `${walker(diagnosis, "builds", "build")} a string of ${formatNumber(gauges.templateLength ?? 0)} characters, and the compiler stops at ${limitOf(diagnosis, "templateLength")}.`,
  ],
};

/** The limit's name with what fills it, what the compiler does, and how far over or under the limit that goes. */
export function gauged(
  diagnosis: Diagnosis,
  frames: StackFrame[] = culpritsOf(diagnosis),
): Pick<Cause, "limit" | "facts"> {
  const { needs } = diagnosis;
  const reading = diagnosis.reading as DetailedReading;
  const { gauge, gauges, isHit } = reading;
  const amount = [
    needs === "endless" && `${LIFT} times the limit is not enough.`,
    typeof needs === "number" && `It is not infinite: it needs ${formatNumber(needs)}.`,
    !isHit && `It reaches ${formatNumber(gauges[gauge] ?? 0)}.`,
  ];
  return {
    limit: LIMITS[gauge].name + (frames.length > 0 ? `, in ${namesOf(frames)}` : ""),
    facts: [...ACCOUNTS[gauge](diagnosis, reading), ...amount.filter((sentence) => sentence !== false)],
  };
}
