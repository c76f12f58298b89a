// Finds a type that an endless recursion kept meeting, and that the compiler confirms refers to itself.

import type TS from "typescript-6";
import type { CycleStep } from "../../model/gauges.js";
import { unique } from "../../support/collections.js";
import { isLibraryFile } from "../../support/paths.js";
import { someOf } from "../../support/text.js";
import type { Mapper, Snapshot, Type } from "./internals.js";
import type { StackNamer } from "./stack.js";

/** Each is walked member by member, and a cycle that fills the stack is among the first. */
const MOST_CANDIDATES = 40;

function argumentsIn(mapper: Mapper | undefined, levels = 4): Type[] {
  if (!mapper || levels === 0) return [];
  const own = mapper.targets ?? (mapper.target ? [mapper.target] : []);
  return [...own, ...argumentsIn(mapper.mapper1, levels - 1), ...argumentsIn(mapper.mapper2, levels - 1)];
}

export function inputCycle(
  ts: typeof TS,
  checker: TS.TypeChecker,
  namer: StackNamer,
  { mappers = [] }: Snapshot,
  isOneLap = false,
): CycleStep[] | undefined {
  const membersOf = (type: Type): Type[] => (type.flags & ts.TypeFlags.Union ? (type.types ?? []) : [type]);
  // What only led into the recursion is no longer there in its deeper half.
  const late = mappers.slice(isOneLap ? 0 : Math.floor(mappers.length / 2)).flatMap((mapper) => argumentsIn(mapper));
  const met = new Set(late.flatMap(membersOf));
  const declarationOf = (type: Type): TS.Node | undefined => {
    const declaration = (type.aliasSymbol ?? type.symbol)?.declarations?.[0];
    const isOwn = declaration && !isLibraryFile(declaration.getSourceFile().fileName);
    return isOwn && type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Union | ts.TypeFlags.Intersection)
      ? declaration
      : undefined;
  };
  const isContainer = (type: Type): boolean =>
    !declarationOf(type) && Boolean(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Union));
  const heldBy = (type: Type): Type[] =>
    type.flags & ts.TypeFlags.Union
      ? (type.types ?? [])
      : (type as TS.Type as TS.ObjectType).objectFlags & ts.ObjectFlags.Reference
        ? [...(checker.getTypeArguments?.(type as TS.Type as TS.TypeReference) ?? [])]
        : [];
  /** The declared types in a property's type, through unions, arrays and promises. */
  const within = (type: Type, levels = 4): Type[] => [
    ...(declarationOf(type) ? [type] : []),
    ...(levels > 0 && (isContainer(type) || type.flags & ts.TypeFlags.Union)
      ? heldBy(type).flatMap((part) => within(part, levels - 1))
      : []),
  ];

  function edgesOf(type: Type): [through: string, to: Type][] {
    const anywhere = declarationOf(type) as TS.Node;
    if (type.flags & ts.TypeFlags.Union) {
      return membersOf(type).flatMap((member) =>
        declarationOf(member) ? edgesOf(member) : within(member).map((to): [string, Type] => ["an array", to]),
      );
    }
    const indexed = type.getStringIndexType();
    const parts = checker
      .getPropertiesOfType(type)
      .map((property): [string, Type] => [property.name, checker.getTypeOfSymbolAtLocation(property, anywhere)]);
    const keys = new Set([...met].map(({ value }) => value));
    return [
      ...parts.sort(([a], [b]) => Number(keys.has(b)) - Number(keys.has(a))),
      ...(indexed ? [["an index signature", indexed] as [string, Type]] : []),
    ].flatMap(([through, part]) => within(part).map((to): [string, Type] => [through, to]));
  }

  const isMet = (type: Type): boolean => met.has(type) || late.includes(type);
  // The outermost first, so that the cycle starts at the type that the user gave.
  const candidates = [
    ...new Set(mappers.flatMap((mapper) => argumentsIn(mapper)).flatMap((type) => within(type))),
  ].filter(isMet);
  for (const start of candidates.slice(0, MOST_CANDIDATES)) {
    const paths = new Map<Type, [Type, string][]>([[start, []]]);
    for (const [type, path] of paths) {
      const edges = edgesOf(type);
      for (const [, to] of edges) {
        // Only an experiment can tell which of several ways round matters, so all are named.
        const through = someOf(unique(edges.flatMap(([way, other]) => (other === to ? way : []))));
        const longer: [Type, string][] = [...path, [type, through]];
        if (to === start)
          return fold(
            longer.map(([step, key]) => ({
              ...namer.declared(namer.ownerOf(declarationOf(step)) ?? (declarationOf(step) as TS.Node)),
              through: key,
            })),
          );
        if (isMet(to) && !paths.has(to)) paths.set(to, longer);
      }
    }
  }
  return undefined;
}

/** An object literal inside a declaration is no step of its own. */
function fold(steps: CycleStep[]): CycleStep[] {
  const folded: CycleStep[] = [];
  for (const step of steps) {
    const last = folded.at(-1);
    if (last?.name === step.name && last.file === step.file)
      last.through += `${/ /.test(step.through) || / /.test(last.through) ? " and " : "."}${step.through}`;
    else folded.push(step);
  }
  return folded;
}
