import fc from "fast-check";
import { expect, test } from "vitest";
import { command, heading, list, listing, sentence, table, verdict } from "../../../src/formats/document.ts";
import { toHtml } from "../../../src/formats/document-html.ts";
import { toMarkdown } from "../../../src/formats/document-markdown.ts";
import { toText } from "../../../src/formats/document-text.ts";
import { HOSTILE } from "../../helpers/reports.js";

const COLUMNS = [{ title: "Expression" }, { title: "Depth", numeric: true }, { title: "Then" }];

const everyPart = (text) => [
  [heading(text), table([{ title: text }], [[text]])],
  [sentence(text), list([text]), command(text), listing([[text, text]])],
  [{ kind: "legend", entries: [[text, text]] }, ...["diff", "code"].map((kind) => ({ kind, lines: [text] }))],
  [verdict(text, true)],
];

test("a terminal ends with the verdict, a page opens with it, and both leave out what is empty", () => {
  const blocks = [
    [heading("Limits"), table(COLUMNS, [["Split<Input.Path>", "49", ""]])],
    [list([]), sentence("")],
    [verdict("Failed.", false)],
  ];
  expect(toText(blocks, { width: 80 })).toBe("Limits\nExpression         Depth\nSplit<Input.Path>     49\n\nFailed.\n");
  expect(toMarkdown("Title", blocks)).toBe(
    "### Title\n\n**Failed.**\n\n**Limits**\n\n| Expression | Depth |\n| --- | ---: |\n| Split&lt;Input.Path&gt; | 49 |\n",
  );
  expect(toHtml(blocks)).toMatch(/^<h2 class="bad">Failed/);
});

test("a table fits the terminal and breaks no expression", () => {
  const expression = fc.stringMatching(/^[A-Z][a-z]{0,25}<Input\.[a-z]{1,12}(, "[a-z]{0,6}")?>$/);
  fc.assert(
    fc.property(fc.array(expression, { minLength: 1 }), fc.integer({ min: 58, max: 80 }), (expressions, width) => {
      const columns = [...COLUMNS, { title: "Instantiations at depth 32", drops: "last" }];
      const rows = expressions.map((text) => [text, "999", "too deep", "1"]);
      const text = toText([[table(columns, rows)]], { width });
      expect(text.match(/^\w+<.*>/gm)).toEqual(expressions);
      expect(text.match(/999 {2}too deep/g)).toHaveLength(rows.length);
      expect(Math.max(...text.split("\n").map(({ length }) => length))).toBeLessThanOrEqual(width);
    }),
    { numRuns: 50 },
  );
});

test("users' text stays text in every part", () => {
  expect(toText(everyPart(HOSTILE), { width: 80 }).replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
  expect(toHtml(everyPart(HOSTILE))).not.toMatch(/<img|<\/script/);
  expect(toMarkdown(HOSTILE, everyPart(HOSTILE)).replace(/^```.*?^```/gms, "")).not.toMatch(/<img|^::/m);
});
