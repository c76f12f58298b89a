import { expect, test } from "vitest";
import { json, limits, plainTsc } from "../../helpers/cli.js";
import { OPTIONS } from "../../helpers/near-limit.js";
import { project, write } from "../../helpers/project.js";

const LIBRARY = `type Parts<S> = S extends \`\${infer H}.\${infer R}\` ? [H, ...Parts<R>] : [S];
type Flip<T> = T extends readonly [infer H, ...infer R] ? [...Flip<R>, H] : [];
type Callback<T> = (value: T) => unknown;

export declare function parts<S extends string>(path: S): Parts<S>;
export function overloaded(text: string): string;
export function overloaded<T extends unknown[]>(items: T, each: Callback<T[number]>, times: number): Flip<T>;
export function overloaded(given: unknown): unknown { return given; }
export const plain = 1, curried = (label: string) => <T extends unknown[]>(items: T): Flip<T> => [label, items] as never;
export declare const spread: { <T extends unknown[]>(...items: T): Flip<T> };
export declare function same<T>(value: T): T;

interface Op { input: unknown; output: unknown }
interface FlipOp extends Op { output: Flip<this["input"]> }
type Feed<F extends Op, X> = (F & { input: X })["output"];
interface Bound<F extends Op, X> extends Op { output: this["input"] extends "go" ? Feed<F, X> : never }
export type NotApplied<T extends unknown[]> = Bound<FlipOp, { [K in keyof T]: T[K] }>;
export type Applied<T extends unknown[]> = Feed<FlipOp, T>;`;

test("functions are called with growing arguments, and a recursion that never runs is not measured", async () => {
  const folder = project({ "library.ts": LIBRARY, "tsconfig.json": { compilerOptions: OPTIONS } });
  const report = await json(folder, ["scan", "library.ts", "--max-depth", "60", "--save", "saved"]);
  expect(limits(report)).toMatchObject({
    "parts/parts(Input.Path)": "49 too-deep",
    "overloaded/overloaded(Input.Tuple, () => true, 1)": "48 too-deep",
    'curried/curried("a")(Input.Tuple)': "48 too-deep",
    "spread/spread(...Input.Tuple)": "48 too-deep",
    "Applied/Applied<Input.Tuple>": expect.stringMatching(/^4\d too-deep/),
  });
  expect(report.unmeasured).toEqual([{ name: "NotApplied", reason: expect.stringContaining("without running it") }]);
  expect(report.results.map(({ pattern }) => pattern)).not.toContain("same");

  const saved = await json(folder, ["--filter", "parts("]);
  expect(limits(saved)).toMatchObject({ "saved/parts(Input.Path)": "49 too-deep" });

  const call = (depth) => `parts("${Array(depth).fill("a").join(".")}");`;
  write(folder, { "use.ts": `import { parts } from "./library.js";\n${call(49)}` });
  expect((await plainTsc("typescript", folder)).codes).toEqual([]);
  write(folder, { "use.ts": `import { parts } from "./library.js";\n${call(50)}` });
  expect((await plainTsc("typescript", folder)).codes).toEqual([saved.results[0].failure.code]);
});
