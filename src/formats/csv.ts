import type { Report } from "../model/report.js";

const HEADER = "pattern,variant,compiler,depth,outcome,instantiations,milliseconds,code,stage,message";

function field(value: string | number | null | undefined): string {
  if (typeof value !== "string") return String(value ?? "");
  // A spreadsheet would run it as a formula.
  const text = /^(?:\s*[=+@-]|[\t\r])/.test(value) ? `'${value}` : value;
  return /[",;\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function render({ results }: Report): string {
  const rows = results.flatMap(({ pattern, variant, compiler, failure, probes }) =>
    probes.map(({ depth, outcome, instantiations, milliseconds }) => {
      const { code, stage, message } = failure?.depth === depth ? failure : { code: null, stage: null, message: null };
      return [pattern, variant, compiler, depth, outcome, instantiations, milliseconds, code, stage, message];
    }),
  );
  return `${[HEADER, ...rows.map((row) => row.map(field).join(","))].join("\n")}\n`;
}
