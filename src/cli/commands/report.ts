import path from "node:path";
import { mergeReports } from "../../formats/merge.js";
import { readReport } from "../../formats/read.js";
import { ExitStatus } from "../exit-status.js";
import { Output } from "../output.js";
import type { Handler } from "../program.js";

export const handler: Handler = async (files, flags, terminal) => {
  const output = new Output(flags, terminal);
  await output.write(mergeReports(files.map((name) => ({ name, report: readReport(path.resolve(name)) }))));
  return ExitStatus.ok;
};
