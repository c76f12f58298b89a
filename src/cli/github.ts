import { appendFileSync } from "node:fs";
import path from "node:path";
import { renderAnnotations } from "../formats/annotations.js";
import { renderReport } from "../formats/formats.js";
import type { Report } from "../model/report.js";
import { causeOf } from "../support/errors.js";
import { toPosix } from "../support/paths.js";
import type { Output } from "./output.js";
import type { Terminal } from "./terminal.js";

export async function reportToGitHub(report: Report, output: Output, terminal: Terminal): Promise<void> {
  const { GITHUB_WORKSPACE = ".", GITHUB_STEP_SUMMARY } = process.env;
  const annotations = renderAnnotations(report, (file) => toPosix(path.relative(GITHUB_WORKSPACE, file)));
  // The runner reads both streams, and a format meant for programs must stay whole.
  if (output.format === "table") terminal.print(annotations);
  else terminal.printAside(annotations);
  if (!GITHUB_STEP_SUMMARY) return;
  try {
    appendFileSync(GITHUB_STEP_SUMMARY, `${await renderReport(report, "markdown")}\n`);
  } catch (error) {
    terminal.warn(`${GITHUB_STEP_SUMMARY}: cannot write the job summary: ${causeOf(error)}`);
  }
}
