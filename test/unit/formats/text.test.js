import { execFileSync } from "node:child_process";
import path from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { renderAnnotations } from "../../../src/formats/annotations.ts";
import { renderReport } from "../../../src/formats/formats.ts";
import { importSpecifier } from "../../../src/support/paths.ts";
import { quoteArgument, shellLineOn } from "../../../src/support/shell.ts";
import { failedCheck, HOSTILE, reportOf, result } from "../../helpers/reports.js";

const awkward = fc.string({ unit: fc.constantFrom(..."a=+-@,;|\"'`\\<>&*%: \t\r\n\x1b$"), minLength: 1 });
const named = (text) => reportOf([result(text, text, "6.0.3", 1, 0, text)]);

function parseCsv(text) {
  const rows = [[]];
  for (const [, quoted, bare, end] of text.matchAll(/(?:"((?:[^"]|"")*)"|([^",\r\n]*))(,|\n)/gy)) {
    rows.at(-1).push(quoted?.replaceAll('""', '"') ?? bare);
    if (end === "\n") rows.push([]);
  }
  return rows.slice(0, -1);
}

test("CSV has one row a probe, gives any text back, and starts no formula", async () => {
  await fc.assert(
    fc.asyncProperty(awkward, async (text) => {
      const rows = parseCsv(await renderReport(named(text), "csv"));
      expect(rows.map(({ length }) => length)).toEqual([10, 10, 10]);
      expect([text, `'${text}`]).toContain(rows[2][9]);
      expect(rows[2][1]).not.toMatch(/^\s*[=+@-]/);
    }),
  );
});

test("no text breaks a Markdown row or adds markup", async () => {
  await fc.assert(
    fc.asyncProperty(awkward, async (text) => {
      const rows = (await renderReport(named(text), "markdown")).split("\n").filter((line) => line.startsWith("|"));
      const unescaped = rows.map((row) => row.replace(/\\./g, ""));
      expect(unescaped.map((row) => row.split("|").length)).toEqual([7, 7, 7]);
      expect(unescaped[2]).not.toMatch(/[<>`*]/);
    }),
  );
});

test("no text starts a workflow command of its own", () => {
  fc.assert(
    fc.property(awkward, (text) => {
      const lines = renderAnnotations(failedCheck(text), (file) => file)
        .trimEnd()
        .split(/[\r\n]/);
      expect(lines).toHaveLength(2);
      expect(decodeURIComponent(/^::error file=([^,:]*),title=recurse-bench::/.exec(lines[0])[1])).toBe(text);
    }),
  );
});

test("no text drives the terminal", async () => {
  for (const report of [named(HOSTILE), failedCheck(HOSTILE)]) {
    expect((await renderReport(report, "table")).replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
  }
});

test.skipIf(process.platform === "win32")("a shell reads a quoted argument back unchanged", () => {
  const texts = fc.sample(awkward, 100);
  const printed = execFileSync("sh", ["-c", `printf '%s\\0' ${texts.map((text) => quoteArgument(text)).join(" ")}`], {
    encoding: "utf8",
  });
  expect(printed.split("\0").slice(0, -1)).toEqual(texts);
});

test.each([
  ["C:\\app\\bench", "C:\\app\\src\\types.d.ts", "../src/types.js"],
  ["C:\\app", "c:\\app\\.hidden\\a.mts", "./.hidden/a.mjs"],
  ["C:\\app", "D:\\lib\\a.tsx", "D:/lib/a.js"],
])("on Windows, %s imports %s as %s", (folder, file, specifier) => {
  expect(importSpecifier(folder, file, path.win32)).toBe(specifier);
});

test.each([
  ["src/app.ts:5", "src/app.ts:5"],
  ['Split<Input.Path, ".">', '"Split<Input.Path, ""."">"'],
  ["my app\\", '"my app\\\\"'],
  ["50%PATH%", '"50"^%"PATH"^%""'],
])("for cmd.exe, %s is written %s", (argument, quoted) => {
  expect(quoteArgument(argument, "win32")).toBe(quoted);
});

test("on Windows, a command that PowerShell would read in another way says that it is for cmd.exe", () => {
  expect(shellLineOn("win32", ["npm", "install", "@scope/name@1.0.0"])).toBe('npm install "@scope/name@1.0.0"');
  expect(shellLineOn("win32", ["explain", "routes/$id.ts:4"])).toMatch(
    /^explain "routes\/\$id\.ts:4" & rem for cmd\.exe/,
  );
});
