// Names the cause from what was measured. Each entry knows one cause, and the first that applies is the answer.

import { describeCycle, LIFT, repeatedIn, type StackFrame } from "../model/gauges.js";
import type { GaugeName } from "../model/limits.js";
import { LIMITS, limitsWithCode } from "../model/limits.js";
import { isApproximate } from "../model/outcomes.js";
import type { Span } from "../model/program.js";
import { childOf } from "../model/syntax.js";
import { isProbeFile } from "../patterns/probe-file.js";
import { uniqueBy } from "../support/collections.js";
import { isLibraryFile } from "../support/paths.js";
import { formatNumber, listOfWords } from "../support/text.js";
import { isAtLeast } from "../support/versions.js";
import type { Evidence } from "./evidence.js";
import type { Cap } from "./own-cap.js";
import { type Call, POSITIONS, type Position, type Recursion } from "./recursion.js";

/** A place to show, with the source there if `span` is known. */
export interface Mark {
  file: string;
  line: number;
  span?: Span;
  label: string;
}

export interface Cause {
  /** Completes "The limit: ". Absent where none was hit. */
  limit?: string;
  facts: string[];
  marks: Mark[];
  advice?: string;
  /** One of the rewrites may apply. */
  isRewritable?: boolean;
}

export interface Findings extends Evidence {
  recursion: Recursion;

  cap?: Cap;
}

const HELD_ADVICE: Partial<Record<Position, string>> = {
  "mapped array":
    "A mapped type is lazy for an object, but evaluates an array's element at once. Give arrays a branch of their own, written as `Element[]`, which waits until it is read.",
  "indexed object":
    "An object that is indexed at once keeps each level open. Where it only chooses a branch, use a conditional type; where it visits every key, keep a cap on the depth.",
  deferred:
    "Something tests or indexes each level's object as soon as it is made. Leave that until a property is read, or keep a cap on the depth.",
};

const namesOf = (frames: StackFrame[]): string => listOfWords(frames.slice(0, 4).map(({ name }) => name));
const hitOn = ({ reading, standing }: Findings, gauge: GaugeName): boolean =>
  reading?.gauge === gauge &&
  (standing.error ? reading.isHit && standing.error.outcome !== "circular" : !standing.isSettled);

/** The recursive types that fill the stack, else the user's own, else the standard library's. */
function culpritsOf({ reading, recursion }: Findings): StackFrame[] {
  const repeated = repeatedIn(reading?.stack ?? []).filter(
    ({ file, name }) => !isProbeFile(file) || !name.startsWith("__"),
  );
  const own = repeated.filter(({ file }) => !isLibraryFile(file));
  // A helper such as `Simplify` is open at every level only because a recursive type calls it there.
  const recursive = own.filter((frame) =>
    [recursion.declarationOf(frame)].some((entry) => entry && recursion.isRecursive(entry)),
  );
  return [recursive, own].find(({ length }) => length > 0) ?? repeated;
}

function markOf({ recursion }: Findings, { from, node, position }: Call, label: string = POSITIONS[position]): Mark {
  return {
    file: from.file,
    line: recursion.lineOf(from, node.start),
    span: node,
    label: `in ${from.name ?? "a declaration"}: ${label}`,
  };
}

const declaredAt = (frames: { name: string; file: string; line: number }[]): Mark[] =>
  frames.map(({ name, file, line }) => ({ file, line, label: name }));

/** The limit's name with what fills it, and how far over or under it is. */
function gauged(findings: Findings, frames: StackFrame[] = culpritsOf(findings)): Pick<Cause, "limit" | "facts"> {
  const { reading, limits = {}, needs, standing } = findings;
  const gauge = reading?.gauge ?? "nesting";
  const [peak, limit] = [formatNumber(reading?.gauges[gauge] ?? 0), formatNumber(limits[gauge] ?? 0)];
  const amount =
    needs === "endless"
      ? `${LIFT} times the limit of ${limit} is not enough.`
      : needs
        ? `It is not infinite: it needs ${formatNumber(needs)}, and the limit is ${limit}.`
        : reading?.isHit
          ? `It reached the limit of ${limit}.`
          : `It reaches ${peak} of ${limit}.`;
  const hidden =
    reading?.isHit && !standing.error
      ? ["No error shows, as a comment hides it or an earlier line has reported it."]
      : [];
  return {
    limit: LIMITS[gauge].name + (frames.length > 0 ? `, in ${namesOf(frames)}` : ""),
    facts: [amount, ...hidden],
  };
}

function selfReferringInput(findings: Findings): Cause | undefined {
  const { reading, circle, standing, recursion } = findings;
  const isCircular = standing.error?.outcome === "circular";
  const cycle = isCircular ? circle?.cycle : reading?.isHit && reading.cycle;
  if (!cycle) return undefined;
  const named = cycle.map((step) => ({ ...step, name: step.name.replace(/^__(Json|Cycle)\d*$/, "Input.$1") }));
  const walkers = isCircular ? (circle?.stack ?? []).filter(({ file }) => !isLibraryFile(file)) : culpritsOf(findings);
  const calls = recursion.openCalls;
  return {
    limit: "an input that refers to itself",
    facts: [
      `${describeCycle(named)}. ${namesOf(walkers) || "The type"} ${walkers.length > 1 ? "follow" : "follows"} it round, so no limit would be enough.`,
    ],
    marks: [
      ...(calls.length > 0 ? calls.map((call) => markOf(findings, call)) : declaredAt(walkers)),
      ...declaredAt(cycle),
    ],
    advice: calls.some(({ position }) => position === "mapped array")
      ? HELD_ADVICE["mapped array"]
      : "Give the type a cap on its depth, or a list of the types seen so far, and stop at one that comes again.",
    isRewritable: calls.some(({ position }) => position === "mapped array"),
  };
}

function valuesInCircle({ circle, standing }: Findings): Cause | undefined {
  const values = uniqueBy(circle?.steps.filter(({ kind }) => kind !== "type") ?? [], ({ name }) => name);
  if (standing.error?.outcome !== "circular" || !circle || values.length === 0) return undefined;
  const names = listOfWords(values.map(({ name }) => name));
  const callback = circle.steps.find(({ kind }) => kind === "return type");
  return {
    limit: values.length > 1 ? "values that infer from each other" : "a value that infers from itself",
    facts: [
      values.length > 1
        ? `${names} infer their types from each other.`
        : `The type of ${names} is inferred from itself.`,
    ],
    marks: callback
      ? [
          {
            ...callback,
            span: { start: callback.start, end: callback.start + 1 },
            label: `in ${callback.name}: a function with no return type`,
          },
        ]
      : declaredAt(values),
    advice: callback
      ? "Annotate this callback's return type. One annotation breaks the circle."
      : `Annotate the type of ${values[0]?.name}. One annotation breaks the circle.`,
  };
}

function eagerReference(findings: Findings): Cause | undefined {
  const { circle, standing, recursion, compiler } = findings;
  if (standing.error?.outcome !== "circular" || !circle) return undefined;
  const members = recursion.outline.declarations.filter(({ file, name }) =>
    circle.steps.some((step) => step.file === file && step.name === name),
  );
  const calls = members.flatMap((member) => recursion.callsIn(member)).filter(({ to }) => members.includes(to));
  const defersElements = isAtLeast(compiler, "3.7");
  const eager = calls.filter(({ position }) => position !== "deferred" && !(defersElements && position === "element"));
  const isConditional = eager.some(({ above }) => above.some(({ kind }) => kind === "ConditionalType"));
  return {
    limit: "an eager circular reference",
    facts: [
      `The compiler needs ${listOfWords(uniqueBy(circle.steps, ({ name }) => name).map(({ name }) => name))} in order to work ${members.length > 1 ? "them" : "it"} out.`,
    ],
    marks: eager.length > 0 ? eager.map((call) => markOf(findings, call)) : declaredAt(circle.steps),
    advice:
      `Put the reference where evaluation waits, with nothing indexing it at once: in an interface${defersElements ? ", an array literal (T[])" : ""} or an object literal ({ [key: string]: T } in place of Record<string, T>).` +
      (isConditional && !isAtLeast(compiler, "4.1") ? " A conditional type may call itself from 4.1." : ""),
  };
}

function heldCall(findings: Findings): Cause | undefined {
  const calls = hitOn(findings, "nesting") ? findings.recursion.openCalls : [];
  const held = calls
    .filter(({ position }) => position !== "tail")
    .sort((a, b) => Number(b.position in HELD_ADVICE) - Number(a.position in HELD_ADVICE));
  if (calls.length === 0) return undefined;
  const { limit, facts } = gauged(findings);
  const marks = (held.length > 0 ? held : calls).map((call) => markOf(findings, call));
  if (held[0]) {
    const why = "Each level stays open while the next is evaluated, as the recursive call is not in tail position.";
    return {
      limit,
      facts: [...facts, why],
      marks,
      advice: HELD_ADVICE[held[0].position] ?? LIMITS.nesting.advice,
      isRewritable: true,
    };
  }
  if (!isAtLeast(findings.compiler, "4.5")) {
    const advice = "Upgrade to 4.5 or later, or take several elements a step.";
    return { limit, marks, facts: [...facts, "Before 4.5, even a call in tail position stays open."], advice };
  }
  const plain = calls.find(({ to }) => childOf(to.node, "type")?.kind !== "ConditionalType");
  const why = plain
    ? `The call is in tail position, but stays open, as ${plain.to.name} is no conditional type.`
    : "The call is in tail position, but stays open. The compiler makes no tail call where it takes a union member by member.";
  return {
    limit,
    marks,
    facts: [...facts, why],
    advice: plain
      ? undefined
      : "Wrap both sides of the test in brackets, `[T] extends [U]`, if the union can be taken whole.",
  };
}

function lazyAccumulator(findings: Findings): Cause | undefined {
  const lazy = hitOn(findings, "nesting") ? findings.recursion.lazyArguments : [];
  if (lazy.length === 0) return undefined;
  const { limit, facts } = gauged(findings);
  const isLoop = lazy.some(({ call }) => call.position === "tail");
  return {
    limit,
    facts: [
      ...facts,
      "The accumulator is never evaluated along the way. Each step's object waits for the one before, and the first read opens them all.",
    ],
    marks: lazy.map(({ call, argument }) =>
      markOf(findings, { ...call, node: argument }, "an accumulator that waits to be read"),
    ),
    advice: isLoop
      ? "Evaluate it at each step: take its contents out with `extends infer`, and pass those on."
      : "Collect the steps with an intersection (`Shape & { … }`), which waits for nothing, and map over it once at the end.",
    isRewritable: true,
  };
}

function otherNesting(findings: Findings): Cause | undefined {
  if (!hitOn(findings, "nesting")) return undefined;
  const frames = culpritsOf(findings);
  const { limit, facts } = gauged(findings, frames);
  const times = frames[0] && frames[0].count > 1 ? [`${frames[0].name} was open ${frames[0].count} times over.`] : [];
  return {
    limit,
    facts: [...facts, ...times, "None of its own calls was seen open, so there is no one call to point at."],
    marks: declaredAt(frames),
  };
}

function tailCalls(findings: Findings): Cause | undefined {
  if (!hitOn(findings, "tailCalls")) return undefined;
  const { recursion } = findings;
  const calls = recursion.culprits
    .flatMap((culprit) => recursion.callsIn(culprit))
    .filter(({ position, to }) => position === "tail" && recursion.culprits.includes(to));
  return {
    ...gauged(findings),
    marks: calls.length > 0 ? calls.map((call) => markOf(findings, call)) : declaredAt(culpritsOf(findings)),
    advice:
      findings.needs === "endless"
        ? "Look for the case that never reaches the end, such as a plain `number` or `string`, and test for it first."
        : LIMITS.tailCalls.advice,
  };
}

function budget(findings: Findings): Cause | undefined {
  if (!hitOn(findings, "instantiations")) return undefined;
  const busiest = (findings.reading?.busiest ?? []).filter(({ count }) => count >= 15);
  const { limit, facts } = gauged(findings, busiest);
  return {
    limit,
    facts: [...facts, ...busiest.map(({ name, count }) => `${name} makes about ${count}% of them.`)],
    marks: declaredAt(busiest),
    advice: LIMITS.instantiations.advice,
  };
}

function sizeOrComparison(findings: Findings): Cause | undefined {
  const { reading, standing } = findings;
  if (!reading || !hitOn(findings, reading.gauge)) return undefined;
  const frames =
    reading.gauge === "comparison"
      ? culpritsOf(findings).filter(({ count }) => count > 1)
      : culpritsOf(findings).slice(-1);
  const { limit, facts } = gauged(findings, frames);
  const cause = {
    limit,
    facts,
    marks: declaredAt(frames.length > 0 ? frames : [{ ...reading, name: "here" }]),
    advice: LIMITS[reading.gauge].advice,
  };
  if (reading.gauge === "subtypeChecks") {
    return {
      ...cause,
      facts: [
        `The compiler compares each of ${reading.reducedTypes} distinct types with every other, to drop those that are subtypes. It stops at about a million comparisons.`,
      ],
    };
  }
  if (standing.error?.stage === "comparison") {
    return {
      ...cause,
      facts: [...facts, "It arose in the comparison with `equals`, and not in the type."],
      advice: "Compare a leaf, through `path`.",
    };
  }
  if (reading.gauge !== "comparison" || standing.error?.stage !== "declaration") return cause;
  return {
    ...cause,
    facts: [...facts, "It arose in a declaration, where the type is still generic and is unfolded to be compared."],
    isRewritable: true,
  };
}

function declarationSize({ standing }: Findings): Cause | undefined {
  if (standing.error?.code !== 7056) return undefined;
  return {
    limit: LIMITS.declarationSize.name,
    facts: [
      "Its inferred type is too long to write into the declaration file. A type with no name is written out in full wherever it stands.",
    ],
    marks: [],
    advice: LIMITS.declarationSize.advice,
  };
}

function comparisonGivesUp({ gaveUp, standing }: Findings): Cause | undefined {
  if (!gaveUp || (standing.error && standing.error.outcome !== "wrong-result" && standing.error.outcome !== "error"))
    return undefined;
  const when = gaveUp.repeats > 1 ? `after ${gaveUp.repeats} like levels` : `${gaveUp.depth} levels down`;
  const from = standing.error?.depth ? `From depth ${standing.error.depth} the` : "The";
  return {
    limit: "a comparison that gives up",
    facts: [
      `${from} compiler stops comparing ${when}, and assumes that the rest matches. It reports nothing, so a wrong leaf below that goes unseen.`,
    ],
    marks: declaredAt([{ ...gaveUp, name: "the comparison" }]),
    advice: "Do not rely on one comparison to reach that deep. Compare the inner types, or the leaf, on their own.",
  };
}

function ownCap(findings: Findings): Cause | undefined {
  const { standing, cap, recursion, gaugedWith } = findings;
  const { error, levelsOff, depth } = standing;
  if (levelsOff === 1)
    return {
      facts: ["This input does not exercise the type: its work is the same at every depth. Try another."],
      marks: [],
    };
  if (!levelsOff && error?.outcome !== "wrong-result" && error?.outcome !== "error") return undefined;
  if (depth === 0)
    return {
      facts: ["The result is wrong from depth 1, and no limit is near. Look at the type, `path` and `equals`."],
      marks: [],
    };
  const seen = levelsOff
    ? `Past depth ${levelsOff} it compiles, but no longer follows its input.`
    : `It works up to depth ${depth}.`;
  if (cap) {
    const { declaration, node } = cap;
    return {
      limit: error?.outcome === "error" ? "the type's own cap" : "the type's own silent cap",
      facts: [seen, "Lowering this in a copy lowers the limit."],
      marks: [
        {
          file: declaration.file,
          line: recursion.lineOf(declaration, node.start),
          span: node,
          label: `in ${declaration.name}: the cap`,
        },
      ],
      advice: "Raise it, or pass a higher one where it is a default. A table that it indexes must be as long.",
    };
  }
  const overloads = recursion.outline.declarations.filter(({ node }) => node.kind === "FunctionDeclaration");
  const last = overloads.findLast(({ name }) => overloads.filter((other) => other.name === name).length > 1);
  if (last && error?.code === 2554) {
    const name = childOf(last.node, "name") ?? last.node;
    const marks = [
      {
        file: last.file,
        line: recursion.lineOf(last, name.start),
        span: name,
        label: `the last overload of ${last.name}`,
      },
    ];
    return {
      limit: "the type's own cap",
      facts: [seen, "No overload takes that many arguments."],
      marks,
      advice: "Add overloads, or take a rest parameter.",
    };
  }
  return gaugedWith
    ? {
        limit: "none of the compiler's",
        facts: [
          seen,
          "No gauge is at its limit, so the type's own logic stops it. No single number in its source sets that.",
        ],
        marks: [],
      }
    : undefined;
}

function noLimit({ standing, reading, limits = {} }: Findings): Cause | undefined {
  if (standing.error || standing.levelsOff) return undefined;
  const nearest =
    reading &&
    `The nearest gauge is ${LIMITS[reading.gauge].label}, at ${formatNumber(reading.gauges[reading.gauge] ?? 0)} of ${formatNumber(limits[reading.gauge] ?? 0)}.`;
  return { facts: nearest ? [nearest] : [], marks: [] };
}

/** With no gauge to go by, only what the compiler said. */
function unknown({ standing, noGauges, gaugedWith, compiler, reading }: Findings): Cause {
  if (isApproximate(standing.error?.outcome))
    return {
      limit: "this machine",
      facts: ["The compiler did not answer, so it reached no limit of its own."],
      marks: [],
    };
  const [sole, ...others] = limitsWithCode(standing.error?.code ?? null);
  const why =
    gaugedWith === compiler
      ? "No gauge stands for this limit."
      : `TypeScript ${gaugedWith}, which stands in for ${compiler}, hits no limit here.`;
  return {
    limit: sole && others.length === 0 ? LIMITS[sole].name : "not known",
    facts: [noGauges ?? why],
    marks: [],
    isRewritable: standing.error?.outcome === "too-deep" && !reading?.isHit,
  };
}

const CAUSES = [
  selfReferringInput,
  valuesInCircle,
  eagerReference,
  declarationSize,
  comparisonGivesUp,
  ownCap,
  heldCall,
  lazyAccumulator,
  otherNesting,
  tailCalls,
  budget,
  sizeOrComparison,
  noLimit,
];

export function causeOf(findings: Findings): Cause {
  for (const applies of CAUSES) {
    const cause = applies(findings);
    if (cause) return { ...cause, marks: cause.marks.filter(({ file }) => !isProbeFile(file)) };
  }
  return unknown(findings);
}
