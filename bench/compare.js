// `compare` on the large project, after a branch with twenty hunks of which one is expensive, after a feature that
// only adds code, and on a workspace with references.
import assert from "node:assert/strict";
import { appendFileSync, readFileSync } from "node:fs";
import path from "node:path";
import { execa } from "execa";
import { writeText } from "../dist/support/files.js";
import { inSeconds, row } from "./table.js";
import { BIN, middleOf, peakMegabytes, timed } from "./timing.js";
import { commitAll, installed, withPackage, writeLargeProject, writeWorkspace } from "./workloads.js";

const forks = (depth) => `type Less = [never, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12];
export type Forks<S extends string, N extends number = ${depth}> = [N] extends [never] ? S : Forks<\`\${S}l\`, Less[N]> | Forks<\`\${S}r\`, Less[N]>;
`;

async function writeBranch(folder, compiler) {
  const cwd = withPackage(writeLargeProject(folder, 100_000), compiler, "typescript");
  writeText(path.join(cwd, ".gitignore"), "node_modules\n");
  writeText(path.join(cwd, "forks.ts"), forks(2));
  for (const part of [120, 275, 430])
    appendFileSync(path.join(cwd, `part${part}.ts`), `export type Routes = import("./forks").Forks<"${part}">;\n`);
  await commitAll(cwd);
  writeText(path.join(cwd, "forks.ts"), forks(11));
  for (let hunk = 1; hunk < 20; hunk += 1)
    appendFileSync(path.join(cwd, `part${hunk * 25}.ts`), "export const edited = true;\n");
  return cwd;
}

/** Also gives the seconds until `early` showed on standard error. */
async function run(cwd, args, early) {
  const started = performance.now();
  const secondsSince = () => (performance.now() - started) / 1000;
  const subprocess = execa(process.execPath, [BIN, ...args, "--format", "json"], { cwd, reject: false });
  let earlySeconds;
  subprocess.stderr.on("data", (chunk) => {
    if (early.test(chunk)) earlySeconds ??= secondsSince();
  });
  const megabytes = await peakMegabytes(subprocess);
  const seconds = secondsSince();
  return { seconds, earlySeconds: earlySeconds ?? seconds, megabytes, report: JSON.parse((await subprocess).stdout) };
}

function timedTsc(compiler, cwd, ...args) {
  return timed(() => execa(process.execPath, [path.join(installed(compiler), "bin", "tsc"), ...args], { cwd }));
}

export async function benchCompare(folder, compiler, runs) {
  const cwd = await writeBranch(folder, compiler);
  const isNative = compiler === "typescript";
  const plain = (...flags) => timedTsc(compiler, cwd, "-p", ".", ...flags);
  const rounds = [];
  while (rounds.length < runs) {
    const reference = await plain(...(isNative ? ["--singleThreaded"] : []));
    const compared = await run(cwd, ["compare", "--base", "HEAD"], /^Failed/m);
    // An answer that is quick because it found nothing would prove nothing.
    assert.equal(compared.report.causes[0]?.file, "forks.ts");
    const audited = await run(cwd, ["audit"], /most expensive statements/);
    rounds.push({ reference, compared, audited, usual: isNative ? await plain() : reference });
  }

  const { reference, compared, audited, usual } = middleOf(rounds, (round) => round.compared.seconds);
  const version = compared.report.after.compiler;
  const against = (work, seconds, other, atMost) =>
    row(`${work} on ${version}`, inSeconds(seconds), `tsc ${inSeconds(other)}`, seconds / other, { atMost });
  against("compare: the verdict", compared.earlySeconds, reference.seconds, isNative ? 2.5 : 2);
  against("compare: the cause among 20 hunks", compared.seconds, reference.seconds, isNative ? 8 : 6);
  const [used, ofAudit] = [compared, audited].map(({ megabytes }) => Math.round(megabytes));
  row(`compare: memory on ${version}`, `${used} MB`, `audit ${ofAudit} MB`, used / ofAudit, { atMost: 2 });
  if (isNative) against("audit: errors and costs", audited.earlySeconds, usual.seconds, 4);
}

/** Runs `compare` and its reference in turns, on a branch that must pass. Gives the report. */
async function benchPass(work, cwd, runs, { name, reference, atMost }) {
  const rounds = [];
  while (rounds.length < runs)
    rounds.push({ plain: await reference(), compared: await run(cwd, ["compare", "--base", "HEAD"], /^Failed/m) });
  const { plain, compared } = middleOf(rounds, (round) => round.compared.seconds / round.plain.seconds);
  const { report, seconds } = compared;
  assert.ok(report.gate.passed);
  const cells = [`${work} on ${report.after.compiler}`, inSeconds(seconds), `${name} ${inSeconds(plain.seconds)}`];
  row(...cells, seconds / plain.seconds, { atMost });
  return report;
}

/** The feature is 15,000 new lines, so the total grows by more than the gate's 10%. */
export async function benchFeature(folder, compiler, runs) {
  const cwd = withPackage(writeLargeProject(folder, 100_000), compiler, "typescript");
  writeText(path.join(cwd, ".gitignore"), "node_modules\n");
  await commitAll(cwd);
  writeLargeProject(cwd, 115_000);
  const isNative = compiler === "typescript";
  const report = await benchPass("compare: the verdict after a feature", cwd, runs, {
    name: "tsc",
    reference: () => timedTsc(compiler, cwd, "-p", ".", ...(isNative ? ["--singleThreaded"] : [])),
    atMost: isNative ? 2.5 : 2,
  });
  assert.ok(report.growth.newCode > 0);
}

/** Each of the ten packages refers to the one before, and uses a type of it. */
async function writeSolution(folder, compiler) {
  const cwd = withPackage(writeWorkspace(folder), compiler, "typescript");
  const members = Array.from({ length: 10 }, (_, at) => `member${at}`);
  for (const [at, member] of members.entries()) {
    const tsconfig = path.join(cwd, "packages", member, "tsconfig.json");
    const { compilerOptions } = JSON.parse(readFileSync(tsconfig, "utf8"));
    Object.assign(compilerOptions, { noEmit: false, composite: true, outDir: "dist" });
    const references = at > 0 ? [{ path: `../${members[at - 1]}` }] : [];
    writeText(tsconfig, JSON.stringify({ compilerOptions, references }));
    if (at > 0)
      appendFileSync(
        path.join(tsconfig, "../part0.ts"),
        `export type { Model1x0 } from "../${members[at - 1]}/part1";\n`,
      );
  }
  const references = members.map((member) => ({ path: `packages/${member}` }));
  writeText(path.join(cwd, "tsconfig.json"), JSON.stringify({ files: [], references }));
  writeText(path.join(cwd, ".gitignore"), "node_modules\ndist\n");
  await commitAll(cwd);
  return cwd;
}

export async function benchReferences(folder, compiler, runs) {
  const cwd = await writeSolution(folder, compiler);
  const edit = (at) => appendFileSync(path.join(cwd, `packages/member${at}/part1.ts`), `export const edited = true;\n`);
  const against = { name: "tsc -b", reference: () => timedTsc(compiler, cwd, "-b", "--force") };
  edit(0);
  await benchPass("compare: ten packages, with an export added to the first", cwd, runs, { ...against, atMost: 2 });
  for (let at = 1; at < 10; at += 1) edit(at);
  await benchPass("compare: ten packages, all edited", cwd, runs, against);
}
