// Starts a tool such as vue-tsc, and has its `require("typescript")` find a chosen compiler.
// Its arguments are the compiler's folder, the tool's script, and then the tool's own.

import Module, { createRequire } from "node:module";
import path from "node:path";

type Resolve = (request: string, parent: { filename?: string } | undefined, ...rest: unknown[]) => string;

const [folder, script] = process.argv.splice(2, 2) as [string, string];
const manifest = path.join(folder, "package.json");
const requireInCompiler = createRequire(manifest);
const { name, exports } = requireInCompiler(manifest);

const loader = Module as unknown as { _resolveFilename: Resolve };
const resolve = loader._resolveFilename.bind(Module);
loader._resolveFilename = (request, parent, ...rest) => {
  const isCompiler = request === "typescript" || request.startsWith("typescript/");
  if (!isCompiler || parent?.filename === manifest) return resolve(request, parent, ...rest);
  // A package's `exports` count only where it is asked for by name.
  return requireInCompiler.resolve((exports ? name : folder) + request.slice("typescript".length));
};

process.argv[1] = script;
createRequire(script)(script);
