// Turns a probe into a module that any compiler from 3.6 on can parse, and that has an error exactly when the
// probe fails. Library types are named through `globalThis`, as an import may shadow them.
// Baselines record what this text costs, so a change to it changes users' instantiation counts.

import { type ReadingPlan, SAMPLE_NAMES } from "../check/protocol.js";
import type { Import } from "../model/program.js";
import type { Stage } from "../model/report.js";
import { range } from "../support/collections.js";
import { isRelativeSpecifier, withImportExtension } from "../support/paths.js";
import { aliasText } from "./calls.js";
import { declareInputs, hasNoDepth, hoistInputs } from "./inputs.js";
import { boxedProperty, levelsToRead, mostLevelsAt, PLANNING_DEPTHS, readingHelpers, readLevel } from "./reading.js";
import type { Probe } from "./variant.js";

export interface Region {
  start: number;
  stage: Stage;
  /** The field of the pattern that it was written from. */
  field: "import" | "setup" | "type" | "path" | "equals";
  /** Where set, an error here means a wrong result, for this reason. */
  asserts?: string;
  /** Where set, a limit here may be the probe's own. This is what a control does without. */
  control?: Omissions;
}

/** The probe's own helpers that a control leaves out. */
export interface Omissions {
  anyTest?: true;
  /** The path is walked with values, which takes no conditional type. */
  pathHelper?: true;
  /** Reading stops at this level. */
  readingFrom?: number;
  eagerReads?: true;
  /** Eager reads use an index signature. Repeating a key makes a property of type `this["key"]` endless before 7.0. */
  repeatedKeys?: true;
  comparison?: true;
}

export interface ProbeSource {
  text: string;
  regions: Region[];
  virtualFiles?: Record<string, string>;
}

export interface ProbeContext {
  depth: number;
  imports: Import[];
  /** How to read the result, where the probe asks for that. */
  reading?: ReadingPlan;
  omit?: Omissions;
}

/** The name under which a probe exports its result, after `path`. */
const RESULT_EXPORT = "__Result";

// `any` is assignable to everything but `never`, so these hold even where an overflow has yielded `any`.
const IS_ANY = 'type __IsAny<T> = [0] extends [1 & T] ? "any" : never;';
const DIFFERS =
  'type __Differs<A, B> = (<T>() => T extends A ? 1 : 2) extends (<T>() => T extends B ? 1 : 2) ? never : "differs";';

const PRESENT = "type __Present<T> = T extends null | undefined ? never : T;";

// A level is a union of one-element tuples, so that an `unknown` property cannot absorb its siblings.
const below = (idleKeys: string[]): string => `type __Below<Level> = Level extends [infer T] ? __Children<T> : never;
type __Children<T> = T extends globalThis.Function ? never
  : T extends readonly (infer Item)[] ? [Item]
  : T extends globalThis.Promise<infer Value> ? [Value]
  : T extends object ? { [K in keyof T]-?: ${boxedProperty(idleKeys)} }[keyof T]
  : never;`;

const SURFACE = `type __Surface<Level> = Level extends [infer T] ? __Shape<T> : never;
type __Shape<T> = T extends object ? { keys: keyof T } : [T];`;

function descend(name: string, levels: number): string[] {
  const steps = range(1, levels).map((level) => `type ${name}${level} = __Below<${name}${level - 1}>;`);
  return [`type ${name}0 = [${name}];`, ...steps];
}

function assertNever(name: string, type: string): string {
  return `declare const ${name}: ${type}; const ${name}Holds: never = ${name};`;
}

/** Literals, primitives, and tuples and unions of them. Whatever else there is, even a comment, makes it false. */
function isFlat(type: string): boolean {
  const flatWords = /Input\.(?:Depth|Tuple|Union|String|Path)\b|\b(?:true|false|null|undefined|never|unknown|any)\b/g;
  const rest = type
    .replace(/"[^"\n]*"|'[^'\n]*'/g, "")
    .replace(flatWords, "")
    .replace(/\b(?:string|number|boolean|readonly)\b/g, "");
  return /^[\s\d[\],|.()-]*$/.test(rest);
}

/** The identity test gives up on deep instantiations of one generic type, so each level is compared as well. */
function compareLevels(levels: number): string[] {
  const comparisons = range(1, levels).map(
    (level) => `__Differs<__Surface<${RESULT_EXPORT}${level}>, __Surface<__Expected${level}>>`,
  );
  return [SURFACE, ...descend("__Expected", levels), assertNever("__levels", `\n  ${comparisons.join("\n  | ")}`)];
}

function importStatement({ from, name, as }: Import): string {
  const specifier = isRelativeSpecifier(from) ? withImportExtension(from.replaceAll("\\", "/")) : from;
  return `import { ${name === as ? name : `${name} as ${as}`} } from ${JSON.stringify(specifier)};`;
}

type Add = (region: Omit<Region, "start">, lines: string[]) => void;

function addPath(add: Add, { path = [], equals }: Probe, omit: Omissions): void {
  const step = (index: number): string =>
    index === path.length ? `export type ${RESULT_EXPORT}` : `type __Step${index}`;
  const region = { stage: "path", field: "path", asserts: "The path does not hold" } as const;
  if (omit.pathHelper) {
    // Before 4.8 even `!` takes one.
    const reads = path.map(
      (key, at) => `if (__value${at} == null) throw 0;\nconst __value${at + 1} = __value${at}[${JSON.stringify(key)}];`,
    );
    add(region, ["declare const __value0: __Step0;", ...reads, `${step(path.length)} = typeof __value${path.length};`]);
    return;
  }
  const steps = path.map((key, index) => `${step(index + 1)} = __Present<__Step${index}>[${JSON.stringify(key)}];`);
  // `never` has every key, so without `equals` a path that ran out would seem to hold.
  const ranOut = `[__Present<__Step${steps.length - 1}>] extends [never] ? "a step into never" : never`;
  const guard = equals === undefined ? [assertNever("__path", ranOut)] : [];
  add({ ...region, control: { pathHelper: true } }, [PRESENT, ...steps, ...guard]);
}

function addReading(add: Add, plan: ReadingPlan, levels: number, omit: Omissions): void {
  const region = { stage: "path", field: "type" } as const;
  if (levels > 0) add(region, readingHelpers(plan));
  for (let level = 0; level < levels; level += 1) {
    const [boxes, objects] = [`__Level${level}`, `__Objects${level}`];
    add(region, [`type ${boxes} = ${level === 0 ? `[${RESULT_EXPORT}]` : `__Inner<__Objects${level - 1}>`};`]);
    if (level === omit.readingFrom) {
      // This takes no conditional type, so a limit here is the result's own. An array's keys would bring its methods.
      const keys = `keyof ${boxes}[0]`;
      add(region, [`declare const ${objects}: ${plan.holders.includes("array") ? keys : `${boxes}[0][${keys}]`};`]);
      return;
    }
    add({ ...region, control: { readingFrom: level } }, [`type ${objects} = __Objects<${boxes}>;`]);
    if (!omit.eagerReads)
      add({ ...region, control: { eagerReads: true } }, [readLevel(objects, plan, !omit.repeatedKeys)]);
    else if (level === levels - 1) add(region, [`type __Last = __Inner<${objects}>;`]);
  }
}

function addAssertions(add: Add, { path = [], equals }: Probe, { depth, reading, omit = {} }: ProbeContext): void {
  const asserts = "The result has collapsed to `any`";
  const testForAny = (test: string): void => {
    // An alias that nothing uses may never be evaluated.
    if (omit.anyTest) add({ stage: "type", field: "type" }, [`declare const __used: ${RESULT_EXPORT};`]);
    else
      add({ stage: "comparison", field: "type", asserts, control: { anyTest: true } }, [
        IS_ANY,
        assertNever("__any", test),
      ]);
  };
  if (equals === undefined || omit.comparison) {
    testForAny(`__IsAny<${RESULT_EXPORT}>`);
    return;
  }
  const levels = isFlat(equals) ? 0 : mostLevelsAt(depth - path.length);
  const comparison = { stage: "comparison", field: "equals", control: { comparison: true } } as const;
  if (levels > 0)
    add({ ...comparison, field: "type" }, [below(reading?.idleKeys ?? []), ...descend(RESULT_EXPORT, levels)]);
  add(comparison, [`type __Expected = ${equals}`, ";"]);
  testForAny(`globalThis.Exclude<__IsAny<${RESULT_EXPORT}>, __IsAny<__Expected>>`);
  add({ ...comparison, asserts: "The result is not identical to `equals`" }, [
    DIFFERS,
    assertNever("__same", `__Differs<${RESULT_EXPORT}, __Expected>`),
    ...(levels > 0 ? compareLevels(levels) : []),
  ]);
}

const header = (imports: Import[]): string[] => [...imports.map(importStatement), "export {};"];

export function probeSource(probe: Probe, context: ProbeContext): ProbeSource {
  const { setup, type, path = [], equals } = probe;
  const { depth, imports, reading, omit = {} } = context;
  const source: ProbeSource = { text: "", regions: [], virtualFiles: probe.virtualFiles };
  const add: Add = (region, lines) => {
    if (lines.length === 0) return;
    source.regions.push({ ...region, start: source.text.length });
    source.text += `${lines.join("\n")}\n`;
  };

  add({ stage: "declaration", field: "import" }, header(imports));
  add({ stage: "setup", field: "setup" }, declareInputs([setup, type, equals].join("\n"), depth));
  if (setup) add({ stage: "setup", field: "setup" }, [setup, ";"]);
  if (type === undefined) return source;

  const alias = path.length > 0 ? aliasText("type", "__Step0", type) : aliasText("export type", RESULT_EXPORT, type);
  add({ stage: "type", field: "type" }, [alias]);
  if (path.length > 0) addPath(add, probe, omit);
  if (reading) addReading(add, reading, levelsToRead(reading, hasNoDepth(type) ? 1 : depth), omit);
  addAssertions(add, probe, context);
  return source;
}

/** The inputs, a mark, and then what the pattern wrote, with none of the probe's helpers. */
function bareLines({ setup = "", type = "0" }: Probe, depth: number): string[] {
  const { setupStart, result } = SAMPLE_NAMES;
  const { declarations, types } = hoistInputs([type]);
  return [
    ...declareInputs(`${setup}\n${type}`, depth),
    ...declarations,
    `type ${setupStart} = 0;`,
    setup,
    ";",
    aliasText("type", result, types[0] as string),
  ];
}

/** For a result that is read through the compiler's API. */
export function sampleText(probe: Probe, depth: number, imports: Import[]): string {
  return [...header(imports), ...bareLines(probe, depth)].join("\n");
}

/** Many types at one depth, and the offset at which each starts. */
export function trialText(
  types: string[],
  depth: number,
  imports: Import[],
  setup = "",
): { text: string; starts: number[] } {
  const { declarations, types: renamed } = hoistInputs(types);
  let text = [
    ...header(imports),
    ...declareInputs([setup, ...types].join("\n"), depth),
    ...(setup ? [setup, ";"] : []),
    ...declarations,
    `type ${SAMPLE_NAMES.setupStart} = 0;\n`,
  ].join("\n");
  const starts = renamed.map((type, index) => {
    const start = text.length;
    text += aliasText("export type", `__Trial${index}`, type);
    return start;
  });
  return { text, starts };
}

/** The probes of both planning depths, side by side. The deeper one's `setup` serves both, as it may import. */
export function planningText([shallow, deep]: [Probe, Probe], imports: Import[]): string {
  const sides = [shallow, deep].map(
    ({ type }, side) =>
      `namespace __Side${side} {\n${bareLines({ type }, PLANNING_DEPTHS[side] as number).join("\n")}\n}`,
  );
  return [
    ...header(imports),
    ...declareInputs(deep.setup ?? "", PLANNING_DEPTHS[1]),
    deep.setup ?? "",
    ";",
    ...sides,
  ].join("\n");
}
