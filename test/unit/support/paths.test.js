import path from "node:path";
import { expect, test } from "vitest";
import { entriesOf, isLibraryFile, toPosix } from "../../../src/support/paths.ts";
import { installed, project } from "../../helpers/project.js";

const NATIVE = `@typescript/typescript-${process.platform}-${process.arch}`;

test.each(["typescript-3.6", "typescript-6", NATIVE])("every library of %s is known for one", (compiler) => {
  const folder = toPosix(path.join(installed(compiler), "lib"));
  const names = entriesOf(folder).filter((name) => /^lib\..*d\.ts$/.test(name));
  expect(names).toContain("lib.es5.d.ts");
  expect(names.filter((name) => !isLibraryFile(name) || !isLibraryFile(`${folder}/${name}`))).toEqual([]);
});

test.each(["src/lib/lib.api.d.ts", "src/lib/lib.dom.d.ts", "lib/lib.d.ts", "lib.api.d.ts"])(
  "%s is the user's",
  (name) => {
    const folder = toPosix(project({ [name]: "" }));
    expect([isLibraryFile(name), isLibraryFile(`${folder}/${name}`)]).toEqual([false, false]);
  },
);
