// Small applications, and stand-ins for the packages that they use.

import { OPTIONS } from "./near-limit.js";

export const times = (count, write, glue = "") => Array.from({ length: count }, (_, at) => write(at)).join(glue);

export const application = (files, options = {}) => ({
  "tsconfig.json": { compilerOptions: { ...OPTIONS, module: "commonjs", ...options } },
  ...files,
});

export const aPackage = (name, version, types, { under = "", ...manifest } = {}) => ({
  [`${under}node_modules/${name}/package.json`]: { name, version, types: "index.d.ts", ...manifest },
  [`${under}node_modules/${name}/index.d.ts`]: types,
});

export const KEBAB = "export type Kebab<S> = S extends `${infer A} ${infer B}` ? `${A}-${Kebab<B>}` : S;\n";

/** The words are all alike, so a shorter title leaves the end of a longer one in the checker's cache. */
export const title = (words) => `"${times(words, () => "go", " ")}"`;

export const titled = (words) => `import type { Kebab } from "./kebab";\nexport type It = Kebab<${title(words)}>;\n`;

/** Each call wraps the type of those before it, which is worked out only when a route is read. */
export const ROUTER = aPackage(
  "router",
  "2.1.0",
  `type With<A, B> = { [K in keyof A | keyof B]: K extends keyof B ? B[K] : K extends keyof A ? A[K] : never };
export declare class Router<Routes = {}> {
  get<Path extends string, Reply>(path: Path, reply: Reply): Router<With<Routes, Record<Path, Reply>>>;
  route<More>(base: "/", more: Router<More>): Router<Routes & More>;
  call<Path extends keyof Routes>(path: Path): Routes[Path];
}\n`,
);

export const routes = (count) =>
  `import { Router } from "router";\nconst api = new Router()${times(count, (at) => `\n  .get("/r${at}", ${at})`)};\nexport const reply = api.call("/r0");\n`;

const STORE = aPackage(
  "store",
  "3.0.0",
  `export interface Options { name?: string; persist?: boolean }
export type Watched<T> = { [K in keyof T]-?: NonNullable<Watched<T[K]>> };
export declare function watch<T>(value: T, options?: Options): Watched<T>;
export declare function forget(name: string): void;\n`,
);

export const WATCHED_JSON = {
  ...STORE,
  "model.ts":
    "export type Json = string | number | { [key: string]: Json } | Json[];\nexport interface Note { id: string; meta: Json }\nexport interface Unused { id: number }\n",
  "app.ts":
    'import { watch } from "store";\nimport type { Note } from "./model";\ndeclare const note: Note;\nexport const meta = watch(note, { name: "note" }).meta;\n',
};

/** One function of so many branches, with a variable that is narrowed at its end. */
export const longBody = (branches) =>
  `export function drain(queue: number[]) {\n  let last: number | string = 0;\n${times(branches, (at) => `  if (queue[${at}]) queue.shift();\n`)}  return last;\n}\n`;

/** Two unions of so many hundreds of members, of which each of the first is tried against those of the second. */
export const comparisons = (hundreds) => `type D = ${times(10, String, " | ")};
type Id = \`e\${${times(hundreds, (at) => at + 10, " | ")}}\${D}\${D}\`;
type Fired = { [K in Id]: { data: Record<K, 0>; at: string } }[Id];
type Handled = { [K in Id]: { data: Record<K, 0> } }[Id] | { none: 0 };
export const handle = (event: Fired): Handled => event;\n`;

/** Line 5 has no error and no instantiation, and is many times slower from 4.8. */
export const NARROWING = `type D = ${times(10, String, " | ")};
type Icon = \`icon\${0 | 1 | 2 | 3 | 4}\${D}\${D}\${D}\`;
declare function isIcon(value: unknown): value is Icon;
export function size(name: Icon | "none") {
  return isIcon(name) ? name.length : 0;
}\n`;

/** Line 4 takes minutes. */
export const HANGING = `type D = ${times(10, String, " | ")};
type Word = \`\${D}\${D}\${D}\${D}\`;
type Shape = \`x\${D}\${D}\${D}\${string}\`;
export type Slow = [${times(3000, (at) => `Word | Shape | ${at}`, ", ")}];\n`;

/** A runtime of JSX that no file imports, and a table whose keys go round the cycle of `manager`. */
export const STAFF_TABLE = {
  ...aPackage("view", "1.0.0", "export {};"),
  "node_modules/view/jsx-runtime.d.ts":
    "export namespace JSX { interface Element {} interface IntrinsicElements { b: { title?: string; children?: unknown } } }\n",
  ...aPackage(
    "table",
    "8.0.0",
    `type Keys<T> = T extends object ? { [K in keyof T & string]: K | Under<T[K], K> }[keyof T & string] : never;
type Under<T, K extends string> = T extends { manager: infer Next } ? \`\${K}.\${Under<Next, K>}\` : never;
export declare function column<T>(key: Keys<T>, cell: () => unknown): string;\n`,
  ),
  "globals.d.ts": "declare const UNIT: string;\n",
  "staff.tsx": `import { column } from "table";
interface Employee { id: string; name: string; salary: number; manager: Employee }
export const name = column<Employee>("name", () => <b title="a b c">{UNIT}</b>);\n`,
};

export const JSX_OPTIONS = { jsx: "react-jsx", jsxImportSource: "view" };
