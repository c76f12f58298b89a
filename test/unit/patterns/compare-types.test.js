// The comparison, on JavaScript functions that stand in for types.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { NoAnswerError } from "../../../src/engine/workers/process.ts";
import { agreementListings } from "../../../src/formats/agreements.ts";
import { contrast } from "../../../src/formats/listings.ts";
import { compareTypes } from "../../../src/patterns/compare/compare-types.ts";
import { ordinaryInputs, writeInput } from "../../../src/patterns/compare/generate.ts";
import { templateOf, withSharedHoles } from "../../../src/patterns/compare/template.ts";
import { leaf, stringValue } from "../../../src/patterns/compare/values.ts";

const NONE = { separators: [], strings: [], numbers: [], keys: [] };
const gives = (text) => ({ text, digest: text, holdsError: false, holdsIntersection: false });
const REFUSED = { ...gives("any"), error: { code: 2344, message: "constraint", isLimit: false } };
const ENDLESS = { ...gives("any"), error: { code: 2589, message: "too deep", isLimit: true } };

/** It takes the inputs that are JSON, and `edges` has its results for others. */
function side(input, compute, edges = {}) {
  const read = (type) => {
    const argument = type.slice("F<".length, -1);
    if (argument in edges) return gives(edges[argument]);
    let value;
    try {
      value = JSON.parse(argument);
    } catch {
      return REFUSED;
    }
    const result = compute(value);
    return result?.digest ? result : gives(JSON.stringify(result));
  };
  return { template: templateOf(`F<${input}>`), read: async (types) => types.map(read) };
}

const compare = (input, first, other, literals = NONE) =>
  compareTypes(side(input, first), side(input, other), literals);
const split = (text) => text.split(".");

describe("compareTypes", () => {
  test.each([
    ["order", "Input.Path", split, (text) => split(text).reverse(), '"a.b"'],
    [
      "empty parts",
      "Input.Path",
      split,
      (text) => (text ? split(text).filter(Boolean) : [""]),
      expect.stringMatching(/^"(a\.|\.a)"$/),
    ],
    ["letter case", "Input.Words", (text) => text, (text) => text.toLowerCase(), expect.stringMatching(/^"[AB]"$/)],
    ["repeats", "Input.Tuple", (list) => list, (list) => [...new Set(list)], "[0, 0]"],
    ["nesting", "Input.Tuple", (list) => list.flat(9), (list) => list.flat(1), "[[[]]]"],
    ["width", "Input.Strings", (list) => list.length, (list) => Math.min(4, list.length), '["", "", "", "", ""]'],
    ["a carry", "Input.Depth", (count) => count + 1, (count) => (count % 10 === 9 ? 0 : count + 1), "9"],
    ["a missing end", "Input.Depth", (count) => count, (count) => (count === 0 ? ENDLESS : count), "0"],
  ])("finds a mistake about %s, on the smallest input", async (_, input, first, other, smallest) => {
    expect((await compare(input, first, other)).counterexample.input).toEqual(smallest);
  });

  test("finds a mistake that needs a separator from the source, and only with it", async () => {
    const sides = [(text) => text, (text) => text.replace("=>", "")];
    expect((await compare("Input.String", ...sides)).counterexample).toBeNull();
    expect((await compare("Input.String", ...sides, { ...NONE, separators: ["=>"] })).counterexample.input).toContain(
      "=>",
    );
  });

  test("lists a difference on an edge case apart", async () => {
    const found = await compareTypes(
      side("Input.Path", split, { any: "1" }),
      side("Input.Path", split, { any: "2" }),
      NONE,
    );
    expect(found).toMatchObject({
      inputsCompared: 300,
      counterexample: null,
      edgeDifferences: [{ input: "any", results: ["1", "2"] }],
    });
  });

  test.each([
    ["break a constraint", REFUSED],
    ["give never on both sides", gives("never")],
    ["hit a limit on both sides", ENDLESS],
  ])("does not count the inputs that %s", async (_, result) => {
    const type = (count) => (count < 3 ? count : result);
    expect(await compare("Input.Depth", type, type)).toMatchObject({ inputsCompared: 3, counterexample: null });
  });

  test("does not hold a limit on a larger input against a type", async () => {
    const found = await compare("Input.Depth", String, (count) => (count > 15 ? ENDLESS : String(count)));
    expect(found).toMatchObject({ inputsCompared: 16, counterexample: null });
  });

  test("compares nothing where the compiler hangs", async () => {
    const hang = () => {
      throw new NoAnswerError({ outcome: "timeout", message: "" });
    };
    expect(await compare("Input.Path", split, hang)).toEqual({
      inputsCompared: 0,
      counterexample: null,
      edgeDifferences: [],
    });
  });
});

describe("templates", () => {
  test("have a hole for each input, and put a union in parentheses where it needs them", () => {
    const template = templateOf('F<Input.Repeat<"a-">, Input.Keys[], Input.TupleOf<{ a: Input.Depth }>, "x">');
    expect(template.holes.map(({ kind }) => kind)).toEqual(["string", "keys", "objects"]);
    expect(template.strings).toEqual(["x"]);
    expect(template.write([stringValue("b"), leaf("1 | 2"), leaf("3 | 4")])).toBe('F<"b", (1 | 2)[], 3 | 4, "x">');
  });

  test("have a hole for an argument that the probe writes itself", () => {
    const template = templateOf('Subject<"/:a/:b", ".">', 'Subject<"/:a", ".">');
    expect(template.write([stringValue("x")])).toBe('Subject<"x", ".">');
  });

  test("share their holes only if they take the same inputs", () => {
    const [once, twice] = withSharedHoles(templateOf("F<Input.Path>"), templateOf("G<Input.Path, Input.Path>"));
    expect([once, twice].map(({ write }) => write([leaf("1")]))).toEqual(["F<1>", "G<1, 1>"]);
    expect(withSharedHoles(templateOf("F<Input.Path>"), templateOf("G<Input.Tuple>"))).toBeUndefined();
  });
});

test("the inputs are the same every time, and most paths lead into the object beside them", () => {
  const template = templateOf("Get<Input.Object, Input.Path>");
  const inputs = ordinaryInputs(template, NONE);
  expect(ordinaryInputs(template, NONE).map(writeInput)).toEqual(inputs.map(writeInput));
  const leadsIn = ([object, path]) => object.properties.some(({ key }) => String(key) === path.parts[0]);
  expect(inputs.filter(leadsIn).length).toBeGreaterThan(200);
});

test.each([
  [19, /too few/],
  [20, /give the same result on 20 generated inputs/],
])("%i inputs compared are reported as %s", (inputsCompared, wording) => {
  const agreement = {
    compiler: "7.1.2",
    variants: ["A<Input.Path>", "B<Input.Path>"],
    sameAt: [1, 2],
    differsAt: null,
    inputsCompared,
  };
  expect(agreementListings({ results: [], agreements: [agreement] })[0].heading).toMatch(wording);
});

test("two results that differ are never shown alike, however late they part", () => {
  fc.assert(
    fc.property(fc.nat(2000), fc.string(), (shared, rest) => {
      const [a, b] = contrast([`${"x".repeat(shared)}1${rest}`, `${"x".repeat(shared)}2${rest}`]);
      return a !== b && a.length <= 240;
    }),
    { seed: 1 },
  );
});
