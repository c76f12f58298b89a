// Turns a type in the source, such as a constraint or what a conditional type tests for, into forms of input that
// match it. A form is a type with blanks, each named by the kind of value that fills it: `Map<«unknown», «unknown»>`.

import type { Declaration, Kind, SyntaxNode, SyntaxOutline } from "../../source/tree.js";
import { childOf, childrenOf, descendants, isKind, textOf } from "../../source/tree.js";
import { range, unique } from "../../support/collections.js";
import type { Hole, HoleKind } from "./template.js";
import { leaf, type Value } from "./values.js";

const BLANK = /«(number|string|word|path|steps|keys|tuple|strings|objects|union|tagged|object|array|promise|unknown)»/;
const ANYTHING = "«unknown»";
/** How many aliases in a row are followed. */
const MOST_ALIASES = 4;
const MOST_FORMS = 40;
/** Of those that a conditional type tests for. A baseline keeps them. */
const LONGEST_FORM = 80;

const FUNCTIONS = ["(a: «unknown») => «unknown»", "() => «unknown»", "(a: «unknown», b?: «unknown») => «unknown»"];
const BY_KIND: Partial<Record<Kind, string[]>> = {
  StringKeyword: ["«string»"],
  TemplateLiteralType: ["«string»"],
  NumberKeyword: ["«number»"],
  BooleanKeyword: ["true", "false"],
  BigIntKeyword: ["1n"],
  SymbolKeyword: ["symbol"],
  UndefinedKeyword: ["undefined"],
  VoidKeyword: ["void"],
  NeverKeyword: [],
  ObjectKeyword: ["«object»"],
  MappedType: ["«object»"],
  FunctionType: FUNCTIONS,
  ConstructorType: ["new (a: «unknown») => «object»"],
};
const BY_LIBRARY_NAME = new Map([
  ["Record", ["«object»"]],
  ["PropertyKey", ["«word»", "«keys»", "«number»"]],
  ["Function", FUNCTIONS],
]);
const LIST_BLANKS: Record<string, string> = {
  "«unknown»": "«tuple»",
  "«string»": "«strings»",
  "«object»": "«objects»",
};
/** The generic types of the standard library that hold values. The others work a type out. */
const CONTAINER = /Map$|Set$|^Promise|Iterable$|Iterator$|Generator$|^ArrayLike$|^WeakRef$/;

/** The kind of value that a form takes, if it is one blank and no more. */
export function kindOfBlank(form: string): HoleKind | undefined {
  const [blank, kind] = BLANK.exec(form) ?? [];
  return blank === form ? (kind as HoleKind) : undefined;
}

/** The compiler evaluates even an argument that it refuses, which may be slow, so those are best not tried. */
export const isConstrained = ({ forms }: Hole): boolean => forms !== undefined && !forms.includes(ANYTHING);

/** Those with no blank, such as the settings of an option. */
export const fixedFormsOf = ({ forms = [] }: Hole): Value[] => forms.filter((form) => !BLANK.test(form)).map(leaf);

export function fillForm(form: string, valueFor: (kind: HoleKind) => Value): Value {
  const pieces = form.split(BLANK);
  const texts = pieces.filter((_, index) => index % 2 === 0);
  const items = pieces.filter((_, index) => index % 2 === 1).map((kind) => valueFor(kind as HoleKind));
  if (items.length === 0) return leaf(form);
  return kindOfBlank(form) ? (items[0] as Value) : { kind: "form", texts, items };
}

/** Takes the forms in turn, so that each is in some list. */
const nth = (forms: string[], index: number): string => forms[index % forms.length] ?? "never";

function listsOf(elements: string[]): string[] {
  return elements.flatMap((element, first) => {
    const listOf = (length: number): string =>
      `[${range(1, length)
        .map((at) => nth(elements, first + at - 1))
        .join(", ")}]`;
    return LIST_BLANKS[element] ?? [2, 3, 1, 4, 0].map(listOf);
  });
}

class FormReader {
  readonly #outline: SyntaxOutline;
  readonly #declaration: Declaration;
  readonly #aliases: number;

  constructor(outline: SyntaxOutline, declaration: Declaration, aliases = 0) {
    this.#outline = outline;
    this.#declaration = declaration;
    this.#aliases = aliases;
  }

  formsOf(node: SyntaxNode | undefined): string[] {
    return node ? unique(BY_KIND[node.kind] ?? this.#composed(node)).slice(0, MOST_FORMS) : [ANYTHING];
  }

  #text(node: SyntaxNode | undefined): string {
    return node ? textOf(this.#outline, this.#declaration, node) : "";
  }

  #composed(node: SyntaxNode): string[] {
    const [first] = node.children;
    switch (node.kind) {
      case "LiteralType":
        return [this.#text(node)];
      case "UnionType":
        return node.children.flatMap((member) => this.formsOf(member));
      case "ParenthesizedType":
      case "OptionalType":
      case "IntersectionType":
        return this.formsOf(first);
      case "NamedTupleMember":
      case "TypeAliasDeclaration":
        return this.formsOf(childOf(node, "type"));
      case "InferType":
        return this.formsOf(first && childOf(first, "constraint"));
      case "TypeOperator":
        return this.#text(node).startsWith("keyof") ? ["«keys»"] : this.formsOf(first);
      case "ArrayType":
        return listsOf(this.formsOf(first));
      case "TupleType":
        return this.#tuples(node.children);
      case "TypeLiteral":
      case "InterfaceDeclaration":
        return this.#objects(node.children.filter(({ kind }) => kind === "PropertySignature"));
      case "TypeReference":
        return this.#referenced(node);
      default:
        return [ANYTHING];
    }
  }

  #tuples(elements: SyntaxNode[]): string[] {
    const isRest = (element: SyntaxNode): boolean => this.#text(element).startsWith("...");
    const choices = elements.map((element) => (isRest(element) ? [ANYTHING] : this.formsOf(element)));
    if (elements.some(isRest) && choices.flat().every((form) => form === ANYTHING)) return ["«tuple»"];
    const count = Math.max(1, ...choices.map(({ length }) => length));
    return range(0, count - 1).map((index) => `[${choices.map((forms) => nth(forms, index)).join(", ")}]`);
  }

  /** Each value of each property, alone and beside others. */
  #objects(members: SyntaxNode[]): string[] {
    const properties = members
      .map((member) => ({
        name: this.#text(childOf(member, "name")),
        isOptional: childOf(member, "questionToken") !== undefined,
        forms: this.formsOf(childOf(member, "type")),
      }))
      .filter(({ name }) => !name.startsWith("["));
    if (properties.length === 0) return ["«object»"];
    const write = (formFor: (property: (typeof properties)[number], at: number) => string | undefined): string => {
      const chosen = properties.map((property, at) => [property.name, formFor(property, at)]);
      const written = chosen.filter(([, form]) => form !== undefined).map(([name, form]) => `${name}: ${form}`);
      return written.length > 0 ? `{ ${written.join("; ")} }` : "{}";
    };
    const alone = properties.flatMap((varied) =>
      varied.forms.map((form) =>
        write((property) => (property === varied ? form : property.isOptional ? undefined : nth(property.forms, 0))),
      ),
    );
    const together = range(0, 3).map((turn) => write(({ forms }, at) => nth(forms, turn + (turn < 2 ? 0 : at))));
    return [...together, ...alone];
  }

  #isTypeParameter(name: string): boolean {
    return [...descendants(this.#declaration.node)].some(
      ([node]) => node.kind === "TypeParameter" && this.#text(childOf(node, "name")) === name,
    );
  }

  #referenced(node: SyntaxNode): string[] {
    const nameNode = node.children[0] as SyntaxNode;
    const name = this.#text(nameNode);
    if (this.#isTypeParameter(name)) return [ANYTHING];
    const [target] = ((nameNode.children.at(-1) ?? nameNode).refersTo ?? [])
      .flatMap((position) => this.#outline.declarations[position] ?? [])
      .filter((declared) => isKind(declared.node, "TypeAliasDeclaration", "InterfaceDeclaration"));
    if (target) {
      const canFollow = this.#aliases < MOST_ALIASES && target !== this.#declaration;
      return canFollow ? new FormReader(this.#outline, target, this.#aliases + 1).formsOf(target.node) : [ANYTHING];
    }
    const given = childrenOf(node, "typeArguments");
    const known = BY_LIBRARY_NAME.get(name);
    if (known || given.length === 0) return known ?? [name];
    if (/^(?:Readonly)?Array$/.test(name)) return listsOf(this.formsOf(given[0]));
    if (["Partial", "Required", "Readonly", "NonNullable"].includes(name)) return this.formsOf(given[0]);
    if (!CONTAINER.test(name)) return [ANYTHING];
    return [
      `${name}<${given.map((_, index) => (index === 0 && name.startsWith("Weak") ? "«object»" : ANYTHING)).join(", ")}>`,
    ];
  }
}

/** What meets a type that is written in a declaration. */
export function formsOf(outline: SyntaxOutline, declaration: Declaration, node: SyntaxNode | undefined): string[] {
  return new FormReader(outline, declaration).formsOf(node);
}

/** Those that any generated input has: plain values, and tuples of them. */
function isCommon(form: string): boolean {
  return /^[[\], ]*$/.test(form.replace(/«\w+»|"[^"]*"|'[^']*'|-?\d+\b|\b(?:true|false|null|undefined|never)\b/g, ""));
}

/** What a value, or an element of a tuple, must be to take the true branch of a conditional type. */
export function formsTestedBy(outline: SyntaxOutline, declaration: Declaration, tested: SyntaxNode): string[] {
  const list = tested.kind === "TypeOperator" ? tested.children[0] : tested;
  const parts = list && isKind(list, "TupleType", "ArrayType") ? list.children : [tested];
  const forms = parts.flatMap((part) => formsOf(outline, declaration, part));
  return forms.filter((form) => !isCommon(form) && form.length <= LONGEST_FORM);
}
