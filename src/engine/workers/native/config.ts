import path from "node:path";
import type * as Native from "typescript/sync";
import type { ConfigReading } from "../../../model/program.js";
import { isFile } from "../../../support/paths.js";
import { referencedConfigs, spellOptions } from "../inside/config-reading.js";
import { toDiagnostic } from "./diagnostics.js";

/** Only a program knows which files a tsconfig extends, so an empty one is made. */
function configFilesOf(api: Native.API, file: string): string[] {
  const empty = `${path.posix.dirname(file)}/tsconfig.recurse-bench-empty.json`;
  const text = JSON.stringify({ extends: file, files: [], include: [], compilerOptions: { types: [] } });
  const snapshot = api.createSnapshot({
    openProjects: [empty],
    fileSystem: { kind: "layer", files: { [empty]: text } },
  });
  const names = snapshot.getProjects()[0]?.program.getConfigFileNames() ?? [];
  snapshot.dispose();
  return [file, ...names.filter((name) => name !== empty && name !== file)];
}

export function readNativeConfig(sync: typeof Native, api: Native.API, file: string): ConfigReading {
  const words: Record<string, Record<number, string>> = {
    target: { ...sync.ScriptTarget, 1: "es5", 99: "esnext" },
    module: sync.ModuleKind,
    moduleResolution: sync.ModuleResolutionKind,
    moduleDetection: sync.ModuleDetectionKind,
    jsx: { 1: "preserve", 2: "react", 3: "react-native", 4: "react-jsx", 5: "react-jsxdev" },
  };
  const { options, fileNames, projectReferences, errors } = api.parseConfigFile(file);
  const configFiles = configFilesOf(api, file);
  // Parsing the whole carries on past a syntax error, and does not mention it.
  const syntaxErrors = configFiles.filter(isFile).flatMap((name) => api.readConfigFile(name).error ?? []);
  return {
    compilerOptions: spellOptions({ ...options }, (option, value) => words[option]?.[value]?.toLowerCase()),
    files: [...fileNames],
    references: referencedConfigs(projectReferences ?? []),
    configFiles,
    errors: [...syntaxErrors, ...(errors ?? [])].map(toDiagnostic),
  };
}
