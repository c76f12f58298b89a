import { expect, test } from "vitest";
import { waysToGrow } from "../../../src/experiments/likeness.ts";

/** Each way to write one more call like this one, whose arguments are all strings. */
function nextCalls(text) {
  const children = [...text.matchAll(/"[^"]*"/g)].map(({ 0: literal, index: start }) => ({
    kind: "StringLiteral",
    role: "arguments",
    start,
    end: start + literal.length,
    children: [],
  }));
  const call = { kind: "CallExpression", start: 0, end: text.length, children };
  return waysToGrow({ kind: "calls", node: call, items: [call] }, text, () => undefined).map(({ write }) => write(1));
}

test.each([
  ['.get("/users/:id")', '.get("/usersX1/:id")'],
  ['.get("/:id")', '.get("/X1/:id")'],
  ['.get("/")', '.get("/X1")'],
  ['.option("--dry")', '.option("--dryX1")'],
  ['.join("pet as p", "p.owner")', '.join("pet as pX1", "pX1.owner")'],
])("after %s, one way gives %s", (call, next) => {
  expect(nextCalls(call)).toContain(next);
});
