// Asks the checker for types, in a form that can be written into the source.

import type { Span } from "../model/program.js";
import { getOrCreate, unique } from "../support/collections.js";
import type { Edit } from "../support/text.js";
import { applyEdits, singleLine } from "../support/text.js";
import { hasTokens } from "../support/tokens.js";
import { joiningMethods } from "./joining-methods.js";
import { Names } from "./names.js";
import { childrenIn, fileOf, isOfKind, nodeAt, nodesUnder } from "./nodes.js";
import type { CompilerType, Node, OpenProgram, SourceFile, TypeReader } from "./open-program.js";
import type { WrittenType } from "./spelling.js";
import { Speller } from "./spelling.js";
import type { Kind } from "./tree.js";

const ANY_FLAG = 1;
const CALLS: Kind[] = ["CallExpression", "NewExpression", "JsxOpeningElement", "JsxSelfClosingElement"];
/** Nobody would keep a longer type in their code. */
const LONGEST_TYPE = 1500;
/** A printed type has a path before each imported name, which spelling takes away again. */
const LONGEST_PRINTED = 10 * LONGEST_TYPE;

export interface TypeQuestion extends Span {
  file: string;
  /**
   * - `value`: the type of an expression, by the name that its declaration gives it and as it is inferred.
   * - `expansion`: what a type stands for.
   * - `expected-return`: the return type that is declared for a callback by what takes it.
   * - `type-arguments`: those that a call infers, as one list.
   * - `literals`: the members of a union that are literals.
   * - `generic-bases`: the generic type that a call is declared to return, and those that it extends, nearest first.
   * - `expected`: the type that an expression has to fit.
   * - `joining-methods`: the methods by which the object that a `new` expression makes takes another of its class.
   */
  asks:
    | "value"
    | "expansion"
    | "expected-return"
    | "type-arguments"
    | "literals"
    | "generic-bases"
    | "expected"
    | "joining-methods";
  /** For `expected`: only the type of this property. */
  member?: string;
  /** Where the answer is to be written, if not at the node itself. It cannot be in a component. */
  writtenAt?: Span & { file: string };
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
  const bases = names.withBases(names.declarationsNamedBy(returned));
  return bases.filter(({ typeParameters }) => typeParameters).map(importedName);
}

/** The text of a name, or of a chain of properties, which `typeof` can take. */
function nameForTypeof(argument: Node | undefined): string | undefined {
  const text = argument?.getSourceFile().text.slice(argument.getStart(), argument.end) ?? "";
  return /^(?!(?:true|false|null|undefined)$)[A-Za-z_$][\w$]*(?:\.[\w$]+)*$/.test(text) ? text : undefined;
}

/** `typeof` the argument, for each type parameter that is the whole type of a parameter. */
function typeofArguments(program: OpenProgram, call: Node, declaration: Node | undefined): (string | undefined)[] {
  const parameters = declaration
    ? childrenIn(declaration).filter((child) => isOfKind(program, child, "Parameter"))
    : [];
  return [...(declaration?.typeParameters ?? [])].map(({ name }) => {
    const position = parameters.findIndex(({ type }) => name && type?.typeName?.text === name.text);
    const argument = nameForTypeof([...(call.arguments ?? [])][position]);
    return argument && `typeof ${argument}`;
  });
}

/** A call's type as its callee declares it: with `typeof` its arguments, and with the types that are inferred. */
function declaredResults(program: OpenProgram, types: TypeReader, call: Node): (string | undefined)[] {
  const { declaration, typeArguments } = types.resolveCall(call);
  // Type arguments that are written out have the names that their author knows.
  const written = [...(call.typeArguments ?? [])].map((each) =>
    call.getSourceFile().text.slice(each.getStart(), each.end),
  );
  const inferred = typeArguments.map((type, at) => written[at] ?? type);
  const byTypeof = typeofArguments(program, call, declaration);
  // A plain name says more than `typeof` does.
  const shortened = inferred.map((type, at) => (written[at] || /^[\w$]+$/.test(type) ? type : (byTypeof[at] ?? type)));
  return [shortened, inferred].map((given) => declaredType(program, declaration, given));
}

/** What a call expects then follows from the value, and is only a constraint once the value's type is taken away. */
function isInferredFrom(program: OpenProgram, types: TypeReader, value: Node): boolean {
  let call = value.parent;
  while (call && !isOfKind(program, call, ...CALLS, "Block", "ArrowFunction")) call = call.parent;
  if (!call || !isOfKind(program, call, ...CALLS) || call.typeArguments) return false;
  return types.resolveCall(call).typeArguments.length > 0;
}

/** Without the `undefined` that an optional parameter or property adds. */
function expectedType(types: TypeReader, value: Node, at: Node, member: string | undefined): string | undefined {
  let type = types.expectedAt(value);
  if (type && member !== undefined) {
    const object = types.membersOf(type).find(types.isObject);
    type = object && types.partsOf(object).find(({ key }) => key === member)?.type;
  }
  return type && types.printAt(type, at).replace(/ \| undefined$/, "");
}

/** `at` is where the answer is to be written. */
function printedAnswers(
  program: OpenProgram,
  types: TypeReader,
  node: Node,
  at: Node,
  { asks, member }: TypeQuestion,
): (string | undefined)[] {
  if (asks === "joining-methods") return joiningMethods(program, node);
  if (asks === "expected") return isInferredFrom(program, types, node) ? [] : [expectedType(types, node, at, member)];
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
  const isCall = isOfKind(program, node, "CallExpression");
  if (asks === "generic-bases")
    return genericBases(program, isCall ? types.resolveCall(node).declaration?.type : undefined);
  return [...(isCall ? declaredResults(program, types, node) : []), types.printAt(types.widened(type), at)];
}

/** For each question, the ways to write its answer, the best first. None has an `any` in it. */
export function answerQuestions(program: OpenProgram, questions: TypeQuestion[]): WrittenType[][] {
  const types = program.types();
  const spellers = new Map<SourceFile, Speller>();
  return questions.map((question) => {
    const { writtenAt = question } = question;
    const source = program.sourceFile(question.file);
    const target = program.sourceFile(writtenAt.file);
    if (!source || !target) return [];
    const speller = getOrCreate(spellers, target, () => new Speller(program, target));
    return unique(printedAnswers(program, types, nodeAt(source, question), nodeAt(target, writtenAt), question))
      .flatMap((printed) => (printed && printed.length < LONGEST_PRINTED ? speller.spell(printed) : []))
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
