import { existsSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { cli, gitApply, plainTsc } from "../helpers/cli.js";
import { NAIVE, single } from "../helpers/patterns.js";
import { project, read, write } from "../helpers/project.js";
import { SWEEP, testOn } from "../helpers/sweep.js";

const prose = ({ stdout }) => stdout.replace(/\s+/g, " ");
const builtin = async (id, ...args) => prose(await cli(project(), ["explain", "--filter", id, ...args]));
const TUPLE = '() => ({ type: "Subject<Input.Tuple>" })';
const STRING = '() => ({ type: "Subject<Input.String>" })';

testOn([
  ["build-tuple", "47 → 999"],
  ["reverse-tuple", "48 → 999"],
  ["replace-all", "48 → 999"],
  ["split-string", "49 → 1000"],
  ["route-params", "49 → 1000"],
])("rewrites the catalogue's naive %s", async (name, limits) => {
  expect(await builtin(`${name}/naive`)).toContain(`With an accumulator: ${limits}`);
});

const UNSEEN = {
  "both ends at once": [
    "export type It<T> = T extends [infer A, ...infer R] ? [A, ...It<R>, A] : ['mid'];",
    TUPLE,
    "It<[1, 2]>",
    "[1, 2, 'mid', 2, 1]",
  ],
  "a template around the call": [
    "export type It<S> = S extends `${infer Done}${infer R}` ? `(${Done}${It<R>})` : 'x';",
    STRING,
    "It<'ab'>",
    "'(a(bx))'",
  ],
  "several branches, one of them a tail call": [
    "export type It<T extends readonly unknown[]> = T extends readonly [infer A, ...infer R] ? A extends 0 ? It<R> : A extends 1 ? [...It<R>, 'one'] : [A, ...It<R>] : [];",
    TUPLE,
    "It<[2, 1, 0, 3]>",
    "[2, 3, 'one']",
  ],
  "constraints and a default that the call leaves out": [
    "export type It<T, Glue extends string = '-'> = T extends [infer A extends number, ...infer R] ? `${A}${Glue}${It<R>}` : '';",
    TUPLE,
    "It<[1, 2], '+'>",
    "'1+2-'",
  ],
  "mutual recursion behind a wrapper": [
    "type Even<T> = T extends [infer A, ...infer R] ? [A, ...Odd<R>] : [];\ntype Odd<T> = T extends [infer A, ...infer R] ? [[A], ...Even<R>] : [];\nexport type It<T extends number[]> = Even<T>;",
    TUPLE,
    "It<[1, 2, 3]>",
    "[1, [2], 3]",
  ],
  "a union with helpers from elsewhere": [
    'import { type Tag as Label } from "./lib/tag.js";\nimport * as lib from "./lib/tag.js";\nexport enum End { Here }\ntype Own<A> = Label<lib.Tag<A>>;\n' +
      "export type It<T> = T extends [infer A, ...infer R] ? It<R> | Own<A> : End;",
    TUPLE,
    "It<[1]>",
    "{ tag: { tag: 1 } } | import('../p.js').End",
  ],
  "a spread call beside another recursive call": [
    "export type It<T> = T extends readonly unknown[] ? All<T> : T;\ntype All<L> = L extends readonly [infer A, ...infer R] ? [It<A>, ...All<R>] : [];",
    TUPLE,
    "It<readonly [1, readonly [2]]>",
    "[1, [2]]",
  ],
  "two spread calls in one branch": [
    "export type It<T> = T extends [infer A, ...infer R] ? [...It<R>, A, ...It<[]>] : [];",
    TUPLE,
    "It<[1, 2]>",
    "[2, 1]",
  ],
  "an outermost result that is readonly": [
    "export type It<T> = T extends [infer A] ? readonly [A] : T extends [infer A, ...infer R] ? [A, ...It<R>] : [];",
    TUPLE,
    "[It<[1]>, It<[1, 2]>]",
    "[readonly [1], [1, 2]]",
  ],
  "an intersection": [
    "export type It<T> = T extends [infer A extends number, ...infer R] ? Record<A, 1> & It<R> : {};",
    TUPLE,
    "It<[1, 2]>",
    "{ 1: 1; 2: 1 }",
  ],
  "a member of a namespace": [
    "declare namespace Text {\n  type Dash<S> = S extends `${infer A}${infer R}` ? `${A}-${Dash<R>}` : '';\n}\nexport type It<S> = Text.Dash<S>;",
    STRING,
    "It<'ab'>",
    "'a-b-'",
  ],
  "a result that is given a name": [
    "export type It<T> = T extends [infer A, ...infer R] ? It<R> extends infer Rest extends unknown[] ? [...Rest, A] : never : [];",
    TUPLE,
    "It<[1, 2]>",
    "[2, 1]",
  ],
  "an indexed object": [
    "export type It<S, N extends 0[] = []> = { more: S extends `a${infer R}` ? It<R, [...N, 0]> : never; done: N['length'] }[S extends '' ? 'done' : 'more'];",
    STRING,
    "It<'aaa'>",
    "3",
  ],
  "a mapped type over an array": [
    "type Flat<T> = { [K in keyof T]: T[K] };\ntype Each<O> = { readonly [K in keyof O]: It<O[K]> };\nexport type It<T> = T extends object ? Flat<Each<T>> : T;",
    '() => ({ type: "Subject<Input.Array>" })',
    "It<{ a: [1, 2[]] }>",
    "{ readonly a: readonly [1, readonly 2[]] }",
  ],
  "a wrapper at every level": [
    "type Flat<T> = { [K in keyof T]: T[K] };\nexport type It<T> = T extends [infer A extends number, ...infer R] ? Flat<Record<A, 1> & It<R>> : {};",
    TUPLE,
    "It<[1, 2]>",
    "{ 1: 1; 2: 1 }",
  ],
  "an accumulator that is an object": [
    "export type It<S, State extends { marks: 0[] } = { marks: [] }> = S extends `a${infer R}` ? It<R, { marks: [0, ...State['marks']] }> : State['marks']['length'];",
    STRING,
    "It<'aaa'>",
    "3",
  ],
  "an accumulator that is an interface": [
    "interface Tally { marks: 0[] }\ninterface More<Before extends Tally> { marks: [0, ...Before['marks']] }\n" +
      "export type It<S, State extends Tally = { marks: [] }> = S extends `a${infer R}` ? It<R, More<State>> : State['marks']['length'];",
    STRING,
    "It<'aaa'>",
    "3",
  ],
  "a type parameter with the name of an import": [
    'import type { Tag } from "./lib/tag.js";\ntype Glue<Tag> = Tag extends `${infer A}${infer R}` ? `${A}.${Glue<R>}` : "";\nexport type It<S> = Glue<Tag<S>["tag"]>;',
    STRING,
    "It<'ab'>",
    "'a.b.'",
  ],
  "a conditional inside the spread": [
    "export type It<T> = T extends [infer A, ...infer R] ? [A, ...(R extends [] ? ['end'] : It<R>)] : never;",
    TUPLE,
    "It<[1, 2]>",
    "[1, 2, 'end']",
  ],
};

testOn(Object.keys(UNSEEN), 2)("rewrites %s into a module that compiles where it is put", async (shape) => {
  const [types, probe, use, expected] = UNSEEN[shape];
  const folder = project({
    ...single("p", types, probe, { maxDepth: 120 }),
    "lib/tag.ts": "export type Tag<A> = { tag: A };",
  });
  expect(prose(await cli(folder, ["explain", "--out", "out/it.ts"]))).toMatch(
    /With .*: \d+ → ≥120.*the original's result at every depth/,
  );
  write(folder, {
    "out/tsconfig.json": {
      compilerOptions: {
        strict: true,
        noEmit: true,
        noUnusedLocals: true,
        verbatimModuleSyntax: true,
        module: "preserve",
        rootDir: "..",
      },
    },
    "out/use.ts": `import type { It } from "./it.js";\nexport const same: [${use}, ${expected}] extends [${expected}, ${use}] ? true : false = true;`,
  });
  expect((await plainTsc("typescript", path.join(folder, "out"))).output).toBe("");
  expect(read(folder, "p.ts")).toBe(types);
});

testOn([
  [
    "a call in a type argument",
    "type Id<T> = T extends 0 ? 0 : 1;\nexport type It<T> = T extends [unknown, ...infer R] ? Id<It<R>> : 0;",
    /held by a type argument.*The call `It<R>` in It is in the way/,
  ],
  // The wrapper reverses at every level, so once is not the same.
  [
    "a rewrite that fails its proof",
    "type Swap<T> = T extends [infer A, infer B, ...infer R] ? [B, A, ...R] : T extends unknown[] ? T : [];\n" +
      "export type It<T> = T extends [infer A, ...infer R] ? Swap<[A, ...It<R>]> : [];",
    /failed its proof: at depth 3 it gives another result/,
  ],
])("offers nothing for %s", async (_shape, types, expected) => {
  const folder = project(single("p", types, TUPLE));
  const text = prose(await cli(folder, ["explain", "--out", "it.ts"]));
  expect(text).toMatch(expected);
  expect([text.includes("Loop"), existsSync(path.join(folder, "it.ts"))]).toEqual([false, false]);
});

test("--out replaces an earlier rewrite, and never a user's file", SWEEP, async () => {
  const folder = project(single("p", NAIVE.replaceAll("Flip", "It"), TUPLE, { maxDepth: 60 }));
  const status = async (out) => (await cli(folder, ["explain", "--out", out])).exitCode;
  expect([await status("it.ts"), await status("it.ts"), await status("p.ts")]).toEqual([0, 0, 2]);
  write(folder, { "it.ts": `${read(folder, "it.ts")}// mine\n` });
  expect(await status("it.ts")).toBe(2);
});

describe("--patch", () => {
  const SOURCE = [
    "\ufeff// Keep me.",
    "export namespace Text {",
    "\t/** And me. */",
    "\texport type Dash<S> =",
    "\t\tS extends `${infer A}${infer R}`",
    "\t\t\t// One more.",
    "\t\t\t? `${A}-${Dash<R>}`",
    "\t\t\t: ''",
    "}",
    "export type Idle<T> = T extends [infer A, ...infer R] ? [A, ...Idle<R>] : []",
    "",
  ].join("\r\n");
  const explain = (folder, from, ...args) =>
    cli(folder, ["explain", "Text.Dash<Input.String>", "--from", from, "--max-depth", "120", ...args]);

  test("changes only the culprit, in the file's own style, and leaves the source alone", async () => {
    const folder = project({ "my types.ts": SOURCE });
    await explain(folder, "./my types.ts", "--patch", "fix.patch");
    expect(read(folder, "my types.ts")).toBe(SOURCE);
    await gitApply(folder, "fix.patch");
    expect(read(folder, "my types.ts")).toBe(
      SOURCE.replace("Dash<S> =", 'Dash<S> = DashLoop<S, "">\r\n\r\n\ttype DashLoop<S, Done extends string> =')
        .replace("`${A}-${Dash<R>}`", "DashLoop<R, `${Done}${A}-`>")
        .replace("''", "Done"),
    );
  });

  test("works on a package's declarations, and overwrites no file of the user's", SWEEP, async () => {
    const types = SOURCE.replace("export namespace", "export declare namespace");
    const folder = project({ "node_modules/text/index.d.ts": types, "mine.patch": "mine" });
    expect((await explain(folder, "text", "--patch", "mine.patch")).exitCode).toBe(2);
    expect((await explain(folder, "text", "--patch", "fix.patch")).stderr).toContain("give -p3");
    const upstream = project({
      "index.d.ts": types,
      "tsconfig.json": { compilerOptions: { lib: ["es2020"], noEmit: true } },
    });
    await gitApply(upstream, "-p3", path.join(folder, "fix.patch"));
    expect([
      read(upstream, "index.d.ts").includes("DashLoop"),
      (await plainTsc("typescript", upstream)).output,
    ]).toEqual([true, ""]);
  });

  test("lists the edge inputs on which the new type differs", SWEEP, async () => {
    // Given `never`, a conditional type is `never`, and an accumulator is lost with it.
    const folder = project({
      "types.ts":
        "export type It<T> = T extends [infer A, ...infer R] ? A | It<R extends 3[] ? (number extends R['length'] ? never : R) : R> : 'end';",
    });
    expect(
      prose(await cli(folder, ["explain", "It<Input.Tuple>", "--from", "./types.ts", "--max-depth", "120"])),
    ).toContain("these give another result: It<[1, 2, ...3[]]>: was 1 | 2, is never");
  });
});
