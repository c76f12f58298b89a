import { findUp } from "../../support/paths.js";

/** A sentence to append to a message about a missing package, where Yarn Plug'n'Play is the cause. */
export function plugAndPlayAdvice(folder: string): string {
  if (!process.versions.pnp && !findUp(folder, ".pnp.cjs") && !findUp(folder, ".pnp.js")) return "";
  return (
    " Yarn Plug'n'Play keeps packages in archives, which the compilers here cannot read. " +
    "Put `nodeLinker: node-modules` in .yarnrc.yml and run `yarn install`."
  );
}
