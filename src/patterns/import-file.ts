import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import type { Jiti } from "jiti";
import { isRecord } from "../support/collections.js";
import { codeOf, messageOf, UserError } from "../support/errors.js";
import { readText } from "../support/files.js";

let transpiler: Jiti | undefined;

async function transpileAndRun(file: string): Promise<unknown> {
  const { createJiti } = await import("jiti");
  // With the cache on, jiti would write into the user's node_modules.
  transpiler ??= createJiti(import.meta.url, { fsCache: false, interopDefault: false, sourceMaps: false });
  return transpiler.evalModule(readText(file), { filename: file, async: true, forceTranspile: true });
}

function isPlainModule(file: string, precompiled: boolean): boolean {
  return precompiled || (file.endsWith(".mjs") && !readFileSync(file).includes(0));
}

async function run(file: string, precompiled: boolean): Promise<unknown> {
  if (!isPlainModule(file, precompiled)) return transpileAndRun(file);
  try {
    return await import(pathToFileURL(file).href);
  } catch (error) {
    // The transpiler gives a syntax error its line, and loads the TypeScript helpers that Node cannot.
    const isLoaderError = error instanceof SyntaxError || codeOf(error)?.startsWith("ERR_");
    if (isLoaderError) return transpileAndRun(file);
    throw error;
  }
}

/** Runs a pattern file and gives its default export. */
export async function importDefault(file: string, precompiled: boolean): Promise<unknown> {
  const exported = await run(file, precompiled).catch((error: unknown) => {
    throw error instanceof UserError ? error : new UserError(describeLoadError(error, file));
  });
  if (isRecord(exported) && "default" in exported) return exported.default;
  if (isRecord(exported) && "variants" in exported) {
    const { hasTokens } = await import("../support/tokens.js");
    if (hasTokens(readText(file), "module", ".", "exports")) return { ...exported };
  }
  throw new UserError("it has no default export. Write `export default { variants, probe }`.");
}

function describeLoadError(error: unknown, file: string): string {
  const message = messageOf(error);
  const syntax = /^ParseError: (?:[A-Z]: )?(.*?)\s*\n\s*(.*):(\d+):\d+\s*$/s.exec(message);
  if (!syntax) return `loading it threw${describeThrown(error, file)}`;
  const [, cause, where, line] = syntax;
  return `syntax error on line ${line}${where === file ? "" : ` of ${where}`}: ${cause}`;
}

/** What a pattern's own code threw, with its line in the pattern file where the stack has one. */
export function describeThrown(error: unknown, file: string): string {
  const stack = error instanceof Error ? (error.stack ?? "") : "";
  const line = [file, pathToFileURL(file).href]
    .map((name) => /^(\d+)/.exec(stack.split(`${name}:`)[1] ?? "")?.[1])
    .find(Boolean);
  return `${line ? ` on line ${line}` : ""}: ${messageOf(error).split("\n")[0]}`;
}
