import { expect, test } from "vitest";
import { aliasText, isCall } from "../../../src/patterns/calls.ts";

test.each(['import("a").B', "new () => 1", "keyof (A | B)", "readonly (0)[]", "(a: 1) => 2", "F<(a: 1) => 2>"])(
  "%s is a type, and no call",
  (type) => expect(isCall(type)).toBe(false),
);

test("each argument of a call becomes a value of its type", () => {
  const text = aliasText("type", "It", 'A.f(Map<1, 2>, ",)", (a: 1, b: 2) => 3)()(...[1, 2], `${A},${B}`)');
  expect(text.replaceAll("0 as unknown as ", "")).toBe(
    'type It = typeof ItCall;\nconst ItCall = A.f((Map<1, 2>), (",)"), ((a: 1, b: 2) => 3))()(...([1, 2]), (`${A},${B}`))\n;',
  );
});
