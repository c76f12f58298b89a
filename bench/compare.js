// `compare` on the large project, after a branch with twenty hunks of which one is expensive.
import assert from "node:assert/strict";
import { appendFileSync } from "node:fs";
import path from "node:path";
import { execa } from "execa";
import { writeText } from "../dist/support/files.js";
import { inSeconds, row } from "./table.js";
import { BIN, middleOf, peakMegabytes, timed } from "./timing.js";
import { commitAll, installed, withPackage, writeLargeProject } from "./workloads.js";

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

export async function benchCompare(folder, compiler, runs) {
  const cwd = await writeBranch(folder, compiler);
  const isNative = compiler === "typescript";
  const tsc = path.join(installed(compiler), "bin", "tsc");
  const plain = (...flags) => timed(() => execa(process.execPath, [tsc, "-p", ".", ...flags], { cwd }));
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
  against("compare: the verdict", compared.earlySeconds, reference.seconds, 2);
  against("compare: the cause among 20 hunks", compared.seconds, reference.seconds, 8);
  const [used, ofAudit] = [compared, audited].map(({ megabytes }) => Math.round(megabytes));
  row(`compare: memory on ${version}`, `${used} MB`, `audit ${ofAudit} MB`, used / ofAudit, { atMost: 2 });
  if (isNative) against("audit: errors and costs", audited.earlySeconds, usual.seconds, 4);
}
