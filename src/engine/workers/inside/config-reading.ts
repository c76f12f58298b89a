// Puts what a compiler has read from a tsconfig back into a form that any other compiler takes.
import path from "node:path";
import { isRecord } from "../../../support/collections.js";
import { isFile, toPosix } from "../../../support/paths.js";

/** `spell` gives the word for an option's number. The targets of `paths` become absolute. */
export function spellOptions(
  parsed: Record<string, unknown>,
  spell: (option: string, value: number) => string | undefined,
): Record<string, unknown> {
  const { configFile, configFilePath, pathsBasePath, ...given } = parsed;
  const options = Object.fromEntries(
    Object.entries(given)
      .filter(([, value]) => value !== undefined && value !== null)
      .map(([name, value]) => [name, typeof value === "number" ? (spell(name, value) ?? value) : value]),
  );
  if (Array.isArray(options.lib)) {
    options.lib = options.lib.filter(Boolean).map((file) => String(file).replace(/^lib\.|\.d\.ts$/g, ""));
  }
  const base = options.baseUrl ?? pathsBasePath;
  if (isRecord(options.paths) && typeof base === "string") {
    const absolute = (target: unknown): string => toPosix(path.resolve(base, String(target)));
    options.paths = Object.fromEntries(
      Object.entries(options.paths).map(([alias, targets]) => [alias, [targets].flat().map(absolute)]),
    );
  }
  return options;
}

/** A reference names a tsconfig or its folder. */
export function referencedConfigs(references: readonly { path: string }[] = []): string[] {
  return references.map((reference) => (isFile(reference.path) ? reference.path : `${reference.path}/tsconfig.json`));
}
