// Releases are found, fetched and proved through the project's own package manager. Every registry is on loopback.

import { readdirSync } from "node:fs";
import path from "node:path";
import { execa } from "execa";
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import { adviseOneCopy, adviseUpgrade } from "../../src/explain/fixes/install-advice.ts";
import { Releases } from "../../src/project/cache/releases.ts";
import { packageManagerOf } from "../../src/project/package-managers/package-manager.ts";
import { dependenciesAbove } from "../../src/project/packages.ts";
import { environmentOf, installedProject, installWith, MANAGERS, useEnvironment } from "../helpers/package-managers.js";
import { project, read, write } from "../helpers/project.js";
import { startPackageRegistry } from "../helpers/registry.js";
import { SWEEP, testOn } from "../helpers/sweep.js";

let publicRegistry;
let privateRegistry;
beforeAll(async () => {
  publicRegistry = await startPackageRegistry({
    "@acme/ui": { "1.0.0": { types: "a stranger's" }, "1.1.0": { types: "a stranger's" }, "9.0.0": {} },
    schema: {
      "1.0.0": { dependencies: { inner: "^1.0.0" } },
      "1.1.0": { dependencies: { inner: "^1.0.0" } },
      "2.0.0": {},
      "2.1.0": { deprecated: "It is broken." },
    },
    fresh: { "1.0.0": {}, "1.1.0": { published: new Date().toISOString() } },
    inner: { "1.0.0": {}, "1.5.0": {} },
    plugin: { "1.0.0": { peerDependencies: { schema: "^1.0.0" } } },
    sdk: { "1.0.0": { dependencies: { schema: "1.0.0" } } },
  });
  const own = { "1.0.0": {}, "1.1.0": { types: "our own", dependencies: { "@acme/core": "1.0.0" } } };
  privateRegistry = await startPackageRegistry({ "@acme/ui": own, "@acme/core": { "1.0.0": {} } }, { token: "secret" });
});
afterAll(() => {
  publicRegistry.stop();
  privateRegistry.stop();
});
afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

function use(kind) {
  const env = { ...environmentOf(kind, publicRegistry), RECURSE_BENCH_CACHE: project() };
  useEnvironment(env);
  publicRegistry.asked.length = 0;
  return env;
}

const releasesIn = (cwd) => new Releases({ cwd, onNotice() {} });
const manifest = (fields) => ({ "package.json": `${JSON.stringify({ name: "app", ...fields }, null, 2)}\n` });
const versionIn = (folder, name) => JSON.parse(read(folder, "node_modules", name, "package.json")).version;

const MARKERS = {
  npm: { "package-lock.json": {} },
  pnpm: { "pnpm-lock.yaml": "lockfileVersion: '9.0'\n" },
  yarn1: { "yarn.lock": "# yarn lockfile v1\n" },
  yarn2: { "yarn.lock": "__metadata:\n  version: 8\n" },
};

/** Each in the file that only that package manager reads. */
function privateScope(kind, token = "secret") {
  const { url } = privateRegistry;
  const login = `${url.slice("http:".length)}:_authToken=${token}\n`;
  return {
    npm: { ".npmrc": `@acme:registry=${url}\n${login}` },
    pnpm: { ".npmrc": login, "pnpm-workspace.yaml": `registries:\n  "@acme": ${url}\n` },
    yarn1: { ".npmrc": login, ".yarnrc": `"@acme:registry" "${url}"\n` },
    yarn2: { ".yarnrc.yml": `npmScopes:\n  acme:\n    npmRegistryServer: ${url}\n    npmAuthToken: ${token}\n` },
  }[kind];
}

const privateNamesAsked = () => publicRegistry.asked.filter((name) => name.startsWith("@acme"));

describe("a name that the project maps to a private registry", () => {
  testOn(MANAGERS, 3)("is listed and fetched there alone, with %s", async (kind) => {
    use(kind);
    const folder = project({ ...manifest(), ...MARKERS[kind], ...privateScope(kind) });
    const before = readdirSync(folder);
    // The working folder is not the project's, and knows nothing of its registry.
    const releases = releasesIn(project()).from(folder);
    expect(await releases.of("@acme/ui")).toMatchObject({ versions: ["1.0.0", "1.1.0"] });
    const release = await releases.folderOf("@acme/ui", "1.1.0");
    expect(read(release, "index.d.ts")).toBe("our own");
    expect(readdirSync(path.join(release, "..")).sort()).toEqual(["core", "ui"]);
    expect(readdirSync(path.join(release, "../../.."))).toEqual(["node_modules"]);
    expect([privateNamesAsked(), readdirSync(folder)]).toEqual([[], before]);
  });

  test.each(["yarn1", "yarn2"])("may be mapped in a folder above the project, with %s", SWEEP, async (kind) => {
    use(kind);
    const above = project(privateScope(kind));
    write(path.join(above, "app"), { ...manifest(), ...MARKERS[kind] });
    expect((await releasesIn(path.join(above, "app")).of("@acme/ui")).versions).toEqual(["1.0.0", "1.1.0"]);
    expect(privateNamesAsked()).toEqual([]);
  });

  test("is not taken from what another project has cached", SWEEP, async () => {
    use("npm");
    await releasesIn(project(manifest())).folderOf("@acme/ui", "1.1.0");
    const own = await releasesIn(project({ ...manifest(), ...privateScope("npm") })).folderOf("@acme/ui", "1.1.0");
    expect(read(own, "index.d.ts")).toBe("our own");
  });

  test("is asked for nowhere when the Yarn on the PATH would not know its registry", async () => {
    use("yarn1");
    const releases = releasesIn(project({ ...manifest(), ...MARKERS.yarn2, ...privateScope("yarn2") }));
    expect((await releases.of("@acme/ui")).offline).toMatch(/needs Yarn 2 or later.*npm would not use .*\.yarnrc\.yml/);
    await expect(releases.folderOf("@acme/ui", "1.1.0")).rejects.toThrow("needs Yarn 2 or later");
    expect(privateNamesAsked()).toEqual([]);
  });

  test.each(MANAGERS)("is not called absent when the login is refused, with %s", SWEEP, async (kind) => {
    use(kind);
    const releases = releasesIn(project({ ...manifest(), ...MARKERS[kind], ...privateScope(kind, "expired") }));
    await expect(releases.versionFor("@acme/ui", "1.1", "--good 1.1")).rejects.toThrow(
      /^--good 1\.1: the releases of @acme\/ui cannot be listed: .*(?:401|authentic|login)/i,
    );
  });
});

describe("the releases that are offered", () => {
  test.each([
    ["npm", { ".npmrc": "min-release-age=1\n" }, ["1.0.0"]],
    ["pnpm", { "pnpm-workspace.yaml": "minimumReleaseAge: 60\n" }, ["1.0.0"]],
    ["pnpm", { "pnpm-workspace.yaml": "minimumReleaseAge: 60\nminimumReleaseAgeExclude: [fr*]\n" }, ["1.0.0", "1.1.0"]],
    ["yarn2", {}, ["1.0.0"]],
    ["yarn2", { ".yarnrc.yml": "npmPreapprovedPackages: [fresh]\n" }, ["1.0.0", "1.1.0"]],
  ])("are old enough for %s with %j", SWEEP, async (kind, settings, versions) => {
    use(kind);
    const releases = releasesIn(project({ ...manifest(), ...MARKERS[kind], ...settings }));
    expect((await releases.of("fresh")).versions).toEqual(versions);
  });

  test.each(MANAGERS)("are known to be deprecated or not, with %s", SWEEP, async (kind) => {
    use(kind);
    const releases = releasesIn(project({ ...manifest(), ...MARKERS[kind] }));
    expect(await releases.isDeprecated("schema", "2.1.0")).toBe(true);
    expect(await releases.isDeprecated("schema", "2.0.0")).toBe(false);
  });
});

const schemaOf = (folder) => dependenciesAbove(path.join(folder, "app.ts")).filter(({ name }) => name === "schema");

function upgrade(folder, version) {
  vi.spyOn(process, "cwd").mockReturnValue(folder);
  return adviseUpgrade(packageManagerOf(folder), schemaOf(folder), version, {});
}

/** Does as the advice says, and then installs as CI would. */
async function follow(kind, folder, env, { patch, command }) {
  if (command) {
    const noScripts = kind === "yarn2" ? "--mode=skip-build" : "--ignore-scripts";
    await execa({ cwd: folder, env, shell: true })`${command} ${noScripts}`;
    expect(JSON.parse(read(folder, "package.json"))).toEqual(JSON.parse(patch[`${folder}/package.json`]));
  } else {
    write("/", patch);
    await installWith(kind, folder, env);
  }
  await installWith(kind, folder, env, { frozen: true });
}

const OVERRIDES = {
  npm: (overrides) => manifest({ dependencies: { schema: "1.0.0" }, overrides }),
  pnpm: (overrides) => ({
    ...manifest({ dependencies: { schema: "1.0.0" } }),
    "pnpm-workspace.yaml": `overrides: ${JSON.stringify(overrides)}\n`,
  }),
  yarn1: (resolutions) => manifest({ dependencies: { schema: "1.0.0" }, resolutions }),
  yarn2: (resolutions) => manifest({ dependencies: { schema: "1.0.0" }, resolutions }),
};

describe("the advice to upgrade", () => {
  testOn(MANAGERS)("moves an override that the project has, with %s", async (kind) => {
    const env = use(kind);
    const folder = await installedProject(kind, env, OVERRIDES[kind]({ schema: "1.0.0" }));
    const advice = await upgrade(folder, "1.1.0");
    expect([advice.isBlocked, advice.command]).toEqual([false, undefined]);
    expect(advice.notes[0]).toContain("resolved the lockfile");
    await follow(kind, folder, env, advice);
    expect(versionIn(folder, "schema")).toBe("1.1.0");
  });

  test.each(MANAGERS)("lets in no later, deprecated release, with %s", SWEEP, async (kind) => {
    const env = use(kind);
    const folder = await installedProject(kind, env, manifest({ devDependencies: { schema: "^1.0.0" } }));
    await follow(kind, folder, env, await upgrade(folder, "2.0.0"));
    expect(versionIn(folder, "schema")).toBe("2.0.0");
  });

  test.each(MANAGERS)("has a command that writes what its patch does, with %s", SWEEP, async (kind) => {
    const env = use(kind);
    const folder = await installedProject(kind, env, manifest({ devDependencies: { schema: "1.0.0" } }));
    const advice = await upgrade(folder, "1.1.0");
    expect(advice.command).toMatch(/ schema@1\.1\.0$/);
    await follow(kind, folder, env, advice);
  });

  test("says that an override which it cannot move holds the old release", SWEEP, async () => {
    const folder = await installedProject("pnpm", use("pnpm"), OVERRIDES.pnpm({ "app>schema": "1.0.0" }));
    const { isBlocked, notes } = await upgrade(folder, "1.1.0");
    expect([isBlocked, notes]).toEqual([true, [expect.stringContaining("pnpm then installs schema 1.0.0")]]);
  });

  test.each(MANAGERS)("says what %s does with a release outside a peer's range", SWEEP, async (kind) => {
    const files = manifest({ dependencies: { schema: "1.0.0", plugin: "1.0.0" } });
    const advice = await upgrade(await installedProject(kind, use(kind), files), "2.0.0");
    expect(advice.isBlocked).toBe(kind === "npm");
    expect(advice.command === undefined).toBe(kind === "npm");
    expect(advice.notes.at(-1)).toMatch(
      kind === "npm" ? /does not install.*peer schema.*plugin/ : /^It warns: .*(?:schema|pnpm peers check)/,
    );
  });

  test("claims nothing where the project does not resolve without it either", SWEEP, async () => {
    const folder = await installedProject("npm", use("npm"), manifest({ dependencies: { schema: "1.0.0" } }));
    write(folder, manifest({ dependencies: { schema: "1.0.0", unpublished: "1.0.0" } }));
    const { isBlocked, notes } = await upgrade(folder, "1.1.0");
    expect([isBlocked, notes]).toEqual([false, [expect.stringMatching(/has not been tried: .*unpublished/)]]);
  });

  test.each([
    ["pnpm", "pnpm-workspace.yaml", ""],
    ["yarn2", ".yarnrc.yml", "nodeLinker: node-modules\n"],
  ])("keeps the range of a catalog, with %s", SWEEP, async (kind, file, start) => {
    const env = use(kind);
    const catalog = (range) => `${start}catalog:\n  # Pinned to a minor.\n  schema: ${range}\n`;
    const files = { ...manifest({ dependencies: { schema: "catalog:" } }), [file]: catalog("~1.0.0") };
    const folder = await installedProject(kind, env, files);
    await follow(kind, folder, env, await upgrade(folder, "1.1.0"));
    expect([read(folder, file), versionIn(folder, "schema")]).toEqual([catalog("~1.1.0"), "1.1.0"]);
  });
});

describe("the advice to keep one copy", () => {
  const oneCopy = (folder) =>
    adviseOneCopy(
      packageManagerOf(folder),
      { name: "schema", version: "1.1.0" },
      { own: schemaOf(folder), keys: ["schema"] },
      {},
    );

  test.each(MANAGERS)("installs for an optional dependency, with %s", SWEEP, async (kind) => {
    const env = use(kind);
    const files = manifest({ dependencies: { sdk: "1.0.0" }, optionalDependencies: { schema: "1.1.0" } });
    const folder = await installedProject(kind, env, files);
    const { notes, isBlocked } = await oneCopy(folder);
    expect([isBlocked, notes[0]]).toEqual([false, expect.stringContaining("resolved the lockfile")]);
  });

  test("keeps what npm's overrides say of the package's own dependencies", SWEEP, async () => {
    const overrides = { schema: { inner: "1.0.0" } };
    const env = use("npm");
    const files = manifest({ dependencies: { sdk: "1.0.0", schema: "1.1.0" }, overrides });
    const folder = await installedProject("npm", env, files);
    const advice = await oneCopy(folder);
    expect(advice.isBlocked).toBe(false);
    await follow("npm", folder, env, advice);
    expect(JSON.parse(read(folder, "package.json")).overrides).toEqual({ schema: { inner: "1.0.0", ".": "$schema" } });
    expect(versionIn(folder, "inner")).toBe("1.0.0");
  });

  test("says so where a nested override leaves two", SWEEP, async () => {
    const files = manifest({
      dependencies: { sdk: "1.0.0", schema: "1.1.0" },
      overrides: { sdk: { schema: "1.0.0" } },
    });
    const { isBlocked, notes } = await oneCopy(await installedProject("npm", use("npm"), files));
    expect([isBlocked, notes]).toEqual([true, [expect.stringContaining("installs schema 1.1.0 and 1.0.0")]]);
  });
});
