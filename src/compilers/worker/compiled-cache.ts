// Compiling a classic compiler's JavaScript takes longer than a dozen probes. V8's bytecode for it is kept.
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { Script } from "node:vm";
import { digestOf } from "../../support/signature.js";

/** Anything smaller only forwards to another file. */
const SMALLEST_CACHED_BYTES = 1_000_000;

/** Each is a few MB. */
const MOST_ENTRIES = 40;

export interface LoadedScript {
  exports: unknown;
  /** V8 compiles a function when it is first called, so this is worth most after some work. */
  saveBytecode(): void;
}

function readIfAny(file: string): Buffer | undefined {
  try {
    return readFileSync(file);
  } catch {
    return undefined;
  }
}

export function requireCached(file: string, cacheFolder: string): LoadedScript {
  const require = createRequire(file);
  if (statSync(file).size < SMALLEST_CACHED_BYTES) return { exports: require(file), saveBytecode: () => {} };
  const { size, mtimeMs, ctimeMs } = statSync(file);
  // V8 checks only a text's length, so the name must tell an edited compiler from the one before.
  const entry = path.join(
    cacheFolder,
    `${digestOf(JSON.stringify([file, size, mtimeMs, ctimeMs, process.version, process.arch, process.execArgv]))}.bin`,
  );
  const cachedData = readIfAny(entry);
  const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(file, "utf8")}\n})`;
  let script: Script | undefined = new Script(source, { filename: file, cachedData });
  const module = { exports: {} };
  script.runInThisContext().call(module.exports, module.exports, require, module, file, path.dirname(file));
  if (cachedData && !script.cachedDataRejected) script = undefined;
  return {
    exports: module.exports,
    saveBytecode() {
      if (!script) return;
      const bytecode = script.createCachedData();
      script = undefined;
      try {
        mkdirSync(cacheFolder, { recursive: true });
        writeFileSync(`${entry}.${process.pid}`, bytecode);
        renameSync(`${entry}.${process.pid}`, entry);
        for (const old of oldestBeyond(cacheFolder, MOST_ENTRIES)) rmSync(old, { force: true });
      } catch {
        // It is only slower without.
      }
    },
  };
}

function oldestBeyond(folder: string, kept: number): string[] {
  const entries = readdirSync(folder).map((name) => path.join(folder, name));
  return entries.sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs).slice(kept);
}
