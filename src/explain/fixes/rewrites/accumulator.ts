// Carries what surrounds a recursive call in a parameter, so that the call becomes a tail call.

import type { Declaration, SyntaxNode } from "../../../source/tree.js";
import { childOf, childrenOf, contains, isLoose, withoutParentheses } from "../../../source/tree.js";
import { unique } from "../../../support/collections.js";
import type { Edit } from "../../../support/text.js";
import type { Call, Recursion } from "../../causes/recursion.js";
import { CONTAINERS, type Container } from "./containers.js";
import { type Rewrite, type RewriteAttempt, SourceEditor } from "./rewrite.js";

/** Shortest first. The later ones compile, or keep the result, where the earlier do not. */
const STYLES = ["in place", "guarded", "beside"] as const;
type Style = (typeof STYLES)[number];

const bodyOf = ({ node }: Declaration): SyntaxNode => childOf(node, "type") as SyntaxNode;

/** The calls that move: in each branch at most one, which only containers and conditions hold. */
class Spine {
  readonly members: Declaration[];
  readonly calls: Call[];
  readonly #recursion: Recursion;
  readonly #container: Container;
  readonly #open: Call[];

  constructor(recursion: Recursion, container: Container, start: Call, open: Call[]) {
    [this.#recursion, this.#container, this.#open] = [recursion, container, open];
    const isBeside = ({ file, namespaces, node }: Declaration): boolean =>
      file === start.from.file &&
      namespaces.join() === start.from.namespaces.join() &&
      node.kind === "TypeAliasDeclaration";
    const aliases = unique([start.from, ...recursion.reachableFrom(start.from)]).filter(isBeside);
    const leadsTo = (from: Declaration): Set<Declaration> => {
      const reached = new Set(this.#callsOf(from, aliases).map(({ to }) => to));
      for (const next of reached) for (const { to } of this.#callsOf(next, aliases)) reached.add(to);
      return reached;
    };
    this.members = aliases.includes(start.from)
      ? [...leadsTo(start.from)].filter((alias) => leadsTo(alias).has(start.from))
      : [];
    this.calls = this.members.flatMap((member) => this.#callsOf(member, this.members));
  }

  #callsOf(member: Declaration, targets: Declaration[]): Call[] {
    const calls = this.#recursion.callsIn(member).filter(({ to }) => targets.includes(to));
    const isOpen = ({ node }: Call): boolean => this.#open.some((open) => open.node === node);
    const within = (given: SyntaxNode): Call[] => {
      const node = withoutParentheses(given);
      if (node.kind === "ConditionalType") return node.children.slice(2).flatMap(within);
      const pieces = this.#container.split(node, (part) => this.#recursion.text(member, part));
      if (!pieces) return calls.filter((call) => call.node === node);
      const options = pieces.map(({ inner }) => (inner ? within(inner) : [])).filter(({ length }) => length > 0);
      return options.findLast((option) => option.some(isOpen)) ?? options.at(-1) ?? [];
    };
    return within(bodyOf(member));
  }
}

class LoopWriter {
  readonly #recursion: Recursion;
  readonly #spine: Spine;
  readonly #container: Container;
  readonly #style: Style;
  readonly #editor: SourceEditor;
  readonly #loops: Map<Declaration, string>;
  readonly #before: string[];
  readonly #after: string[];
  readonly #usesDefaults: boolean;
  #finish: string | undefined;

  constructor(recursion: Recursion, spine: Spine, container: Container, style: Style) {
    [this.#recursion, this.#spine, this.#container, this.#style] = [recursion, spine, container, style];
    const editor = new SourceEditor(recursion, spine.members[0] as Declaration);
    this.#editor = editor;
    this.#loops = new Map(spine.members.map((member) => [member, editor.fresh(`${member.name}Loop`)]));
    const sides = spine.calls.flatMap(({ above, node }) =>
      above.flatMap((holder) => {
        const pieces = container.split(holder, editor.text) ?? [];
        const at = pieces.findIndex(({ inner }) => inner && contains(inner, node));
        return at < 0
          ? []
          : pieces.flatMap(({ text }, index) =>
              text === "" || index === at ? [] : index < at || container.isUnordered ? "before" : "after",
            );
      }),
    );
    const usesAfter = sides.includes("after");
    const usesBefore = !usesAfter || sides.includes("before");
    this.#before = usesBefore ? [editor.fresh(usesAfter ? "Before" : "Done")] : [];
    this.#after = usesAfter ? [editor.fresh(usesBefore ? "After" : "Done")] : [];
    // With the accumulators first, a call can go on leaving its last arguments to their defaults.
    this.#usesDefaults = spine.calls.some(
      ({ node, to }) => childrenOf(node, "typeArguments").length < editor.parameters(to).length,
    );
  }

  rewrite(): Rewrite {
    const { members } = this.#spine;
    const edits = members.flatMap((member) =>
      this.#style === "beside" ? this.#beside(member) : this.#inPlace(member),
    );
    const last = members.reduce((a, b) => (a.node.end > b.node.end ? a : b));
    if (this.#finish) edits.push(new SourceEditor(this.#recursion, last).append(this.#finishAlias()));
    return { title: "an accumulator", file: last.file, edits, changed: members };
  }

  get #accumulators(): string[] {
    return [...this.#before, ...this.#after];
  }

  #arrange(own: string[], carried: string[]): string {
    return `<${(this.#usesDefaults ? [...carried, ...own] : [...own, ...carried]).join(", ")}>`;
  }

  #start(member: Declaration, args: string[]): string {
    return (
      this.#loops.get(member) +
      this.#arrange(
        args,
        this.#accumulators.map(() => this.#container.empty),
      )
    );
  }

  #header(member: Declaration): string {
    const parameters = this.#editor.parameters(member);
    const fallback =
      !this.#usesDefaults && parameters.some(({ hasDefault }) => hasDefault) ? ` = ${this.#container.empty}` : "";
    const added = this.#accumulators.map((name) => name + this.#container.constraint + fallback);
    return (
      this.#loops.get(member) +
      this.#arrange(
        parameters.map(({ text }) => text),
        added,
      )
    );
  }

  /** The alias keeps its signature and starts the loop, which takes over its body, comments and all. */
  #inPlace(member: Declaration): Edit[] {
    const [body, editor] = [bodyOf(member), new SourceEditor(this.#recursion, member)];
    const lastBefore = member.node.children.at(-2) as SyntaxNode;
    const sign =
      lastBefore.end +
      editor
        .text({ ...body, start: lastBefore.end, end: body.start })
        .replace(/\/\*.*?\*\/|\/\/.*/g, (comment) => " ".repeat(comment.length))
        .indexOf("=") +
      1;
    const start = this.#start(
      member,
      editor.parameters().map(({ name }) => name),
    );
    return [
      { start: sign, end: sign, text: ` ${start}${editor.semicolon}${editor.gap}type ${this.#header(member)} =` },
      { start: body.start, end: body.end, text: this.#write(member, body, [], []) },
    ];
  }

  /** The alias keeps its body, and so its outermost result, and only its waiting calls go to the loop. */
  #beside(member: Declaration): Edit[] {
    const held = this.#spine.calls.filter(({ from, position }) => from === member && position !== "tail");
    const calls = held.map(({ node, to }) => ({
      start: node.start,
      end: node.end,
      text: this.#start(to, childrenOf(node, "typeArguments").map(this.#editor.text)),
    }));
    return [
      ...calls,
      new SourceEditor(this.#recursion, member).append(
        `${this.#header(member)} = ${this.#write(member, bodyOf(member), [], [])}`,
      ),
    ];
  }

  #finishAlias(): string {
    const { bound, constraint, embed, join } = this.#container;
    const parameters = [...this.#accumulators.map((name) => name + constraint), "Last"];
    return `${this.#finish}<${parameters.join(", ")}> = Last extends ${bound} ? ${join([...this.#before, "Last", ...this.#after].map((name) => embed(name)))} : never`;
  }

  #write(member: Declaration, given: SyntaxNode, before: string[], after: string[]): string {
    const [node, editor, container] = [withoutParentheses(given), this.#editor, this.#container];
    const call = this.#spine.calls.find((candidate) => candidate.from === member && contains(node, candidate.node));
    const leading = [...this.#before.map((name) => container.embed(name)), ...before];
    const trailing = [...after, ...this.#after.map((name) => container.embed(name))];
    const carried = [
      ...this.#before.map(() => container.join(leading)),
      ...this.#after.map(() => container.join(trailing)),
    ];
    const pieces = container.split(node, editor.text);

    if (node.kind === "ConditionalType" && (call || this.#style === "in place")) {
      const branches = node.children
        .slice(2)
        .map((branch): [SyntaxNode, string] => [branch, this.#write(member, branch, before, after)]);
      return editor.splice(given, [[node, editor.splice(node, branches)]]);
    }
    if (call?.node === node)
      return this.#loops.get(call.to) + this.#arrange(childrenOf(node, "typeArguments").map(editor.text), carried);
    if (call && pieces) {
      const at = pieces.findIndex(({ inner }) => inner && contains(inner, call.node));
      const [left, right] = [pieces.slice(0, at), pieces.slice(at + 1)].map((some) => some.map(({ text }) => text)) as [
        string[],
        string[],
      ];
      const inner = pieces[at]?.inner as SyntaxNode;
      return container.isUnordered
        ? this.#write(member, inner, [...before, ...left, ...right], after)
        : this.#write(member, inner, [...before, ...left], [...right, ...after]);
    }
    if (node.kind === "NeverKeyword" && container.empty !== "never") return "never";
    if (pieces) return container.join([...leading, ...pieces.map(({ text }) => text), ...trailing]);
    // With these arguments the alias takes a branch that does not recurse, so its text need not be repeated.
    const isRepeat = this.#style === "beside" && before.length + after.length === 0 && editor.text(node).length > 40;
    const last = isRepeat
      ? `${member.name}<${editor
          .parameters(member)
          .map(({ name }) => name)
          .join(", ")}>`
      : editor.text(node);
    if (this.#style === "in place" || !container.bound)
      return container.join([...leading, container.embed(last, !isRepeat && isLoose(node)), ...trailing]);
    this.#finish ??= editor.fresh(`${member.name}Finish`);
    return `${this.#finish}<${[...carried, last].join(", ")}>`;
  }
}

export function accumulators(recursion: Recursion, open: Call[]): RewriteAttempt[] {
  const done = new Set<SyntaxNode>();
  return open.flatMap((call): RewriteAttempt[] => {
    const container = CONTAINERS[call.position];
    if (!container || done.has(call.node)) return [];
    const spine = new Spine(recursion, container, call, open);
    if (!spine.calls.some(({ node }) => node === call.node)) {
      return [
        {
          call,
          reason:
            "something else waits for it as well, or its way back leads through another file, and no accumulator can carry that",
        },
      ];
    }
    for (const { node } of spine.calls) done.add(node);
    return STYLES.map((style) => new LoopWriter(recursion, spine, container, style).rewrite());
  });
}
