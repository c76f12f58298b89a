// The parameters of a generic type or of a function, and how to write an expression that gives it arguments.

import type { Span } from "../../model/program.js";
import type { ReferenceGraph } from "../../source/references.js";
import type { Declaration, Kind, SyntaxNode } from "../../source/tree.js";
import { childOf, childrenOf, isKind, textOf } from "../../source/tree.js";
import { tokensOf } from "../../support/tokens.js";
import { SourceHints } from "./source-hints.js";

export interface Parameter {
  isOptional: boolean;
  constraint?: Span & { file: string; text: string };
  /** Its constraint names a type parameter, so only a whole expression can be tested against it. */
  isDependent: boolean;
  /** Types that its constraint and its default spell out. */
  choices: string[];
  /** For a function's parameter on which no growing argument would tell: all that is worth giving it. */
  only?: string[];
}

export interface Signature {
  parameters: Parameter[];
  /** Pieces of the strings that it and its helpers test for, nearest first. */
  pieces: string[];
  isCall: boolean;
  write(args: string[]): string;
}

/** A node, with the statement that holds it. */
export interface Placed {
  owner: Declaration;
  node: SyntaxNode;
}

const FUNCTION_KINDS: Kind[] = [
  "FunctionDeclaration",
  "FunctionType",
  "CallSignature",
  "ArrowFunction",
  "FunctionExpression",
];
const HOLDING_KINDS: Kind[] = ["TypeLiteral", "InterfaceDeclaration", "IntersectionType", "ParenthesizedType"];
/** A callback that takes nothing fits whatever it is called with. */
const CALLBACKS = ["() => true", '() => "a"', "() => 0", "() => never"];
const MOST_ALIASES_FOLLOWED = 3;

export class SignatureReader {
  readonly #graph: ReferenceGraph;
  readonly #hints: SourceHints;

  constructor(graph: ReferenceGraph) {
    this.#graph = graph;
    this.#hints = new SourceHints(graph);
  }

  ofType(name: string, owner: Declaration): Signature {
    const typeParameters = this.#typeParametersOf([{ owner, node: owner.node }]);
    const parameters = [...typeParameters.values()].map((placed) => this.#typeParameter(placed, typeParameters));
    return {
      parameters,
      pieces: this.#hints.piecesOf(owner),
      isCall: false,
      write: (args) => `${name}<${args.join(", ")}>`,
    };
  }

  /** Where a function gives another, that one is called too, as it may be the one that takes the data. */
  ofFunction(name: string, overload: Placed): Signature {
    const returned = childOf(overload.node, "type") ?? childOf(overload.node, "body");
    const calls = [overload, ...this.overloadsOf(overload.owner, returned).slice(0, 1)];
    const typeParameters = this.#typeParametersOf(calls);
    const lists = calls.map(({ owner, node }, index) =>
      childrenOf(node, "parameters")
        .map((parameter) => ({ owner, node: parameter }))
        .filter((placed) => this.#nameOf(placed) !== "this")
        .map((placed) => this.#valueParameter(placed, typeParameters))
        .filter(({ isOptional }) => !isOptional || index === calls.length - 1),
    );
    const parameters = lists.flat();
    function write(args: string[]): string {
      const given = args.map((argument, at) => (parameters[at]?.isSpread ? `...${argument}` : argument));
      return name + lists.map(({ length }) => `(${given.splice(0, length).join(", ")})`).join("");
    }
    return { parameters, pieces: this.#hints.piecesOf(overload.owner), isCall: true, write };
  }

  /** The call signatures that a declaration or a type has, as far as its source shows them. */
  overloadsOf(owner: Declaration, node: SyntaxNode | undefined, aliasesLeft = MOST_ALIASES_FOLLOWED): Placed[] {
    if (!node) return [];
    if (isKind(node, ...FUNCTION_KINDS)) return [{ owner, node }];
    if (isKind(node, "VariableDeclaration", "TypeAliasDeclaration"))
      return this.overloadsOf(owner, childOf(node, "type") ?? childOf(node, "initializer"), aliasesLeft);
    if (isKind(node, ...HOLDING_KINDS))
      return node.children.flatMap((child) => this.overloadsOf(owner, child, aliasesLeft));
    const named = this.#graph.referencesOf(owner).filter((reference) => reference.node === node);
    return aliasesLeft > 0 ? named.flatMap(({ to }) => this.overloadsOf(to, to.node, aliasesLeft - 1)) : [];
  }

  #textOf({ owner, node }: Placed): string {
    return textOf(this.#graph.outline, owner, node);
  }

  #nameOf({ owner, node }: Placed): string {
    return this.#textOf({ owner, node: childOf(node, "name") ?? node });
  }

  #typeParametersOf(generics: Placed[]): Map<string, Placed> {
    const all = generics.flatMap(({ owner, node }) =>
      childrenOf(node, "typeParameters").map((parameter) => ({ owner, node: parameter })),
    );
    return new Map(all.map((placed) => [this.#nameOf(placed), placed]));
  }

  #constrainedBy(
    owner: Declaration,
    node: SyntaxNode | undefined,
    typeParameters: Map<string, Placed>,
  ): Pick<Parameter, "constraint" | "isDependent"> {
    if (!node) return { isDependent: false };
    const text = this.#textOf({ owner, node });
    return {
      constraint: { file: owner.file, start: node.start, end: node.end, text },
      isDependent: tokensOf(text).some((token) => typeParameters.has(token.text)),
    };
  }

  #typeParameter({ owner, node }: Placed, typeParameters: Map<string, Placed>): Parameter {
    const [constraint, fallback] = [childOf(node, "constraint"), childOf(node, "defaultType")];
    return {
      isOptional: fallback !== undefined,
      ...this.#constrainedBy(owner, constraint, typeParameters),
      choices: this.#hints.choicesIn(owner, [constraint, fallback]),
    };
  }

  #valueParameter({ owner, node }: Placed, typeParameters: Map<string, Placed>): Parameter & { isSpread?: boolean } {
    const type = childOf(node, "type");
    const isRest = childOf(node, "dotDotDotToken") !== undefined;
    const isOptional = (childOf(node, "questionToken") ?? childOf(node, "initializer")) !== undefined;
    const inferred = type && typeParameters.get(this.#textOf({ owner, node: type }));
    const bound = inferred ? this.overloadsOf(inferred.owner, childOf(inferred.node, "constraint")) : [];
    if (inferred && bound.length === 0)
      return { ...this.#typeParameter(inferred, typeParameters), isOptional, isSpread: isRest };

    const written = { isOptional, ...this.#constrainedBy(owner, type, typeParameters), choices: [] };
    if (inferred) return { ...written, choices: CALLBACKS };
    if (this.overloadsOf(owner, type).length > 0) return { ...written, only: CALLBACKS };
    // Nothing is inferred from such an argument, and `never` fits where no plain one does.
    if (!written.isDependent) return { ...written, only: isRest ? ["never"] : ['"a"', "1", "true", "{}", "never"] };
    return { ...written, isSpread: isRest };
  }
}
