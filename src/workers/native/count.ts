// Only the native executable counts what checking costs. One build of many projects parses the libraries once.

import { execFile } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { tsconfigText } from "../../model/program.js";
import type { Standalone } from "../inside/standalone.js";

export interface CountedProject {
  standalone: Standalone;
  probes: string[];
}

function build(executable: string, folder: string, mode = ["--build"]): Promise<string> {
  const args = [...mode, "--singleThreaded", "--extendedDiagnostics", "--pretty", "false"];
  // The statistics force two collections a project, which cost least on one thread.
  const env = { ...process.env, GOMAXPROCS: "1", GOGC: "400" };
  return new Promise((resolve) => {
    // A probe that fails makes the build fail, and still has a count.
    execFile(executable, args, { cwd: folder, env, maxBuffer: 2 ** 28, windowsHide: true }, (_, stdout) =>
      resolve(stdout),
    );
  });
}

function writeAll(folder: string, files: Record<string, string>): void {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true, mode: 0o700 });
    writeFileSync(path.join(folder, name), text);
  }
}

/** Writes a tsconfig for each probe, after one with an empty probe, whose count is what the others have in common. */
function writeProjects(folder: string, { standalone, probes }: CountedProject): string[] {
  const files = { ...standalone.files };
  const configs = ["export {};", ...probes].map((probe, index) => {
    const name = `${index}.${standalone.probeName}`;
    files[name] = standalone.relocate(probe);
    files[`${index}.json`] = tsconfigText(standalone.compilerOptions, [...standalone.sources, name]);
    return path.join(folder, `${index}.json`);
  });
  writeAll(folder, files);
  return configs;
}

/** For each project, the count of each probe. Empty if the build does not give them all. */
export async function countInstantiations(
  executable: string,
  folder: string,
  projects: CountedProject[],
): Promise<number[][]> {
  try {
    const configs = projects.flatMap((project, index) => writeProjects(path.join(folder, `${index}`), project));
    const references = configs.map((config) => ({ path: config }));
    writeFileSync(path.join(folder, "tsconfig.json"), JSON.stringify({ files: [], references }));
    const output = await build(executable, folder);
    const totals = [...output.matchAll(/^Instantiations:\s*(\d+)/gm)].map(([, total]) => Number(total));
    if (totals.length !== configs.length) return [];
    return projects.map(({ probes }) => {
      const [common = 0, ...own] = totals.splice(0, probes.length + 1);
      return own.map((total) => total - common);
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The count with each change laid over the project in turn. A change has texts by their original paths. */
export async function countChanges(
  executable: string,
  folder: string,
  standalone: Standalone,
  changes: Record<string, string>[],
): Promise<(number | null)[]> {
  const { files, compilerOptions, sources, places, relocate } = standalone;
  const counts: (number | null)[] = [];
  try {
    writeAll(folder, { ...files, "tsconfig.json": tsconfigText(compilerOptions, sources) });
    for (const change of changes) {
      writeAll(
        folder,
        Object.fromEntries(Object.entries(change).map(([file, text]) => [places[file], relocate(text, file)])),
      );
      const total = /^Instantiations:\s*(\d+)/m.exec(await build(executable, folder, ["-p", "."]))?.[1];
      counts.push(total === undefined ? null : Number(total));
    }
    return counts;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
