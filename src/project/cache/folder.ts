import path from "node:path";
import envPaths from "env-paths";

export function cacheFolder(): string {
  return path.resolve(process.env.RECURSE_BENCH_CACHE || envPaths("recurse-bench", { suffix: "" }).cache);
}

export function bytecodeFolder(): string {
  return path.join(cacheFolder(), "recurse-bench-bytecode");
}
