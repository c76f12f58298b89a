// The comparison, on JavaScript functions that stand in for types.
import fc from "fast-check";
import ts from "typescript-6";
import { describe, expect, test } from "vitest";
import { NoAnswerError } from "../../../src/engine/workers/process.ts";
import { agreementListings } from "../../../src/formats/agreements.ts";
import { contrast } from "../../../src/formats/listings.ts";
import { compareTypes } from "../../../src/patterns/compare/compare-types.ts";
import { ordinaryInputs, unusualInputs } from "../../../src/patterns/compare/generate.ts";
import { templateOf, withSharedHoles } from "../../../src/patterns/compare/template.ts";
import { leaf, simplerValues, stringValue, writeInput } from "../../../src/patterns/compare/values.ts";

const NONE = { separators: [], strings: [], numbers: [], keys: [], forms: [] };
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
      throw new NoAnswerError({ outcome: "timeout", message: "No answer." });
    };
    expect(await compare("Input.Path", split, hang)).toEqual({
      inputsCompared: 0,
      counterexample: null,
      edgeDifferences: [],
      unanswered: { side: "other", message: "No answer." },
    });
  });

  test("holds an edge case or a refusal against a new version, and not an input that it now takes", async () => {
    const versions = (first, other) =>
      compareTypes(first, other, NONE, { ordinary: 50, unusual: 0, areVersions: true });
    const [plain, strict] = [String, (count) => (count === 4 ? REFUSED : String(count))].map((type) =>
      side("Input.Depth", type),
    );
    const onEdge = await versions(side("Input.Depth", String, { any: "1" }), side("Input.Depth", String, { any: "2" }));
    expect(onEdge.counterexample.input).toBe("any");
    expect((await versions(plain, strict)).counterexample.input).toBe("4");
    expect((await versions(strict, plain)).counterexample).toBeNull();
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

  test.each([
    ['F<Input.Path, ".", User, { deep: true }>', ['"."', "User", "{ deep: true }"], "F<1, 2, User, 3>"],
    ["chunk(2)(Input.Tuple, -1)", ["2", "-1"], "chunk(1)(2, 3)"],
    ['G<F<Input.Path, "a">, H<1>>', ["H<1>", '"a"'], "G<F<1, 2>, H<1>>"],
  ])("can vary the literal arguments of %s", (type, fixed, written) => {
    const template = templateOf(type);
    expect(template.fixedArguments).toEqual(fixed);
    expect(template.varying(fixed).write(["1", "2", "3"].map(leaf))).toBe(written);
  });

  test("share their holes only if they take the same inputs", () => {
    const [once, twice] = withSharedHoles(templateOf("F<Input.Path>"), templateOf("G<Input.Path, Input.Path>"));
    expect([once, twice].map(({ write }) => write([leaf("1")]))).toEqual(["F<1>", "G<1, 1>"]);
    expect(withSharedHoles(templateOf("F<Input.Path>"), templateOf("G<Input.Tuple>"))).toBeUndefined();
  });
});

test("the inputs are the same every time, and most paths lead into the object beside them", () => {
  const template = templateOf("Get<Input.Object, Input.Path>");
  const inputs = ordinaryInputs(template, NONE, 300);
  expect(ordinaryInputs(template, NONE, 300).map(writeInput)).toEqual(inputs.map(writeInput));
  const leadsIn = ([object, path]) => object.properties.some(({ key }) => String(key) === path.parts[0]);
  expect(inputs.filter(leadsIn).length).toBeGreaterThan(200);
});

test("unusual inputs and their simpler forms parse, as one that did not would spoil its whole batch", () => {
  const literals = {
    ...NONE,
    separators: ["`", "${"],
    forms: ["Map<«unknown», «unknown»>", "(a: «unknown») => «tuple»"],
  };
  const inputs = ["Tuple", "Object", "Path", "Depth", "Array", "Keys"].flatMap((name) =>
    unusualInputs(templateOf(`F<Input.${name}, Input.Tuple>`), literals, 60),
  );
  const values = inputs.flat().flatMap((value) => [value, ...simplerValues(value).slice(0, 15)]);
  const text = values.map((value) => `type A = F<${writeInput([value])}>;`).join("\n");
  const { parseDiagnostics, statements } = ts.createSourceFile("a.ts", text, ts.ScriptTarget.Latest);
  expect(parseDiagnostics.map(({ start }) => text.slice(start - 40, start + 20))).toEqual([]);
  expect(statements).toHaveLength(values.length);
});

test.each([
  [{ fixedArguments: { varied: [], kept: ["User"] } }, "No other argument was tried in place of User."],
  [{ unanswered: "Too slow." }, "Some inputs were not compared. Too slow."],
])("the same result with %j says what it leaves out", (fields, words) => {
  const same = { compiler: "7.1.2", variants: ["A", "B"], sameAt: [1, 2], differsAt: null, inputsCompared: 50 };
  expect(agreementListings({ results: [], agreements: [{ ...same, ...fields }] })[0].heading).toContain(words);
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
