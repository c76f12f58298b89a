import { cachedCompilers } from "../compilers/cache.js";
import { type Compiler, CompilerError, installedCompilers } from "../compilers/installed.js";
import type { CompilerResolver } from "../compilers/resolve.js";

/** The last classic compiler, which has the native one's limits on nesting and tail calls. */
const STAND_IN = "6.0";

/** The compiler whose copy gives the gauges. Rejects with a `CompilerError` where there is none to be had. */
export async function gaugingCompiler(compiler: Compiler, resolver: CompilerResolver, cwd: string): Promise<Compiler> {
  if (!compiler.executable) return { ...compiler, gauged: true };
  const local = [...installedCompilers(cwd), ...cachedCompilers()].find(({ version }) => /^6\.0\.\d+$/.test(version));
  try {
    return { ...(local ?? (await resolver.resolveOne([STAND_IN], "the gauges"))), gauged: true };
  } catch (error) {
    if (!(error instanceof CompilerError)) throw error;
    throw new CompilerError(
      `TypeScript ${compiler.version} cannot be gauged, and ${STAND_IN}, which stands in for it, cannot be had. ${error.message}`,
    );
  }
}
