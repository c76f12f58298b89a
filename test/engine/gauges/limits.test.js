import { expect } from "vitest";
import { GAUGE_NAMES, sizeOn } from "../../../dist/model/limits.js";
import { application } from "../../helpers/application.js";
import { json, using } from "../../helpers/cli.js";
import { project } from "../../helpers/project.js";
import { testOn } from "../../helpers/sweep.js";

testOn(["typescript-4.4", "typescript-4.5", "typescript-5.9", "typescript-6", "typescript"])(
  "the table of limits agrees with the compiler's own text, on %s",
  async (compiler) => {
    const report = await json(project(application({ "app.ts": "export {};" })), ["audit", ...using(compiler)]);
    expect(report.limits).toEqual(Object.fromEntries(GAUGE_NAMES.map((name) => [name, sizeOn(name, report.compiler)])));
  },
);
