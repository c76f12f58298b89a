import path from "node:path";
import type { Option } from "commander";
import { mergeReports } from "../../formats/merge.js";
import { readReport } from "../../formats/read.js";
import type { Handler } from "../command.js";
import { ExitStatus } from "../exit-status.js";
import { Output } from "../output.js";
import { type OutputFlags, outputOptions } from "../shared-options.js";

export const options: Option[] = [...outputOptions()];

export const handler: Handler<OutputFlags> = async (files, flags, terminal) => {
  const output = new Output(flags, terminal);
  await output.write(mergeReports(files.map((name) => ({ name, report: readReport(path.resolve(name)) }))));
  return ExitStatus.ok;
};
