import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { harmlessJson, harmlessText } from "../../../src/cli/harmless-text.ts";
import { Terminal } from "../../../src/cli/terminal.ts";

const PIECES = ["a", " ", "\t", "\n", "\r", "\\", ":", "::error::", "#", "##[", "##vso[", "\x1b[2J", "\x9b", "\u00a0"];
const awkward = fc.string({ unit: fc.constantFrom(...PIECES) });
const NAME = "a\x1b[2J\n  ::error::b ##[group]c";

function isObeyed(text) {
  const lines = text.split(/\r?\n/);
  return lines.some((line) => line.trimStart().startsWith("::") || /##(vso)?\[|(?!\t)\p{Cc}/u.test(line));
}

/** What reaches both streams while `work` runs. */
async function printedBy(work) {
  let printed = "";
  for (const stream of [process.stdout, process.stderr]) {
    vi.spyOn(stream, "on").mockReturnValue(stream);
    vi.spyOn(stream, "write").mockImplementation((text) => {
      printed += text;
    });
  }
  await work(new Terminal(new AbortController().signal));
  return printed;
}

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

test("no text is obeyed, and JSON keeps its value", () => {
  expect(isObeyed(NAME)).toBe(true);
  fc.assert(
    fc.property(awkward, (text) => {
      const json = harmlessJson(JSON.stringify({ text }, null, 2));
      expect([isObeyed(harmlessText(text)), isObeyed(json), JSON.parse(json).text]).toEqual([false, false, text]);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test("ordinary text stays as it is", () => {
  const text = "### Limits\r\n\tstd::vector, a[0] ## b, ≥1024\n";
  expect(harmlessText(text)).toBe(text);
});

test.each([
  ["a result", (terminal) => terminal.print(NAME)],
  ["a notice", (terminal) => terminal.notice(NAME)],
  ["an error", (terminal) => terminal.error(NAME)],
  ["CSV", (terminal) => terminal.printAs("csv", NAME)],
  ["a coloured table", (terminal) => terminal.printReport("table", (colour) => (colour ? `\x1b[1m${NAME}` : NAME))],
])("a user's text in %s is not obeyed", async (_name, work) => {
  vi.stubEnv("FORCE_COLOR", "1");
  const printed = await printedBy(work);
  expect(printed).toContain("group]c");
  expect(isObeyed(printed)).toBe(false);
});

test("our own colours and annotations get through", async () => {
  vi.stubEnv("FORCE_COLOR", "1");
  const printed = await printedBy(async (terminal) => {
    await terminal.printReport("table", (colour) => (colour ? "\x1b[1mbold\n" : "bold\n"));
    terminal.printAnnotations("stdout", "::error title=recurse-bench::a\x1b[2J\n");
  });
  expect(printed).toBe("\x1b[1mbold\n::error title=recurse-bench::a\ufffd[2J\n");
});
