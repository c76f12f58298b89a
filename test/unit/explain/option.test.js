import { afterAll, expect, test } from "vitest";
import { otherOption } from "../../../src/explain/fixes/option.ts";
import { LINE } from "../../helpers/fake-line.js";
import { project, removeFolders } from "../../helpers/project.js";

afterAll(removeFolders);

test("a patch to a tsconfig keeps its comments and its layout", () => {
  const config = (option) => `{
  "compilerOptions": {
    "lib": ["es2022", "dom"], // for the browser
    // Styles come from here.
${option}    "strict": true
  }
}\n`;
  const tsconfig = `${project({ "tsconfig.json": config('    "jsxImportSource": "styles",\n') })}/tsconfig.json`;
  const compilerOptions = { strict: true, jsxImportSource: "styles", module: "nodenext", types: [] };
  const line = LINE.with({ state: { ...LINE.state, tsconfig }, project: { compilerOptions } });
  const [proposal] = otherOption(false)({ line, experiments: { line, first: {} } });
  expect(proposal.patch).toEqual({ [tsconfig]: config("") });
});
