import path from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { aPackage, application, KEBAB, title, titled } from "../helpers/application.js";
import { cli, json, plainTsc } from "../helpers/cli.js";
import { project, read } from "../helpers/project.js";
import { SWEEP, testOn } from "../helpers/sweep.js";

const inPackage = (name, words) =>
  Object.fromEntries(
    Object.entries(application({ "package.json": { name }, "kebab.ts": KEBAB, "page.ts": titled(words) })).map(
      ([file, text]) => [`apps/${name}/${file}`, text],
    ),
  );
const PACKAGES = { ...inPackage("docs", 46), ...inPackage("web", 60) };
const ranking = ({ lines }) => lines.map(({ file, error }) => `${file} ${error?.code ?? "compiles"}`);
const BOTH = ["apps/web/page.ts 5114", "apps/docs/page.ts compiles"];

testOn(
  [
    ["npm", { "package.json": { workspaces: ["apps/*"] } }, [], BOTH],
    ["Yarn", { "package.json": { workspaces: { packages: ["apps/web"] } } }, [], BOTH.slice(0, 1)],
    [
      "pnpm",
      { "package.json": {}, "pnpm-workspace.yaml": "packages:\n  - apps/*\n  - '!apps/web'\n" },
      [],
      BOTH.slice(1),
    ],
    ["named folders", {}, ["apps/docs", "apps/web/tsconfig.json"], BOTH],
  ],
  2,
)("the packages of %s have one ranking and one gate", async (_kind, root, paths, expected) => {
  const report = await json(project({ ...root, ...PACKAGES }), ["audit", ...paths, "--fail-at", "90"]);
  expect([report.exitCode, ranking(report)]).toEqual([1, expected]);
});

test("SARIF has paths from the repository's root, whole rules, and every line that fails the gate", async () => {
  const near = `${titled(46)}export type More = Kebab<${title(47).replaceAll("go", "on")}>;\n`;
  const folder = project({ ...PACKAGES, "apps/web/near.ts": near });
  await execa("git", ["init"], { cwd: folder });
  await cli(path.join(folder, "apps/web"), ["audit", "--fail-at", "90", "--top", "1", "--output", "out.sarif"]);
  const [{ tool, results }] = JSON.parse(read(folder, "apps/web/out.sarif")).runs;
  const places = results.map(({ locations: [{ physicalLocation }] }) => physicalLocation);
  expect(
    places
      .map(({ artifactLocation, region }) => `${artifactLocation.uri}:${region.startLine}-${region.endLine}`)
      .sort(),
  ).toEqual(["apps/web/near.ts:2-2", "apps/web/near.ts:3-3", "apps/web/page.ts:2-2"]);
  expect(places.filter(({ region }) => !(region.endColumn > region.startColumn))).toEqual([]);
  for (const { ruleId } of results)
    expect(tool.driver.rules.find(({ id }) => id === ruleId)).toMatchObject({
      fullDescription: { text: expect.any(String) },
      help: { text: expect.any(String) },
    });
});

test(
  "with pnpm and preserveSymlinks, a package's file has a short name, and a patch for it applies",
  SWEEP,
  async () => {
    const store = "node_modules/.pnpm/kebab@1.0.0_react@19.0.0/";
    const folder = project(
      application(
        {
          ...aPackage("kebab", "1.0.0", KEBAB, { under: store }),
          "node_modules/kebab": { link: `${store}node_modules/kebab` },
          "app.ts": titled(60).replace("./kebab", "kebab"),
        },
        { preserveSymlinks: true },
      ),
    );
    expect((await cli(folder, ["audit", "--format", "markdown"])).stdout).toMatch(/[^/]kebab\/index\.d\.ts:1/);
    const rewrite = [
      "explain",
      'Kebab<Input.Repeat<"a ">>',
      "--from",
      "kebab",
      "--max-depth",
      "64",
      "--patch",
      "package.patch",
    ];
    await cli(folder, rewrite);
    await execa("git", ["apply", "package.patch"], { cwd: folder });
    expect((await plainTsc("typescript", folder)).output).toBe("");
  },
);
