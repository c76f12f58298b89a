/** The files that `init` writes, by name. */
export function starterFiles(name: string): Record<string, string> {
  const types = JSON.stringify(`./${name}.types.ts`);
  return {
    [`${name}.recurse.ts`]: `// A pattern: one job for a recursive type, and the ways to write it that you want to compare.
// Node runs this file. The types that it names go to the compiler, and are never run.
export default {
  description: "Reverse a tuple",

  // \`from\` is a file, a package or a \`paths\` alias. The probe sees the \`import\` as \`Subject\`.
  // Compilers older than \`since\` are skipped. Add \`minDepth: 500\` to have \`check\` demand that depth.
  variants: {
    naive: { from: ${types}, import: "Reverse", since: "4.1" },
    accumulator: { from: ${types}, import: "ReverseOnto", since: "4.1" },
  },

  // What to evaluate at each depth. Input.Tuple is [0, 1, 2] at depth 3; there are also
  // Input.Depth, Input.Union, Input.String, Input.Words, Input.Object, Input.Array, Input.Cycle and more.
  probe: (depth: number) => ({
    type: "Subject<Input.Tuple>",
    // A lazy type, such as a mapped one, also needs the keys down to its leaf: path: Array(depth).fill("a").
    equals: JSON.stringify(Array.from({ length: depth }, (_, index) => depth - 1 - index)),
  }),
};
`,
    [`${name}.types.ts`]: `/** Each call waits for the next, so the calls nest. */
export type Reverse<T extends unknown[]> = T extends [infer Head, ...infer Rest] ? [...Reverse<Rest>, Head] : [];

/** The result so far is passed along, so each call is a tail call. */
export type ReverseOnto<T extends unknown[], Done extends unknown[] = []> = T extends [infer Head, ...infer Rest]
  ? ReverseOnto<Rest, [Head, ...Done]>
  : Done;
`,
  };
}
