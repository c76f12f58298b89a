import { existsSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { cli, plainTsc, using } from "./support/cli.js";
import { NAIVE, single } from "./support/patterns.js";
import { project, read, write } from "./support/project.js";

const prose = ({ stdout }) => stdout.replace(/\s+/g, " ");
const builtin = async (id, ...args) => prose(await cli(project(), ["explain", "--filter", id, ...args]));
const TUPLE = '() => ({ type: "Subject<Input.Tuple>" })';
const STRING = '() => ({ type: "Subject<Input.String>" })';

describe("names the limit", () => {
  test.each([
    ["replace-all/naive", "typescript-6", /The limit: nested instantiations.*held by a template literal/],
    ["replace-all/accumulator", "typescript-4.4", /The limit: nested instantiations.*Before 4\.5/],
    ["replace-all/accumulator", "typescript", /The limit: tail calls.*in tail position.*would not help/],
    [
      "linked-list/alias",
      "typescript-6",
      /The limit: comparison depth.*deferred inside an object type.*would not help/,
    ],
    ["template-product", "typescript", /The limit: union size/],
    ["deep-partial/depth-limited", "typescript", /The limit: the type's own silent cap/],
    ["deep-readonly/seen-list", "typescript", /the evidence does not decide/],
    ["deep-readonly/mapped", "typescript", /No limit was hit.*would not help: the recursion is lazy/],
    [
      "json-value/record",
      "typescript",
      /eager circular reference.*`Json` in Json \(line 1, held by a type argument\).*an interface/,
    ],
    ["json-value/alias", "typescript-3.6", /`Json` in Json \(line 1, an element of an array or tuple\)/],
    [
      "mutual-types/intersections",
      "typescript",
      /`Pong` in Ping .*`Ping` in Pong \(line 3, held by an intersection\) is evaluated eagerly\. The usual/,
    ],
  ])("of %s on %s", async (id, compiler, expected) => {
    expect(await builtin(id, ...using(compiler))).toMatch(expected);
  });

  test.each([
    [
      "tuple size",
      'export type It<S, T extends 0[] = [0]> = S extends `a${infer R}` ? It<R, [...T, ...T]> : T["length"];',
      STRING,
    ],
    [
      "the instantiation budget",
      "type Grid<A, B, Key> = A extends unknown ? (B extends unknown ? (Key extends [A, B] ? 1 : 0) : never) : never;\n" +
        "export type It<U, Key> = U extends unknown ? Grid<Key, Key, U> : never;",
      '(depth) => ({ type: depth < 2 ? "Subject<0, 0>" : `Subject<Wide, Wide>`, setup: `type Wide = ${[...Array(110).keys()].join(" | ")};` })',
    ],
  ])("%s", async (limit, types, probe) => {
    expect(
      prose(
        await cli(project(single("p", types, probe, { maxDepth: limit === "tuple size" ? 16 : 2 })), [
          "explain",
          "--timeout",
          "200",
        ]),
      ),
    ).toContain(`The limit: ${limit}`);
  });
});

test.each([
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
  "a conditional inside the spread": [
    "export type It<T> = T extends [infer A, ...infer R] ? [A, ...(R extends [] ? ['end'] : It<R>)] : never;",
    TUPLE,
    "It<[1, 2]>",
    "[1, 2, 'end']",
  ],
};

test.each(Object.keys(UNSEEN))("rewrites %s into a module that compiles where it is put", async (shape) => {
  const [types, probe, use, expected] = UNSEEN[shape];
  const folder = project({
    ...single("p", types, probe, { maxDepth: 120 }),
    "lib/tag.ts": "export type Tag<A> = { tag: A };",
  });
  expect(prose(await cli(folder, ["explain", "--out", "out/it.ts"]))).toMatch(
    /With an accumulator: \d+ → ≥120.*pattern's inputs only/,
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

test.each([
  [
    "two recursive calls in one branch",
    "export type It<T> = T extends [infer A, ...infer R] ? [...It<R>, A, ...It<[]>] : [];",
    /would not help: there are two recursive calls/,
  ],
  [
    "a call in a type argument",
    "type Id<T> = T;\nexport type It<T> = T extends [unknown, ...infer R] ? Id<It<R>> : 0;",
    /held by a type argument.*no accumulator version to offer/,
  ],
  // The outermost result keeps `readonly`, and a spread into an accumulator loses it.
  [
    "a rewrite that fails its proof",
    "export type It<T> = T extends [infer A] ? readonly [A] : T extends [infer A, ...infer R] ? [A, ...It<R>] : [];",
    /failed its proof: at depth 1 it gives another result/,
  ],
])("offers nothing for %s", async (_shape, types, expected) => {
  const folder = project(single("p", types, TUPLE));
  const text = prose(await cli(folder, ["explain", "--out", "it.ts"]));
  expect(text).toMatch(expected);
  expect([text.includes("Loop"), existsSync(path.join(folder, "it.ts"))]).toEqual([false, false]);
});

test("--out replaces an earlier rewrite, and never a user's file", async () => {
  const folder = project(single("p", NAIVE.replaceAll("Flip", "It"), TUPLE, { maxDepth: 60 }));
  const status = async (out) => (await cli(folder, ["explain", "--out", out])).exitCode;
  expect([await status("it.ts"), await status("it.ts"), await status("p.ts")]).toEqual([0, 0, 2]);
  write(folder, { "it.ts": `${read(folder, "it.ts")}// mine\n` });
  expect(await status("it.ts")).toBe(2);
});
