import { expect } from "vitest";
import { json, using } from "../../helpers/cli.js";
import { project } from "../../helpers/project.js";
import { testOn } from "../../helpers/sweep.js";

const TYPES = `type Steps<P> = P extends \`\${infer A}.\${infer B}\` ? [A, ...Steps<B>] : [P];
export type InMap<P> = Map<string, { steps: Steps<P> }>;
export type InClass<P> = new () => { steps: Steps<P> };
export type InGuard<P> = (value: unknown) => value is { steps: Steps<P> };\n`;

testOn(["typescript-6", "typescript"])(
  "a result inside a container, a constructor or a predicate is read, on %s",
  async (compiler) => {
    const expressions = ["InMap", "InClass", "InGuard"].map((name) => `${name}<Input.Path>`);
    const { results } = await json(project({ "types.ts": TYPES }), [
      "try",
      ...expressions,
      "--from",
      "./types.ts",
      "--max-depth",
      "64",
      ...using(compiler),
    ]);
    expect(results.map(({ deepest, failure, levelsOff }) => [deepest, failure?.outcome, levelsOff])).toEqual(
      Array(3).fill([49, "too-deep", undefined]),
    );
  },
);
