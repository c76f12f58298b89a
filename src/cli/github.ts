import { appendFileSync } from "node:fs";
import { causeOf } from "../support/errors.js";
import { type Output, placeInRepository } from "./output.js";
import type { Terminal } from "./terminal.js";

/** Under GitHub Actions, writes annotations and a job summary. */
export async function reportToGitHub<Data extends { warnings: string[] }>(
  report: Data,
  annotate: (report: Data, placeOf: (file: string) => string) => string,
  output: Output<Data>,
  terminal: Terminal,
): Promise<void> {
  const { GITHUB_ACTIONS, GITHUB_STEP_SUMMARY } = process.env;
  if (GITHUB_ACTIONS !== "true") return;
  const annotations = annotate(report, placeInRepository);
  // The runner reads both streams, and a format meant for programs must stay whole.
  terminal.printAnnotations(output.format === "table" ? "stdout" : "stderr", annotations);
  if (!GITHUB_STEP_SUMMARY) return;
  try {
    appendFileSync(GITHUB_STEP_SUMMARY, `${await output.render(report, "markdown")}\n`);
  } catch (error) {
    terminal.warn(`${GITHUB_STEP_SUMMARY}: cannot write the job summary: ${causeOf(error)}`);
  }
}
