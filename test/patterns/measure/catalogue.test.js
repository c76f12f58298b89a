import { readdirSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { withSession } from "../../../dist/engine/session.js";
import { proberFor } from "../../../dist/patterns/measure/probers.js";
import { workloadOf } from "../../../dist/patterns/measure/workload.js";
import { json, limits, plainTsc, using } from "../../helpers/cli.js";
import { project, ROOT } from "../../helpers/project.js";
import { SWEEP } from "../../helpers/sweep.js";

const ALL = ["3.6", "3.7", "3.9", "4.0", "4.1", "4.4", "4.5", "5.9", "6", "7.0"]
  .map((name) => `typescript-${name}`)
  .concat("typescript");

/** Writes out the probes at N and N+1 of each result, and gives plain tsc's verdicts beside the expected ones. */
function verdicts(compiler, { results }) {
  return withSession({ builtin: true, ts: compiler }, async (session) => {
    const { variants, compilers } = await workloadOf(session);
    const [expected, actual] = [{}, {}];
    await (await session.probeWorkers.poolFor(compilers[0])).forEach(
      results,
      async ({ pattern, variant, deepest, failure }, worker) => {
        const prober = await proberFor(
          session,
          variants.find((entry) => entry.pattern === pattern && entry.name === variant),
          worker,
        );
        await prober.prepare(worker);
        for (const depth of [deepest, failure?.depth].filter(Boolean)) {
          const { codes, failed } = await plainTsc(compiler, project(await prober.extract(worker, depth)));
          // A wrong result is an assertion that does not compile.
          const code = depth === deepest ? undefined : (failure.code ?? 2322);
          const id = `${pattern}/${variant} at ${depth}`;
          expected[id] = code ?? "no error";
          actual[id] = failed ? (codes.find((found) => found === code) ?? codes) : "no error";
        }
      },
    );
    return { expected, actual };
  });
}

test(
  "with no arguments it measures the catalogue, and plain tsc agrees at N and N+1 of every variant",
  SWEEP,
  async () => {
    const report = await json(project());
    const folders = readdirSync(path.join(ROOT, "fixtures")).filter((name) => !name.endsWith(".ts"));
    expect([...new Set(report.results.map(({ pattern }) => pattern))]).toEqual(folders.sort());
    expect(report).toMatchObject({ exitCode: 0, stderr: expect.stringMatching(/^This is the built-in.*\n.*\n.*$/) });
    expect(report.results.filter(({ verified, failure }) => !verified || failure?.approximate)).toEqual([]);
    const { expected, actual } = await verdicts("typescript", report);
    expect(Object.keys(expected).length).toBeGreaterThan(report.results.length);
    expect(actual).toEqual(expected);
  },
);

test("plain tsc 6.0 agrees on a sample", SWEEP, async () => {
  const sample = [
    "replace-all",
    "linked-list/alias",
    "seen-list",
    "json-value",
    "template-product",
    "pipe/overloads",
    "builder-chain/mapped",
  ];
  const report = await json(project(), [...using("typescript-6"), ...sample.flatMap((text) => ["--filter", text])]);
  expect(limits(report)).toMatchObject({
    "linked-list/alias": "100 too-deep",
    "deep-readonly/seen-list": "100 too-deep",
    "template-product/cross-product": "4 too-complex",
  });
  const { expected, actual } = await verdicts("typescript-6", report);
  expect(actual).toEqual(expected);
});

test(
  "no variant is broken on any compiler, and circular declarations change at the known versions",
  SWEEP,
  async () => {
    const report = await json(project(), ["--max-depth", "1", ...using(...ALL)]);
    expect(report.problems).toEqual([]);
    const circularOn = (id) =>
      report.results
        .filter(({ pattern, variant, failure }) => `${pattern}/${variant}` === id && failure?.outcome === "circular")
        .map(({ compiler }) => compiler.slice(0, 3))
        .join(" ");
    const always = "3.6 3.7 3.9 4.0 4.1 4.4 4.5 5.9 6.0 7.0 7.1";
    const expected = {
      "json-value/alias": "3.6",
      "nested-tuple/alias": "3.6",
      "self-reference/via-interface": "3.6",
      "nested-dictionary/intersection": "3.6 3.7 3.9",
      "flatten-array/conditional": "3.6 3.7 3.9 4.0",
      "self-reference/via-alias": always,
      "json-value/record": always,
      "mutual-types/intersections": always,
      "repeating-tuple/spread-itself": always.slice(always.indexOf("4.0")),
      "expander/indexed-access": always.slice(always.indexOf("3.9")),
      "json-value/interfaces": "",
    };
    expect(Object.fromEntries(Object.keys(expected).map((id) => [id, circularOn(id)]))).toEqual(expected);
    expect(report.results.find(({ variant }) => variant === "built-in")).toMatchObject({
      failure: { outcome: "unsupported" },
      probes: [],
    });
  },
);
