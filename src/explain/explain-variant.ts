import type { Compiler } from "../compilers/installed.js";
import type { Variant } from "../patterns/variant.js";
import type { Session } from "../project/session.js";
import { isInPackage } from "../support/paths.js";
import { listOfWords, truncate } from "../support/text.js";
import type { Cause } from "./causes/cause.js";
import { causeOf } from "./causes/cause-of.js";
import type { Evidence, Standing, Subject } from "./causes/evidence.js";
import { gather, recursionIn } from "./causes/gather.js";
import type { Recursion } from "./causes/recursion.js";
import { describeEdges, refusalText, shownMark } from "./describe.js";
import { Repairer } from "./fixes/rewrites/repair.js";
import type { InquiryOptions } from "./inquiry.js";
import { Inquiry } from "./inquiry.js";
import { VariantSubject } from "./subjects/pattern.js";
import { Workbench } from "./subjects/workbench.js";
import { findOwnCap } from "./triggers/own-cap.js";

function factsOf({ standing, detail, gaugedWith, compiler, reading, gaveUp }: Evidence, cause: Cause): string[] {
  const { error, levelsOff } = standing;
  const lead = error?.depth
    ? `Depth ${error.depth} fails${error.code ? ` with TS${error.code}` : ""}: `
    : error?.code
      ? `TS${error.code}: `
      : "";
  const isFromStandIn = gaugedWith && gaugedWith !== compiler && (reading?.isHit || gaveUp || !error) && !levelsOff;
  return [
    ...(error ? [`${lead}${truncate(error.message, 150)}${detail ? ` ${truncate(detail, 150)}` : ""}`] : []),
    ...cause.facts,
    ...(isFromStandIn ? [`The gauges are those of TypeScript ${gaugedWith}.`] : []),
  ];
}

async function findCause(
  bench: Workbench,
  subject: Subject,
  standing: Standing,
): Promise<{ evidence: Evidence; recursion: Recursion; cause: Cause }> {
  const evidence = await gather(bench, subject, standing);
  const recursion = await recursionIn(bench, evidence);
  const { levelsOff, error } = standing;
  const mayHaveCap = !evidence.gaveUp && (levelsOff || error?.outcome === "wrong-result" || error?.outcome === "error");
  const cap = mayHaveCap ? await findOwnCap(bench, recursion, standing) : undefined;
  return { evidence, recursion, cause: causeOf({ ...evidence, recursion, cap }) };
}

/** Explains a variant or an expression, for the author of its type. */
export async function explainVariant(
  session: Session,
  variant: Variant,
  compiler: Compiler,
  options: InquiryOptions,
): Promise<Inquiry> {
  const bench = new Workbench(session, compiler, variant);
  const subject = new VariantSubject(bench);
  const inquiry = new Inquiry(session, subject.name, compiler, options);
  const standing = await inquiry.step("its limit", () => subject.measure({}));
  const { outcome, code = null, message = "" } = standing?.error ?? {};
  inquiry.add({ headline: standing?.headline ?? "not known", error: outcome ? { outcome, code, message } : null });
  const found = standing && (await inquiry.step("the cause", () => findCause(bench, subject, standing)));
  if (!standing || !found) return inquiry;

  const { evidence, recursion, cause } = found;
  const limit = cause.limit
    ? `${standing.error || standing.levelsOff || evidence.gaveUp ? "The" : "The nearest"} limit: ${cause.limit}`
    : "No limit was hit";
  inquiry.add({ limit, why: factsOf(evidence, cause), marks: cause.marks.map(shownMark) });
  const tried = cause.isRewritable
    ? await inquiry.step("a rewrite", () => new Repairer(bench, subject, standing, recursion).run(evidence))
    : {};
  const { repair } = tried ?? {};
  // Where the cause had no advice of its own that applies, the patch is the advice.
  inquiry.add({
    advice: repair && recursion.openSpans.length === 0 ? undefined : cause.advice,
    notes: refusalText(tried ?? {}, recursion),
  });
  if (!repair) return inquiry;
  const { note, differences } = describeEdges(repair.edges);
  inquiry.rewritten = { bench, recursion, repair };
  inquiry.addFix(
    {
      kind: "rewrite",
      place: Object.keys(repair.patch).some(isInPackage) ? "package" : "code",
      title: `${listOfWords(repair.titles)}: ${standing.text} → ${repair.standing.text}`,
      notes: ["The changed files compile with no new error.", subject.describeProof(standing, repair.standing), note],
      differences,
    },
    repair.patch,
  );
  return inquiry;
}
