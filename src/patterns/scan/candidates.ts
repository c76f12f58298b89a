// The arguments that are worth a trial. Nothing here knows any library: the compiler says which fit and which work.
import { unique } from "../../support/collections.js";
import type { Parameter, Signature } from "./signatures.js";

/** An argument that grows with the depth. */
export interface Driver {
  type: string;
  /** Drivers of one family mostly take the same way through a type, so a type needs only one or two. */
  family: string;
  /** What suits another parameter beside it, best first. Those with an `Input` grow along with it. */
  companions: string[];
  /** Tried only where no other drives the type. */
  isLastResort?: boolean;
}

export interface Candidate {
  args: string[];
  driver: Driver;
  /** It sets an option, or multiplies one union by another. */
  isEmbellished: boolean;
}

const PLAIN = ['"a"', "1", "true", '{ a: "leaf" }', '["a"]', "[]", "{}", "string", "unknown", "() => void", "0"];
const MOST_FOR_A_DRIVER = 9;
const MOST_CANDIDATES = 260;

const driver = (type: string, family: string, ...companions: string[]): Driver => ({ type, family, companions });
const lastResort = (...args: Parameters<typeof driver>): Driver => ({ ...driver(...args), isLastResort: true });
const repeat = (piece: string): string => `Input.Repeat<${JSON.stringify(piece)}>`;

/** Simplest first within a family. */
export function driversFor({ pieces, isCall }: Signature): Driver[] {
  const fromSource = pieces.flatMap((piece) =>
    (/^\w/.test(piece) ? [piece] : [`a${piece}`, piece]).map((unit) =>
      driver(repeat(unit), "string", JSON.stringify(piece), '"b"'),
    ),
  );
  // Beside a tuple, a type's number is mostly an index, and a function's a count.
  return [
    driver("Input.Object", "object", "Input.Path", "Input.Steps", "Input.Object", '"a"', '"leaf"', "string"),
    driver("Input.Tuple", "tuple", "Input.Depth", "Input.Tuple", isCall ? "2" : "-1", '"-"', "number", "1"),
    driver("Input.Strings", "tuple", '"-"', "Input.Wide", "Input.Strings", "string"),
    driver("Input.String", "string", '"a"', '"b"', "Input.Depth", "Input.String", '""'),
    driver("Input.Path", "string", '"."', '"b"', "Input.Object"),
    driver("Input.Words", "string", '"_"', '"b"'),
    ...fromSource,
    driver("Input.Depth", "number", "Input.Depth", "0", "1", '"a"'),
    driver("Input.Array", "array", "Input.Depth", '"leaf"'),
    driver("Input.Promise", "promise"),
    driver("Input.Keys", "union", "Input.Keys", '"k0"', "Input.Wide"),
    driver("Input.Union", "union", "Input.Union", "0"),
    driver("Input.Tagged", "union", '"kind"', "Input.Keys"),
    driver("Input.Wide", "wide", "Input.Keys", "Input.Wide", '"k0"', '"leaf"'),
    driver("Input.Steps", "tuple", '"a"', "Input.Object"),
    lastResort("(...args: Input.Tuple) => void", "function", "Input.Tuple"),
    lastResort("[...Input.Tuple, ...string[]]", "tuple", "Input.Depth"),
    lastResort("[Input.Tuple, Input.Tuple]", "tuple"),
    lastResort("[Input.Object, Input.Object]", "object"),
    lastResort("[Input.Wide, Input.Wide]", "wide", "Input.Keys"),
    lastResort("Input.Object[]", "object", "Input.Path"),
    lastResort("() => Input.Object", "object"),
    lastResort("{ a: Input.Tuple }", "tuple", '"a"'),
    lastResort("{ [Key in Input.Words]: 0 }", "string", '"_"'),
    lastResort("Input.TupleOf<true>", "tuple", "true"),
    lastResort("Input.TupleOf<false>", "tuple", "false"),
    lastResort("Input.TupleOf<1>", "tuple", "1"),
    lastResort("Input.TupleOf<[0]>", "tuple"),
    lastResort('Input.TupleOf<{ a: "leaf" }>', "tuple", '"a"'),
    lastResort("Input.TupleOf<(a: any) => 0>", "tuple"),
    lastResort("`${Input.Depth}`", "number", "`${Input.Depth}`"),
    ...["1", "0", " ", "A", "aB"].map((unit) => lastResort(repeat(unit), "string", repeat(unit))),
    lastResort("Input.Tree", "object", "Input.Path", "Input.Tree"),
  ];
}

/** What a parameter may be given where it does not drive. */
function fillersOf({ choices, constraint, isDependent, only }: Parameter, { pieces }: Signature): string[] {
  if (only) return only;
  const own =
    constraint && !isDependent && constraint.text.length < 60 && !constraint.text.includes("\n")
      ? [constraint.text]
      : [];
  return [...choices, ...PLAIN, ...pieces.slice(0, 2).map((piece) => JSON.stringify(piece)), ...own];
}

/** Every type that may be an argument, for the compiler to test against the constraints. */
export function argumentPool(type: Signature): string[] {
  const drivers = driversFor(type).flatMap(({ type: own, companions }) => [own, ...companions]);
  return unique([...drivers, ...type.parameters.flatMap((parameter) => fillersOf(parameter, type))]);
}

/** Picks one of each list, the picks that stay nearest to the front first. */
function combinations(lists: string[][], most: number): string[][] {
  let picks: { items: string[]; rank: number }[] = [{ items: [], rank: 0 }];
  for (const list of lists) {
    picks = picks
      .flatMap(({ items, rank }) =>
        list.map((item, index) => ({ items: [...items, item], rank: rank + index + Number(items.includes(item)) })),
      )
      .sort((a, b) => a.rank - b.rank)
      .slice(0, most);
  }
  return picks.map(({ items }) => items);
}

/** `fits` says whether a type meets the constraint of the parameter at a position. `optional` more are given. */
export function candidatesFor(
  type: Signature,
  drivers: Driver[],
  fits: (position: number, argument: string) => boolean,
  optional = 0,
): Candidate[] {
  const { parameters } = type;
  const required = parameters.filter(({ isOptional }) => !isOptional).length + optional;
  const byPlace = parameters.slice(0, Math.max(required, 1)).flatMap(({ only }, position) =>
    drivers
      .filter((candidate) => !only && fits(position, candidate.type))
      .map((candidate) => {
        const lists = parameters.map((parameter, at) =>
          at === position
            ? [candidate.type]
            : unique([...(parameter.only ? [] : candidate.companions), ...fillersOf(parameter, type)]).filter(
                (argument) => argument === "never" || fits(at, argument),
              ),
        );
        const given = Math.max(required, position + 1);
        const plain = combinations(lists.slice(0, given), MOST_FOR_A_DRIVER);
        // A choice such as "deep" may be what turns the recursion on.
        const chosen = parameters.flatMap(({ choices }, at) => {
          const between = lists.slice(given, at).map((list) => (list.includes("string") ? "string" : list[0]));
          if (at < given || at > given + 1 || !plain[0] || between.includes(undefined)) return [];
          return choices
            .filter((choice) => fits(at, choice))
            .map((choice) => [...(plain[0] as string[]), ...(between as string[]), choice]);
        });
        return [...plain.slice(0, 3), ...chosen, ...plain.slice(3)].map((args) => ({
          args,
          driver: candidate,
          isEmbellished:
            chosen.includes(args) ||
            args.filter((argument) => /^Input\.(?:Keys|Union|Tagged)$/.test(argument)).length > 1,
        }));
      }),
  );
  // Where there are too many, each driver keeps its first few.
  const share = Math.max(2, Math.floor(MOST_CANDIDATES / Math.max(1, byPlace.length)));
  return byPlace.flatMap((some) => some.slice(0, share));
}
