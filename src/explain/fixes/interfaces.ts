import { isOwnFile } from "../../experiments/edits.js";
import type { Line } from "../../experiments/line.js";
import type { Span } from "../../model/program.js";
import type { FileEdit } from "../../source/edits.js";
import { replacing } from "../../source/edits.js";
import type { OwnDeclaration } from "../../source/tree.js";
import { childOf } from "../../source/tree.js";
import { unique } from "../../support/collections.js";
import { listOfWords } from "../../support/text.js";
import { holdersOf, onCircles } from "../triggers/circle.js";
import type { FixContext, FixProposal } from "./fix.js";

/** The nearest aliases are tried one by one, after one try with all at once. */
const MOST_TRIED = 4;

interface Conversion {
  name: string;
  edit: FileEdit;
  isIntersection: boolean;
}

/** None unless it is an alias of an object type, or of an intersection of named types and one object type. */
function asInterface(line: Line, { file, node, name = "" }: OwnDeclaration): Conversion[] {
  const body = childOf(node, "type");
  if (!body || node.kind !== "TypeAliasDeclaration" || node.isInComment || !isOwnFile(line, file)) return [];
  const isIntersection = body.kind === "IntersectionType";
  if (!isIntersection && body.kind !== "TypeLiteral") return [];
  const parts = isIntersection ? body.children : [body];
  const bases = parts.filter(({ kind }) => kind === "TypeReference");
  const literals = parts.filter(({ kind }) => kind === "TypeLiteral");
  if (bases.length + literals.length < parts.length || literals.length > 1) return [];

  const read = (span: Span): string => line.textOf(file, span);
  const head = read({ start: node.start, end: body.start })
    .replace(/\btype\b/, "interface")
    .replace(/\s*=\s*$/, "");
  const heritage = bases.length > 0 ? ` extends ${bases.map(read).join(", ")}` : "";
  const members = literals[0] ? read(literals[0]) : "{}";
  return [{ name, isIntersection, edit: replacing(file, node, `${head}${heritage} ${members}`) }];
}

const editsOf = (conversions: Conversion[]): FileEdit[] => conversions.map(({ edit }) => edit);

const SAME_MEMBERS = "The members stay the same.";

export function* circleInterfaces({ line, first }: FixContext): Iterable<FixProposal> {
  if (first.limit?.outcome !== "circular") return;
  const aliases = onCircles(line).filter(({ node }) => node.kind === "TypeAliasDeclaration");
  // A generic alias can hold the circle in its type argument, without being on it.
  const holders = unique(aliases.flatMap(({ node }) => holdersOf(line, node, aliases)));
  for (const declarations of [holders, unique([...holders, ...aliases])]) {
    const conversions = declarations.flatMap((declaration) => asInterface(line, declaration));
    if (conversions.length === 0) continue;
    const names = listOfWords(conversions.map(({ name }) => name));
    const title = `${names} as ${conversions.length > 1 ? "interfaces" : "an interface"}`;
    yield { title, edits: editsOf(conversions), notes: [SAME_MEMBERS] };
  }
}

export function* intersectionInterface({ line }: FixContext): Iterable<FixProposal> {
  const all = line.code.declarations.flatMap((each) => asInterface(line, each)).filter((each) => each.isIntersection);
  const notes = [SAME_MEMBERS];
  if (all.length > 1) yield { title: "interfaces in place of the intersections", edits: editsOf(all), notes };
  for (const { name, edit } of all.slice(0, MOST_TRIED))
    yield { title: `an interface in place of the intersection ${name}`, edits: [edit], notes };
}
