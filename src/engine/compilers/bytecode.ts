// Compiling a classic compiler's JavaScript takes longer than a dozen probes. V8's bytecode for it is kept.
import { isAscii } from "node:buffer";
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { Script } from "node:vm";
import { digestOf } from "../../support/signature.js";
import { applyEdits, type Edit } from "../../support/text.js";

/** Anything smaller only forwards to another file. */
const SMALLEST_CACHED_BYTES = 1_000_000;

/** Each is a few MB. */
const MOST_ENTRIES = 40;

export interface LoadedScript {
  exports: unknown;
  /** V8 compiles a function when it is first called, so this is worth most after some work. */
  saveBytecode(): void;
}

const CHECKSUM_BYTES = 20;

const checksumOf = (bytes: Buffer): Buffer => createHash("sha1").update(bytes).digest();

/** V8 runs damaged bytecode without noticing, so an entry starts with its checksum. */
function readIfIntact(file: string): Buffer | undefined {
  try {
    const bytes = readFileSync(file);
    const bytecode = bytes.subarray(CHECKSUM_BYTES);
    return checksumOf(bytecode).equals(bytes.subarray(0, CHECKSUM_BYTES)) ? bytecode : undefined;
  } catch {
    return undefined;
  }
}

/** Decoding a compiler as UTF-8 takes five times as long, and most are plain ASCII. */
export function readScript(file: string): string {
  const bytes = readFileSync(file);
  return bytes.toString(isAscii(bytes) ? "latin1" : "utf8");
}

/** Changes to a script's text, and the values that the new text may name. */
export interface Alteration {
  text: string;
  edits: Edit[];
  values: Record<string, unknown>;
}

export function requireCached(file: string, cacheFolder: string, alteration?: Alteration): LoadedScript {
  const require = createRequire(file);
  const { size, mtimeMs, ctimeMs } = statSync(file);
  if (size < SMALLEST_CACHED_BYTES && !alteration) return { exports: require(file), saveBytecode: () => {} };
  const { text = readScript(file), edits = [], values = {} } = alteration ?? {};
  // V8 checks only a text's length, so the name must tell an edited compiler from the one before.
  const identity = [file, size, mtimeMs, ctimeMs, edits, process.version, process.arch, process.execArgv];
  const entry = path.join(cacheFolder, `${digestOf(JSON.stringify(identity))}.bin`);
  const cachedData = readIfIntact(entry);
  const parameters = ["exports", "require", "module", "__filename", "__dirname", ...Object.keys(values)];
  const source = `(function (${parameters.join(", ")}) {${applyEdits(text, edits)}\n})`;
  let script: Script | undefined = new Script(source, { filename: file, cachedData });
  const module = { exports: {} };
  script
    .runInThisContext()
    .call(module.exports, module.exports, require, module, file, path.dirname(file), ...Object.values(values));
  if (cachedData && !script.cachedDataRejected) script = undefined;
  return {
    exports: module.exports,
    saveBytecode() {
      if (!script) return;
      const bytecode = script.createCachedData();
      script = undefined;
      try {
        mkdirSync(cacheFolder, { recursive: true });
        writeFileSync(`${entry}.${process.pid}`, Buffer.concat([checksumOf(bytecode), bytecode]));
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
