import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const installed = (name) => path.join(ROOT, "node_modules", name);

/** One compiler of each kind. */
export const KINDS = ["typescript-6", "typescript-7.0", "typescript"];

const folders = [];

export function removeFolders() {
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true });
}

/** Objects are written as JSON, and `{ link }` as a symbolic link. */
export function write(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(folder, name);
    mkdirSync(path.dirname(file), { recursive: true });
    if (Object.hasOwn(content, "link")) symlinkSync(path.resolve(folder, content.link), file, "junction");
    else
      writeFileSync(file, typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content));
  }
}

/** A new folder outside the checkout. */
export function project(files = {}, name = "project") {
  const parent = realpathSync(mkdtempSync(path.join(tmpdir(), "rb-test-")));
  folders.push(parent);
  const folder = path.join(parent, name);
  mkdirSync(folder);
  write(folder, files);
  return folder;
}

/** Puts a copy of a classic compiler with an edited text in `folder/other`. */
export function editedCompiler(folder, edit, compiler = "typescript-4.5") {
  const lib = path.join(installed(compiler), "lib");
  const libraries = readdirSync(lib).filter((name) => name.startsWith("lib."));
  write(path.join(folder, "other"), {
    "package.json": { version: JSON.parse(read(installed(compiler), "package.json")).version },
    "lib/typescript.js": edit(read(lib, "typescript.js")),
    ...Object.fromEntries(libraries.map((name) => [`lib/${name}`, read(lib, name)])),
  });
}

export const read = (...parts) => readFileSync(path.join(...parts), "utf8");
export const tree = (folder) => readdirSync(folder, { recursive: true }).sort();

export const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");

/** The ways in which editors save a text file. */
export const ENCODINGS = {
  "a byte-order mark": (text) => `\ufeff${text}`,
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  "UTF-16 LE": utf16,
  "UTF-16 BE": (text) => utf16(text).swap16(),
};
