// A tsconfig is read by the compiler under test. Where that one cannot follow it, the bundled one does.

import type { Tsconfig } from "../../check/tsconfig.js";
import { BAD_OPTION } from "../../check/tsconfig.js";
import type { ConfigReading, Diagnostic } from "../../model/program.js";
import { isAboutOutput } from "../../project/translate-options.js";
import { UserError } from "../../support/errors.js";
import { readText, readTextIfAny } from "../../support/files.js";
import { displayPath } from "../../support/paths.js";
import { lineAt } from "../../support/text.js";
import { NoAnswerError } from "../workers/process.js";
import type { Worker } from "../workers/worker.js";

const NO_FILES = [18002, 18003];
/** No content mapper is run, so it does not matter whether one could be. */
const isAboutMapper = ({ message }: Diagnostic): boolean => /content mapper/i.test(message);

function faultIn({ file: where, start, code, message }: Diagnostic, file: string): UserError {
  const name = displayPath(where ?? file);
  const line = lineAt(readTextIfAny(where ?? file) ?? "", start);
  const quoted = /'(.*)'/.exec(message)?.[1];
  if (code === 6053 || code === 5083)
    return new UserError(`${name}: "extends" names "${quoted}", which cannot be found.`);
  if (code === 18000) return new UserError(`${name}: "extends" leads back to this file.`);
  return new UserError(`${name}: ${code < 2000 ? `syntax error on line ${line}: ` : ""}${message}`);
}

async function ask(worker: Worker, file: string): Promise<ConfigReading | null> {
  const reading = await worker.ask("readConfig", file).catch((error: unknown) => {
    throw error instanceof NoAnswerError ? new UserError(`${displayPath(file)}: ${error.message}`) : error;
  });
  return (
    reading && {
      ...reading,
      errors: reading.errors.filter((error) => !NO_FILES.includes(error.code) && !isAboutMapper(error)),
    }
  );
}

export async function readTsconfig(file: string, worker: Worker, bundled: () => Worker): Promise<Tsconfig> {
  // This names the cause where the file cannot be read at all.
  readText(file);
  const own = await ask(worker, file);
  if (own?.errors.length === 0 && own.files.length + own.references.length > 0) return { ...own, file, omissions: [] };
  const { errors, ...reading } = (await ask(bundled(), file)) as ConfigReading;
  const fault = errors.find(({ code }) => !BAD_OPTION.includes(code));
  if (fault) throw faultIn(fault, file);
  // The bundled compiler has forgotten some options that an older one knows.
  const compilerOptions = { ...own?.compilerOptions, ...reading.compilerOptions };
  const omissions = errors.flatMap(({ message }) => {
    const option = /'(?:--)?([^']+)'/.exec(message)?.[1] ?? "an option";
    if (option === "lib") return "an unknown entry was dropped from lib";
    return option in compilerOptions || isAboutOutput(option) ? [] : `${option} was dropped`;
  });
  return { ...reading, compilerOptions, file, omissions };
}
