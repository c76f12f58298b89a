import { readdirSync } from "node:fs";
import { afterEach, beforeEach, expect, test } from "vitest";
import { cli, json, using } from "../../helpers/cli.js";
import { flip } from "../../helpers/patterns.js";
import { project, write } from "../../helpers/project.js";
import { startRegistry } from "../../helpers/registry.js";
import { SWEEP, testOn } from "../../helpers/sweep.js";

const VERSIONS = ["3.5.1", "5.0.1", "5.0.2", "5.1.0-dev.20230301", "5.1.1", "5.1.7", "5.2.0-beta"];

const TIMES = Object.fromEntries(
  VERSIONS.map((version) => [version, version === "5.1.7" ? new Date() : "2023-03-01T00:00:00Z"]),
);

let registry;
let folder;

beforeEach(async () => {
  const builds = Object.fromEntries(VERSIONS.map((version) => [version, "typescript-4.5"]));
  registry = await startRegistry(builds, { latest: "5.1.7", next: "5.1.0-dev.20230301" }, TIMES);
  folder = project(flip({ maxDepth: 1 }));
});
afterEach(() => registry.stop());

const run = (...specs) => json(folder, ["--filter", "naive", ...using(...specs)], registry.env);
const compilers = async (...specs) => (await run(...specs)).results.map(({ compiler }) => compiler);
const cached = async () => (await json(folder, ["compilers"], registry.env)).compilers.map(({ version }) => version);

test(
  "versions, partial versions, tags, nightlies and ranges are fetched once each, with no scripts",
  SWEEP,
  async () => {
    expect(await compilers("5.0.1", "5.0", "latest", "next")).toEqual([
      "5.0.1",
      "5.0.2",
      "5.1.7",
      "5.1.0-dev.20230301",
    ]);
    expect(await compilers(">=5.0 <5.3")).toEqual(["5.0.2", "5.1.7"]);
    expect(registry.downloads).toHaveLength(4);
  },
);

test(
  "offline, an exact version needs nothing, a partial one falls back and says so, and a tag is refused",
  SWEEP,
  async () => {
    await run("5.0.1", "latest");
    registry.stop();
    expect(await run("5.0.1")).toMatchObject({ exitCode: 0, stderr: "" });
    expect(await run("5.0")).toMatchObject({
      results: [{ compiler: "5.0.1" }],
      stderr: expect.stringMatching(/^Offline.*cached or installed 5\.0\.1/),
    });
    for (const spec of ["latest", "5.0.2", "5.3"]) {
      expect(await cli(folder, using(spec), registry.env)).toMatchObject({
        exitCode: 2,
        stderr: expect.stringContaining(spec),
      });
    }
  },
);

test.each([
  ["5.0.9", /5\.0\.9 cannot be installed.*No matching version/],
  ["5.7", /No TypeScript release .* matches "5\.7"/],
  ["latst", /Did you mean "latest"/],
  ["3.5.1", /older than 3\.6/],
])("%s is exit 2", async (spec, message) => {
  expect(await cli(folder, using(spec), registry.env)).toMatchObject({
    exitCode: 2,
    stderr: expect.stringMatching(message),
  });
  expect(await cached()).toEqual([]);
});

test.each(["--global", "npm:other@1", "file:local.tgz", "5.0; echo", "user/repository", ""])(
  "%j never reaches npm",
  async (spec) => {
    expect((await cli(folder, [`--ts=${spec}`], registry.env)).exitCode).toBe(2);
    expect(registry.authorizations).toEqual([]);
  },
);

test("the project's .npmrc applies, login included", async () => {
  write(folder, {
    "package.json": {},
    ".npmrc": `registry=${registry.url}\n${registry.url.slice("http:".length)}:_authToken=secret\n`,
  });
  // Were the file ignored, npm would ask this closed port and not a public registry.
  write("/", { [registry.env.npm_config_userconfig]: "registry=http://127.0.0.1:1/\n" });
  registry.env.npm_config_registry = undefined;
  expect(await compilers("5.0")).toEqual(["5.0.2"]);
  expect([...new Set(registry.authorizations)]).toEqual(["Bearer secret"]);
});

test.each([
  ["an npm workspace", { "package.json": { workspaces: ["packages/*"] } }],
  ["a pnpm workspace", { "package.json": {}, "pnpm-workspace.yaml": "packages: [packages/*]" }],
])("the .npmrc at the root of %s applies in a member", SWEEP, async (_kind, files) => {
  const devEngines = { packageManager: { name: "pnpm", onFail: "error" } };
  const root = project({
    ...files,
    ".npmrc": `registry=${registry.url}\npackage-lock-only=true\nlocation=global\n`,
    "packages/one/package.json": { name: "one", devEngines },
  });
  folder = `${root}/packages/one`;
  write(folder, flip({ maxDepth: 1 }));
  write("/", { [registry.env.npm_config_userconfig]: "registry=http://127.0.0.1:1/\n" });
  registry.env.npm_config_registry = undefined;
  expect(await compilers("5.0", "latest")).toEqual(["5.0.2", "5.1.7"]);
});

test.each(["before=2024-01-01", "min-release-age=3"])(
  "with %s, only what npm will install is chosen",
  SWEEP,
  async (setting) => {
    write(folder, { "package.json": {}, ".npmrc": `${setting}\n` });
    expect(await compilers("5.1")).toEqual(["5.1.1"]);
    expect((await run("latest")).stderr).toMatch(/5\.1\.7 is newer than .* so 5\.1\.1 is used/);
  },
);

test("two runs at once both get the compiler", SWEEP, async () => {
  expect(await Promise.all([compilers("5.0.1"), compilers("5.0.1")])).toEqual([["5.0.1"], ["5.0.1"]]);
  expect(readdirSync(registry.env.RECURSE_BENCH_CACHE)).toEqual(["typescript-5.0.1"]);
});

testOn(["SIGKILL", "SIGINT"])("%s in mid-install leaves nothing half-installed in use", async (signal) => {
  const interrupted = cli(folder, using("5.0.1"), registry.env);
  registry.onDownload = async () => {
    registry.onDownload = undefined;
    interrupted.kill(signal);
    await interrupted;
  };
  await interrupted;
  expect(await cached()).toEqual([]);
  expect(await compilers("5.0.1")).toEqual(["5.0.1"]);
});

test("compilers lists the cache, and clears only what is its own", async () => {
  await run("5.1.1");
  write(registry.env.RECURSE_BENCH_CACHE, { "typescript-notes/mine.txt": "mine" });
  expect(await cached()).toEqual(["5.1.1"]);
  await cli(folder, ["compilers", "--clear"], registry.env);
  expect(readdirSync(registry.env.RECURSE_BENCH_CACHE)).toEqual(["typescript-notes"]);
});
