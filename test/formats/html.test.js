import path from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { renderReport } from "../../dist/formats/formats.js";
import { isFile } from "../../dist/support/paths.js";
import { application, KEBAB, titled } from "../helpers/application.js";
import { cli, using } from "../helpers/cli.js";
import { flip } from "../helpers/patterns.js";
import { project } from "../helpers/project.js";
import { failedCheck, HOSTILE, reportOf, result } from "../helpers/reports.js";

const executablePath =
  process.env.CHROMIUM ??
  process.env.PATH.split(path.delimiter)
    .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => path.join(folder, name)))
    .find(isFile);
if (!executablePath)
  console.warn("The browser tests are skipped: Chromium is not on the PATH, and CHROMIUM is not set.");

test("a catalogue's worth of results on 20 compilers stays under 1 MB", async () => {
  const compilers = Array.from({ length: 20 }, (_, index) => `${4 + Math.floor(index / 10)}.${index % 10}.2`);
  const results = Array.from({ length: 70 }, (_, index) =>
    compilers.map((compiler) => result(`pattern-${index % 32}`, `variant-${index}`, compiler, 20 + index * 13, index)),
  );
  expect((await renderReport(reportOf(results.flat()), "html")).length).toBeLessThan(1_000_000);
});

describe.skipIf(!executablePath)("in a browser", () => {
  let browser;
  let measured;

  beforeAll(async () => {
    browser = await chromium.launch({ executablePath });
    measured = project(flip({ maxDepth: 200 }));
    await cli(measured, [...using("typescript-4.4", "typescript"), "--output", "report.html"]);
  });
  afterAll(() => browser?.close());

  async function open(folder, options = {}) {
    const page = await browser.newPage({ offline: true, ...options });
    const trouble = [];
    page.on("pageerror", (error) => trouble.push(error.message));
    page.on("request", (request) => request.isNavigationRequest() || trouble.push(request.url()));
    await page.goto(pathToFileURL(path.join(folder, "report.html")).href);
    return { page, trouble };
  }

  test("it opens offline, with both plots and the failure marked, and filters", async () => {
    const { page, trouble } = await open(measured);
    const [cost, limits] = await page.locator("figure svg").all();
    expect(await cost.textContent()).toContain("✕ 49");
    expect(await limits.textContent()).toContain("4.4.4");
    const dashes = await cost
      .locator('[aria-label="line"]')
      .evaluateAll((lines) => lines.map((line) => getComputedStyle(line).strokeDasharray));
    expect(new Set(dashes).size).toBe(2);

    await page.fill("#filter", "flip/accum");
    expect(await page.locator("tbody tr:visible").allTextContents()).toEqual([expect.stringContaining("accumulator")]);
    await page.fill("#filter", "nothing");
    expect([await page.locator("tbody tr:visible, section:visible").count(), trouble]).toEqual([0, []]);
  });

  test("it follows the colour scheme and fits a phone", async () => {
    const backgrounds = new Set();
    for (const colorScheme of ["light", "dark"]) {
      const { page } = await open(measured, { colorScheme, viewport: { width: 360, height: 700 } });
      backgrounds.add(await page.evaluate(() => getComputedStyle(document.body).backgroundColor));
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    }
    expect(backgrounds.size).toBe(2);
  });

  test("users' text stays text, in HTML and in JUnit XML", async () => {
    const report = failedCheck(HOSTILE);
    const { page, trouble } = await open(project({ "report.html": await renderReport(report, "html") }));
    const shown = HOSTILE.replace("\x1b", "\ufffd");
    expect([await page.locator("h3").textContent(), await page.locator("img").count(), trouble]).toEqual([
      shown,
      0,
      [],
    ]);
    const parse = (xml) =>
      new DOMParser().parseFromString(xml, "text/xml").querySelector("parsererror, testcase").getAttribute("name");
    expect(await page.evaluate(parse, await renderReport(report, "junit"))).toBe(shown);
  });

  test("an audit's page draws its cost, and a file's name stays text", async () => {
    const name = process.platform === "win32" ? "&amp; 'b'" : `<img src=x onerror="alert(1)">`;
    const files = { "kebab.ts": KEBAB, [`${name}/${name}.ts`]: titled(45).replace("./", "../"), "other.ts": titled(3) };
    const folder = project(application(files));
    await cli(folder, ["audit", "--output", "report.html"]);
    const { page, trouble } = await open(folder);
    const boxes = page.locator(".treemap .line");
    const titles = await boxes.evaluateAll((all) => all.map((box) => box.title));
    await boxes.nth(titles.findIndex((title) => title.startsWith(`${name}/${name}.ts:2: `))).hover();
    expect(await page.locator("#pointed").textContent()).toMatch(/\.ts:2: \d+% of the time, [\d,]+ instantiations/);
    expect(await page.locator("table").last().textContent()).toContain(`${name}/${name}.ts:2`);
    expect([await page.locator("img").count(), trouble]).toEqual([0, []]);
  });
});
