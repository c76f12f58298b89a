export const OPTIONS = { strict: true, noEmit: true, skipLibCheck: true, target: "es2020", lib: ["es2020"], types: [] };

export const TYPES = `export type Slug<S> = S extends \`\${infer Word} \${infer Rest}\` ? \`\${Lowercase<Word>}-\${Slug<Rest>}\` : S extends string ? Lowercase<S> : never;
export type Fields<T> = T extends readonly (infer Item)[] ? Fields<Item> : T extends object ? Under<T, keyof T> : never;
type Under<T, K extends keyof T> = K extends string ? K | \`\${K}.\${Fields<T[K]>}\` : never;
`;

export const IMPORT = 'import type { Fields, Slug } from "./types";\n';

/** A line that needs two nested instantiations a word, and two more. */
export const slug = (name, words) =>
  `export type ${name} = Slug<"${Array.from({ length: words }, (_, at) => name + at).join(" ")}">;\n`;

/** Lines 2 to 4 need 12, 92 and 122, and line 6 does not end. */
export const APP = `${IMPORT}${slug("Short", 5)}${slug("Close", 45)}${slug("Over", 60)}interface Comment { text: string; replies: Comment[] }
export type Endless = Fields<Comment>;
`;

export const app = (text = APP, options = {}) => ({
  "tsconfig.json": { compilerOptions: { ...OPTIONS, ...options }, include: ["*.ts"] },
  "types.ts": TYPES,
  "app.ts": text,
});
