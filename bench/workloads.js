import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { execa } from "execa";
import { writeText } from "../dist/support/files.js";

const FIXTURES = fileURLToPath(new URL("../fixtures", import.meta.url));
// Like the catalogue, they have a slow variant for each of two cores.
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

/** One small type in a project with the DOM library, and a file that uses it as plain tsc would see it. */
export function writeDomProject(folder) {
  writeReverse(folder);
  writeText(
    path.join(folder, "use.ts"),
    'import type { Reverse } from "./types";\nexport type Used = Reverse<[1, 2, 3]>;\n',
  );
  const compilerOptions = { strict: true, noEmit: true, skipLibCheck: true, lib: ["es2020", "dom"], types: [] };
  writeText(path.join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  return folder;
}

const KIT = `export type Partly<T> = { [K in keyof T]?: T[K] extends object ? Partly<T[K]> : T[K] };
export type Routes<T> = T extends object ? { [K in keyof T & string]: K | \`\${K}.\${Routes<T[K]>}\` }[keyof T & string] : never;
export type At<T, P> = P extends \`\${infer K}.\${infer R}\` ? At<T[K & keyof T], R> : T[P & keyof T];
export declare function read<T, P extends Routes<T>>(from: T, route: P): At<T, P>;
export declare function merge<T>(base: T, change: Partly<T>): T;
`;

/** Twenty lines of a service: a model, generic calls on it, and ordinary code. */
const section = (name) => `export interface ${name} {
  id: string;
  size: number;
  tags: string[];
  owner: { name: string; home: { city: string; zip${name}: number } };
}

export async function update${name}(items: ${name}[], city: string): Promise<Map<string, number>> {
  const sizes = new Map<string, number>();
  for (const item of items) {
    const next = merge(item, { owner: { home: { city } } });
    if (next.size > 0 && next.tags.includes(city)) {
      sizes.set(next.id, next.size + next.owner.home.zip${name});
    }
  }
  const first = items.find((item) => item.size > sizes.size);
  if (first) sizes.set(read(first.owner, "home.city"), 0);
  return sizes;
}

`;

/** A project of about so many lines, 200 a file, in which each file imports the one before. */
export function writeLargeProject(folder, lines) {
  writeText(path.join(folder, "kit.ts"), KIT);
  for (let file = 0; file < lines / 200; file += 1) {
    const sections = Array.from({ length: 10 }, (_, index) => section(`Model${file}x${index}`));
    const before = file % 50 > 0 ? `import "./part${file - 1}";\n` : "";
    writeText(
      path.join(folder, `part${file}.ts`),
      `${before}import { merge, read } from "./kit";\n${sections.join("")}`,
    );
  }
  const compilerOptions = { strict: true, noEmit: true, skipLibCheck: true, lib: ["es2020"], types: [] };
  writeText(path.join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  return folder;
}

/** The parts of line 4 are its calls, the tables and the columns. */
export function writeQueryProject(folder) {
  writeText(
    path.join(folder, "app.ts"),
    `import type { Kysely } from "kysely";
interface Pet { id: number; name: string; age: number }
declare const db: Kysely<{ pet: Pet; stray: Pet }>;
export const rows = db.selectFrom("pet").select("id as key").select("name as label").execute();
`,
  );
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: "preserve",
    lib: ["es2022"],
    types: [],
  };
  writeText(path.join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  return folder;
}

/** A limit error at `failing.ts:6`, whose fix is an interface for an array. */
export function addFailingLine(folder) {
  writeText(
    path.join(folder, "failing.ts"),
    `import type { Model49x0 } from "./part49";
type Filled<T> = { [K in keyof T]-?: NonNullable<Filled<T[K]>> };
type Json = string | number | Json[] | { [key: string]: Json };
interface Entry { model: Model49x0; extra: Json }
declare const entry: Filled<Entry>;
export const extra = entry.extra;
`,
  );
  return folder;
}

/** Ten packages of 10,000 lines, which do not import each other. */
export function writeWorkspace(folder) {
  writeText(path.join(folder, "package.json"), JSON.stringify({ workspaces: ["packages/*"] }));
  for (let at = 0; at < 10; at += 1) {
    const member = writeLargeProject(path.join(folder, "packages", `member${at}`), 10_000);
    writeText(path.join(member, "package.json"), JSON.stringify({ name: `member${at}` }));
  }
  return folder;
}

/** Each component has props, state and a list, and all but one in ten use the one before. */
export function writeComponents(folder, count) {
  for (let at = 0; at < count; at += 1) {
    const hasInner = at % 10 > 0;
    writeText(
      path.join(folder, `Card${at}.vue`),
      `<script setup lang="ts">
import { computed, ref } from "vue";
${hasInner ? `import Inner from "./Card${at - 1}.vue";` : ""}
interface Item { id: number; label: string; done${at}: boolean }
const props = defineProps<{ title: string; most?: number }>();
const emit = defineEmits<{ pick: [id: number] }>();
const items = ref<Item[]>([]);
const open = computed(() => items.value.filter((item) => !item.done${at}).slice(0, props.most));
</script>

<template>
  <section :title="title">
    <button v-for="item in open" :key="item.id" @click="emit('pick', item.id)">{{ item.label }}</button>
    ${hasInner ? '<Inner :title="title" :most="3" @pick="emit(\'pick\', $event)" />' : ""}
  </section>
</template>
`,
    );
  }
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    module: "preserve",
    jsx: "preserve",
    types: [],
  };
  writeText(path.join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  return folder;
}

export const installed = (name) => fileURLToPath(new URL(`../node_modules/${name}`, import.meta.url));

export function withPackage(folder, name, as = name) {
  mkdirSync(path.join(folder, "node_modules"), { recursive: true });
  symlinkSync(installed(name), path.join(folder, "node_modules", as), "junction");
  return folder;
}

export async function commitAll(cwd) {
  const git = (...args) =>
    execa("git", ["-c", "user.name=bench", "-c", "user.email=bench@example.invalid", ...args], { cwd });
  for (const args of [["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Start"]]) await git(...args);
}
