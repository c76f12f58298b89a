import { Chalk } from "chalk";
import fc from "fast-check";
import { expect, test } from "vitest";
import { drawGrid } from "../../../src/formats/terminal-grid.ts";

test("a table has every row, and a rule only above each group", () => {
  const sizes = fc.array(fc.integer({ min: 1, max: 12 }), { minLength: 1, maxLength: 5 });
  fc.assert(
    fc.property(sizes, fc.constantFrom(30, 80), (groupSizes, width) => {
      const groups = groupSizes.map((size, group) => ({
        name: `pattern${group}`,
        rows: Array.from({ length: size }, (_, row) => [{ text: `variant${group}x${row}` }, { text: `${row}` }]),
      }));
      const columns = [{ title: "Variant" }, { title: "Depth", numeric: true }];
      const drawn = drawGrid({ columns, groups }, width, new Chalk({ level: 0 }));
      expect(drawn.match(/variant\d+x\d+/g)).toEqual(groups.flatMap(({ rows }) => rows.map(([{ text }]) => text)));
      expect(drawn.match(/^├.*\n│ ?\S+/gm).map((rule) => rule.match(/\w+$/)?.[0])).toEqual(
        groups.map(({ name }) => name),
      );
      expect(Math.max(...drawn.split("\n").map(({ length }) => length))).toBeLessThanOrEqual(width);
    }),
    { numRuns: 40 },
  );
});
