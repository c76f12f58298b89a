import { expect, test } from "vitest";
import {
  aPackage,
  application,
  comparisons,
  HANGING,
  KEBAB,
  longBody,
  ROUTER,
  routes,
  times,
  titled,
  WATCHED_JSON,
} from "../helpers/application.js";
import { cli, using } from "../helpers/cli.js";
import { explain, mended } from "../helpers/explain.js";
import { installed, project } from "../helpers/project.js";
import { SWEEP } from "../helpers/sweep.js";

test("an array that holds its own type, under a package's mapped type, becomes an interface", async () => {
  expect(await mended(WATCHED_JSON, "app.ts:4")).toMatchObject({
    trigger: { name: "Json[]", file: "model.ts", line: 1 },
    why: expect.stringContaining("Watched (store 3.0.0)"),
    fixes: [{ kind: "array-interface", place: "code", clears: { errors: 1, of: 1 } }],
  });
});

test("a long chain of routes is split", async () => {
  expect(await mended({ ...ROUTER, "api.ts": routes(55) }, "api.ts:58")).toMatchObject({
    trigger: { text: expect.stringMatching(/too many \.get\(\) calls.*55, and with 48 the line compiles/) },
    why: expect.not.stringMatching(/\bapi\b/),
    fixes: [{ kind: "chain-in-parts" }],
  });
});

test("a default type argument with no end is written out", async () => {
  const text = `type Tree<T> = { [K in keyof T]: Leaf<T[K]> };
type Leaf<T> = T extends string ? string : T extends Record<string, unknown> ? Tree<T> : T;
type Keys<T, K extends keyof T> = K extends string ? T[K] extends Record<string, any> ? \`\${K}/\${Keys<T[K], Exclude<keyof T[K], keyof any[]>> & string}\` : never : never;
declare function translator<M = Record<string, Tree<any>>>(): { say(key: Keys<M, keyof M>): string };
export const hello = translator().say("home/hello" as never);\n`;
  expect(await mended({ "app.ts": text }, "app.ts:5")).toMatchObject({
    trigger: { text: expect.stringMatching(/^the default type argument of translator\(\), Record<string, Tree<any>>/) },
    fixes: [{ kind: "type-argument" }],
  });
});

test("a property that leads into a long cycle is named, and the cycle is not called finite", async () => {
  const text = `type Trails<T> = T extends object ? { [K in keyof T]: [K, ...Trails<T[K]>] }[keyof T] : [];
${times(30, (at) => `interface Stop${at} { id: string; on: { to: Stop${(at + 1) % 30} } }`, " ")}
interface Trip { label: string; start: Stop0 }
export type All = Trails<Trip>;\n`;
  const { trigger, why } = await mended({ "app.ts": text }, "app.ts:4");
  expect([trigger.name, why]).toEqual(["start", expect.stringContaining("a cycle of 30 interfaces")]);
  expect(why).not.toContain("not infinite");
});

test("a property that a value gives is blamed alone, also where the error is a circular mapped type", async () => {
  const forms = `type Under<K extends string, V> = V extends string ? K : K | \`\${K}.\${Fields<V>}\`;
type Fields<T> = T extends object ? { [K in keyof T]-?: Under<K & string, T[K]> }[keyof T] : never;
export declare function form<T>(start: T): { clear(field: Fields<T>): void };`;
  const text = `import { form } from "forms";
interface Rule { field: string; not?: Rule }
const rule: Rule = { field: "", not: undefined };
form(rule).clear("field");\n`;
  const explanation = await mended({ ...aPackage("forms", "7.0.0", forms), "app.ts": text }, "app.ts:4");
  expect(explanation).toMatchObject({
    error: { code: 2615 },
    trigger: { text: expect.stringMatching(/^not, at app\.ts:2\. /) },
  });
  expect(explanation.advice).toBeUndefined();
});

test("a callback's parameter is followed to the call that gives it its type", async () => {
  const slices =
    'import type { Watched } from "store";\nexport declare function slice<T>(start: T, change: (state: Watched<T>) => unknown): void;';
  const text = `import { slice } from "slices";\nimport type { Note } from "./model";\ndeclare const start: Note;\nslice(start, (state) => {\n  return state.meta;\n});\n`;
  const files = { ...WATCHED_JSON, ...aPackage("slices", "1.0.0", slices), "app.ts": text };
  expect((await mended(files, "app.ts:5")).trigger.name).toBe("Json[]");
});

test("a lookup that multiplies unions is named, and becomes an infer", async () => {
  const methods =
    "at concat entries every filter find findIndex flat flatMap forEach includes indexOf keys map reduce slice some values".split(
      " ",
    );
  const cells = `type Allowed = "0" | ${methods.map((name) => `"${name}"`).join(" | ")};
export type Cell<Line = ["up"], Key = "0"> = {
  value: Line extends ["up"] | ["down"] ? Key extends Allowed ? Key extends keyof Line ? Line[Key] : 0 : 0 : 0;
};
export declare const corner: Cell;\n`;
  const files = {
    "cells.ts": cells,
    "app.ts": 'import { type Cell, corner } from "./cells";\nexport const copy: Cell = corner;\n',
  };
  expect(await mended(files, "app.ts:2", { target: "esnext", lib: ["esnext"] })).toMatchObject({
    trigger: { name: "Line[Key]", file: "cells.ts", line: 3 },
    why: expect.not.stringContaining("${string}"),
    fixes: [{ kind: "inferred-lookup" }],
  });
});

test("a body that is too long is split", SWEEP, async () => {
  expect(await mended({ "app.ts": longBody(1100) }, "app.ts:1103")).toMatchObject({
    error: { code: 2563 },
    why: expect.stringContaining("2,000 steps back"),
    fixes: [{ kind: "body-in-parts" }],
  });
});

test("two unions that are compared member by member are named", SWEEP, async () => {
  const { error, why } = await explain(project(application({ "app.ts": comparisons(15) })), "app.ts:5");
  expect([error.code, why.join(" ")]).toEqual([2859, expect.stringMatching(/members? of Fired.*Handled/)]);
});

test("a newer compiler is offered where it passes", SWEEP, async () => {
  const folder = project(
    application({
      "kebab.ts": KEBAB,
      "app.ts": titled(35),
      "node_modules/next": { link: installed("typescript-4.5") },
    }),
  );
  const { fixes } = await explain(folder, "app.ts:2", ...using("typescript-4.4"));
  expect(fixes.map(({ kind }) => kind)).toEqual(["rewrite", "newer-compiler"]);
});

test("a line that passes only after another file names that file", SWEEP, async () => {
  const folder = project(application({ "kebab.ts": KEBAB, "a.ts": titled(25), "b.ts": titled(50) }));
  const { stdout } = await cli(folder, ["explain", "b.ts:2", "--format", "markdown", ...using("typescript-6")]);
  expect(stdout).toMatch(/when it is checked alone.*a\.ts.*```diff/s);
  expect(stdout).not.toContain("comment");
});

test("a hang is reported within the budget, with progress, and with what there was no time for", SWEEP, async () => {
  const explanation = await explain(project(application({ "app.ts": HANGING })), "app.ts:4", "--budget", "6");
  expect(explanation).toMatchObject({
    exitCode: 0,
    error: { outcome: "timeout" },
    stderr: expect.stringContaining("Checking app.ts:4"),
  });
  expect([explanation.finished, explanation.next]).toEqual([false, expect.stringContaining("--budget")]);
});

test("a line that hits no limit is told its cost and the next command, and of an import with no types", async () => {
  const folder = project(
    application({ "kebab.ts": KEBAB, "a.ts": titled(5), "b.ts": titled(5).replace("./kebab", "absent") }),
  );
  expect((await cli(folder, ["explain", "a.ts:2"])).stdout).toMatch(
    /no limit error.*instantiations.*recurse-bench try a\.ts:2/s,
  );
  expect((await explain(folder, "b.ts:2")).why[0]).toContain("the import of Kebab has no types");
});
