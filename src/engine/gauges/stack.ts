// Names the types in a snapshot. Most open types are anonymous, and go by the declaration that they are written in.
import type TS from "typescript-6";
import type { Declared, StackFrame } from "../../model/gauges.js";
import { getOrCreate } from "../../support/collections.js";
import type { Snapshot, Type } from "./internals.js";

/** One piece of source that is open, with the declaration that holds it. */
interface OpenNode {
  identity: object;
  owner: TS.Node | undefined;
  /** It has no declaration of its own, so it says little unless it repeats. */
  isGuessed?: boolean;
}

export class StackNamer {
  readonly #ts: typeof TS;
  readonly #declared = new WeakMap<TS.Node, Declared>();

  constructor(ts: typeof TS) {
    this.#ts = ts;
  }

  /** The nearest type or function declaration at or around a node. */
  ownerOf(node: TS.Node | undefined): TS.Node | undefined {
    const ts = this.#ts;
    const isOwner = (at: TS.Node): boolean =>
      ts.isTypeAliasDeclaration(at) ||
      ts.isInterfaceDeclaration(at) ||
      ts.isClassLike(at) ||
      ts.isFunctionDeclaration(at) ||
      ts.isVariableDeclaration(at) ||
      ts.isJSDocTypedefTag(at);
    let owner = node;
    while (owner && !(isOwner(owner) && (owner as TS.NamedDeclaration).name)) owner = owner.parent;
    return owner;
  }

  declared(node: TS.Node): Declared {
    let declared = this.#declared.get(node);
    if (!declared) {
      const source = node.getSourceFile();
      const { name } = node as TS.NamedDeclaration;
      const { line } = source.getLineAndCharacterOfPosition((name ?? node).getStart(source));
      declared = { name: name && "text" in name ? name.text : "(anonymous)", file: source.fileName, line: line + 1 };
      this.#declared.set(node, declared);
    }
    return declared;
  }

  /** A short name that evaluates nothing. */
  nameOf(type: Type | undefined): string {
    const owner = type && (this.#pieceOf(type).owner ?? type.symbol?.declarations?.[0]);
    return owner && (owner as TS.NamedDeclaration).name ? this.declared(owner).name : "an anonymous type";
  }

  /** Each name once, outermost first, with how often its most repeated piece is open. */
  framesOf(snapshot: Snapshot): StackFrame[] {
    return [...this.#framesByOwner(snapshot).values()];
  }

  ownersIn(snapshot: Snapshot): TS.Node[] {
    return [...this.#framesByOwner(snapshot).keys()];
  }

  #framesByOwner({ types, roots = [], tailCalls }: Snapshot): Map<TS.Node, StackFrame> {
    const pieces = new Map<object, OpenNode & { count: number }>();
    const add = (piece: OpenNode, count = 1): void => {
      getOrCreate(pieces, piece.identity, () => ({ ...piece, count: 0 })).count += count;
    };
    for (const [index, type] of types.entries()) {
      const isInnermost = tailCalls && index === types.length - 1;
      const root = isInnermost ? undefined : roots[index];
      if (!isInnermost || !tailCalls.some(([called]) => called === type.root)) add(this.#pieceOf(type));
      if (root && root !== type.root) add({ identity: root, owner: this.ownerOf(root.node) });
    }
    for (const [root, count] of tailCalls ?? []) add({ identity: root, owner: this.ownerOf(root.node) }, count);
    const frames = new Map<TS.Node, StackFrame>();
    for (const { owner, count, isGuessed } of pieces.values()) {
      // An object literal is declared in a variable, which is no type.
      if (!owner || (isGuessed && count === 1) || this.#ts.isVariableDeclaration(owner)) continue;
      const frame = getOrCreate(frames, owner, () => ({ ...this.declared(owner), count }));
      frame.count = Math.max(frame.count, count);
    }
    return frames;
  }

  #pieceOf(type: Type): OpenNode {
    if (type.root) return { identity: type.root, owner: this.ownerOf(type.root.node) };
    const symbol = type.aliasSymbol ?? type.symbol;
    const declaration = symbol?.declarations?.[0];
    const isParameter = Boolean(type.flags & this.#ts.TypeFlags.TypeParameter);
    if (declaration && !isParameter) return { identity: declaration, owner: this.ownerOf(declaration) };
    return { identity: type, owner: this.ownerOf(type.node ?? this.#parameterIn(type, 4)), isGuessed: true };
  }

  /** A type parameter is declared by the alias that uses it. */
  #parameterIn(type: Type, levels: number): TS.Node | undefined {
    if (type.flags & this.#ts.TypeFlags.TypeParameter) return type.symbol?.declarations?.[0];
    if (levels === 0) return undefined;
    const parts = [
      type.objectType,
      type.baseType,
      type.type,
      type.aliasTypeArguments,
      type.types,
      type.resolvedTypeArguments,
    ];
    for (const part of parts.flatMap((some) => (Array.isArray(some) ? some.slice(0, 8) : some))) {
      const parameter = part && this.#parameterIn(part as Type, levels - 1);
      if (parameter) return parameter;
    }
    return undefined;
  }
}
