import { expect, test } from "vitest";
import { cli, plainTsc, using } from "../helpers/cli.js";
import { pattern, single } from "../helpers/patterns.js";
import { editedCompiler, project } from "../helpers/project.js";
import { SWEEP, testOn } from "../helpers/sweep.js";

const prose = ({ stdout }) => stdout.replace(/\s+/g, " ");
const explain = async (files, ...args) => prose(await cli(project(files), ["explain", ...args]));
const STRING = '() => ({ type: "Subject<Input.String>" })';
const TSCONFIG = { "tsconfig.json": { compilerOptions: { strict: true, noEmit: true, lib: ["es2020"], types: [] } } };

/** The codes that plain tsc gives. */
const codesOf = async (files) =>
  (await plainTsc("typescript", project({ ...TSCONFIG, ...files }), "--outDir", project())).codes;

testOn(
  [
    [
      "replace-all/naive",
      "typescript-6",
      /The limit: nested instantiations, in ReplaceAll.*held by a template literal/,
    ],
    ["replace-all/accumulator", "typescript-4.4", /The limit: nested instantiations.*Before 4\.5/],
    ["replace-all/accumulator", "typescript", /The limit: tail calls.*in tail position.*would not help/],
    ["linked-list/alias", "typescript-6", /The limit: comparison depth, in List/],
    ["template-product", "typescript", /The limit: union size/],
    [
      "builder-chain/mapped",
      "typescript",
      /nested instantiations, in Builder.*accumulator is never evaluated.*intersection/,
    ],
    [
      "deep-partial/depth-limited",
      "typescript",
      /The limit: the type's own silent cap.*depth-limited\.ts:3:\d+, in DeepPartial: the cap/,
    ],
    [
      "linked-list/depth-limited",
      "typescript",
      /The limit: the type's own cap.*depth-limited\.ts:3:\d+, in List: the cap/,
    ],
    ["pipe/overloads", "typescript", /The limit: the type's own cap.*the last overload of pipe/],
    ["deep-readonly/seen-list", "typescript", /The limit: a comparison that gives up.*100 levels down/],
    ["deep-readonly/mapped", "typescript", /No limit was hit/],
    ["json-value/record", "typescript", /eager circular reference.*in Json: held by a type argument.*an interface/],
    ["json-value/alias", "typescript-3.6", /in Json: an element of an array or tuple/],
    ["mutual-types/intersections", "typescript", /in Pong: held by an intersection.*in Ping: held by an intersection/],
  ],
  4,
)("names the limit of %s on %s", async (id, compiler, expected) => {
  expect(await explain({}, "--filter", id, ...using(compiler))).toMatch(expected);
});

test("tuple size", async () => {
  const types = 'export type It<S, T extends 0[] = [0]> = S extends `a${infer R}` ? It<R, [...T, ...T]> : T["length"];';
  expect(await explain(single("p", types, STRING, { maxDepth: 16 }))).toContain("The limit: tuple size");
});

test("the instantiation budget, with the type that spends it", SWEEP, async () => {
  const types = `type Grid<A, B, Key> = A extends unknown ? (B extends unknown ? (Key extends [A, B] ? 1 : 0) : never) : never;
    export type It<U, Key> = U extends unknown ? Grid<Key, Key, U> : never;
    export type Wide = ${[...Array(24).keys()].join(" | ")};`;
  const folder = project({ "types.ts": types });
  // The real budget takes a minute to spend.
  editedCompiler(folder, (text) => text.replace("instantiationCount >= 5000000", "instantiationCount >= 20000"));
  expect(prose(await cli(folder, ["explain", "It<Wide, Wide>", "--from", "./types.ts", "--ts", "./other"]))).toContain(
    "The limit: the instantiation budget, in Grid",
  );
});

test("only the calls that were open are shown", async () => {
  const idle = [0, 1, 2, 3]
    .map((n) => `type Idle${n}<T> = T extends [infer H, ...infer R] ? H | Idle${n}<R> : never;\n`)
    .join("");
  const types = `${idle}type Busy<S> = S extends \`a\${infer R}\` ? Box<Busy<R>> : 0;\ntype Box<T> = T extends 0 ? 0 : 1;
    export type It<T> = T extends unknown[] ? Idle0<T> | Idle1<T> | Idle2<T> | Idle3<T> : Busy<T>;`;
  const text = await explain(single("p", types, STRING));
  expect(text).toMatch(/nested instantiations, in Busy .*p\.ts:5/);
  expect(text).not.toContain("Idle");
});

test("a call in a branch that the input never takes is not shown", SWEEP, async () => {
  const types = `export type It<T> = T extends object ? Each<T> : T;
    type Each<T> = { [K in keyof T]: K extends "run"
      ? T[K] extends () => infer Result
        ? () => It<Result>
        : It<T[K]>
      : It<T[K]> };`;
  const text = await explain({ "types.ts": types }, "It<Input.Array>", "--from", "./types.ts", "--max-depth", "120");
  expect(text.match(/types\.ts:\d+:\d+, in \w+: [\w ]+?(?= \d)/g)).toEqual([
    "types.ts:6:9, in Each: held by a mapped type over an array or tuple",
  ]);
});

test("an input that refers to itself, which a list of the types seen mends", async () => {
  const models = "export interface Shelf { label: string; books: Book[] }\nexport interface Book { shelf: Shelf }";
  const routes = (
    guard,
  ) => `export type Routes<T, Seen = never> = ${guard} T extends readonly (infer Item)[] ? Routes<Item, Seen>
    : T extends object ? { [K in keyof T]: [K, ...Routes<T[K], ${guard ? "Seen | T" : "Seen"}>] }[keyof T] : [];`;
  const args = ["Routes<Shelf>", "--from", "./routes.ts", "--from", "./models.ts"];
  expect(await explain({ "models.ts": models, "routes.ts": routes("") }, ...args)).toMatch(
    /Shelf → books → Book → shelf → Shelf.*list of the types seen/,
  );
  expect(await explain({ "models.ts": models, "routes.ts": routes("T extends Seen ? [] :") }, ...args)).toContain(
    "No limit was hit",
  );
});

test("values that infer from each other, which one annotation mends", async () => {
  const schema = (annotation) => `interface Column { pointsAt(target: () => Column): Column }
declare const column: Column; declare function table<C extends Record<string, Column>>(columns: C): C;
export const teams = table({ id: column, captain: column.pointsAt(()${annotation} => players.id) });
export const players = table({ id: column, team: column.pointsAt(() => teams.id) });`;
  expect(await explain({ ...TSCONFIG, "schema.ts": schema("") }, "schema.ts:3")).toMatch(
    /a circle through teams, .* players .*With a return type on the function at schema\.ts:3\..*\(\): Column =>/,
  );
  expect(await codesOf({ "schema.ts": schema(": Column") })).toEqual([]);
});

test("subtype reduction, which `as const` lifts and an annotation does not", SWEEP, async () => {
  const rows = `[${Array.from({ length: 1002 }, (_, i) => `{ code: "c${i}" as const, rank: ${i} }`)}]`;
  expect(await explain({ ...TSCONFIG, "rows.ts": `export const rows = ${rows};` }, "rows.ts:1")).toMatch(
    /1,?002 distinct.*subtype reduction.*With `?as const/,
  );
  expect(await codesOf({ "rows.ts": `export const rows = ${rows} as const;` })).toEqual([]);
  expect(await codesOf({ "rows.ts": `export const rows: { code: string }[] = ${rows};` })).toContain(2590);
});

test("declaration size, which an annotation lifts", SWEEP, async () => {
  const steps = Array.from({ length: 16 }, (_, i) => `const s${i + 1} = pair({ left: s${i}, right: s${i} });`).join("");
  const files = (annotation) => ({
    "tsconfig.json": { compilerOptions: { declaration: true, lib: ["es2020"] } },
    "tree.ts": `export interface Pair<P, O> { parts: P; out: O } declare function pair<P extends Record<string, { out: unknown }>>(parts: P): Pair<P, { [K in keyof P]: P[K]["out"] }>;
      const s0 = { out: "leaf" }; ${steps}\nexport const tree${annotation} = s16;`,
  });
  expect(await explain(files(""), "tree.ts:3")).toMatch(/TS7056.*declaration file.*[Aa]nnotat/);
  expect(await codesOf(files(": Pair<unknown, unknown>"))).toEqual([]);
});

test("a comparison that gives up after five like levels", SWEEP, async () => {
  const probe = `(depth) => {
    const side = (name, leaf) => \`interface \${name}0 { leaf: \${leaf} }\` + Array.from({ length: depth }, (_, i) => \`interface \${name}\${i + 1} { rows: \${name}\${i}[] }\`).join("");
    return { setup: side("Have", "string") + side("Want", "number"), type: \`Have\${depth} extends Want\${depth} ? 1 : 0\`, equals: "0" };
  }`;
  expect(await explain({ "p.recurse.mjs": pattern({ it: {} }, probe) }, ...using("typescript-4.4"))).toMatch(
    /a comparison that gives up.*after 5 like levels/,
  );
});

test("a wrong leaf that goes unseen at depth 3", SWEEP, async () => {
  const probe = `(depth) => {
    const side = (name, leaf) => [\`type \${name}0 = { v: \${leaf} };\`, ...Array.from({ length: depth }, (_, i) => \`type \${name}\${i + 1} = { items: \${name}\${i}[] };\`)].reverse().join("");
    return { setup: side("Want", "number") + side("Have", "string") + \`declare const given: Have\${depth};\\n// @ts-expect-error\\nconst wanted: Want\${depth} = given;\` };
  }`;
  expect(await explain({ "p.recurse.mjs": pattern({ it: {} }, probe) }, ...using("typescript-6"))).toMatch(
    /a comparison that gives up.*From depth 3/,
  );
});

test("an accumulator mends a comparison of a generic type", SWEEP, async () => {
  const types = `type Both<U> = (U extends unknown ? (v: U) => void : never) extends (v: infer M) => void ? M : never;
    type One<U> = Both<U extends unknown ? (v: U) => void : never> extends (v: infer O) => void ? O : never;
    type Listed<U, Last = One<U>> = [U] extends [never] ? [] : [...Listed<Exclude<U, Last>>, Last];
    interface Tag<V> { tag: V }
    type Must<T, Bound> = T extends Bound ? T : never;
    type Box<L extends Tag<unknown>[]> = { options: L };
    export type It<S extends string> = Box<Must<Listed<{ [K in S]: Tag<K> }[S]>, Tag<unknown>[]>>;`;
  const probe = `() => ({ type: 'Subject<Input.Keys>["options"]["length"]', equals: "Input.Depth" })`;
  expect(await explain(single("p", types, probe, { maxDepth: 64 }), ...using("typescript-7.0"))).toMatch(
    /The limit: comparison depth.*With an accumulator: 0 → ≥64/,
  );
});

test("with no gauges it says what is known, and no more", async () => {
  const folder = project({ "types.ts": "export type It<S> = S extends `a${infer R}` ? [...It<R>, 0] : [];" });
  editedCompiler(folder, (text) => text.replaceAll("instantiationDepth", "nestingLevel"));
  expect(
    prose(
      await cli(folder, [
        "explain",
        "It<Input.String>",
        "--from",
        "./types.ts",
        "--max-depth",
        "60",
        "--ts",
        "./other",
      ]),
    ),
  ).toMatch(/The limit: not known.*no gauges/);
});
