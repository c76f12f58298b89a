import { tmpdir } from "node:os";
import path from "node:path";
import fc from "fast-check";
import { afterAll } from "vitest";
import { removeFolders } from "./project.js";

// Never the user's own cache. All tests share this one, for the compilers' bytecode.
process.env.RECURSE_BENCH_CACHE = path.join(tmpdir(), "recurse-bench-test-cache");

fc.configureGlobal({ seed: 2589, numRuns: 200 });
afterAll(removeFolders);
