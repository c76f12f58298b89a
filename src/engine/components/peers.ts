// A package in the cache has no peers beside it. This loads one with those of the project.

import { createRequire } from "node:module";
import path from "node:path";
import { compileFunction } from "node:vm";
import { readText } from "../../support/files.js";
import { isRelativeSpecifier } from "../../support/paths.js";

/** For a CommonJS package. */
export function requireWithPeers(folder: string, peers: Record<string, unknown>): unknown {
  const loaded = new Map<string, { exports: unknown }>();

  function load(file: string): unknown {
    const known = loaded.get(file);
    if (known) return known.exports;
    const module = { exports: {} };
    loaded.set(file, module);
    const plain = createRequire(file);
    const require = (name: string): unknown =>
      peers[name] ?? (isRelativeSpecifier(name) && !name.endsWith(".json") ? load(plain.resolve(name)) : plain(name));
    const run = compileFunction(readText(file), ["exports", "require", "module", "__filename", "__dirname"], {
      filename: file,
    });
    run(module.exports, require, module, file, path.dirname(file));
    return module.exports;
  }

  return load(createRequire(import.meta.url).resolve(folder));
}
