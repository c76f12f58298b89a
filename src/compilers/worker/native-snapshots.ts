// The two ways in which a native compiler is given a project that exists only in memory.
import type * as Current from "typescript/sync";
import type * as Unstable from "typescript-7.0/unstable/sync";
import type { ProbeProgram } from "../protocol.js";
import { holdsVirtualFile, keepRecent, programKey } from "./backend.js";

export type OpenProject = (program: ProbeProgram) => Current.Project;

let serial = 0;

function configFor({ configFolder, compilerOptions, ambientFiles, probeFile }: ProbeProgram): [string, string] {
  const text = JSON.stringify({ compilerOptions, files: [...ambientFiles, probeFile] });
  return [`${configFolder.replace(/\/$/, "")}/tsconfig.recurse-bench-${++serial}.json`, text];
}

/** With the same text the compiler would keep the program, and the checker that has seen it. */
function freshFiles({ virtualFiles, probeFile }: ProbeProgram): Record<string, string> {
  return { ...virtualFiles, [probeFile]: `${virtualFiles[probeFile]}\n// ${++serial}\n` };
}

/** 7.1 and later: independent snapshots, each with a layer of files over the disk. */
export function layeredProjects({ API }: typeof Current): OpenProject {
  const api = new API();
  const bases = new Map<string, Current.Snapshot>();
  let derived: Current.Snapshot | undefined;
  return (program) => {
    const key = programKey(program);
    const files = freshFiles(program);
    derived?.dispose();
    derived = bases.get(key)?.update({
      fileSystem: { kind: "layer", files },
      fileNotifications: { changed: Object.keys(files) },
      ensurePrograms: true,
    });
    let base = bases.get(key);
    if (!base) {
      const [configFile, config] = configFor(program);
      base = api.createSnapshot({
        openProjects: [configFile],
        fileSystem: { kind: "layer", files: { ...files, [configFile]: config } },
      });
    }
    keepRecent(bases, key, base)?.dispose();
    return (derived ?? base).getProjects()[0] as Current.Project;
  };
}

/** 7.0: one line of snapshots, which reads files through callbacks. */
export function callbackProjects({ API }: typeof Unstable): OpenProject {
  const overlay = new Map<string, string>();
  const api = new API({
    fs: {
      readFile: (file) => overlay.get(file),
      fileExists: (file) => overlay.has(file) || undefined,
      directoryExists: (folder) => holdsVirtualFile(folder, overlay.keys()) || undefined,
    },
  });
  const opened = new Map<string, string>();
  let generation: number | undefined;
  let snapshot: Unstable.Snapshot | undefined;
  return (program) => {
    const key = programKey(program);
    const files = freshFiles(program);
    for (const [file, text] of Object.entries(files)) overlay.set(file, text);
    const known = opened.get(key);
    const [configFile, config] = known ? [known, undefined] : configFor(program);
    if (config) overlay.set(configFile, config);
    const closing = keepRecent(opened, key, configFile);
    const isStale = generation !== undefined && generation !== program.generation;
    generation = program.generation;

    const previous = snapshot;
    snapshot = api.updateSnapshot({
      openProjects: known ? [] : [configFile],
      closeProjects: closing ? [closing] : [],
      fileChanges: isStale ? { invalidateAll: true } : { changed: Object.keys(files) },
    });
    previous?.dispose();
    // The parts of a project that are used here are the same in both interfaces.
    return snapshot.getProject(configFile) as unknown as Current.Project;
  };
}
