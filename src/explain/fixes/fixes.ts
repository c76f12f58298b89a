// The table of fixes, and the loop that has the user's compiler accept or refuse each.

import { compiles } from "../../experiments/line.js";
import { checkProject } from "../../experiments/whole-project.js";
import type { Fix } from "../../model/explanation.js";
import { limitIn } from "../../model/limits.js";
import type { PlacedDiagnostic } from "../../model/program.js";
import { newDiagnostics } from "../../model/program.js";
import { Budget } from "../../support/budget.js";
import type { ProjectCheck } from "../../workers/project-check.js";
import { annotation } from "./annotation.js";
import { arrayInterface } from "./array-interface.js";
import { asConst } from "./as-const.js";
import { assertion } from "./assertion.js";
import { bodyInParts } from "./body-in-parts.js";
import { chainInParts } from "./chain-in-parts.js";
import type { Proposal, Proposer, Situation } from "./fix.js";
import { inferredLookup } from "./inferred-lookup.js";
import { looserType } from "./looser-type.js";
import { newerCompiler } from "./newer-compiler.js";
import { oneCopy } from "./one-copy.js";
import { rewriteOf } from "./rewrite.js";
import { typeArgument } from "./type-argument.js";

interface FixKind {
  kind: string;
  place: Fix["place"];
  /** Completes "There was no time for …". */
  name: string;
  propose: Proposer;
}

const FIXES: FixKind[] = [
  { kind: "array-interface", place: "code", name: "an interface for an array", propose: arrayInterface },
  { kind: "inferred-lookup", place: "code", name: "a lookup by infer", propose: inferredLookup },
  { kind: "as-const", place: "code", name: "as const", propose: asConst },
  { kind: "annotation", place: "code", name: "an annotation", propose: annotation },
  { kind: "chain-in-parts", place: "code", name: "a chain in parts", propose: chainInParts },
  { kind: "body-in-parts", place: "code", name: "a body in parts", propose: bodyInParts },
  { kind: "type-argument", place: "code", name: "a type argument", propose: typeArgument },
  { kind: "rewrite", place: "code", name: "a rewrite of your type", propose: rewriteOf("user") },
  { kind: "one-copy", place: "set-up", name: "one copy of the package", propose: oneCopy },
  { kind: "newer-compiler", place: "set-up", name: "a newer compiler", propose: newerCompiler },
  { kind: "looser-type", place: "less-checking", name: "a plainer type", propose: looserType },
  { kind: "assertion", place: "less-checking", name: "an assertion", propose: assertion },
  { kind: "rewrite", place: "package", name: "a rewrite of the package's type", propose: rewriteOf("package") },
];

/** One slow kind of fix must leave time for those after it. */
const SHARE_OF_TIME = 0.6;

/** One fix in a place is enough, and one that loses nothing makes those that do needless. */
function isNeeded({ kind, place }: FixKind, { inquiry, twoCopies }: Situation): boolean {
  const { fixes } = inquiry.explanation;
  if (kind === "rewrite" && inquiry.options.wantsRewrite) return true;
  if (twoCopies && fixes.length === 0 && place === "code") return false;
  if (fixes.some((fix) => fix.place === place)) return false;
  return place === "set-up" || !fixes.some((fix) => fix.diff.length > 0 && fix.place !== "less-checking");
}

/** Once the project is seen to compile with a change, its count of errors before is not worth a long wait. */
const COUNT_WAIT_SECONDS = 3;

/** What a change does to the whole project. `undefined` if it brings a new error. */
async function effectOn(
  { inquiry, line }: Situation,
  proposal: Proposal,
  project: Promise<ProjectCheck>,
  budget: Budget,
): Promise<Pick<Fix, "clears" | "notes"> | undefined> {
  const after = await budget.within(checkProject(inquiry.session, proposal.line ?? line, proposal.edits));
  const isClean = after?.isDone && after.diagnostics.length + after.syntaxErrors.length === 0;
  const before =
    after && (await (isClean ? new Budget(Math.min(COUNT_WAIT_SECONDS, budget.secondsLeft)) : budget).within(project));
  if (!after || !before)
    return {
      notes: [
        isClean
          ? "The whole project compiles with it."
          : "The line compiles with it. There was no time to check the rest of the project.",
      ],
    };
  const [was, is] = [before, after].map(
    ({ diagnostics, stop }) => diagnostics.filter(limitIn).length + Number(Boolean(stop)),
  ) as [number, number];
  const ordinary = ({ diagnostics, syntaxErrors }: ProjectCheck): PlacedDiagnostic[] =>
    [...syntaxErrors, ...diagnostics].filter((error) => !limitIn(error));
  const isWorse = (!before.stop && newDiagnostics(ordinary(before), ordinary(after)).length > 0) || is > was;
  return isWorse ? undefined : { clears: { errors: was - is, of: was }, notes: [] };
}

async function firstAccepted(
  { kind, place, propose }: FixKind,
  situation: Situation,
  project: Promise<ProjectCheck>,
  budget: Budget,
): Promise<void> {
  const { inquiry, line } = situation;
  for await (const proposal of propose(situation)) {
    if (budget.isSpent) return;
    if (!proposal.line && !compiles(await line.verdict(proposal.edits))) continue;
    const effect = await effectOn(situation, proposal, project, new Budget(budget.secondsLeft * 0.9));
    if (!effect || budget.isSpent) continue;
    const { title, differences, edits, patch = line.patchOf(edits) } = proposal;
    inquiry.addFix({ kind, place, title, differences, ...effect, notes: [...effect.notes, ...proposal.notes] }, patch);
    return;
  }
}

/** `project` is the check of the whole project as it stands. */
export async function findFixes(situation: Situation, project: Promise<ProjectCheck>, kinds?: string[]): Promise<void> {
  const { inquiry } = situation;
  for (const fix of FIXES.filter(({ kind }) => kinds?.includes(kind) ?? true)) {
    if (!isNeeded(fix, situation)) continue;
    const isLate = inquiry.options.budget.isSpent;
    await inquiry.step(
      isLate ? "further fixes" : fix.name,
      (budget) => firstAccepted(fix, situation, project, budget),
      SHARE_OF_TIME,
    );
    if (isLate) return;
  }
}
