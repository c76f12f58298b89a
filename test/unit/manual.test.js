import { existsSync, readdirSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { INPUT_EXAMPLES, INPUT_NAMES } from "../../src/patterns/inputs.ts";
import { ROOT, read } from "../helpers/project.js";

const DOCS = readdirSync(path.join(ROOT, "docs")).filter((name) => name.endsWith(".md"));
const PAGES = ["README.md", "CONTRIBUTING.md", ...DOCS.map((name) => `docs/${name}`)];

const proseOf = (page) => read(ROOT, page).replace(/^```.*?^```/gms, "");

function linksIn(page) {
  const targets = [...proseOf(page).matchAll(/\]\(([^)\s]+)\)/g)].map(([, target]) => target);
  return targets.filter((target) => !/^https?:/.test(target));
}

/** As GitHub makes them. */
function anchorsIn(page) {
  return [...proseOf(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

function leadsSomewhere(link, page) {
  const [file, anchor] = link.split("#");
  const target = file ? path.join(path.dirname(page), file) : page;
  return existsSync(path.join(ROOT, target)) && (!anchor || anchorsIn(target).includes(anchor));
}

test("every link leads to a file and a heading", () => {
  const broken = PAGES.flatMap((page) =>
    linksIn(page)
      .filter((link) => !leadsSomewhere(link, page))
      .map((link) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
  expect(["docs/absent.md", "docs/ci.md#absent"].filter((link) => leadsSomewhere(link, "README.md"))).toEqual([]);
});

test("the README lists every page", () => {
  const listed = linksIn("README.md");
  expect(DOCS.filter((name) => !listed.includes(`docs/${name}`))).toEqual([]);
});

test("the help and the manual list every input", () => {
  expect(
    Object.keys(INPUT_EXAMPLES)
      .map((name) => name.replace(/<.*/, ""))
      .sort(),
  ).toEqual(INPUT_NAMES.toSorted());
  expect(INPUT_NAMES.filter((name) => !read(ROOT, "docs/patterns.md").includes(`\`Input.${name}`))).toEqual([]);
});

test("formats.md names every field of the reports", () => {
  const models = ["report", "comparison", "upgrade", "audit", "explanation"].map((name) =>
    read(ROOT, `src/model/${name}.ts`),
  );
  const interfaces = models.join("").match(/^export interface .*?^}/gms);
  const fields = [...interfaces.join("").matchAll(/^ {2}(\w+)\??:/gm)].map(([, name]) => name);
  // A change holds two entries of a baseline.
  const text = read(ROOT, "docs/formats.md") + read(ROOT, "docs/baselines.md");
  expect(fields).toContain("deepest");
  expect(fields.filter((name) => !new RegExp(`[\`".]${name}[\`":]`).test(text))).toEqual([]);
});
