import { cpSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { writeText } from "../dist/support/files.js";

const FIXTURES = fileURLToPath(new URL("../fixtures", import.meta.url));
// Like the catalogue, they have a dear variant for each of two cores.
const COPIED = [
  "reverse-tuple",
  "build-tuple",
  "replace-all",
  "deep-readonly",
  "linked-list",
  "route-params",
  "form-model",
];

const REVERSE_TYPES = `export type Reverse<T extends unknown[]> = T extends [infer H, ...infer R] ? [...Reverse<R>, H] : [];
export type Onto<T extends unknown[], Done extends unknown[] = []> = T extends [infer H, ...infer R] ? Onto<R, [H, ...Done]> : Done;
`;

const REVERSE_PATTERN = `export default {
  variants: { naive: { from: "./types.ts", import: "Reverse" }, accumulator: { from: "./types.ts", import: "Onto" } },
  probe: (depth) => ({
    type: "Subject<Input.Tuple>",
    equals: JSON.stringify(Array.from({ length: depth }, (_, index) => depth - 1 - index)),
  }),
};
`;

/** One pattern with a naive and an accumulator variant, whose types import `fileCount` other files. */
export function writeReverse(folder, fileCount = 0) {
  const names = Array.from({ length: fileCount }, (_, index) => `model${index}`);
  for (const name of names) {
    const fields = Array.from({ length: 100 }, (_, index) => `  field${index}: Partial<{ id: ${index} }>;\n`);
    writeText(path.join(folder, `${name}.ts`), `export interface ${name.toUpperCase()} {\n${fields.join("")}}\n`);
  }
  writeText(path.join(folder, "types.ts"), names.map((name) => `import "./${name}.js";\n`).join("") + REVERSE_TYPES);
  writeText(path.join(folder, "reverse.recurse.mjs"), REVERSE_PATTERN);
  return folder;
}

/** Some of the catalogue's patterns, each `times` times over. */
export function writeCopies(folder, times) {
  cpSync(path.join(FIXTURES, "source-text.ts"), path.join(folder, "source-text.ts"));
  for (const name of COPIED) {
    for (let copy = 0; copy < times; copy += 1) {
      const [from, to] = [path.join(FIXTURES, name), path.join(folder, `${name}-${copy}`)];
      cpSync(from, to, { recursive: true, filter: (file) => !file.endsWith(".recurse.ts") });
      cpSync(path.join(from, `${name}.recurse.ts`), path.join(to, `${name}-${copy}.recurse.ts`));
    }
  }
  return folder;
}
