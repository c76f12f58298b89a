// What `check --base` compared, what it found, and its verdict.

import {
  ACCEPTED_BY,
  ACCEPTING_TRAILERS,
  type BaseSummary,
  type Change,
  type CheckSummary,
  type Report,
} from "../model/report.js";
import { countsIn, resultId } from "../model/results.js";
import { groupBy, unique } from "../support/collections.js";
import { formatNumber, listOfWords, plural, someOf } from "../support/text.js";
import { describeLostExport, label, sides } from "./changes.js";
import { type Block, command, listing, sentence, table, verdict } from "./document.js";
import { contrast } from "./listings.js";

const MOST_NAMES = 8;

/** For one, and for several. */
const FAILURES: Partial<Record<Change["kind"], [string, string]>> = {
  result: ["gives another result", "give other results"],
  shallower: ["is shallower", "are shallower"],
  "levels-off": ["is capped sooner", "are capped sooner"],
  dearer: ["is costlier", "are costlier"],
  gone: ["is gone", "are gone"],
  unmet: ["is not its `equals`", "are not their `equals`"],
  "limit-error": ["imports a new limit error", "import new limit errors"],
  "under-min-depth": ["is under its minDepth", "are under their minDepth"],
};

function headingOf({ comparisons }: CheckSummary, base: BaseSummary): string[] {
  const { revision, commit, kind, total, reached } = base;
  const compilers = listOfWords(comparisons.map(({ compiler }) => compiler));
  const all = kind === "exports" ? "recursive types and functions" : "variants";
  const one = kind === "exports" ? "recursive type or function" : "variant";
  const share = `${reached === 0 ? "none" : formatNumber(reached)} of ${formatNumber(total)} ${total === 1 ? one : all}`;
  return [
    `${revision} (${commit.slice(0, 7)}) → working tree, on TypeScript ${compilers}`,
    total === 0 ? `The base has no ${all}, so there is nothing to compare.` : `The change reaches ${share}.`,
  ];
}

/** What a pass does not cover, and what the trailers have let through. */
function remarksOn({ changes }: CheckSummary, { uncompared, notRecursive, accepted }: BaseSummary): string[] {
  const used = unique(changes.filter(({ isAccepted }) => isAccepted).flatMap(({ kind }) => ACCEPTED_BY[kind] ?? []));
  const namesIn = (entries: BaseSummary["uncompared"]): string =>
    someOf(
      entries.map(({ name }) => name),
      MOST_NAMES,
    );
  return [
    ...[...groupBy(uncompared, ({ reason }) => reason)].map(
      ([reason, alike]) => `A changed result of ${namesIn(alike)} could go unseen. ${reason}`,
    ),
    ...(notRecursive.length > 0
      ? [`Also reached, but not recursive and so not compared: ${someOf(notRecursive, MOST_NAMES)}.`]
      : []),
    ...used.map((kind) => `Accepted by ${ACCEPTING_TRAILERS[kind]}: ${accepted[kind]}`),
  ];
}

function describeFailures(failures: Change[], { kind: counted }: BaseSummary): string[] {
  return [...groupBy(failures, ({ kind }) => kind)].map(([kind, alike]) => {
    const { length } = unique(alike.map((change) => (counted === "exports" ? change.pattern : resultId(change))));
    const [one, several] = FAILURES[kind] ?? ["has changed", "have changed"];
    return `${plural(length, counted === "exports" ? "export" : "variant")} ${length === 1 ? one : several}`;
  });
}

function verdictOn({ problems, unfinished }: Report, { changes, passed }: CheckSummary, base: BaseSummary): string {
  const failures = describeFailures(
    changes.filter(({ fails }) => fails),
    base,
  );
  if (unfinished) return `Interrupted${failures.length > 0 ? `: so far, ${listOfWords(failures)}` : ""}.`;
  if (failures.length > 0) return `Failed: ${listOfWords(failures)}.`;
  if (problems.length > 0) return "Incomplete: not everything could be compared.";
  if (!passed) return "Incomplete: nothing has become worse, but shards are missing.";
  if (changes.some(({ isAccepted }) => isAccepted))
    return "Passed: all that has become worse or different is accepted.";
  if (base.reached === 0) return "Passed: nothing that is compared has changed.";
  const results =
    base.inputsCompared > 0 ? `, and results are the same on ${plural(base.inputsCompared, "generated input")}` : "";
  return `Passed: nothing is shallower or costlier${results}.`;
}

class Findings {
  readonly #check: CheckSummary;
  readonly #base: BaseSummary;

  constructor(check: CheckSummary, base: BaseSummary) {
    this.#check = check;
    this.#base = base;
  }

  get blocks(): Block[] {
    const { changes } = this.#check;
    const isResult = ({ kind }: Change): boolean => kind === "result" || kind === "unmet";
    const isExport = ({ kind, before, after }: Change): boolean => !before && !after && /^(?:gone|new)$/.test(kind);
    return [
      ...this.#results(changes.filter(isResult)),
      this.#exports(changes.filter(isExport)),
      this.#limitsAndCosts(changes.filter((change) => !isResult(change) && !isExport(change))),
    ];
  }

  #nameOf(change: Change): string {
    const name = this.#base.kind === "exports" ? change.variant : resultId(change);
    const inCase = change.case === undefined ? "" : `, case "${change.case}"`;
    return name + inCase + (this.#check.comparisons.length > 1 ? ` on ${change.compiler}` : "");
  }

  /** One edit often changes several types in the same way, and that is shown once. */
  #results(changes: Change[]): Block[] {
    const groups = groupBy(changes, (change) => JSON.stringify([change.input, change.results ?? this.#nameOf(change)]));
    return [...groups.values()].map((alike) => {
      const [change, ...others] = alike as [Change, ...Change[]];
      const { results, input, example, after } = change;
      const name = this.#nameOf(change);
      if (!results) {
        const { result = "" } = after?.cases?.find((each) => each.name === change.case) ?? {};
        return [sentence(`${name} is not identical to its \`equals\`:`), listing([["gives", result]])];
      }
      const [was, now] = contrast(results);
      const where = input === undefined ? example && ` for ${example}` : `. The smallest input found is ${input}`;
      const names = others.map((other) => this.#nameOf(other));
      return [
        sentence(`${name} gives another result${where ?? ""}:`),
        listing([
          ["before", was],
          ["after", now],
        ]),
        sentence(others.length > 0 ? `The same goes for ${someOf(names, MOST_NAMES)}.` : ""),
      ];
    });
  }

  #exports(changes: Change[]): Block {
    const added = changes.filter(({ kind }) => kind === "new").map(({ variant }) => variant);
    const gone = changes.filter(({ kind }) => kind === "gone").map(describeLostExport);
    const news = added.length > 0 ? [`New, with nothing to be compared with: ${someOf(added, MOST_NAMES)}.`] : [];
    return [...gone, ...news].map((text) => sentence(text));
  }

  #limitsAndCosts(changes: Change[]): Block {
    const titles = [this.#base.kind === "exports" ? "Type" : "Variant", "Before", "After", "Change"];
    const rows = changes.map((change) => {
      const unit = countsIn(change) ? " instantiations" : "";
      const at = unit && change.depth !== null ? ` at depth ${change.depth}` : "";
      const tone = change.fails ? "bad" : change.isAccepted ? "limit" : "good";
      const [was, now] = sides(change);
      return [this.#nameOf(change), was, now + unit, { text: label(change) + at, tone } as const];
    });
    return [
      table(
        titles.map((title) => ({ title })),
        rows,
      ),
    ];
  }
}

export function baseBlocks(report: Report, check: CheckSummary, base: BaseSummary): Block[] {
  return [
    headingOf(check, base).map((line) => sentence(line)),
    ...new Findings(check, base).blocks,
    remarksOn(check, base).map((remark) => sentence(remark)),
    [verdict(verdictOn(report, check, base), check.passed)],
    ...check.advice.map((advice) => [sentence(`${advice.purpose}:`), command(advice.command)]),
  ];
}
