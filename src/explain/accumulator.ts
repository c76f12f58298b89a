// Rewrites a cycle of conditional types so that what surrounds each recursive call is carried in a parameter.
import type { Declaration, SyntaxNode } from "../compilers/protocol.js";
import { childOf, childrenOf } from "../compilers/syntax.js";
import { unique } from "../support/collections.js";
import { type Call, type Cycle, isHeld, isSpread, type Position } from "./recursion.js";

/** The source text of a node, as it must read in the new module. */
export type Print = (declaration: Declaration, node: SyntaxNode) => string;

/** What a result is made of. A piece is text as it stands inside the container. */
interface Container {
  constraint: string;
  empty: string;
  /** A type of the container's kind, as one piece. */
  embed(type: string): string;
  join(pieces: string[]): string;
  /** The node's children as pieces, if it is such a container. */
  split(node: SyntaxNode, print: (node: SyntaxNode) => string): { piece: string; inner?: SyntaxNode }[] | undefined;
}

const isName = (text: string): boolean => /^[\w$]+$/.test(text);
const needsParentheses = (type: string): boolean => /\s(?:extends|\||&)\s|=>/.test(type);

const CONTAINERS: Partial<Record<Position, Container>> = {
  "tuple spread": {
    constraint: " extends unknown[]",
    empty: "[]",
    embed: (type) => (needsParentheses(type) ? `...(${type})` : `...${type}`),
    join: (pieces) =>
      isName(pieces.join().slice(3)) && pieces[0]?.startsWith("...")
        ? pieces.join().slice(3)
        : `[${pieces.join(", ")}]`,
    split: (node, print) =>
      node.kind === "TupleType"
        ? node.children.map((child) => ({
            piece: print(child),
            inner: isSpread(child) ? childOf(child, "type") : undefined,
          }))
        : undefined,
  },
  "template literal": {
    constraint: " extends string",
    empty: '""',
    embed: (type) => (type === '""' || type === "''" ? "" : `\${${type}}`),
    join: (pieces) => /^\$\{([\w$]+)\}$/.exec(pieces.join(""))?.[1] ?? `\`${pieces.join("")}\``,
    split: (node, print) =>
      node.kind === "TemplateLiteralType"
        ? node.children
            .flatMap((child) => (child.kind === "TemplateLiteralTypeSpan" ? child.children : [child]))
            .map((child) =>
              child.role === "type"
                ? { piece: `\${${print(child)}}`, inner: child }
                : { piece: print(child).slice(1, child.kind === "TemplateTail" ? -1 : -2) },
            )
        : undefined,
  },
  union: {
    constraint: "",
    empty: "never",
    embed: (type) => (/\sextends\s|=>/.test(type) ? `(${type})` : type),
    join: (pieces) => pieces.filter((piece) => piece !== "never").join(" | "),
    split: (node, print) =>
      node.kind === "UnionType" ? node.children.map((child) => ({ piece: print(child), inner: child })) : undefined,
  },
};

/** A type with its branches' surroundings moved to the leaves. */
type Branch =
  | { test: string; yes: Branch; no: Branch }
  | { before: string[]; after: string[]; call: Call }
  | { before: string[]; after: string[]; result: string[] | "never" };

export class NotRewritable extends Error {
  /** No accumulator would help, as opposed to none having been found. */
  readonly isFutile: boolean;

  constructor(reason: string, isFutile = false) {
    super(reason);
    this.isFutile = isFutile;
  }
}

function containerOf({ members, calls }: Cycle): Container {
  const held = calls.filter(isHeld);
  if (held.length === 0) throw new NotRewritable("no recursive call is held by anything");
  const odd = calls.find(({ position }) => position !== "tail" && !CONTAINERS[position]);
  const positions = unique(held.map(({ position }) => position));
  const container = CONTAINERS[positions[0] as Position];
  if (odd || !container || members.some(({ node }) => node.kind !== "TypeAliasDeclaration")) {
    throw new NotRewritable("only a call held by a tuple spread, a template literal or a union can be rewritten");
  }
  if (positions.length > 1) throw new NotRewritable(`one accumulator cannot be both a ${positions.join(" and a ")}`);
  return container;
}

function branchesOf(member: Declaration, cycle: Cycle, container: Container, printIn: Print): Branch {
  const print = (node: SyntaxNode): string => printIn(member, node);
  const callsIn = (node: SyntaxNode): Call[] =>
    cycle.calls.filter((call) => call.from === member && node.start <= call.node.start && call.node.end <= node.end);

  function descend(node: SyntaxNode, before: string[], after: string[]): Branch {
    const [first, second, yes, no] = node.children;
    if (node.kind === "ParenthesizedType" && first) return descend(first, before, after);
    if (node.kind === "ConditionalType" && first && second && yes && no) {
      if (callsIn(first).length + callsIn(second).length > 0)
        throw new NotRewritable("a condition tests a recursive call");
      return {
        test: `${print(first)} extends ${print(second)}`,
        yes: descend(yes, before, after),
        no: descend(no, before, after),
      };
    }
    const calls = callsIn(node);
    const parts = container.split(node, print);
    const pieces = (from?: number, to?: number): string[] => parts?.slice(from, to).map(({ piece }) => piece) ?? [];
    if (calls.length === 0) {
      if (node.kind === "NeverKeyword" && container.empty !== "never") return { before, after, result: "never" };
      return { before, after, result: parts ? pieces() : [container.embed(print(node))] };
    }
    const holders = parts?.filter(({ inner }) => inner && callsIn(inner).length > 0) ?? [];
    const [holder] = holders;
    if (parts && holder?.inner && callsIn(holder.inner).length === calls.length) {
      const at = parts.indexOf(holder);
      const [leading, trailing] = [pieces(0, at), pieces(at + 1)];
      // A union has no order, so one accumulator serves.
      if (container.empty === "never") return descend(holder.inner, [...before, ...leading, ...trailing], after);
      return descend(holder.inner, [...before, ...leading], [...trailing, ...after]);
    }
    if (calls.length > 1) {
      throw new NotRewritable(
        "there are two recursive calls in one branch, and only one of them could be a tail call",
        true,
      );
    }
    if (calls[0]?.node !== node)
      throw new NotRewritable("a recursive call is wrapped in more than an accumulator can carry");
    return { before, after, call: calls[0] };
  }
  return descend(childOf(member.node, "type") as SyntaxNode, [], []);
}

function leavesOf(branch: Branch): Exclude<Branch, { test: string }>[] {
  return "test" in branch ? [...leavesOf(branch.yes), ...leavesOf(branch.no)] : [branch];
}

export interface Rewritten {
  /** An alias with the original's signature, which starts the loop. */
  entry: string;
  loop: string;
}

export interface Naming {
  print: Print;
  nameOf(declaration: Declaration): string;
  /** A name that nothing in the module uses. */
  fresh(wanted: string): string;
}

/** Throws `NotRewritable`, with the reason. */
export function rewriteCycle(cycle: Cycle, { print, nameOf, fresh }: Naming): Map<Declaration, Rewritten> {
  const container = containerOf(cycle);
  const bodies = new Map(cycle.members.map((member) => [member, branchesOf(member, cycle, container, print)]));
  const leaves = [...bodies.values()].flatMap(leavesOf);
  const usesAfter = leaves.some(({ after }) => after.join("") !== "");
  const usesBefore = !usesAfter || leaves.some(({ before }) => before.join("") !== "");
  const before = usesBefore ? [fresh(usesAfter ? "Before" : "Done")] : [];
  const after = usesAfter ? [fresh(usesBefore ? "After" : "Done")] : [];
  const loopNames = new Map(cycle.members.map((member) => [member, fresh(`${nameOf(member)}Loop`)]));

  const parametersOf = (member: Declaration): SyntaxNode[] => childrenOf(member.node, "typeParameters");
  // With the accumulators first, a call can go on leaving its last arguments to their defaults.
  const usesDefaults = cycle.calls.some(
    ({ node, to }) => childrenOf(node, "typeArguments").length < parametersOf(to).length,
  );
  const arrange = (own: string[], carried: string[]): string =>
    `<${(usesDefaults ? [...carried, ...own] : [...own, ...carried]).join(", ")}>`;

  function write(branch: Branch, indent: string): string {
    if ("test" in branch) {
      const deeper = `${indent}  `;
      return `${branch.test}\n${deeper}? ${write(branch.yes, deeper)}\n${deeper}: ${write(branch.no, deeper)}`;
    }
    const leading = [...before.map(container.embed), ...branch.before];
    const trailing = [...branch.after, ...after.map(container.embed)];
    if ("result" in branch) {
      return branch.result === "never" ? "never" : container.join([...leading, ...branch.result, ...trailing]);
    }
    const { from, to, node } = branch.call;
    const carried = [...before.map(() => container.join(leading)), ...after.map(() => container.join(trailing))];
    const given = childrenOf(node, "typeArguments").map((argument) => print(from, argument));
    return loopNames.get(to) + arrange(given, carried);
  }

  return new Map(
    [...bodies].map(([member, body]) => {
      const declared = parametersOf(member).map((parameter) => print(member, parameter));
      const names = parametersOf(member).map((parameter) => print(member, childOf(parameter, "name") as SyntaxNode));
      const accumulators = [...before, ...after];
      const defaulted = !usesDefaults && parametersOf(member).some((parameter) => childOf(parameter, "defaultType"));
      const added = accumulators.map(
        (name) => name + container.constraint + (defaulted ? ` = ${container.empty}` : ""),
      );
      const start =
        loopNames.get(member) +
        arrange(
          names,
          accumulators.map(() => container.empty),
        );
      const signature = declared.length > 0 ? `<${declared.join(", ")}>` : "";
      const entry = `type ${nameOf(member)}${signature} = ${start};`;
      return [
        member,
        { entry, loop: `type ${loopNames.get(member)}${arrange(declared, added)} =\n  ${write(body, "  ")};` },
      ];
    }),
  );
}
