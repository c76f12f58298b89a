import path from "node:path";
import type TS from "typescript-6";
import type { ConfigReading } from "../../../model/program.js";
import { referencedConfigs, spellOptions } from "../inside/config-reading.js";
import { toDiagnostic } from "./diagnostics.js";

interface WithOptionTable {
  optionDeclarations: { name: string; type: string | Map<string, unknown> }[];
}

export function readClassicConfig(ts: typeof TS, file: string): ConfigReading | null {
  const source = ts.readJsonConfigFile(file, ts.sys.readFile);
  const parsed = ts.parseJsonSourceFileConfigFileContent(source, ts.sys, path.dirname(file), undefined, file);
  const { options, fileNames, projectReferences } = parsed;
  const compilerOptions = spellOptions(options, (option, value) => {
    const words = (ts as unknown as WithOptionTable).optionDeclarations.find(({ name }) => name === option)?.type;
    return typeof words === "object" ? [...words].findLast(([, number]) => number === value)?.[0] : undefined;
  });
  // An older compiler takes these in silence, and misreads them.
  const hasRootlessPaths = options.paths && !options.baseUrl && !options.pathsBasePath;
  if (hasRootlessPaths || JSON.stringify([compilerOptions, parsed.wildcardDirectories]).includes("${configDir}"))
    return null;
  return {
    compilerOptions,
    files: fileNames,
    references: referencedConfigs(projectReferences),
    configFiles: [file, ...(source.extendedSourceFiles ?? [])],
    errors: ts.getConfigFileParsingDiagnostics(parsed).map(toDiagnostic),
  };
}
