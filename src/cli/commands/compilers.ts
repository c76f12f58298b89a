import { Option } from "commander";
import { cachedCompilers } from "../../engine/compilers/cached.js";
import { clearCache } from "../../project/cache/entries.js";
import { cacheFolder } from "../../project/cache/folder.js";
import { UserError } from "../../support/errors.js";
import { plural } from "../../support/text.js";
import type { Handler } from "../command.js";
import { ExitStatus } from "../exit-status.js";
import { formatOption } from "../shared-options.js";

interface Flags {
  clear?: boolean;
  format?: "table" | "json";
}

export const options: Option[] = [new Option("--clear", "remove them all"), formatOption(["table", "json"])];

export const handler: Handler<Flags> = async ([action = "list"], { clear, format }, terminal) => {
  if (action !== "list" && action !== "clear")
    throw new UserError(`compilers takes "list" or "clear", not "${action}".`);
  if (clear || action === "clear") {
    const { length } = cachedCompilers();
    clearCache();
    terminal.notice(`Removed ${plural(length, "compiler")}.`);
  }
  const compilers = cachedCompilers().map(({ version, folder }) => ({ version, folder }));
  const heading = `${plural(compilers.length, "compiler")} in ${cacheFolder()}`;
  terminal.printAs(
    format,
    format === "json"
      ? `${JSON.stringify({ formatVersion: 1, cache: cacheFolder(), compilers }, null, 2)}\n`
      : `${[heading, ...compilers.map(({ version }) => `  ${version}`)].join("\n")}\n`,
  );
  return ExitStatus.ok;
};
