import { execFileSync } from "node:child_process";
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

// Every compiler alias declares a `tsc` bin, so node_modules/.bin/tsc could be any of them.
const compiler = fileURLToPath(new URL("bin/tsc", import.meta.resolve("typescript/package.json")));
const tsc = (...args) => execFileSync(process.execPath, [compiler, ...args], { cwd: root, stdio: "inherit" });

rmSync(join(root, "dist"), { recursive: true, force: true });
tsc();

// The catalogue's pattern files ship as JavaScript too, so that a run needs no transpiler.
const patternFiles = readdirSync(join(root, "fixtures"), { recursive: true })
  .filter((file) => file.endsWith(".recurse.ts"))
  .map((file) => join("fixtures", file));
const options = "--ignoreConfig --noCheck --noResolve --target es2023 --module esnext --rootDir fixtures";
tsc(...options.split(" "), "--outDir", "dist/catalogue", "fixtures/source-text.ts", ...patternFiles);
