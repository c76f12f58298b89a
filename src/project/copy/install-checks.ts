// Looks for what an install in a copy lacks, with no error from the package manager.

import path from "node:path";
import { UserError } from "../../support/errors.js";
import { findPackage } from "../../support/manifests.js";
import { isInside } from "../../support/paths.js";
import { rangesIn } from "../packages.js";
import type { ProjectCopy } from "./project-copy.js";

const dependenciesOf = (folder: string): [string, string][] => rangesIn(folder, "dependencies", "devDependencies");

/** A link by a relative path to a folder outside the repository leads nowhere from a copy. */
export function requireLinkedFolders(copy: ProjectCopy, folders: string[], subject: string): void {
  for (const folder of folders) {
    for (const [key, spec] of dependenciesOf(folder)) {
      const target = /^(?:file|link|portal):(\..*)/.exec(spec)?.[1];
      if (!target || isInside(path.resolve(folder, target), copy.root) || findPackage(key, folder)) continue;
      if (!findPackage(key, copy.originalOf(folder))) continue;
      throw new UserError(
        `The packages of ${subject} cannot be installed: ${key} is "${spec}", which lies outside the repository. ` +
          "Only a comparison in which no dependency changes can use it.",
      );
    }
  }
}
