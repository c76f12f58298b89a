import { mkdirSync, readFileSync, realpathSync, renameSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { causeOf, UserError } from "./errors.js";
import { displayPath, statOf } from "./paths.js";

/** UTF-8, or UTF-16 of either byte order. The byte-order mark is dropped. */
function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return new TextDecoder("utf-16le").decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return new TextDecoder("utf-16be").decode(bytes);
  return new TextDecoder().decode(bytes);
}

export function readText(file: string): string {
  try {
    return decodeText(readFileSync(file));
  } catch (error) {
    throw new UserError(`${displayPath(file)}: cannot read it: ${causeOf(error)}`);
  }
}

export function readTextIfAny(file: string): string | undefined {
  try {
    return decodeText(readFileSync(file));
  } catch {
    return undefined;
  }
}

/** A reader sees the old text or the new, never part of either. */
export function writeText(file: string, text: string): void {
  const existing = statOf(file);
  let staged: string | undefined;
  try {
    // A device or pipe, such as /dev/stdout, must be written to and not replaced.
    if (existing && !existing.isFile()) {
      writeFileSync(file, text);
      return;
    }
    const target = existing ? realpathSync(file) : file;
    mkdirSync(path.dirname(target), { recursive: true });
    staged = `${target}.${process.pid}.tmp`;
    writeFileSync(staged, text, { mode: existing?.mode });
    renameSync(staged, target);
  } catch (error) {
    if (staged && statOf(staged)) rmSync(staged);
    throw new UserError(`${displayPath(file)}: cannot write it: ${causeOf(error)}`);
  }
}

/** Never replaces a file, even one that has only just appeared. */
export function writeNewText(file: string, text: string): void {
  try {
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, text, { flag: "wx" });
  } catch (error) {
    throw new UserError(`${displayPath(file)}: cannot write it: ${causeOf(error)}`);
  }
}
