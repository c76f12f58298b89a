import { expect, test } from "vitest";
import { Component } from "../../../src/engine/components/component.ts";

const spanOf = (text, part) => ({ start: text.indexOf(part), end: text.indexOf(part) + part.length });

/** A conversion that copies the given parts, each to a line of its own. */
function copying(file, source, parts) {
  const text = `// generated\n${parts.map((part) => `use(${part});\n`).join("")}`;
  const pieces = parts.map((part) => ({ source: spanOf(source, part), generated: spanOf(text, part) }));
  return new Component(file, source, { text, extension: ".ts", pieces, reportedAt: () => undefined });
}

const SOURCE = "<p>a\u2028b</p>\n<p>{{ first }}</p>\n<p>{{ second }}</p>\n";
const page = copying("Page.vue", SOURCE, ["second", "first"]);

test("a span leads to the other text and back", () => {
  expect(page.generatedSpan(spanOf(SOURCE, "first"))).toEqual(spanOf(page.text, "first"));
  expect(page.sourceSpan(spanOf(page.text, "irs"))).toEqual(spanOf(SOURCE, "irs"));
});

test("generated code leads nowhere", () => {
  expect(page.sourceSpan(spanOf(page.text, "use(second"))).toBeUndefined();
});

test("U+2028 ends no line of a component, though it ends one of a script", () => {
  expect(page.placeAt(page.sourceOffset(3))).toEqual({ file: "Page.vue", line: 2, column: 7 });
  expect([page.generatedLines(1), page.generatedLines(2), page.generatedLines(3)]).toEqual([[], [3], [2]]);
  expect(copying("+page.ts", SOURCE, []).placeAt(SOURCE.indexOf("first")).line).toBe(3);
});

test("one that does not parse is a stub, so that its importers go on", () => {
  const broken = new Component("Page.vue", "<p", { fault: "unclosed tag" });
  expect(broken).toMatchObject({ fault: "unclosed tag", text: expect.stringContaining("export default"), pieces: [] });
});
