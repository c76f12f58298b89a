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

/** Statements that take minutes and little memory: each tests every member of one union against all of another. */
export const SLOW_STATEMENTS = `
type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
type Word = \`\${Digit}\${Digit}\${Digit}\${Digit}\`;
type Shape = \`x\${Digit}\${Digit}\${Digit}\${string}\`;
${Array.from({ length: 5000 }, (_, index) => `export type Slow${index} = Word | Shape | ${index};`).join("\n")}`;

/** Source text of a probe that does not finish. */
export const ENDLESS = `(${JSON.stringify({ setup: SLOW_STATEMENTS })})`;

/** Source text of a probe that fills the memory with long strings. */
export const GREEDY = `({ setup: "type S0 = 'x';" +
  Array.from({ length: 24 }, (_, n) => "type S" + (n + 1) + " = \`\${S" + n + "}\${S" + n + "}\`;").join("") +
  Array.from({ length: 2000 }, (_, n) => "type U" + n + " = Uppercase<\`" + n + "\${S24}\`>;").join("") })`;
