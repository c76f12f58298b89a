// A short text to paste into a bug report.

import { fenced } from "../formats/document-markdown.js";
import type { Goal } from "./candidate.js";
import type { Folder } from "./folder.js";

export function bugReport({ files, sources, compilerOptions }: Folder, { compiler, good, error }: Goal): string {
  const expected = good ? `It compiles, as it does with ${good.version}.` : "It compiles.";
  const [only] = sources.length === 1 ? sources : [];
  const blocks = [
    `**Version:** fails with TypeScript ${compiler.version}${good ? `, and passes with ${good.version}` : ""}.`,
    only
      ? `\`${only}\`:\n\n${fenced(files[only]?.trimEnd() ?? "", "ts")}`
      : `The code is in the ${sources.length} files of the attached folder.`,
    `\`tsconfig.json\`:\n\n${fenced(JSON.stringify({ compilerOptions }), "json")}`,
    `**Command:**\n\n${fenced(`npx --package typescript@${compiler.version} tsc -p .`)}`,
    `**Expected:** ${expected}`,
    `**Actual:**\n\n${fenced(error.code ? `error TS${error.code}: ${error.message}` : error.message, "text")}`,
  ];
  return `${blocks.join("\n\n")}\n`;
}
