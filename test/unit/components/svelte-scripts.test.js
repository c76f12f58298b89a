import { expect, test } from "vitest";
import { directiveOpening, isTypeScript, scriptsAmong } from "../../../src/engine/components/svelte-scripts.ts";

const script = (attributes = {}, start = 0) => ({
  type: "Script",
  start,
  end: start + 10,
  attributes: Object.entries(attributes).map(([name, raw]) => ({ name, value: raw === true ? raw : [{ raw }] })),
});

test.each([
  [{ lang: "ts" }, true],
  [{ type: "text/typescript" }, true],
  [{ lang: "js", type: "text/typescript" }, false],
  [{ generics: "lang=ts" }, false],
])("a script with %j is TypeScript: %s", (attributes, expected) => {
  expect(isTypeScript(script(attributes))).toBe(expected);
});

test.each([{ module: true }, { context: "module" }])(
  "the instance script comes before one with %j, and one inside an element is left out",
  (attributes) => {
    const [module, instance, inHead] = [script(attributes, 0), script({}, 10), script({}, 25)];
    expect(scriptsAmong([{ type: "Head", start: 20, end: 40 }, module, instance, inHead])).toEqual([instance, module]);
  },
);

test.each([
  ["\n  // @ts-check\n", "// @ts-check"],
  ["// A page.\r\n\r\n//@ts-nocheck for now\r\n", "// @ts-nocheck"],
  ["let a;\n// @ts-nocheck\n", undefined],
  ["// @ts-checked\n", undefined],
])("the directive that opens %j is %s", (text, expected) => {
  expect(directiveOpening(text)).toBe(expected);
});
