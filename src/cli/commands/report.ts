import path from "node:path";
import type { Option } from "commander";
import { mergeAudits } from "../../audit/merge.js";
import { mergeComparisons } from "../../compare/merge.js";
import { renderComparisonAnnotations } from "../../formats/compare-annotations.js";
import { isSavedComparison, readComparison } from "../../formats/compare-read.js";
import type { Format } from "../../formats/formats.js";
import { AUDIT_FORMATS, COMPARISON_FORMATS, FORMATS } from "../../formats/formats.js";
import { mergeReports } from "../../formats/merge.js";
import { readReport } from "../../formats/read.js";
import { isSavedAudit, readAudit } from "../../formats/read-audit.js";
import type { AuditReport } from "../../model/audit.js";
import type { ComparisonReport } from "../../model/comparison.js";
import type { Report } from "../../model/report.js";
import { unique } from "../../support/collections.js";
import { UserError } from "../../support/errors.js";
import { listOfWords } from "../../support/text.js";
import type { Handler } from "../command.js";
import { ExitStatus, statusOfComparison } from "../exit-status.js";
import { reportToGitHub } from "../github.js";
import { Output } from "../output.js";
import { requireReplaceable } from "../overwriting.js";
import { type OutputFlags, outputOptions } from "../shared-options.js";
import type { Terminal } from "../terminal.js";

export const options: Option[] = [...outputOptions(unique([...Object.keys(FORMATS), ...Object.keys(AUDIT_FORMATS)]))];

function outputFor<Data extends { warnings: string[] }>(
  flags: OutputFlags,
  terminal: Terminal,
  formats: Record<string, Format<Data>>,
  kind: string,
): Output<Data> {
  if (flags.format && !(flags.format in formats))
    throw new UserError(`--format ${flags.format}: the formats of ${kind} are ${listOfWords(Object.keys(formats))}.`);
  return new Output(flags, terminal, formats);
}

async function reportAudits(files: string[], flags: OutputFlags, terminal: Terminal): Promise<number> {
  const output = outputFor<AuditReport>(flags, terminal, AUDIT_FORMATS, "an audit");
  const report = mergeAudits(files.map((name) => ({ name, report: readAudit(path.resolve(name)) })));
  await output.write(report);
  return report.gate?.passed === false ? ExitStatus.gateFailed : ExitStatus.ok;
}

async function reportComparisons(files: string[], flags: OutputFlags, terminal: Terminal): Promise<number> {
  const other = files.find((file) => !isSavedComparison(file));
  if (other) {
    // This names the cause where the file is missing or damaged.
    if (!isSavedAudit(other)) readReport(path.resolve(other));
    throw new UserError(
      `${files.find(isSavedComparison)} is a comparison and ${other} is not, so they cannot be merged.`,
    );
  }
  const output = outputFor<ComparisonReport>(flags, terminal, COMPARISON_FORMATS, "a comparison");
  const report = mergeComparisons(files.map((name) => ({ name, report: readComparison(path.resolve(name)) })));
  await output.write(report);
  await reportToGitHub(report, renderComparisonAnnotations, output, terminal);
  return statusOfComparison(report);
}

export const handler: Handler<OutputFlags> = async (files, flags, terminal) => {
  for (const file of flags.output ?? []) requireReplaceable(file, "--output", files);
  if (files.some(isSavedComparison)) return reportComparisons(files, flags, terminal);
  const audits = files.filter(isSavedAudit);
  if (audits.length === files.length) return reportAudits(files, flags, terminal);

  const output = outputFor<Report>(flags, terminal, FORMATS, "a report");
  const reports = files
    .filter((name) => !audits.includes(name))
    .map((name) => ({ name, report: readReport(path.resolve(name)) }));
  if (audits.length > 0)
    throw new UserError(`${audits[0]} is an audit and ${reports[0]?.name} is not, so they cannot be merged.`);
  await output.write(mergeReports(reports));
  return ExitStatus.ok;
};
