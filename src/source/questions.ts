// Asks the checker for types, in a form that can be written into the source.

import type { Span } from "../model/program.js";
import { getOrCreate, unique } from "../support/collections.js";
import type { Edit } from "../support/text.js";
import { applyEdits, singleLine } from "../support/text.js";
import { hasTokens } from "../support/tokens.js";
import { Names } from "./names.js";
import { fileOf, isOfKind, nodeAt, nodesUnder } from "./nodes.js";
import type { CompilerType, Node, OpenProgram, SourceFile, TypeReader } from "./open-program.js";
import type { WrittenType } from "./spelling.js";
import { Speller } from "./spelling.js";

const ANY_FLAG = 1;
/** Nobody would keep a longer type in their code. */
const LONGEST_TYPE = 1500;

export interface TypeQuestion extends Span {
  file: string;
  /**
   * - `value`: the type of an expression, by the name that its declaration gives it and as it is inferred.
   * - `expansion`: what a type stands for.
   * - `expected-return`: the return type that is declared for a callback by what takes it.
   * - `type-arguments`: those that a call infers, as one list.
   * - `literals`: the members of a union that are literals.
   * - `generic-bases`: the generic type that a call is declared to return, and those that it extends, nearest first.
   */
  asks: "value" | "expansion" | "expected-return" | "type-arguments" | "literals" | "generic-bases";
}

const importedName = (declaration: Node): string =>
  `import(${JSON.stringify(fileOf(declaration))}).${declaration.name?.text}`;

/** A type as a declaration has it, with `given` for its type parameters. `undefined` if it uses any other. */
function declaredType(program: OpenProgram, declaration: Node | undefined, given: string[]): string | undefined {
  const type = declaration?.type;
  if (!type) return undefined;
  const parameters = [...(declaration.typeParameters ?? [])].map(({ name }) => name?.text);
  const offset = type.getStart();
  const edits: Edit[] = [];
  for (const { node, declarations } of new Names(program).usedIn(type, { membersOf: "modules" })) {
    const [target] = declarations;
    if (!target) continue;
    const isParameter = isOfKind(program, target, "TypeParameter", "Parameter");
    const text = isParameter ? given[parameters.indexOf(node.text)] : importedName(target);
    if (text === undefined) return undefined;
    edits.push({ start: node.getStart() - offset, end: node.end - offset, text });
  }
  return singleLine(applyEdits(type.getSourceFile().text.slice(offset, type.end), edits));
}

function genericBases(program: OpenProgram, returned: Node | undefined): string[] {
  const names = new Names(program);
  const declarationsOf = (reference: Node | undefined): Node[] => {
    const used = reference ? names.usedIn(reference, { membersOf: "modules" }) : [];
    const name = reference?.typeName ?? reference?.expression;
    return used.find(({ node }) => node.end === name?.end)?.declarations ?? [];
  };
  const reached = new Set(declarationsOf(returned));
  for (const { heritageClauses = [] } of reached) {
    const bases = [...heritageClauses].flatMap(({ types = [] }) => [...types]);
    for (const declaration of bases.flatMap(declarationsOf)) reached.add(declaration);
  }
  return [...reached].filter(({ typeParameters }) => typeParameters).map(importedName);
}

function printedAnswers(
  program: OpenProgram,
  types: TypeReader,
  node: Node,
  asks: TypeQuestion["asks"],
): (string | undefined)[] {
  if (asks === "expected-return") return [declaredType(program, types.expectedSignature(node), [])];
  if (asks === "type-arguments") return [types.resolveCall(node).typeArguments.join(", ")];
  const type = types.typeAt(node);
  if (asks === "expansion") return [types.printAt(type, node, true)];
  if (asks === "literals") {
    return types
      .membersOf(type)
      .map(types.textOf)
      .filter((text) => /^["\d]/.test(text));
  }
  const call = isOfKind(program, node, "CallExpression") ? types.resolveCall(node) : undefined;
  if (asks === "generic-bases") return genericBases(program, call?.declaration?.type);
  // Type arguments that are written out have the names that their author knows.
  const written = [...(node.typeArguments ?? [])].map((each) =>
    node.getSourceFile().text.slice(each.getStart(), each.end),
  );
  const given = call?.typeArguments.map((inferred, at) => written[at] ?? inferred) ?? [];
  return [declaredType(program, call?.declaration, given), types.printAt(types.widened(type), node)];
}

/** For each question, the ways to write its answer, the best first. None has an `any` in it. */
export function answerQuestions(program: OpenProgram, questions: TypeQuestion[]): WrittenType[][] {
  const types = program.types();
  const spellers = new Map<SourceFile, Speller>();
  return questions.map(({ file, asks, ...span }) => {
    const source = program.sourceFile(file);
    if (!source) return [];
    const speller = getOrCreate(spellers, source, () => new Speller(program, source));
    return unique(printedAnswers(program, types, nodeAt(source, span), asks))
      .flatMap((printed) => (printed && printed.length < 10 * LONGEST_TYPE ? speller.spell(printed) : []))
      .filter(({ text }) => text.length <= LONGEST_TYPE && !hasTokens(text, "any") && !text.includes("... "));
  });
}

/** `lost` is what the checker leaves after an error or for an import with no types. It checks as little as `any`. */
export type Looseness = "typed" | "any" | "lost";

/** Of each call, argument and named type in a statement. */
export function loosenessIn(program: OpenProgram, file: string, span: Span): Looseness[] {
  const source = program.sourceFile(file);
  const types = program.types();
  const isAny = (type: CompilerType | undefined): Looseness => {
    if (!type || !(type.flags & ANY_FLAG)) return "typed";
    return types.textOf(type) === "any" ? "any" : "lost";
  };
  return (source ? [...nodesUnder(nodeAt(source, span))] : [])
    .filter(({ pos, end }) => end > span.start && pos < span.end)
    .flatMap((node) => {
      if (isOfKind(program, node, "TypeReference")) return [isAny(types.typeAt(node))];
      if (isOfKind(program, node, "JsxOpeningElement", "JsxSelfClosingElement")) {
        // The name of an element such as `div` has no type.
        const isIntrinsic = /^[a-z]/.test(node.tagName?.text ?? "");
        return isIntrinsic ? [] : [isAny(types.typeAt(node.tagName as Node))];
      }
      if (!isOfKind(program, node, "CallExpression", "NewExpression")) return [];
      const expected = [...(node.arguments ?? [])].map((argument) => types.expectedAt(argument));
      return [types.typeAt(node), types.typeAt(node.expression as Node), ...expected].map(isAny);
    });
}
