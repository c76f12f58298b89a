import { expect, test } from "vitest";
import { cli, json } from "../../helpers/cli.js";
import { installed, project } from "../../helpers/project.js";

const link = (name) => ({ link: installed(name) });
const TRY = ["try", "Input.Depth", "--max-depth", "1"];

/** As `@typescript/typescript6` is: a version of its own, another command, and a dependency that does the work. */
const WRAPPER = {
  "node_modules/typescript/package.json": {
    name: "@typescript/typescript6",
    version: "6.0.2",
    bin: { tsc6: "./bin/tsc6" },
    dependencies: { "@typescript/old": "npm:typescript@^6" },
  },
  "node_modules/typescript/lib/typescript.js": 'module.exports = require("@typescript/old");',
  "node_modules/@typescript/old": link("typescript-6"),
};
const BOTH = { typescript: "npm:@typescript/typescript6", "@typescript/native": "npm:typescript@7" };

test.each([
  [{}, "7.0.2", /Using TypeScript 7\.0\.2 \(@typescript\/native\).*typescript \(6\.0\.3\)/],
  [{ build: "rm -rf dist && tsc6 -p ." }, "6.0.3", /Using TypeScript 6\.0\.3 \(typescript\)/],
])("of two compilers, with the scripts %j, %s is the default", async (scripts, compiler, notice) => {
  const folder = project({
    ...WRAPPER,
    "package.json": { scripts, devDependencies: BOTH },
    "node_modules/@typescript/native": link("typescript-7.0"),
  });
  expect(await json(folder, TRY)).toMatchObject({ results: [{ compiler }], stderr: expect.stringMatching(notice) });
});

test("a wrapper is labelled with the version that it runs", async () => {
  expect(await json(project(WRAPPER), TRY)).toMatchObject({ results: [{ compiler: "6.0.3" }], stderr: "" });
});

test("a scoped alias is found, and outranks a typescript that was only hoisted", async () => {
  const folder = project({
    "package.json": { devDependencies: { "@acme/compiler": "npm:typescript@4.4" } },
    "node_modules/@acme/compiler": link("typescript-4.4"),
    "node_modules/typescript": link("typescript"),
  });
  expect((await json(folder, TRY)).results[0].compiler).toBe("4.4.4");
});

test("under Plug'n'Play the cause and the way out are named", async () => {
  const { stderr, exitCode } = await cli(project({ ".pnp.cjs": "" }), ["try", "It<Input.Depth>", "--from", "zipped"]);
  expect(stderr).toMatch(/cannot find the module "zipped".*Plug'n'Play.*nodeLinker: node-modules/);
  expect(exitCode).toBe(2);
});
