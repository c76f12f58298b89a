import { expect, test } from "vitest";
import { compilerAt } from "../../dist/engine/compilers/installed.js";
import { Worker } from "../../dist/engine/workers/worker.js";
import { installed, project } from "../helpers/project.js";

const FILES = {
  "all.tsx": `import type { Far } from "./far";
declare const mark: any;
export interface Row<T extends object = {}> extends Far { id?: string; readonly at: T; run?(): void; [key: number]: 1 }
type Each<T> = { -readonly [K in keyof T as \`on\${K & string}\`]+?: T[K] extends [infer A, ...infer B] ? A : B };
type Rest = [first: 1, second?: 2, ...more: 3[]] | typeof mark | import("./far").Far | (new () => void);
enum Side { Left, Right = 2 }
@mark export class Box<in out T> {
  @mark() size!: number;
  label?: string = "";
  constructor(private readonly held?: T, ...rest: unknown[]) {}
  get open(): boolean { return this.size > 0 ? true : false; }
  shut?<K = 1>(key = 1): void {}
}
const { a = 1, ...others } = { a: 1, mark, [Side.Left]: 2, go() {} } satisfies object as any;
export const View = <P,>({ items }: { items: P[] }) => <><ul id="x" {...others} hidden>it's {items?.[0]!}<br /></ul></>;
declare global { namespace App { let ready: boolean } }
`,
  "all.js": `/** @typedef {string | Json[]} Json */
/**
 * @typedef {object} Note
 * @property {Json} [meta] what else is known
 * @property {string} id
 */
/** @type {Note} */
const note = /** @type {Note} */ ({ id: "" });
/**
 * @template T
 * @param {T} [given]
 * @returns {Json}
 */
export function read(given) { return note.meta ?? ""; }
`,
};

async function seenBy(compiler, folder) {
  const worker = new Worker(compilerAt(installed(compiler)), { timeoutSeconds: 60, memoryMb: 2048 });
  const rootFiles = Object.keys(FILES).map((name) => `${folder}/${name}`);
  const compilerOptions = { allowJs: true, checkJs: true, jsx: "preserve", lib: ["es2020"], types: [] };
  const program = { configFolder: folder, compilerOptions, rootFiles, references: [], virtualFiles: {}, generation: 0 };
  try {
    return {
      typeScript: await worker.ask("syntaxOf", program, rootFiles[0]),
      javaScript: await worker.ask("syntaxOf", program, rootFiles[1]),
      declarations: (await worker.ask("ownCode", program, rootFiles[1], [8])).declarations,
    };
  } finally {
    await worker.close();
  }
}

test("a file with every kind of syntax has the same tree on a classic compiler and on 7.1", async () => {
  const folder = project(FILES).replaceAll("\\", "/");
  const [classic, native] = await Promise.all([seenBy("typescript-6", folder), seenBy("typescript", folder)]);
  expect(native).toEqual(classic);
  expect(classic.declarations.map(({ name }) => name)).toEqual(["note", "Note", "Json"]);
  for (const role of ["questionToken", "defaultType", "jsDoc"])
    expect(JSON.stringify(classic)).toContain(`"role":"${role}"`);
});
