// Repositories for the tests of `compare`.

import { application } from "./application.js";
import { json } from "./cli.js";
import { repository } from "./git.js";
import { installed } from "./project.js";

/** Each level doubles the work of a use. */
export const forks = (depth) => `type Less = [never, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12];

export type Forks<S extends string, N extends number = ${depth}> =
  [N] extends [never] ? S : Forks<\`\${S}l\`, Less[N]> | Forks<\`\${S}r\`, Less[N]>;
`;
export const use = (name, args = `"${name}"`, from = "./forks") =>
  `import type { Forks } from "${from}";\nexport declare const ${name}: Forks<${args}>;\n`;

export const withCompiler = (compiler, files) => ({
  ".gitignore": "node_modules\ngenerated\n",
  "package.json": { private: true },
  "node_modules/typescript": { link: installed(compiler) },
  ...files,
});
export const app = (compiler, files, options) => repository(withCompiler(compiler, application(files, options)));
export const sinceMain = (folder, ...args) => json(folder, ["compare", "--base", "main", ...args]);
export const places = (entries) => entries.map(({ file, line }) => `${file}:${line}`);
