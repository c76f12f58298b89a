// A project may have several compilers. The default is the one that builds it.
import { realpathSync } from "node:fs";
import path from "node:path";
import type { Compiler } from "../../model/compiler.js";
import { isRecord, uniqueBy } from "../../support/collections.js";
import { readTextIfAny } from "../../support/files.js";
import { findPackage, readManifest } from "../../support/manifests.js";
import { ancestors, isFile, toPosix } from "../../support/paths.js";
import { bundledCompiler, compilerAt, compilersAmong, declaredCompilerNames } from "./installed.js";
import { plugAndPlayAdvice } from "./plug-and-play.js";

interface Candidate {
  name: string;
  folder: string;
}

const BUILD_SCRIPTS = ["build", "typecheck", "type-check", "check:types", "compile", "check", "types", "tsc"];

function candidatesIn(cwd: string): Candidate[] {
  const declared = [...ancestors(cwd)].flatMap((ancestor) =>
    declaredCompilerNames(ancestor).map((name) => ({ name, folder: findPackage(name, ancestor) })),
  );
  // What is not declared may be there only as a dependency of a dependency.
  const hoisted = ["typescript", "@typescript/native", "@typescript/native-preview"].map((name) => ({
    name,
    folder: findPackage(name, cwd),
  }));
  const installed = [declared, hoisted].map((list) =>
    list.filter((entry): entry is Candidate => entry.folder !== undefined),
  );
  return uniqueBy(installed.find((list) => list.length > 0) ?? [], ({ name }) => name);
}

function declares({ folder }: Candidate, command: string): boolean {
  const { bin } = readManifest(folder);
  return isRecord(bin) && command in bin;
}

/** Where several packages declare a command, the package manager has linked one. */
function ownerOf(command: string, candidates: Candidate[], cwd: string): Candidate | undefined {
  const owners = candidates.filter((candidate) => declares(candidate, command));
  const link = [...ancestors(cwd)].map((folder) => path.join(folder, "node_modules", ".bin", command)).find(isFile);
  const isLinked = ({ name, folder }: Candidate): boolean =>
    link !== undefined &&
    (realpathSync(link).startsWith(realpathSync(folder) + path.sep) ||
      toPosix(readTextIfAny(link) ?? "").includes(`/../${name}/bin/`));
  return owners.find(isLinked) ?? owners.find(({ name }) => name === "typescript") ?? owners[0];
}

function builderAmong(candidates: Candidate[], cwd: string): Candidate {
  const words = [...ancestors(cwd)].flatMap((folder) => {
    const { scripts } = readManifest(folder);
    if (!isRecord(scripts)) return [];
    const names = BUILD_SCRIPTS.flatMap((wanted) =>
      Object.keys(scripts)
        .filter((name) => name.split(":")[0] === wanted || name === wanted)
        .sort(),
    );
    return names.flatMap((name) => String(scripts[name]).split(/[\s;&|"']+/));
  });
  const runners = [...words, "tsc"].map((word) =>
    /^(?:tsc\d*|tsgo)$/.test(word)
      ? ownerOf(word, candidates, cwd)
      : candidates.find(({ name }) => word.includes(`node_modules/${name}/`)),
  );
  return runners.find(Boolean) ?? (candidates[0] as Candidate);
}

/** That of the project in `from`, else that of the working folder, else the bundled one. */
export function defaultCompiler(working: string, onNotice: (message: string) => void, from = working): Compiler {
  const cwd = from !== working && candidatesIn(from).length > 0 ? from : working;
  const candidates = candidatesIn(cwd);
  if (candidates.length === 0) {
    const [bundled, advice] = [bundledCompiler(), plugAndPlayAdvice(cwd)];
    if (advice) onNotice(`Using the bundled TypeScript ${bundled.version}, not the project's.${advice}`);
    return bundled;
  }
  const { name, folder } = builderAmong(candidates, cwd);
  const compiler = compilerAt(folder);
  const others = candidates.flatMap((other) =>
    compilersAmong([other.folder]).flatMap(({ folder, version }) =>
      folder === compiler.folder ? [] : `${other.name} (${version})`,
    ),
  );
  if (others.length > 0) {
    const listed = others.slice(0, 2).join(", ") + (others.length > 2 ? ` or one of ${others.length - 2} more` : "");
    onNotice(`Using TypeScript ${compiler.version} (${name}), which builds this project. --ts can name ${listed}.`);
  }
  return compiler;
}
