// `--changed` must give the verdict of a whole audit.

import { rmSync } from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { application, KEBAB, title, titled } from "../helpers/application.js";
import { json, using } from "../helpers/cli.js";
import { BOTH_KINDS } from "../helpers/explain.js";
import { repository } from "../helpers/git.js";
import { write } from "../helpers/project.js";
import { SWEEP, testOn } from "../helpers/sweep.js";

const gate = (folder, ...args) => json(folder, ["audit", "--fail-at", "90", "--top", "99", ...args]);
const verdictOf = ({ exitCode, lines }) => ({
  exitCode,
  lines: lines
    .filter(({ share }) => share >= 0.9)
    .flatMap((line) => [line, ...(line.others ?? [])])
    .map(({ file }) => file)
    .sort(),
});

const declaring = (words) => `export type Title = ${title(words)};\n`;
const passingOn = (specifier) => `export type { Title } from "${specifier}";\n`;

/**
 * The ways in which package `to` gets the title of package `from`, which has so many words. Each gives files from the
 * root of the workspace, and fields for the package's tsconfig.
 */
const ROUTES = {
  "a path": (to, from) => ({ files: { [`packages/${to}/given.ts`]: passingOn(`../${from}/title`) } }),
  "an import with a comment": (to, from) => ({
    files: { [`packages/${to}/given.ts`]: `export type Title = import(/* lazy */ "../${from}/title").Title;\n` },
  }),
  "an alias": (to, from) => ({
    files: { [`packages/${to}/given.ts`]: passingOn("@other/title") },
    options: { paths: { "@other/*": [`../${from}/*`] } },
  }),
  "a linked package": (to, from) => ({
    files: {
      [`packages/${to}/given.ts`]: passingOn(`${from}/title`),
      [`packages/${to}/node_modules/${from}`]: { link: `packages/${from}` },
    },
  }),
  "an installed copy": (to, from, words) => {
    const copy = `node_modules/.pnpm/${from}@file+packages+${from}/node_modules/${from}`;
    return {
      files: {
        [`packages/${to}/given.ts`]: passingOn(`${from}/title`),
        [`packages/${to}/node_modules/${from}`]: { link: copy },
        [`${copy}/package.json`]: { name: from, version: "1.0.0" },
        [`${copy}/title.ts`]: declaring(words),
      },
    };
  },
  "a generated file": (to, _from, words) => ({
    files: {
      [`packages/${to}/given.ts`]: passingOn("./generated/types"),
      [`packages/${to}/generated/types.ts`]: declaring(words),
      [`packages/${to}/schema.graphql`]: `# ${words}`,
    },
  }),
  "a global declaration that is deleted": (to, _from, words) => ({
    files: {
      [`packages/${to}/given.ts`]: `declare global { interface Flags {} }
export type Title = Flags extends { short: true } ? "go" : ${title(60)};\n`,
      ...(words < 50 && { [`shared/${to}/flags.d.ts`]: "interface Flags { short: true }\n" }),
    },
    include: [".", `../../shared/${to}`],
  }),
  "a file that comes to hide a folder": (to, _from, words) => ({
    files: {
      [`packages/${to}/given.ts`]: passingOn(`../../shared/${to}`),
      [`shared/${to}/index.ts`]: declaring(5),
      ...(words > 5 && { [`shared/${to}.ts`]: declaring(words) }),
    },
  }),
};

/** Package 0 only has a title. Each other one has one too, and makes a slug of that of an earlier package. */
function workspace(uses, words) {
  const files = {
    "package.json": { workspaces: ["packages/*"] },
    "pnpm-lock.yaml": words.map((_, at) => `p${at}: 1.0.0\n`).join(""),
    ".gitignore": "node_modules\ngenerated\n",
  };
  for (const [at, use] of [undefined, ...uses].entries()) {
    const from = use && use.from % at;
    const route = use && ROUTES[use.route](`p${at}`, `p${from}`, words[from]);
    Object.assign(files, route?.files, {
      [`packages/p${at}/package.json`]: { name: `p${at}`, version: "1.0.0" },
      [`packages/p${at}/tsconfig.json`]: {
        ...application({}, route?.options)["tsconfig.json"],
        include: route?.include,
      },
      [`packages/p${at}/title.ts`]: declaring(words[at]),
    });
    if (use)
      files[`packages/p${at}/slug.ts`] =
        `import type { Title } from "./given";\n${KEBAB}export type It = Kebab<Title>;\n`;
  }
  return files;
}

/** Commits the workspace with short titles, and then gives one package's title so many words. */
async function changedWorkspace(uses, changed, words) {
  const short = [5, ...uses.map(() => 5)];
  const [before, after] = [workspace(uses, short), workspace(uses, short.with(changed, words))];
  const folder = await repository(before);
  for (const name of Object.keys(before)) if (!(name in after)) rmSync(path.join(folder, name));
  const differs = ([name, content]) => JSON.stringify(content) !== JSON.stringify(before[name]);
  write(folder, Object.fromEntries(Object.entries(after).filter(differs)));
  return folder;
}

testOn([
  ["a path", "packages/p0/title.ts has changed"],
  ["an import with a comment", "packages/p0/title.ts has changed"],
  ["a file that comes to hide a folder", "shared/p1.ts is new"],
  ["a global declaration that is deleted", "shared/p1/flags.d.ts was deleted"],
  ["a generated file", "git does not track packages/p1/generated/types.ts"],
  ["an installed copy", "p0 is an installed copy of a local package"],
])("a change that arrives through %s fails the gate, which says why the package was checked", async (route, reason) => {
  const report = await gate(await changedWorkspace([{ route, from: 0 }], 0, 60), "--changed");
  expect(verdictOf(report)).toEqual({ exitCode: 1, lines: ["packages/p1/slug.ts"] });
  expect(report.changes.checked).toContainEqual(
    expect.objectContaining({ project: "packages/p1/tsconfig.json", reason }),
  );
});

const agreesWithWholeAudit = (compiler, numRuns, seed) =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.record({ route: fc.constantFrom(...Object.keys(ROUTES)), from: fc.nat(2) }), {
        minLength: 2,
        maxLength: 3,
      }),
      fc.nat(1),
      fc.constantFrom(6, 47, 60),
      async (uses, changed, words) => {
        const folder = await changedWorkspace(uses, changed, words);
        const whole = await gate(folder, ...using(compiler));
        expect(verdictOf(await gate(folder, "--changed", ...using(compiler)))).toEqual(verdictOf(whole));
      },
    ),
    { numRuns, seed, endOnFailure: true, unbiased: true },
  );

test("for a random workspace and a random change, --changed gives the verdict of a whole audit", () =>
  agreesWithWholeAudit("typescript", 1, 1));

test.each(BOTH_KINDS.map((compiler, at) => [compiler, at + 2]))(
  "and so it does for more of them, on %s",
  SWEEP,
  (compiler, seed) => agreesWithWholeAudit(compiler, 4, seed),
);

const NEAR_UNLESS_SHORT = `${KEBAB}declare global { interface Flags {} }
export type It = Kebab<Flags extends { short: true } ? "go" : ${title(47)}>;\n`;
const SHORT = "declare global { interface Flags { short: true } }\nexport {};\n";

test.each([
  ["is taken out of a file", { "src/a.ts": SHORT }, { "src/a.ts": "export {};\n" }],
  ["is no longer imported", { "src/a.ts": 'import "../flags";\n', "flags.ts": SHORT }, { "src/a.ts": "export {};\n" }],
])("a global declaration that %s affects every file", SWEEP, async (_how, before, after) => {
  const tsconfig = { ...application({})["tsconfig.json"], include: ["src"] };
  const folder = await repository({ "tsconfig.json": tsconfig, "src/near.ts": NEAR_UNLESS_SHORT, ...before });
  write(folder, after);
  const report = await gate(folder, "--changed");
  expect(verdictOf(report)).toEqual({ exitCode: 1, lines: ["src/near.ts"] });
  expect(report.changes.checked[0].wholeReason).toContain("no longer gives the project global declarations");
});

test("an import that only an option makes is followed", SWEEP, async () => {
  const runtime = "export namespace JSX { interface IntrinsicElements { p: {} } }\n";
  const options = { jsx: "react-jsx", jsxImportSource: "view", paths: { "view/*": ["./view/*"] } };
  const folder = await repository(
    application({ "view/jsx-runtime.ts": runtime, "page.tsx": "export default <p />;\n" }, options),
  );
  write(folder, { "view/jsx-runtime.ts": `${runtime}// Edited.\n` });
  const { checkedFiles, changes } = await json(folder, ["audit", "--changed"]);
  expect([checkedFiles, changes.checked[0].wholeReason]).toEqual([2, undefined]);
});

test("a file with only a comment affects no other", SWEEP, async () => {
  const folder = await repository(application({ "kebab.ts": KEBAB, "a.ts": titled(5), "later.ts": "// One.\n" }));
  write(folder, { "later.ts": "// Two.\n", "new.ts": "// Three.\n" });
  expect(await json(folder, ["audit", "--changed"])).toMatchObject({ checkedFiles: 2, lines: [] });
});
