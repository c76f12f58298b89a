import { expect, test } from "vitest";
import { cli, json, using } from "../../helpers/cli.js";
import { single } from "../../helpers/patterns.js";
import { KINDS, project, read, write } from "../../helpers/project.js";
import { SWEEP, testOn } from "../../helpers/sweep.js";

const capped = (cap) => `export type It<T, Up extends 0[] = []> = Up["length"] extends ${cap} ? never
  : T extends object ? { [K in keyof T & string]: K | \`\${K}.\${It<T[K], [...Up, 0]>}\` }[keyof T & string] : never;`;

const TYPES = `${capped(4)}
export type Undash<S> = S extends \`\${infer A}-\${infer B}\` ? \`\${A}\${Undash<B>}\` : S;
export type Frozen<T> = { readonly [K in keyof T]: Frozen<T[K]> };
export type Chilled<T, Up extends 0[] = []> = Up["length"] extends 10 ? T : { readonly [K in keyof T]: Chilled<T[K], [...Up, 0]> };
export type Get<T, P> = P extends \`\${infer K}.\${infer R}\` ? Get<T[K & keyof T], R> : T[P & keyof T];
export type Pairs<S, N extends 0[] = []> = S extends \`aa\${infer R}\` ? Pairs<R, [...N, 0]> : N["length"];
export type Curried<T> = T extends [infer A, ...infer R] ? (value: A) => Curried<R> : "done";
export type Shallow<T> = { [K in keyof T]: T[K] extends object ? "object" : T[K] };
export type Marked<T> = { [K in keyof T]: { held: Marked<T[K]> & object } };
export type Branded<T> = { [K in keyof T]: string & { held: Branded<T[K]> } };
export type Digits<S> = S extends \`\${infer D}\${infer R}\` ? [D, ...Digits<R>] : [];
export type ByChunks<S, N extends 0[] = []> = S extends \`aaaaaaaaaaaaaaaa\${infer R}\` ? ByChunks<R, [...N, 0]> : [N, S];
export type Nested = { a: Nested | string };`;

const EXPECTED = {
  "It<Input.Object>": 4,
  "Undash<Input.String>": 1,
  "Chilled<Input.Object>": 10,
  "Shallow<Input.Object>": 1,
  'Undash<Input.Repeat<"a-">>': undefined,
  "Frozen<Input.Object>": undefined,
  "Marked<Input.Object>": undefined,
  "Branded<Input.Object>": undefined,
  "Get<Input.Object, Input.Path>": undefined,
  "Pairs<Input.String>": undefined,
  "ByChunks<Input.String>": undefined,
  "Digits<`${Input.Depth}`>": undefined,
  "Curried<Input.Tuple>": undefined,
  "Input.Object extends Nested ? 1 : 0": undefined,
  "Awaited<Input.Promise>": undefined,
};

testOn(["typescript-4.5", ...KINDS])(
  "only a type that stops following its input levels off, on %s",
  async (compiler) => {
    const args = ["try", ...Object.keys(EXPECTED), "--from", "./types.ts", "--max-depth", "40", ...using(compiler)];
    const { results } = await json(project({ "types.ts": TYPES }), args);
    expect(Object.fromEntries(results.map(({ variant, levelsOff }) => [variant, levelsOff]))).toEqual(EXPECTED);
    expect(results[0].deepest).toBe(40);
  },
);

test("every format has it, and says what it means", async () => {
  const folder = project({ "types.ts": TYPES });
  const outputs = ["txt", "md", "csv", "html", "xml"].flatMap((extension) => ["--output", `out.${extension}`]);
  await cli(folder, [
    "try",
    "It<Input.Object>",
    "Undash<Input.String>",
    "--from",
    "./types.ts",
    "--max-depth",
    "9",
    ...outputs,
  ]);
  for (const extension of ["txt", "md", "html", "xml"]) {
    expect(read(folder, `out.${extension}`)).toMatch(/capped at 4.*ignores what lies/s);
    expect(read(folder, `out.${extension}`)).toContain("this input does not exercise the type");
  }
  expect(read(folder, "out.csv")).toMatch(/,levelsOff,.*\n.*,4,$/m);
});

test("check fails when it falls or appears, and only warns against an older baseline", SWEEP, async () => {
  const folder = project(single("p", capped(99), '() => ({ type: "Subject<Input.Object>" })', { maxDepth: 12 }));
  const checkWith = async (cap) => {
    write(folder, { "p.ts": capped(cap) });
    const { exitCode, check, warnings } = await json(folder, ["check"]);
    return [
      exitCode,
      ...check.changes.map(({ kind }) => kind).filter((kind) => !/cheaper|dearer/.test(kind)),
      ...warnings,
    ];
  };
  await cli(folder, ["baseline"]);
  expect(await checkWith(6)).toEqual([1, "levels-off"]);
  await cli(folder, ["baseline"]);
  expect(await checkWith(6)).toEqual([0]);
  expect(await checkWith(5)).toEqual([1, "levels-off"]);

  const name = "recurse-bench.baseline.json";
  const baseline = JSON.parse(read(folder, name));
  // The fields from `levelsOff` on came in later releases.
  const fields = Object.entries(baseline.entries[0]);
  const firstLater = fields.findIndex(([field]) => field === "levelsOff");
  write(folder, { [name]: { ...baseline, entries: [Object.fromEntries(fields.slice(0, firstLater))] } });
  expect(await checkWith(5)).toEqual([
    0,
    expect.stringMatching(/capped at 5.*too old/),
    expect.stringContaining("not guarded"),
  ]);
});
