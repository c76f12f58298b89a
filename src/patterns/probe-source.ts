// Turns a probe into a module that any compiler from 3.6 on can parse, and that has an error exactly when the
// probe fails. Library types are named through `globalThis`, as an import may shadow them.
// Baselines record what this text costs, so a change to it changes users' instantiation counts.
import type { Stage } from "../model/report.js";
import { range } from "../support/collections.js";
import { isRelativeSpecifier, withImportExtension } from "../support/paths.js";
import { declareInputs } from "./inputs.js";
import type { Import, Probe } from "./variant.js";

export interface Region {
  start: number;
  stage: Stage;
  /** The field of the pattern that it was written from. */
  field: "import" | "setup" | "type" | "path" | "equals";
  /** Where set, an error here means a wrong result, for this reason. */
  asserts?: string;
}

export interface ProbeSource {
  text: string;
  regions: Region[];
  virtualFiles?: Record<string, string>;
}

export interface ProbeContext {
  depth: number;
  imports: Import[];
  forced?: boolean;
}

/** The name under which a probe exports its result, after `path`. */
export const RESULT_EXPORT = "__Result";

// `any` is assignable to everything but `never`, so these hold even where an overflow has yielded `any`.
const IS_ANY = 'type __IsAny<T> = [0] extends [1 & T] ? "any" : never;';
const DIFFERS =
  'type __Differs<A, B> = (<T>() => T extends A ? 1 : 2) extends (<T>() => T extends B ? 1 : 2) ? never : "differs";';

const PRESENT = "type __Present<T> = T extends null | undefined ? never : T;";

// A level is a union of one-element tuples, so that an `unknown` property cannot absorb its siblings.
const BELOW = `type __Below<Level> = Level extends [infer T] ? __Children<T> : never;
type __Children<T> = T extends globalThis.Function ? never
  : T extends readonly (infer Item)[] ? [Item]
  : T extends globalThis.Promise<infer Value> ? [Value]
  : T extends object ? { [K in keyof T]-?: [T[K]] }[keyof T]
  : never;`;

const READABLE = `type __Objects<Level> = Level extends [infer T] ? (T extends object ? T : never) : never;
type __Keys<T> = T extends globalThis.Function | readonly any[] | globalThis.Promise<any> ? never : keyof T;`;

const SURFACE = `type __Surface<Level> = Level extends [infer T] ? __Shape<T> : never;
type __Shape<T> = T extends object ? { keys: keyof T } : [T];`;

/** Enough levels for a type that puts three wrappers around each level of its input. */
function levelsAt(depth: number): number {
  return 4 * Math.max(0, depth) + 16;
}

/**
 * Reads a level's elements and properties outside any instantiation, as a user's code would. Were `__Below` the
 * first to read them, its own nesting would come off the limit.
 */
function read(level: string): string {
  const [objects, keys] = [`${level}Objects`, `__Keys<${level}Objects>`];
  return `type ${objects} = __Objects<${level}>;
type ${level}Read = (${objects} & { [index: number]: unknown })[number] | (${objects} & { [K in ${keys}]: unknown })[${keys}];`;
}

function descend(name: string, levels: number, reads = false): string[] {
  const steps = range(1, levels).flatMap((level) => [
    ...(reads ? [read(`${name}${level - 1}`)] : []),
    `type ${name}${level} = __Below<${name}${level - 1}>;`,
  ]);
  return [...(reads ? [READABLE] : []), `type ${name}0 = [${name}];`, ...steps];
}

function assertNever(name: string, type: string): string {
  return `declare const ${name}: ${type}; const ${name}Holds: never = ${name};`;
}

/** Literals, primitives, and tuples and unions of them: no object type can hide in it. */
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

export function probeSource(probe: Probe, { depth, imports, forced }: ProbeContext): ProbeSource {
  const { setup, type, path = [], equals } = probe;
  const source: ProbeSource = { text: "", regions: [], virtualFiles: probe.virtualFiles };
  const add = (region: Omit<Region, "start">, lines: string[]): void => {
    if (lines.length === 0) return;
    source.regions.push({ ...region, start: source.text.length });
    source.text += `${lines.join("\n")}\n`;
  };

  add({ stage: "declaration", field: "import" }, [...imports.map(importStatement), "export {};"]);
  add({ stage: "setup", field: "setup" }, declareInputs([setup, type, equals].join("\n"), depth));
  if (setup) add({ stage: "setup", field: "setup" }, [setup, ";"]);
  if (type === undefined) return source;

  const step = (index: number): string =>
    index === path.length ? `export type ${RESULT_EXPORT}` : `type __Step${index}`;
  // The line break lets the text end in a comment.
  add({ stage: "type", field: "type" }, [`${step(0)} = ${type}`, ";"]);
  const steps = path.map((key, index) => `${step(index + 1)} = __Present<__Step${index}>[${JSON.stringify(key)}];`);
  if (steps.length > 0) {
    // `never` has every key, so without `equals` a path that ran out would seem to hold.
    const ranOut = `[__Present<__Step${steps.length - 1}>] extends [never] ? "a step into never" : never`;
    const guard = equals === undefined ? [assertNever("__path", ranOut)] : [];
    add({ stage: "path", field: "path", asserts: "The path does not hold" }, [PRESENT, ...steps, ...guard]);
  }

  const comparesLevels = equals !== undefined && !isFlat(equals);
  const levels = levelsAt(depth - path.length);
  if (forced || comparesLevels) {
    add({ stage: forced ? "path" : "comparison", field: "type" }, [BELOW, ...descend(RESULT_EXPORT, levels, forced)]);
  }
  const collapsed = { stage: "comparison", field: "type", asserts: "The result has collapsed to `any`" } as const;
  if (equals === undefined) {
    add(collapsed, [IS_ANY, assertNever("__any", `__IsAny<${RESULT_EXPORT}>`)]);
    return source;
  }
  add({ stage: "comparison", field: "equals" }, [`type __Expected = ${equals}`, ";"]);
  add(collapsed, [IS_ANY, assertNever("__any", `globalThis.Exclude<__IsAny<${RESULT_EXPORT}>, __IsAny<__Expected>>`)]);
  add({ stage: "comparison", field: "equals", asserts: "The result is not identical to `equals`" }, [
    DIFFERS,
    assertNever("__same", `__Differs<${RESULT_EXPORT}, __Expected>`),
    ...(comparesLevels ? compareLevels(levels) : []),
  ]);
  return source;
}
