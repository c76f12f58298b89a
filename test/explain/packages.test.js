// Other releases of a package, and two copies of one, against a registry on loopback.

import { execa } from "execa";
import { afterAll, beforeAll, expect, test } from "vitest";
import { aPackage, application, KEBAB, title } from "../helpers/application.js";
import { cli, gitApply, json, offline, plainTsc, using } from "../helpers/cli.js";
import { BOTH_KINDS, explain, mended } from "../helpers/explain.js";
import { installedProject } from "../helpers/package-managers.js";
import { project, read, tree } from "../helpers/project.js";
import { startPackageRegistry } from "../helpers/registry.js";
import { SWEEP, testOn } from "../helpers/sweep.js";

const labels = (words) => ({
  types: `${KEBAB}export declare function label<T>(): Kebab<T extends string ? ${title(words)} : "">;\n`,
});
const SHAPES = "export declare class Shape { private kind: string }\n";
const sdk = (from) => `import type { Shape } from "${from}";
${KEBAB}export declare function tool<T>(input: T): Kebab<T extends Shape ? "known" : ${title(60)}>;\n`;
const TOOL = 'import { tool } from "sdk";\nimport { Shape } from "shapes";\nexport const made = tool(new Shape());\n';

const named = (words) => ({ types: `${KEBAB}export type Name = Kebab<${title(words)}>;\n` });

let registry;
beforeAll(async () => {
  registry = await startPackageRegistry({
    labels: {
      "1.0.0": labels(60),
      "1.1.0": labels(60),
      "1.2.0": labels(5),
      "1.3.0": labels(5),
      "2.0.0": { types: "export declare function label(): string;\n" },
    },
    plugin: { "1.0.0": {} },
    strict: { "1.0.0": { peerDependencies: { labels: "~1.0.0" } } },
    betas: { "1.0.0": labels(60), "2.0.0-beta.1": labels(60), "2.0.0-beta.2": labels(5) },
    withdrawn: {
      "1.0.0": labels(60),
      "1.1.0": { ...labels(5), deprecated: "It is broken." },
      "1.2.0": labels(5),
      "1.3.0": { ...labels(5), deprecated: "It is broken." },
    },
    loose: { "1.0.0": labels(60), "1.1.0": { types: 'export { label } from "absent";\n' } },
    names: {
      "0.1.0": named(60),
      "0.2.0": { types: `\n\n\n${named(60).types}` },
      "0.2.1": named(5),
      "0.3.0": { types: "export type Name = ?;\n" },
    },
    shapes: { "3.0.0": { types: SHAPES }, "4.0.0": { types: SHAPES } },
    sdk: { "1.2.0": { types: sdk("shapes"), dependencies: { shapes: "^3.0.0" } } },
  });
});
afterAll(() => registry.stop());

const app = (name = "labels", spec = "^1.0.0") =>
  project(
    application({
      "package.json": `${JSON.stringify({ dependencies: { [name]: spec, plugin: "1.0.0" } }, null, 2)}\n`,
      ...aPackage(name, "1.0.0", labels(60).types),
      ...aPackage("plugin", "1.0.0", "export {};"),
      "app.ts": `import { label } from "${name}";\nexport const shown = label<string>();\n`,
    }),
  );

testOn(["typescript-6", "typescript-7.0", "typescript"])(
  "on %s, the newest release that compiles is named, and node_modules stays as it is",
  async (compiler) => {
    const folder = app();
    const before = tree(folder);
    const { fixes, trigger, stderr } = await json(folder, ["explain", "app.ts:2", ...using(compiler)], {
      ...registry.env,
      RECURSE_BENCH_CACHE: project(),
    });
    expect(fixes[0]).toMatchObject({
      kind: "newer-package",
      place: "set-up",
      title: "labels 1.3.0",
      command: "npm install labels@1.3.0",
    });
    expect(fixes[0].diff).toContain('+    "labels": "^1.3.0",');
    expect(fixes[0].notes.join(" ")).toContain("npm resolved the lockfile with this change");
    expect([trigger.text, stderr, tree(folder)]).toEqual([
      expect.not.stringContaining("newer release"),
      expect.stringContaining("Fetching labels 1.3.0"),
      before,
    ]);
  },
);

testOn(BOTH_KINDS)(
  "on %s, an error inside a package is mended by its next major, wherever it moves",
  async (compiler) => {
    const files = {
      "package.json": '{ "dependencies": { "names": "0.1.0" } }',
      ...aPackage("names", "0.1.0", named(60).types),
      "app.ts": 'export type { Name } from "names";\n',
    };
    const folder = project(application(files, { skipLibCheck: false }));
    const target = [`node_modules/names/index.d.ts:${KEBAB.split("\n").length}`, ...using(compiler)];
    const { fixes, trigger } = await json(folder, ["explain", ...target], registry.env);
    expect(trigger?.name).not.toBe("skipLibCheck");
    expect(fixes[0]).toMatchObject({ title: "names 0.2.1", clears: { errors: 1, of: 1 } });
    const bisection = await json(folder, ["bisect", ...target, "--package", "names"], registry.env);
    expect(bisection).toMatchObject({ lastGood: "0.2.1", firstBad: "0.2.0" });
  },
);

/** As npm itself installs it. */
const installedApp = (name, dependencies) =>
  installedProject(
    "npm",
    registry.env,
    application({
      "package.json": `${JSON.stringify({ dependencies }, null, 2)}\n`,
      "app.ts": `import { label } from "${name}";\nexport const shown = label<string>();\n`,
    }),
  );

async function upgradeAdvice(name, dependencies) {
  const { fixes, notes } = await json(await installedApp(name, dependencies), ["explain", "app.ts:2"], registry.env);
  return { fix: fixes.find(({ kind }) => kind === "newer-package"), notes };
}

test("a release outside a peer's range is said not to install, and gets no command", SWEEP, async () => {
  const { fix } = await upgradeAdvice("labels", { labels: "1.0.0", strict: "1.0.0" });
  expect(fix.notes.join(" ")).toMatch(/does not install.*peer labels@"~1\.0\.0" from strict/);
  expect(fix.command).toBeUndefined();
});

test("no deprecated release is recommended", SWEEP, async () => {
  const { fix, notes } = await upgradeAdvice("withdrawn", { withdrawn: "1.0.0" });
  expect(fix).toMatchObject({ title: "withdrawn 1.2.0", command: "npm install --save-exact withdrawn@1.2.0" });
  expect(notes).toContain("withdrawn 1.3.0 is deprecated, so it was not tried.");
});

test("a later beta is tried for a project that is on a beta, and for no other", SWEEP, async () => {
  expect((await upgradeAdvice("betas", { betas: "2.0.0-beta.1" })).fix.title).toBe("betas 2.0.0-beta.2");
  expect((await upgradeAdvice("betas", { betas: "1.0.0" })).fix).toBeUndefined();
});

test("bisect gives the registry's reason when it is refused", SWEEP, async () => {
  const locked = await startPackageRegistry({}, { token: "secret" });
  for (const ends of [["--good", "1.2"], []]) {
    const { exitCode, stderr } = await cli(app(), ["bisect", "app.ts:2", "--package", "labels", ...ends], locked.env);
    expect([exitCode, stderr]).toEqual([2, expect.stringMatching(/releases of labels cannot be listed: .*401/)]);
  }
  locked.stop();
});

test("a release that compiles only because its types are lost is no fix", SWEEP, async () => {
  const { fixes } = await json(app("loose"), ["explain", "app.ts:2"], registry.env);
  expect(registry.downloads).toContain("loose@1.1.0");
  expect(fixes.map(({ kind }) => kind)).not.toContain("newer-package");
});

test("offline it says what was not tried, and a dependency on a folder is not asked for", SWEEP, async () => {
  const notesOf = async (folder) => (await json(folder, ["explain", "app.ts:2"], offline())).notes.join();
  expect(await notesOf(app())).toContain("Newer releases of labels were not tried");
  expect(await notesOf(app("labels", "file:../labels"))).not.toContain("labels");
});

test("bisect finds the release that mends a line, past a latest with another API", SWEEP, async () => {
  const bisection = await json(app(), ["bisect", "app.ts:2", "--package", "labels"], registry.env);
  expect(bisection).toMatchObject({ exitCode: 0, package: "labels", lastGood: "1.2.0", firstBad: "1.1.0" });
  expect(bisection.stderr).toMatch(/Skipped 2\.0\.0.*TS2558/);
});

test.each([
  [["--package", "absent"], "has no such package installed"],
  [["--package", "labels", "--good", "9"], "--good 9: no such release of labels"],
])("bisect refuses %j", async (args, message) => {
  expect(await cli(app(), ["bisect", "app.ts:2", ...args], registry.env)).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining(message),
  });
});

test("the fix for two copies survives a real install", SWEEP, async () => {
  const folder = project(
    application({ "package.json": { dependencies: { sdk: "1.2.0", shapes: "4.0.0" } }, "app.ts": TOOL }),
  );
  const npm = (command) =>
    execa("npm", [command, "--ignore-scripts", "--no-audit"], { cwd: folder, env: registry.env });
  await npm("install");
  const { trigger, fixes } = await explain(folder, "app.ts:3", "--patch", "fix.patch");
  expect([trigger.text, fixes[0].kind]).toEqual([
    expect.stringMatching(/3\.0\.0 for sdk 1\.2\.0, and 4\.0\.0 for your own code/),
    "one-copy",
  ]);
  await gitApply(folder, "-p1", "fix.patch");
  await npm("install");
  await npm("dedupe");
  expect((await plainTsc("typescript", folder)).output).toBe("");
});

const twoCopies = (spec, key = "shapes") => ({
  "package.json": `${JSON.stringify({ dependencies: { sdk: "1.2.0", shapes: spec } }, null, 2)}\n`,
  ...aPackage("shapes", "4.0.0", SHAPES),
  ...aPackage("sdk", "1.2.0", sdk(key), { dependencies: { [key]: key === "shapes" ? "^3.0.0" : "npm:shapes@^3.0.0" } }),
  [`node_modules/sdk/node_modules/${key}/package.json`]: { name: "shapes", version: "3.0.0" },
  [`node_modules/sdk/node_modules/${key}/index.d.ts`]: SHAPES,
  "app.ts": TOOL,
});

testOn([
  ["yarn.lock", "", "4.0.0", "package.json", /"resolutions": \{\s+"shapes": "3\.0\.0"/],
  [
    "pnpm-workspace.yaml",
    "catalog:\n  shapes: 4.0.0\n",
    "catalog:",
    "pnpm-workspace.yaml",
    /catalog:\s+shapes: 3\.0\.0\s+overrides:\s+shapes: 3\.0\.0/,
  ],
])("beside %s, one copy is asked for in that manager's way", async (marker, text, spec, changed, entry) => {
  const folder = project(application({ ...twoCopies(spec), [marker]: text }));
  await explain(folder, "app.ts:3", "--patch", "fix.patch");
  await gitApply(folder, "-p1", "fix.patch");
  expect(read(folder, changed)).toMatch(entry);
  expect(read(folder, "package.json").includes("catalog:")).toBe(spec === "catalog:");
});

testOn(BOTH_KINDS)("on %s, a copy under an alias is seen", async (compiler) => {
  const { trigger } = await explain(
    project(application(twoCopies("4.0.0", "old-shapes"))),
    "app.ts:3",
    ...using(compiler),
  );
  expect(trigger.text).toMatch(
    /^two copies of shapes: 3\.0\.0 \(as old-shapes\) for sdk 1\.2\.0, and 4\.0\.0 for your own code/,
  );
});

testOn(["typescript-5.9", "typescript"])("on %s, one package in two module formats is two copies", async (compiler) => {
  const files = {
    "node_modules/shapes/package.json": { name: "shapes", version: "3.0.0", types: "index.d.cts" },
    "node_modules/shapes/index.d.cts": 'export * from "./v3/index.cjs";\n',
    "node_modules/shapes/v3/index.d.cts": SHAPES,
    "node_modules/shapes/v3/index.d.ts": SHAPES,
    ...aPackage("sdk", "1.2.0", sdk("shapes/v3")),
    "app.ts": TOOL,
  };
  expect(await mended(files, "app.ts:3", {}, compiler)).toMatchObject({
    trigger: { text: expect.stringMatching(/^two copies of the types of shapes 3\.0\.0/) },
    fixes: [{ kind: "other-import" }],
  });
});
