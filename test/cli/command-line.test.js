import { execFileSync } from "node:child_process";
import { execa } from "execa";
import { expect, test } from "vitest";
import { BIN, cli, json, limits, using } from "../helpers/cli.js";
import { flip } from "../helpers/patterns.js";
import { installed, project, read, write } from "../helpers/project.js";
import { SWEEP } from "../helpers/sweep.js";

const QUICK = ["--max-depth", "60"];
const ESCAPE = "\x1b[";

test("the table has the limit, what stops it, the gain, a count, the growth and a legend", async () => {
  const { stdout, stderr } = await cli(project(flip()), ["--max-depth", "96"]);
  expect(stdout).toMatch(/depth 32.*\nnaive +48 +too deep +TS5114 +[\d,]+ +quadratic/);
  expect(stdout).toMatch(/accumulator +≥96 +≥2× deeper +yes\*? +[\d,]+ +quadratic/);
  expect(stdout).toMatch(/^too deep: .*the compiler gives up/m);
  expect(stdout).not.toMatch(/^circular/m);
  expect(stdout).toMatch(/explain flip\.recurse\.\w+ --filter flip\/naive$/);
  expect(stdout + stderr).not.toContain(ESCAPE);
});

test.each([[["typescript-3.6", "typescript-6", "typescript"]], [["typescript"]]])(
  "the catalogue fits 80 columns on %j",
  SWEEP,
  async (compilers) => {
    const { stdout } = await cli(project(), ["--max-depth", "16", ...using(...compilers)]);
    expect(stdout).toMatch(/index-signature +≥16/);
    expect(stdout).not.toContain("smallest input");
    if (compilers.length === 1) expect(stdout.split("\n").length).toBeLessThanOrEqual(97);
    expect(stdout.split("\n").filter((line) => line.length > 80)).toEqual([]);
  },
);

test("FORCE_COLOR colours piped output", SWEEP, async () => {
  expect((await cli(project(flip()), QUICK, { FORCE_COLOR: "1" })).stdout).toContain(ESCAPE);
  expect((await cli(project(flip()), QUICK, { FORCE_COLOR: "0" })).stdout).not.toContain(ESCAPE);
});

test.runIf(process.platform === "linux")(
  "a terminal gets progress and colour, and NO_COLOR takes the colour away",
  () => {
    const onTerminal = (variables) =>
      execFileSync("script", ["-qec", '"$NODE" "$BIN" --max-depth 60', "/dev/null"], {
        cwd: project(flip()),
        encoding: "utf8",
        env: { PATH: process.env.PATH, TERM: "xterm", NODE: process.execPath, BIN, ...variables },
      });
    const [coloured, plain] = [onTerminal({}), onTerminal({ NO_COLOR: "1" })];
    expect(coloured).toMatch(/\[0\/2\] flip\/naive on 7\.1\.\d+, depth 1/);
    expect([coloured.includes(`${ESCAPE}33m`), plain.includes(`${ESCAPE}33m`)]).toEqual([true, false]);
  },
);

test("a reader that stops early is no crash", async () => {
  const run = execa(process.execPath, [BIN, ...QUICK], {
    cwd: project(flip()),
    reject: false,
    buffer: { stdout: false },
  });
  run.stdout.destroy();
  expect(await run).toMatchObject({ exitCode: 0, stderr: "" });
});

test.each([
  [["--max-dept", "3"], "Did you mean --max-depth?"],
  [["--a\x1b[2J\n::error::b"], "--a\ufffd[2J\n: :error::b"],
  [["absent.recurse.ts"], "absent.recurse.ts: no such file or folder"],
  [["naive.ts"], "naive.ts: not a pattern file"],
  [["chek"], 'Did you mean "check"?'],
  [["--filter", "niave"], 'matches no variant. Did you mean "naive"?'],
  [["--max-depth", "100001"], "from 1 to 100,000"],
  [["--depths", "1..999999999"], "from 1 to 100,000"],
  [["--depths", "9..2"], "1,10,50 or 1..60"],
  [["--jobs", "0"], "from 1 to 256"],
  [["--shard", "3/2"], "I from 1 to N"],
  [["--format", "xml"], "Allowed choices"],
  [["--output", "report.pdf"], "the extension names no format"],
  [["--output", "naive.ts/report.json"], "not a folder"],
  [["--project", "absent.json"], "no such tsconfig"],
  [["--ts", "./absent"], "no such package or folder"],
  [["--ts", "chalk"], "not a TypeScript compiler package"],
  [["explain"], "explain needs one variant, and there are 2"],
])("%j is refused with one message", async (args, message) => {
  const { exitCode, stdout, stderr } = await cli(project(flip()), args);
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect({ exitCode, stdout, errors: stderr.match(/^error:/gm).length }).toEqual({
    exitCode: 2,
    stdout: "",
    errors: 1,
  });
});

test("list shows the project's patterns, or the catalogue with --builtin, and filters take globs", async () => {
  const folder = project({
    ...flip({ description: "Turn it round" }),
    "node_modules/x/other.recurse.mjs": "broken",
    "dist/flip.recurse.js": "broken",
  });
  expect((await cli(folder, ["list"])).stdout).toBe(
    "flip: Turn it round (flip.recurse.mjs)\n  flip/naive\n  flip/accumulator",
  );
  const { patterns } = await json(folder, ["list", "--builtin", "--filter", "re*/na?ve"]);
  expect(patterns.map(({ name, variants }) => `${name}/${variants.map((variant) => variant.name)}`)).toEqual([
    "replace-all/naive",
    "reverse-tuple/naive",
  ]);
});

test("--output writes each format by its extension and leaves the table on the terminal", async () => {
  const folder = project(flip());
  const { stdout } = await cli(folder, [
    ...QUICK,
    ...["out/a.json", "a.md", "a.csv", "a.xml"].flatMap((file) => ["--output", file]),
  ]);
  expect(stdout).toContain("Stops with");
  expect(limits(JSON.parse(read(folder, "out/a.json")))["flip/naive"]).toBe("48 too-deep");
  expect(read(folder, "a.md")).toContain("| naive | 48 | too deep | TS5114 |");
  expect(read(folder, "a.csv")).toMatch(/^flip,naive,7\.1\.\d+,49,too-deep,\d+,[\d.]+,5114,type,/m);
  expect(read(folder, "a.xml")).toContain('tests="2" failures="0"');
});

test("the compiler is the project's own, unless --ts names an alias or a folder", async () => {
  const folder = project({
    ...flip(),
    "node_modules/typescript": { link: installed("typescript-4.4") },
    "node_modules/next-ts": { link: installed("typescript-5.9") },
  });
  const compilers = async (...args) =>
    (await json(folder, ["--max-depth", "1", "--filter", "naive", ...args])).results.map(({ compiler }) => compiler);
  expect(await compilers()).toEqual(["4.4.4"]);
  expect(await compilers(...using("next-ts", installed("typescript-4.5"), "5.9.3"))).toEqual(["5.9.3", "4.5.5"]);
});

test("init writes a starter that runs as it is, and never overwrites", async () => {
  const folder = project();
  await cli(folder, ["init"]);
  expect(limits(await json(folder, QUICK))).toEqual({ "example/naive": "48 too-deep", "example/accumulator": "≥60" });
  write(folder, { "example.recurse.ts": "mine" });
  expect((await cli(folder, ["init"])).exitCode).toBe(2);
  expect(read(folder, "example.recurse.ts")).toBe("mine");
});

test("a run says so when the catalogue stands in for the project's own patterns", async () => {
  const args = ["--max-depth", "1", "--filter", "replace-all/naive"];
  expect((await cli(project(), args)).stderr).toMatch(/^This is the built-in catalogue.*audit.*scan/s);
  expect((await cli(project(), [...args, "--builtin"])).stderr).toBe("");
});
