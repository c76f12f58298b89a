// node bench/mutations.js LIBRARY [MODULE]... [--count N] [--seed N] [--skip N] [--tests COMMAND] [--ts SPEC]
// Makes small changes to the recursive types of a copy of a library, and counts those that `check --base` catches.
// The library's own type tests, run by COMMAND, tell without the gate which of the changes surely alter a result.
import { cpSync, existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { execa } from "execa";
import { bundledCompiler } from "../dist/engine/compilers/installed.js";
import { withSession } from "../dist/engine/session.js";
import { placeFor } from "../dist/patterns/expressions.js";
import { ownEntryPoints } from "../dist/patterns/scan/entry-points.js";
import { programWith, readLibrary } from "../dist/patterns/scan/library.js";
import { groupBy } from "../dist/support/collections.js";
import { digestOf } from "../dist/support/signature.js";
import { applyEdits, lineAt, singleLine, truncate } from "../dist/support/text.js";
import { mutantsOf } from "./mutants.js";
import { BIN, timed } from "./timing.js";
import { commitAll } from "./workloads.js";

/** A helper may serve a hundred exports. Checking only the nearest can miss more than the whole gate, and never less. */
const MOST_EXPORTS = 3;
/** It is results that are counted, and the search for a limit would take most of the time. */
const MAX_DEPTH = "8";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    count: { type: "string", default: "30" },
    seed: { type: "string", default: "1" },
    skip: { type: "string", default: "0" },
    tests: { type: "string" },
    ts: { type: "string", default: bundledCompiler().folder },
  },
});
const [library, ...givenModules] = positionals;

async function copyInto(folder) {
  cpSync(library, folder, { recursive: true, filter: (file) => !/^(?:node_modules|\.git)$/.test(path.basename(file)) });
  writeFileSync(path.join(folder, ".gitignore"), "node_modules\n");
  const packages = path.resolve(library, "node_modules");
  if (existsSync(packages)) cpSync(packages, path.join(folder, "node_modules"), { recursive: true });
  await commitAll(folder);
}

/** Those that compile, in an order that depends only on the seed. Each has the exports that are nearest to it. */
async function chooseMutants(session, count) {
  const worker = session.probeWorkers.bundled;
  const { settings } = await session.projectFor({ folder: session.cwd, imports: [] }, worker);
  const modules =
    givenModules.length > 0 ? givenModules : await ownEntryPoints(session.cwd, settings.compilerOptions, () => {});
  const { graph, exports } = await readLibrary(worker, settings, placeFor(modules), modules, modules.length);
  const distanceTo = (declaration, { declarations }) =>
    declarations.flatMap((own) => [own, ...graph.reachableFrom(own)]).indexOf(declaration);
  const all = graph.outline.declarations
    .filter(
      (each) =>
        each.node.kind === "TypeAliasDeclaration" && graph.isRecursive(each) && !each.file.includes("/node_modules/"),
    )
    .flatMap((declaration) => {
      const { file, name } = declaration;
      const source = graph.outline.files[file].text;
      const nearest = exports
        .filter((exported) => exported.isRecursive && distanceTo(declaration, exported) >= 0)
        .sort((a, b) => distanceTo(declaration, a) - distanceTo(declaration, b))
        .slice(0, MOST_EXPORTS);
      return mutantsOf(declaration, source).map((mutant) => {
        const rank = digestOf(JSON.stringify([flags.seed, path.relative(".", file), mutant]));
        return { ...mutant, file, name, source, nearest, rank };
      });
    })
    .filter(({ nearest }) => nearest.length > 0);

  async function errorsIn(file, text) {
    const options = { ...settings.compilerOptions, skipLibCheck: false };
    const program = programWith(
      { ...settings, compilerOptions: options, rootFiles: [...settings.rootFiles, file] },
      session.cwd,
      "mutant",
      "",
    );
    program.virtualFiles[file] = text;
    return (await worker.ask("diagnose", program, [file]).catch(() => undefined))?.length;
  }
  const chosen = [];
  for (const mutant of all.sort((a, b) => a.rank.localeCompare(b.rank))) {
    if (chosen.length === count) break;
    const { file, source, edits } = mutant;
    if ((await errorsIn(file, applyEdits(source, edits))) <= (await errorsIn(file, source))) chosen.push(mutant);
  }
  return chosen;
}

async function failsTests() {
  return flags.tests !== undefined && (await execa(flags.tests, { shell: true, reject: false })).failed;
}

async function verdictOn({ nearest }) {
  const filters = nearest.flatMap(({ id }) => ["--filter", `${id.replace(/ .*/, "*")}/*`]);
  const args = ["check", ...givenModules, "--base", "HEAD", ...filters, "--max-depth", MAX_DEPTH, "--ts", flags.ts];
  const { stdout, stderr } = await execa(process.execPath, [BIN, ...args, "--format", "json"], { reject: false });
  if (!stdout) throw new Error(stderr);
  const failures = JSON.parse(stdout).check.changes.filter(({ fails }) => fails);
  if (failures.some(({ kind }) => kind === "result")) return "caught by a result";
  return failures.length > 0 ? `caught as ${failures[0].kind}` : "survived";
}

function describe({ kind, name, file, source, edits: [{ start, end, text }] }) {
  const short = (code) => truncate(singleLine(code), 70);
  return `${kind} in ${name}, ${path.relative(".", file)}:${lineAt(source, start)}: ${short(source.slice(start, end))} → ${short(text)}`;
}

function summaryOf(outcomes, what) {
  const counts = [...groupBy(outcomes, ({ verdict }) => verdict)].map(
    ([verdict, { length }]) => `${length} ${verdict}`,
  );
  return `Of ${outcomes.length} ${what}, ${counts.join(", ")}.`;
}

const folder = mkdtempSync(path.join(tmpdir(), "recurse-bench-mutations-"));
try {
  await copyInto(folder);
  process.chdir(folder);
  if (await failsTests()) throw new Error("The tests fail before any change.");
  const skip = Number(flags.skip);
  const mutants = (await withSession({}, (session) => chooseMutants(session, skip + Number(flags.count)))).slice(skip);
  const outcomes = [];
  for (const [index, mutant] of mutants.entries()) {
    writeFileSync(mutant.file, applyEdits(mutant.source, mutant.edits));
    const isRejected = await failsTests();
    const { seconds, value: verdict } = await timed(() => verdictOn(mutant));
    writeFileSync(mutant.file, mutant.source);
    outcomes.push({ verdict, isRejected });
    const tests = isRejected ? ", fails the tests" : "";
    console.log(`${skip + index + 1}. ${verdict} (${seconds.toFixed(1)} s)${tests}: ${describe(mutant)}`);
  }
  console.log(`\n${summaryOf(outcomes, "changes")}`);
  const rejected = outcomes.filter(({ isRejected }) => isRejected);
  if (rejected.length > 0) console.log(summaryOf(rejected, "that fail the library's tests"));
  console.log(
    "A survivor that passes the tests may alter no result, as where a branch cannot be reached. Read each one.",
  );
} finally {
  process.chdir(tmpdir());
  rmSync(folder, { recursive: true, force: true });
}
