import { expect } from "vitest";
import { cli, json, plainTsc, using } from "../../helpers/cli.js";
import { pattern } from "../../helpers/patterns.js";
import { installed, project } from "../../helpers/project.js";
import { describeOn, testOn } from "../../helpers/sweep.js";

const LIBRARIES = {
  "type-fest": pattern(
    { it: { from: "type-fest", import: "Split" } },
    `(depth) => ({ type: 'Subject<Input.Path, ".">["length"]', equals: "Input.Depth" })`,
    { maxDepth: 200 },
  ),
  zod: pattern(
    { it: { from: "zod", import: "z" } },
    `(depth) => ({
      setup: "const schema = " + "Subject.object({ a: ".repeat(depth) + "Subject.string()" + " })".repeat(depth) + ";",
      type: "Subject.infer<typeof schema>", path: Array(depth).fill("a"), equals: "string",
    })`,
    { maxDepth: 64 },
  ),
  valibot: pattern(
    { it: {} },
    `(depth) => ({
      setup: 'import * as v from "valibot"; const schema = ' + "v.array(".repeat(depth) + "v.string()" + ")".repeat(depth) + ";",
      type: "v.InferOutput<typeof schema>", path: Array(depth).fill(0), equals: "string",
    })`,
    { maxDepth: 200 },
  ),
  kysely: pattern(
    { it: { from: "kysely", import: "Kysely" } },
    `(depth) => ({
      setup: "declare const db: Subject<{ t: { id: number } }>; const query = db" +
        Array.from({ length: depth }, (_, i) => \`.with("c\${i}", (q) => q.selectFrom("\${i ? "c" + (i - 1) : "t"}").select("id"))\`).join("") +
        \`.selectFrom("c\${depth - 1}").select("id");\`,
      type: "Awaited<ReturnType<typeof query.execute>>", path: [0, "id"], equals: "number",
    })`,
    { maxDepth: 64 },
  ),
};

describeOn(["typescript-6", "typescript"])("on %s", (compiler) => {
  testOn(Object.keys(LIBRARIES).reverse())("plain tsc agrees on %s", async (name) => {
    const folder = project({ [`node_modules/${name}`]: { link: installed(name) }, "p.recurse.mjs": LIBRARIES[name] });
    const { results, problems } = await json(folder, using(compiler));
    expect(problems).toEqual([]);
    const [{ deepest, failure, probes }] = results;
    expect(deepest).toBeGreaterThan(4);
    expect(probes[0].instantiations).toBeGreaterThan(0);
    for (const depth of [deepest, failure?.depth].filter(Boolean)) {
      const out = project();
      await cli(folder, ["repro", ...using(compiler), "--depth", `${depth}`, "--out", out]);
      expect((await plainTsc(compiler, out)).codes).toEqual(
        depth === deepest ? [] : expect.arrayContaining([failure.code ?? 2322]),
      );
    }
  });
});
