// Only the native executable counts what checking costs. One build of many projects parses the libraries once.

import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import type { WorkerSettings } from "../../../check/protocol.js";
import { tsconfigText } from "../../../model/program.js";
import { groupBy } from "../../../support/collections.js";
import type { Standalone } from "../inside/standalone.js";
import { runTsc } from "../tsc.js";

export interface CountedProject {
  standalone: Standalone;
  probes: string[];
}

/** The instantiations of each project. A probe that fails makes the build fail, and still has a count. */
async function totalsOf(compiler: WorkerSettings, mode: string[]): Promise<number[]> {
  // The statistics force two collections a project, which cost least on one thread.
  const env = { GOMAXPROCS: "1", GOGC: "400" };
  const args = [...mode, "--singleThreaded", "--extendedDiagnostics"];
  const { output } = await runTsc(compiler, args, { cwd: compiler.scratchFolder, env });
  return [...output.matchAll(/^Instantiations:\s*(\d+)/gm)].map(([, total]) => Number(total));
}

function writeAll(folder: string, files: Record<string, string>): void {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true, mode: 0o700 });
    writeFileSync(path.join(folder, name), text);
  }
}

/** Projects that differ only in their probes share a folder, whose files are then parsed once. */
const besideProbes = ({ standalone: { files, compilerOptions, sources, probeName } }: CountedProject): string =>
  JSON.stringify([files, compilerOptions, sources, probeName]);

/** Writes a tsconfig for each probe, after one with an empty probe, whose count is what the others have in common. */
function writeProjects(folder: string, alike: CountedProject[]): string[] {
  const { standalone } = alike[0] as CountedProject;
  const files = { ...standalone.files };
  const texts = alike.flatMap((project) => project.probes.map((probe) => project.standalone.relocate(probe)));
  const configs = ["export {};", ...texts].map((text, index) => {
    const name = `${index}.${standalone.probeName}`;
    files[name] = text;
    files[`${index}.json`] = tsconfigText(standalone.compilerOptions, [...standalone.sources, name]);
    return path.join(folder, `${index}.json`);
  });
  writeAll(folder, files);
  return configs;
}

/** For each project, the count of each probe. Empty if the build does not give them all. */
export async function countInstantiations(compiler: WorkerSettings, projects: CountedProject[]): Promise<number[][]> {
  const folder = compiler.scratchFolder;
  try {
    const groups = [...groupBy(projects, besideProbes).values()];
    const configs = groups.flatMap((alike, index) => writeProjects(path.join(folder, `${index}`), alike));
    const references = configs.map((config) => ({ path: config }));
    writeFileSync(path.join(folder, "tsconfig.json"), JSON.stringify({ files: [], references }));
    const totals = await totalsOf(compiler, ["--build"]);
    if (totals.length !== configs.length) return [];
    const counts = new Map<CountedProject, number[]>();
    for (const alike of groups) {
      const common = totals.shift() ?? 0;
      for (const project of alike) {
        const own = totals.splice(0, project.probes.length).map((total) => total - common);
        counts.set(project, own);
      }
    }
    return projects.map((project) => counts.get(project) ?? []);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The instantiations of one project. */
export async function countProject(compiler: WorkerSettings, standalone: Standalone): Promise<number | null> {
  const folder = compiler.scratchFolder;
  const { files, compilerOptions, sources } = standalone;
  try {
    writeAll(folder, { ...files, "tsconfig.json": tsconfigText(compilerOptions, sources) });
    const [total = null] = await totalsOf(compiler, ["-p", "."]);
    return total;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
