export const NAIVE =
  "export type Flip<T extends unknown[]> = T extends [infer A, ...infer R] ? [...Flip<R>, A] : [];\n";

export const ACCUMULATOR =
  "export type Flip<T extends unknown[], Out extends unknown[] = []> = T extends [infer A, ...infer R] ? Flip<R, [A, ...Out]> : Out;\n";

export const FLIP_PROBE = `(depth) => ({
  type: "Subject<Input.Tuple>",
  equals: JSON.stringify([...Array(depth).keys()].reverse()),
})`;

/** The text of a pattern file. `probe` is source text. */
export function pattern(variants, probe = FLIP_PROBE, fields = {}) {
  return `export default {\n...${JSON.stringify({ variants, ...fields })},\nprobe: ${probe},\n};\n`;
}

/** A pattern named `name` with one variant, `it`, whose subject is the export `It` of `types`. */
export function single(name, types, probe, fields) {
  return {
    [`${name}.ts`]: types,
    [`${name}.recurse.mjs`]: pattern({ it: { from: `./${name}.ts`, import: "It" } }, probe, fields),
  };
}

export function flip(fields = {}, accumulator = {}) {
  const variants = {
    naive: { from: "./naive.ts", import: "Flip" },
    accumulator: { from: "./accumulator.ts", import: "Flip", ...accumulator },
  };
  return {
    "naive.ts": NAIVE,
    "accumulator.ts": ACCUMULATOR,
    "flip.recurse.mjs": pattern(variants, FLIP_PROBE, fields),
  };
}

export const CLONE = "type Clone<T extends unknown[]> = T extends [infer A, ...infer R] ? [A, ...Clone<R>] : [];\n";

/** Lazy: only reading the leaf makes it recurse, once for each level above. */
export const LAZY = `${CLONE}export type It<T, Up extends unknown[] = []> = {
  [K in keyof T]: T[K] extends object ? It<T[K], [...Up, K]> : Clone<Up>["length"];
};\n`;

/** Resolves up to depth 2. From depth 3, `deep` is the probe. */
export const breaksAt3 = (deep) => `(depth) => depth < 3 ? { type: "Input.Depth", equals: String(depth) } : ${deep}`;

/** Source text of a probe that takes minutes and little memory: every pair in two large unions is compared. */
export const ENDLESS = `({ setup: (() => {
  const union = (tag) => Array.from({ length: 3000 }, (_, i) => "((value: " + i + ") => " + tag + ")").join(" | ");
  return Array.from({ length: 200 }, (_, n) =>
    "declare const a" + n + ": " + union(n) + "; export const b" + n + " = [a" + n + ", () => 0];").join("\\n");
})() })`;

/** Source text of a probe that fills the memory with long strings. */
export const GREEDY = `({ setup: "type S0 = 'x';" +
  Array.from({ length: 24 }, (_, n) => "type S" + (n + 1) + " = \`\${S" + n + "}\${S" + n + "}\`;").join("") +
  Array.from({ length: 2000 }, (_, n) => "type U" + n + " = Uppercase<\`" + n + "\${S24}\`>;").join("") })`;
