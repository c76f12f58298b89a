// The two ways in which a native compiler is given a project that exists only in memory.

import type * as Current from "typescript/sync";
import type * as Unstable from "typescript-7.0/unstable/sync";
import type { ProbeProgram } from "../../../model/program.js";
import { foldersHolding, isFile } from "../../../support/paths.js";
import { keepRecent, programKey } from "../inside/backend.js";
import { isCovered, mountedFiles, realPathIn } from "../inside/mounts.js";

export type OpenProject = (program: ProbeProgram) => Current.Project;

let serial = 0;

function configFor({
  configFolder,
  compilerOptions,
  rootFiles,
  references,
  probeFile,
}: ProbeProgram): [string, string] {
  const text = JSON.stringify({
    compilerOptions,
    files: [...rootFiles, probeFile],
    references: references.map((path) => ({ path })),
  });
  return [`${configFolder.replace(/\/$/, "")}/tsconfig.recurse-bench-${++serial}.json`, text];
}

/** With the same text the compiler would keep the program, and the checker that has seen it. */
function freshFiles({ virtualFiles, probeFile }: ProbeProgram): Record<string, string> {
  return { ...virtualFiles, [probeFile]: `${virtualFiles[probeFile]}\n// ${++serial}\n` };
}

/** 7.1 and later: independent snapshots, each with a layer of files over the disk. */
export function layeredProjects(api: Current.API): OpenProject {
  const bases = new Map<string, { snapshot: Current.Snapshot; files: Record<string, string> }>();
  let derived: Current.Snapshot | undefined;

  function createBase(program: ProbeProgram): Current.Snapshot {
    const [configFile, config] = configFor(program);
    const files = { ...mountedFiles(program), ...program.virtualFiles, [configFile]: config };
    const removedPaths = Object.keys(program.mounts ?? {});
    return api.createSnapshot({ openProjects: [configFile], fileSystem: { kind: "layer", files, removedPaths } });
  }

  // A base is never checked itself: it would keep its checker for as long as it is kept.
  return (program) => {
    const key = programKey(program);
    derived?.dispose();
    const base = bases.get(key) ?? { snapshot: createBase(program), files: program.virtualFiles };
    keepRecent(bases, key, base)?.snapshot.dispose();
    const changed = Object.entries(freshFiles(program)).filter(([file, text]) => text !== base.files[file]);
    const files = Object.fromEntries(changed);
    derived = base.snapshot.update({
      fileSystem: { kind: "layer", files },
      fileNotifications: { changed: Object.keys(files) },
      ensurePrograms: true,
    });
    return derived.getProjects()[0] as Current.Project;
  };
}

/** 7.0: one line of snapshots, which reads files through callbacks. */
export function callbackProjects({ API }: typeof Unstable): OpenProject {
  const overlay = new Map<string, string>();
  let mounted: Record<string, string> = {};
  let folders = new Set<string>();
  let before: ProbeProgram | undefined;
  const real = (file: string): string => (before?.mounts ? realPathIn(before, file) : file);
  const isHidden = (file: string): boolean => before !== undefined && isCovered(before, real(file));
  // `undefined` leaves the answer to the disk.
  const exists = (file: string, isVirtual: boolean): boolean | undefined =>
    isVirtual || isHidden(file) ? isVirtual : undefined;
  const textOf = (file: string): string | undefined => overlay.get(file) ?? mounted[real(file)];
  const api = new API({
    fs: {
      readFile: (file) => textOf(file) ?? (isHidden(file) ? null : undefined),
      fileExists: (file) => exists(file, textOf(file) !== undefined),
      directoryExists: (folder) => exists(folder, folders.has(real(folder))),
      realpath: (file) => (isHidden(file) ? real(file) : undefined),
    },
  });
  const opened = new Map<string, string>();
  let snapshot: Unstable.Snapshot | undefined;
  return (program) => {
    const key = programKey(program);
    const isStale =
      before !== undefined &&
      JSON.stringify([before.generation, before.mounts]) !== JSON.stringify([program.generation, program.mounts]);
    // The project before stays open, and keeps its checker until its probe changes.
    const files = {
      ...(before && { [before.probeFile]: freshFiles(before)[before.probeFile] as string }),
      ...freshFiles(program),
    };
    // A file that only lay over the disk for the program before must be read from the disk again.
    const lifted = Object.keys(before?.virtualFiles ?? {}).filter((file) => !(file in files) && isFile(file));
    for (const file of lifted) overlay.delete(file);
    before = program;
    for (const [file, text] of Object.entries(files)) overlay.set(file, text);
    const known = opened.get(key);
    const [configFile, config] = known ? [known, undefined] : configFor(program);
    if (config) overlay.set(configFile, config);
    mounted = mountedFiles(program);
    folders = foldersHolding([...overlay.keys(), ...Object.keys(mounted)]);
    const closing = keepRecent(opened, key, configFile);

    const previous = snapshot;
    snapshot = api.updateSnapshot({
      openProjects: known ? [] : [configFile],
      closeProjects: closing ? [closing] : [],
      fileChanges: isStale ? { invalidateAll: true } : { changed: [...Object.keys(files), ...lifted] },
    });
    previous?.dispose();
    // The parts of a project that are used here are the same in both interfaces.
    return snapshot.getProject(configFile) as unknown as Current.Project;
  };
}
