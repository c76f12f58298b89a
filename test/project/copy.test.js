import { existsSync, lstatSync, readdirSync, readlinkSync, realpathSync, rmSync } from "node:fs";
import path from "node:path";
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import { movedPackages } from "../../src/compare/moved-packages.ts";
import { Releases } from "../../src/project/cache/releases.ts";
import { copyOfBase } from "../../src/project/copy/base.ts";
import { releaseNamed } from "../../src/project/copy/release-edits.ts";
import { copyOfWorkingTree } from "../../src/project/copy/working-copy.ts";
import { commit as commitAll, git } from "../helpers/git.js";
import { environmentOf, installedProject, installWith, MANAGERS, useEnvironment } from "../helpers/package-managers.js";
import { project, read, write } from "../helpers/project.js";
import { startPackageRegistry } from "../helpers/registry.js";
import { SWEEP, testOn } from "../helpers/sweep.js";

const PACKAGES = {
  schema: {
    "1.0.0": { dependencies: { inner: "1.0.0" } },
    "2.0.0": { dependencies: { inner: "2.0.0", extra: "1.0.0" } },
    "2.1.0": { dependencies: { inner: "2.0.0" } },
  },
  inner: { "1.0.0": {}, "2.0.0": {} },
  extra: { "1.0.0": {} },
  steady: { "1.0.0": {} },
  plugin: { "1.0.0": { peerDependencies: { schema: "^1" } } },
};

let registry;
beforeAll(async () => {
  registry = await startPackageRegistry(PACKAGES);
});
afterAll(() => registry.stop());
afterEach(() => vi.unstubAllEnvs());

/** Starts a repository where there is none. */
async function commit(folder, files = {}) {
  if (!existsSync(path.join(folder, ".git"))) await git(folder, "init", "-b", "main");
  write(folder, { ".gitignore": "node_modules\n.yarn\n.svelte-kit\n*.log\n", ...files });
  await commitAll(folder);
  return folder;
}

function use(kind) {
  const env = { ...environmentOf(kind, registry), RECURSE_BENCH_CACHE: project() };
  useEnvironment(env);
  return env;
}

async function baseOf(folder, revision = "main", command = undefined) {
  const notices = [];
  const base = await copyOfBase(folder, revision, {
    onNotice: (notice) => notices.push(notice),
    prepare: command && { command, cwd: folder },
  });
  return { ...base, notices };
}

async function withReleases(folder, ...specs) {
  const context = { cwd: folder, onNotice() {} };
  const releases = await Promise.all(specs.map((spec) => releaseNamed(spec, folder, new Releases(context))));
  return copyOfWorkingTree([folder], context, releases);
}

/** Every file and folder, .git and node_modules too, with when it was last written. */
const snapshot = (folder) =>
  readdirSync(folder, { recursive: true })
    .sort()
    .map((name) => `${name} ${lstatSync(path.join(folder, name)).mtimeMs}`);

const versionIn = (folder, name) => JSON.parse(read(folder, "node_modules", name, "package.json")).version;
const manifest = (dependencies, more) => ({ "package.json": { name: "app", private: true, dependencies, ...more } });
const moves = (copy, side) => movedPackages(copy, side).map(({ name, from, to }) => `${name} ${from} ${to}`);

describe("the files of a base", () => {
  test("are those of the merge base, with what git ignores from the working tree", async () => {
    use("npm");
    const folder = await commit(project(), { "app/a.ts": "old" });
    const { stdout: first } = await git(folder, "rev-parse", "HEAD");
    await commit(folder, { "app/later.ts": "only on main" });
    await git(folder, "checkout", "-b", "feature", first);
    await commit(folder, { "app/a.ts": "new" });
    write(folder, { "app/staged.ts": "", "app/.svelte-kit/types.d.ts": "generated", "debug.log": "" });
    await git(folder, "add", "app/staged.ts");
    const before = snapshot(folder);

    const { commit: found, copy } = await baseOf(path.join(folder, "app"));
    expect(found).toBe(first);
    expect(readdirSync(copy.folder)).toEqual([".svelte-kit", "a.ts"]);
    expect(read(copy.folder, "a.ts")).toBe("old");
    expect([...copy.borrowed]).toEqual([`${folder}/app/.svelte-kit/types.d.ts`]);
    expect(copy.originalOf(`${copy.folder}/a.ts`)).toBe(`${folder}/app/a.ts`);
    copy.remove();
    expect(existsSync(copy.root)).toBe(false);
    expect(snapshot(folder)).toEqual(before);
  });

  test("include what it imports from outside the repository, and no ignored JSON that nothing names", async () => {
    const top = project({ "shared/a.ts": 'import "./b";', "shared/b.ts": "", "shared/unused.ts": "" });
    const folder = path.join(top, "app");
    write(folder, { "main.ts": 'import "../shared/a";\nimport "@/data.json";', "data.json": {}, "secrets.json": {} });
    await commit(folder, { ".gitignore": "*.json" });
    const { copy } = await baseOf(folder);
    expect(readdirSync(copy.root)).toEqual([".gitignore", "data.json", "main.ts"]);
    expect(readdirSync(`${copy.root}/../shared`)).toEqual(["a.ts", "b.ts"]);
  });

  test("lie outside the project even where the cache is inside it", async () => {
    const folder = await commit(project(), { "a.ts": "" });
    vi.stubEnv("RECURSE_BENCH_CACHE", path.join(folder, ".cache"));
    const { copy } = await baseOf(folder);
    copy.remove();
    expect(copy.root.startsWith(folder)).toBe(false);
  });

  test("include a submodule as the base had it", async () => {
    use("npm");
    const library = await commit(project(), { "index.ts": "old" });
    const folder = await commit(project());
    await git(folder, "submodule", "add", library, "vendor");
    await commit(folder);
    await commit(path.join(folder, "vendor"), { "index.ts": "new" });
    expect(read((await baseOf(folder)).copy.root, "vendor/index.ts")).toBe("old");

    rmSync(path.join(folder, "vendor"), { recursive: true });
    write(folder, { "vendor/index.ts": "another history" });
    await commit(path.join(folder, "vendor"));
    await expect(baseOf(folder)).rejects.toThrow(/vendor does not have the commit \w{7}.*git fetch origin/);
  });

  test("cannot be had without the history, and the error says how to get it", async () => {
    use("npm");
    const origin = await commit(project(), { "a.ts": "1" });
    await git(origin, "checkout", "-b", "feature");
    await commit(origin, { "a.ts": "2" });
    await expect(baseOf(origin, "mian")).rejects.toThrow("--base mian: git knows no such revision.");
    await expect(baseOf(origin, "--all")).rejects.toThrow("git knows no such revision.");
    await expect(baseOf(project())).rejects.toThrow(/^--base main: git says: fatal: not a git repository/);

    const clone = project();
    await git(clone, "clone", "--depth=1", `file://${origin}`, ".");
    await expect(baseOf(clone)).rejects.toThrow(/shallow clone has no such revision.*fetch-depth: 0/);
    await git(clone, "fetch", "--depth=1", "origin", "main:refs/remotes/origin/main");
    await expect(baseOf(clone)).rejects.toThrow("Did you mean origin/main?");
    await expect(baseOf(clone, "origin/main")).rejects.toThrow(/does not reach the commit.*git fetch --unshallow/);
  });
});

describe("the packages of a base", () => {
  testOn(MANAGERS)("are those of its lockfile, installed once, with %s", async (kind) => {
    const env = use(kind);
    const folder = await installedProject(kind, env, manifest({ schema: "2.0.0", steady: "1.0.0" }));
    // The lockfile keeps 2.0.0, where the range alone would give 2.1.0.
    if (kind.startsWith("yarn")) {
      const locked = read(folder, "yarn.lock").replace(
        /(?<=^"?schema@(?:npm:)?|^ {4}schema: "npm:)2\.0\.0/gm,
        "^2.0.0",
      );
      write(folder, { "yarn.lock": locked });
    }
    write(folder, manifest({ schema: "^2.0.0", steady: "1.0.0" }));
    await installWith(kind, folder, env);
    await commit(folder);
    write(folder, manifest({ schema: "1.0.0", steady: "1.0.0" }));
    await installWith(kind, folder, env);
    write(folder, { "node_modules/.prisma/client.d.ts": "generated" });
    const before = snapshot(folder);

    vi.stubEnv("NODE_ENV", "production");
    const first = await baseOf(folder);
    expect(first.notices).toEqual([expect.stringMatching(/^Installing the packages of the base/)]);
    first.copy.remove();
    const { copy, notices } = await baseOf(folder);
    expect([notices, copy.notes]).toEqual([[], []]);
    expect(moves(copy, "before")).toEqual(["schema 2.0.0 1.0.0", "extra 1.0.0 null", "inner 2.0.0 1.0.0"]);
    expect(movedPackages(copy, "before")[0]).toMatchObject({
      beforeFolder: realpathSync(`${copy.root}/node_modules/schema`),
      afterFolder: realpathSync(`${folder}/node_modules/schema`),
    });
    expect(copy.borrowed).toContain(`${folder}/node_modules/.prisma`);
    expect(snapshot(folder)).toEqual(before);
  });

  testOn(MANAGERS)("lead to its own workspaces and `file:` folders, with %s", async (kind) => {
    const env = use(kind);
    const own = (name, text) => ({
      [`${name}/package.json`]: { name, version: "1.0.0" },
      [`${name}/index.d.ts`]: text,
    });
    const inWorkspace = kind === "pnpm" ? "workspace:*" : "*";
    const folder = await installedProject(kind, env, {
      ...manifest({ member: inWorkspace, local: "file:./local", steady: "1.0.0" }, { workspaces: ["member"] }),
      ...(kind === "pnpm" && { "pnpm-workspace.yaml": "packages: [member]\n" }),
      ...own("member", "old"),
      ...own("local", "old"),
    });
    await commit(folder);
    const textsOf = ({ root }) => ["member", "local"].map((name) => read(root, "node_modules", name, "index.d.ts"));

    write(folder, own("member", "new"));
    const reused = await baseOf(folder);
    expect([reused.notices, textsOf(reused.copy)]).toEqual([[], ["old", "old"]]);
    expect(realpathSync(`${reused.copy.root}/node_modules/steady`).startsWith(reused.copy.root)).toBe(true);

    write(folder, { ...own("local", "new"), "node_modules/local/index.d.ts": "new" });
    for (const _run of ["first", "cached"]) expect(textsOf((await baseOf(folder)).copy)).toEqual(["old", "old"]);
  });

  test("are installed in a git hook without touching the index, though a dependency has to be cloned", async () => {
    const env = use("npm");
    const dependency = await commit(project(), { "package.json": { name: "cloned", version: "1.0.0" } });
    const folder = await installedProject("npm", env, manifest({ cloned: `git+file://${dependency}` }));
    await commit(folder, { "a.ts": "" });
    write(folder, manifest({ cloned: `git+file://${dependency}`, steady: "1.0.0" }));
    const index = read(folder, ".git/index");

    const gitFolder = path.join(folder, ".git");
    useEnvironment({ GIT_DIR: gitFolder, GIT_INDEX_FILE: path.join(gitFolder, "index"), npm_config_cache: project() });
    expect(versionIn((await baseOf(folder)).copy.root, "cloned")).toBe("1.0.0");
    expect(read(folder, ".git/index")).toBe(index);
  });

  test("are resolved anew, with a note, where the lockfile does not fit", SWEEP, async () => {
    const env = use("npm");
    const folder = await installedProject("npm", env, manifest({ schema: "1.0.0" }));
    await commit(folder, manifest({ schema: "2.0.0" }));
    write(folder, manifest({ schema: "1.0.0" }));
    for (const _run of ["first", "cached"]) {
      const { copy } = await baseOf(folder);
      expect(versionIn(copy.root, "schema")).toBe("2.0.0");
      expect(copy.notes).toEqual([expect.stringContaining("package-lock.json could not be installed as it is")]);
    }
  });

  test("have the patches of patch-package, and one that changed has moved", SWEEP, async () => {
    const file = "node_modules/steady/index.d.ts";
    const patch = `--- a/${file}\n+++ b/${file}\n@@ -1 +1 @@\n-export {};\n\\ No newline at end of file\n+patched\n`;
    const files = manifest({ steady: "1.0.0" }, { scripts: { postinstall: "patch-package" } });
    const folder = await commit(await installedProject("npm", use("npm"), files), {
      "patches/steady+1.0.0.patch": patch,
    });
    rmSync(path.join(folder, "patches"), { recursive: true });
    const { copy } = await baseOf(folder);
    expect([read(copy.root, file), moves(copy, "before")]).toEqual(["patched\n", ["steady 1.0.0 1.0.0"]]);
  });

  test("are copies under --prepare, so that a generator cannot write to the user's", async () => {
    const files = { ...manifest({}), "node_modules/.prisma/client.d.ts": "mine", ".svelte-kit/types.d.ts": "" };
    const folder = await commit(project(files));
    const { copy } = await baseOf(folder, "main", "echo base> node_modules/.prisma/client.d.ts");
    expect([folder, copy.root].map((root) => read(root, "node_modules/.prisma/client.d.ts"))).toEqual([
      "mine",
      "base\n",
    ]);
    expect(existsSync(`${copy.root}/.svelte-kit`)).toBe(false);
    await expect(baseOf(folder, "main", "echo no schema && exit 3")).rejects.toThrow(
      /status 3 .*the base.*\nno schema/,
    );
  });

  test.each(MANAGERS)("run no script of a workspace or a git dependency, with %s", SWEEP, async (kind) => {
    const env = use(kind);
    const mark = path.join(project(), "ran");
    const scripts = { prepare: `echo > ${mark}`, prepack: `echo > ${mark}` };
    const cloned = await commit(project(), { "package.json": { name: "cloned", version: "1.0.0", scripts } });
    const folder = await installedProject(kind, env, {
      ...manifest({ steady: "1.0.0" }, { workspaces: ["member"] }),
      ...(kind === "pnpm" && { "pnpm-workspace.yaml": "packages: [member]\n" }),
      "member/package.json": { name: "member", version: "1.0.0", scripts },
    });
    await commit(folder);
    rmSync(mark, { force: true });
    const copy = await withReleases(folder, "inner@1.0.0");
    expect(read(copy.root, "member/package.json")).toBe(read(folder, "member/package.json"));

    const outcome = await withReleases(folder, `cloned@git+file://${cloned}#main`).then(
      () => "installed",
      ({ message }) => message,
    );
    expect(outcome).toMatch(/^installed$|cannot be kept from running the scripts of git.*--prepare/);
    expect(existsSync(mark)).toBe(false);
  });

  test("are cached without a registry's password, and with links that name the entry's own folder", SWEEP, async () => {
    const env = use("pnpm");
    const address = registry.url.replace("//", "//user:secret@");
    useEnvironment({ npm_config_registry: address, pnpm_config_registry: address });
    const folder = await commit(await installedProject("pnpm", env, manifest({ steady: "1.0.0" })));
    (await withReleases(folder, "inner@1.0.0")).remove();
    const name = readdirSync(env.RECURSE_BENCH_CACHE).find((entry) => entry.includes("-install-"));
    const modules = path.join(env.RECURSE_BENCH_CACHE, name, "node_modules");
    expect(read(modules, ".modules.yaml")).toContain(registry.url);
    // Windows makes a link absolute as it is created, which is before the entry has its name.
    expect(readlinkSync(path.join(modules, "inner"))).toContain(name);
  });

  test("are refused where one is a folder outside the repository", SWEEP, async () => {
    const outside = project({ "package.json": { name: "outside", version: "1.0.0" } });
    const spec = `file:../../${path.basename(path.dirname(outside))}/project`;
    const env = use("npm");
    const folder = await commit(await installedProject("npm", env, manifest({ outside: spec })));
    expect(versionIn((await baseOf(folder)).copy.root, "outside")).toBe("1.0.0");
    write(folder, manifest({ outside: spec, steady: "1.0.0" }));
    await expect(baseOf(folder)).rejects.toThrow(/cannot be installed: .*outside/);
  });

  test.each(MANAGERS)("that cannot be fetched are named, with %s", SWEEP, async (kind) => {
    const env = use(kind);
    const folder = await installedProject(kind, env, manifest({ steady: "1.0.0" }));
    await commit(folder, manifest({ unpublished: "1.0.0" }));
    write(folder, manifest({ steady: "1.0.0" }));
    await expect(baseOf(folder)).rejects.toThrow(/cannot be installed: \w+ says: .*unpublished.*name a later base/);
    expect(readdirSync(path.join(env.RECURSE_BENCH_CACHE, "recurse-bench-copies"))).toEqual([]);
  });
});

describe("the working tree with other releases", () => {
  testOn(MANAGERS)("has them, and the uncommitted files, with %s", async (kind) => {
    const env = use(kind);
    const folder = await commit(await installedProject(kind, env, manifest({ schema: "^1.0.0", steady: "1.0.0" })));
    write(folder, { "new.ts": "uncommitted" });
    const before = snapshot(folder);
    const copy = await withReleases(folder, "schema@2");
    expect(moves(copy, "after")).toEqual(["schema 1.0.0 2.1.0", "inner 1.0.0 2.0.0"]);
    expect(read(copy.root, "new.ts")).toBe("uncommitted");
    expect(snapshot(folder)).toEqual(before);
    expect(moves(await withReleases(folder, "inner@2.0.0", "extra"), "after")).toEqual([
      "extra null 1.0.0",
      "inner 1.0.0 2.0.0",
    ]);
  });

  test("needs no repository, and says where only force installs them", SWEEP, async () => {
    const folder = await installedProject("npm", use("npm"), manifest({ schema: "^1.0.0", plugin: "1.0.0" }));
    const copy = await withReleases(folder, "schema@2.0.0");
    expect(versionIn(copy.root, "schema")).toBe("2.0.0");
    expect(copy.notes).toEqual([expect.stringMatching(/by force.*peer schema@"\^1" from plugin/)]);
    await expect(withReleases(folder, "schema@9")).rejects.toThrow("--with schema@9: no such release of schema");
    await expect(withReleases(folder, "--global")).rejects.toThrow("give a package and a version");
  });
});
