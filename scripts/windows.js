// Takes each command once through a folder with a space in its name and CRLF files, on a classic compiler.
// It is meant for Windows, and runs anywhere. Build first.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { quoteArgument } from "../dist/support/shell.js";

const inCheckout = (name) => fileURLToPath(new URL(`../${name}`, import.meta.url));
const compiler = (version) => inCheckout(`node_modules/typescript-${version}`);
const ON_6 = ["--ts", compiler("6")];
const isWindows = process.platform === "win32";
const words = (count) => Array.from({ length: count }, (_, at) => `w${at}`).join(" ");

const FILES = {
  "tsconfig.json": JSON.stringify(
    { compilerOptions: { strict: true, noEmit: true, lib: ["es2020"], types: [] }, include: ["src"] },
    null,
    2,
  ),
  "src/slug.ts":
    "export type Slug<S extends string> = S extends `${infer A} ${infer B}`\n  ? `${A}-${Slug<B>}`\n  : S;\n",
  "src/app.ts": `import type { Slug } from "./slug";\nexport type Near = Slug<"${words(35)}">;\nexport type Over = Slug<"${words(60)} x">;\n`,
};

const app = (line) => `${isWindows ? "SRC\\App.ts" : "src/app.ts"}:${line}`;
const QUICK = ["--max-depth", "60", ...ON_6];

/** The arguments, what the output must have, and the exit status. */
const STEPS = [
  [["--help"], /Usage: recurse-bench/],
  [
    ["audit", "--fail-at", "90", "--output", "audit.sarif", "--output", "audit.html", ...ON_6],
    /src\/app\.ts:3 .*123\/100/,
    1,
  ],
  [["explain", app(3), "--patch", "fix.patch", ...ON_6], /^src\/app\.ts:3.*too many segments.*With an accumulator/s],
  [["try", app(2), ...ON_6], /35\W+49\W+14/],
  [["repro", app(3), "--minimize", "--budget", "30", "--out", "a repro", ...ON_6], /TS2589/],
  [["bisect", app(2), "--good", compiler("4.5"), "--bad", compiler("4.4")], /4\.4\.4/],
  [["scan", "src/slug.ts", ...QUICK], /Slug.*too deep/],
  [["init"], /example\.recurse\.ts/],
  [["list"], /example\/naive/],
  [["try", "Reverse<Input.Tuple>", "--from", "./example.types.ts", ...QUICK], /48\W+too deep/],
  [["explain", "--filter", "naive", ...QUICK], /With an accumulator/],
  [["run", "--output", "a report.json", ...QUICK], /48\W+too deep/],
  [["report", "a report.json", "--format", "markdown"], /\| 48 \|/],
  [["baseline", ...QUICK], /recurse-bench\.baseline\.json/],
  [["check", ...QUICK], /Passed/],
  [["compilers"], /cache/i],
];

const parent = mkdtempSync(path.join(tmpdir(), "recurse-bench-"));
const cwd = path.join(parent, "my app");
mkdirSync(path.join(cwd, "src"), { recursive: true });
for (const [name, text] of Object.entries(FILES)) writeFileSync(path.join(cwd, name), text.replaceAll("\n", "\r\n"));

function report(name, isRight, output) {
  console.log(isRight ? `ok      ${name}` : `FAILED  ${name}\n${output}`);
  if (!isRight) process.exitCode = 1;
}

/** Through the platform's shell, so that the quoting of printed commands is tested too. */
const inShell = (...args) =>
  spawnSync([process.execPath, ...args].map((argument) => quoteArgument(argument)).join(" "), {
    cwd,
    shell: true,
    encoding: "utf8",
    env: { ...process.env, npm_config_offline: "true" },
  });

try {
  const awkward = ['Split<Input.Path, ".">', "a & b | c", "ends in \\", 'a \\" b'];
  const echoed = inShell("-p", "JSON.stringify(process.argv.slice(1))", ...awkward).stdout;
  report("quoting", echoed.trim() === JSON.stringify(awkward), echoed);
  for (const [args, expected, status = 0] of STEPS) {
    const run = inShell(inCheckout("bin/recurse-bench.js"), ...args);
    const output = run.stdout + run.stderr;
    report(args.slice(0, 2).join(" "), run.status === status && expected.test(output), output);
    if (!args.includes("--patch") || run.status !== 0) continue;
    const patch = readFileSync(path.join(cwd, "fix.patch"), "utf8");
    report("the patch", /^--- a\/src\/slug\.ts$/m.test(patch) && /^\+.*\r$/m.test(patch), patch);
  }
} finally {
  rmSync(parent, { recursive: true, force: true });
}
