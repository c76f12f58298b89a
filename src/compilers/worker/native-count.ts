// Only the native executable counts what checking costs. One build of many projects parses the libraries once.
import { execFile } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { type Standalone, tsconfigText } from "./standalone.js";

function build(executable: string, folder: string, configs: string[]): Promise<string> {
  const args = ["--build", ...configs, "--singleThreaded", "--extendedDiagnostics", "--pretty", "false"];
  // The statistics force two collections a project, which cost least on one thread.
  const env = { ...process.env, GOMAXPROCS: "1", GOGC: "400" };
  return new Promise((resolve) => {
    // A probe that fails makes the build fail, and still has a count.
    execFile(executable, args, { cwd: folder, env, maxBuffer: 2 ** 28, windowsHide: true }, (_error, stdout) =>
      resolve(stdout),
    );
  });
}

export async function countInstantiations(
  executable: string,
  folder: string,
  standalone: Standalone,
  probes: string[],
): Promise<number[]> {
  const files = { ...standalone.files };
  // The first project has an empty probe: its count is what the others have in common.
  const configs = ["export {};", ...probes].map((probe, index) => {
    const name = `${index}.${standalone.probeName}`;
    files[name] = standalone.relocate(probe);
    files[`${index}.json`] = tsconfigText(standalone.compilerOptions, [...standalone.sources, name]);
    return `${index}.json`;
  });
  try {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(path.dirname(path.join(folder, name)), { recursive: true, mode: 0o700 });
      writeFileSync(path.join(folder, name), text);
    }
    const output = await build(executable, folder, configs);
    const [common = 0, ...totals] = [...output.matchAll(/^Instantiations:\s*(\d+)/gm)].map(([, total]) =>
      Number(total),
    );
    return totals.length === probes.length ? totals.map((total) => total - common) : [];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
