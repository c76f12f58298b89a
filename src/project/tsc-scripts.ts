// How the scripts of a package.json run `tsc`. They are only read.

import path from "node:path";
import { isRecord } from "../support/collections.js";
import { readManifest } from "../support/manifests.js";
import { toPosix } from "../support/paths.js";
import { configAt } from "./find-config.js";
import type { CompilerOptions } from "./translate-options.js";

export interface TscCommand {
  /** The name of its script. */
  script: string;
  /** Absent where the command names files, or no tsconfig is found. */
  tsconfig?: string;
  /** Those of its flags that a tsconfig could hold. Paths are absolute. */
  options: CompilerOptions;
  /** With `--checkers` or `--singleThreaded`. */
  checkers?: number;
}

const PROGRAM = /(?:^|\/)(?:tsc\d*|tsgo|vue-tsc)$/;
const SHORT_FLAGS: Record<string, string> = {
  p: "project",
  b: "build",
  w: "watch",
  m: "module",
  t: "target",
  d: "declaration",
  i: "incremental",
  f: "force",
  v: "verbose",
};
const PATH_FLAGS = ["outDir", "outFile", "rootDir", "declarationDir", "baseUrl", "tsBuildInfoFile"];
const LIST_FLAGS = ["lib", "types", "customConditions"];
const VALUE_FLAG =
  /^(?:project|target|module|moduleResolution|moduleDetection|jsx\w*|newLine|ignoreDeprecations|checkers|builders|locale|generate\w+|\w+Root|maxNodeModuleJsDepth)$/;
/** These say how `tsc` runs, and change nothing in what it finds or writes. */
const NO_OPTION =
  /^(?:project|build|watch|force|verbose|pretty|preserveWatchOutput|checkers|builders|singleThreaded|locale|generate\w+|list\w+|\w*[dD]iagnostics|explainFiles|traceResolution|stopBuildOnErrors)$/;
/** With these it compiles nothing. */
const OTHER_JOBS = ["clean", "dry", "init", "version", "help", "showConfig"];

function flagValue(name: string, word: string, folder: string): unknown {
  if (word === "null") return undefined;
  if (word === "true" || word === "false") return word === "true";
  if (PATH_FLAGS.includes(name)) return toPosix(path.resolve(folder, word));
  if (LIST_FLAGS.includes(name)) return word.split(",");
  return /^\d+$/.test(word) ? Number(word) : word;
}

/** `words` are those after the program's name. */
function parseArguments(words: string[], folder: string): { flags: CompilerOptions; paths: string[] } {
  const flags: CompilerOptions = {};
  const paths: string[] = [];
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    if (!word.startsWith("-")) {
      paths.push(word);
      continue;
    }
    const written = word.replace(/^--?/, "");
    const name = SHORT_FLAGS[written] ?? written;
    const takesValue = VALUE_FLAG.test(name) || PATH_FLAGS.includes(name) || LIST_FLAGS.includes(name);
    const hasValue = takesValue || /^(?:true|false|null)$/.test(words[0] ?? "");
    flags[name] = hasValue ? flagValue(name, words.shift() ?? "", folder) : true;
  }
  return { flags, paths };
}

function commandsIn(script: string, line: string, folder: string): TscCommand[] {
  const words = (line.split(/\s\d?>/)[0]?.match(/"[^"]*"|'[^']*'|\S+/g) ?? []).map((word) =>
    word.replace(/^["']|["']$/g, ""),
  );
  const start = words.findIndex((word) => PROGRAM.test(word));
  // In `npm run tsc` the word is a script's name.
  if (start < 0 || words[start - 1] === "run") return [];
  const { flags, paths } = parseArguments(words.slice(start + 1), folder);
  if (OTHER_JOBS.some((name) => name in flags)) return [];
  const options = Object.fromEntries(Object.entries(flags).filter(([name]) => !NO_OPTION.test(name)));
  const checkers = flags.singleThreaded ? 1 : (flags.checkers as number | undefined);
  if (paths.length > 0 && !flags.build) return [{ script, options, checkers }];
  return (paths.length > 0 ? paths : [String(flags.project ?? ".")]).map((given) => {
    const tsconfig = configAt(given, folder);
    return { script, tsconfig: tsconfig && toPosix(tsconfig), options, checkers };
  });
}

export function tscCommandsIn(folder: string): TscCommand[] {
  const { scripts } = readManifest(folder);
  return Object.entries(isRecord(scripts) ? scripts : {}).flatMap(([script, text]) =>
    String(text)
      .split(/[;&|]+/)
      .flatMap((line) => commandsIn(script, line, folder)),
  );
}
