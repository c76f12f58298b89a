import type { Report } from "../model/report.js";

const HEADER = "pattern,variant,compiler,depth,outcome,instantiations,milliseconds,code,stage,message";

function field(value: string | number | null | undefined): string {
  if (typeof value !== "string") return String(value ?? "");
  // A spreadsheet would run it as a formula.
  const text = /^(?:\s*[=+@-]|[\t\r])/.test(value) ? `'${value}` : value;
  return /[",;\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function render({ results }: Report): string {
  // These come last, and only where there is something to say, so that no column of a reader's moves.
  const hasMore = results.some(({ levelsOff, limitErrors }) => levelsOff || limitErrors);
  const rows = results.flatMap(({ pattern, variant, compiler, failure, probes, levelsOff, limitErrors }) =>
    probes.map(({ depth, outcome, instantiations, milliseconds }) => {
      const { code, stage, message } = failure?.depth === depth ? failure : { code: null, stage: null, message: null };
      const errors = limitErrors?.map((error) => `TS${error.code} at ${error.file}:${error.line}`).join("; ");
      return [
        pattern,
        variant,
        compiler,
        depth,
        outcome,
        instantiations,
        milliseconds,
        code,
        stage,
        message,
        ...(hasMore ? [levelsOff, errors] : []),
      ];
    }),
  );
  return `${[hasMore ? `${HEADER},levelsOff,limitErrors` : HEADER, ...rows.map((row) => row.map(field).join(","))].join("\n")}\n`;
}
