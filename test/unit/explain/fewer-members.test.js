import { expect, test } from "vitest";
import { membersIn } from "../../../src/explain/fixes/fewer-members.ts";

test.each([
  [`Type '"p"' is not assignable to type '"wbr" | undefined'.`, ['"p"']],
  [`The types '"wbr"' and '"p" | "center"' have no overlap.`, ['"p"', '"center"']],
  [`Type '"text-center"' is not assignable to type '"p-wbr"'.`, ['"center"']],
  [`Property 'href' is missing in type '{ align: "center"; }'.`, []],
  [`Argument of type '4' is not assignable to parameter of type '40'.`, ["4"]],
])("%s objects to %j", (message, expected) => {
  expect(membersIn({ message, nested: [] }, ['"p"', '"center"', "4"])).toEqual(expected);
});
