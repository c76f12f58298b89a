// Where an edit gets the compiler further along the line, keeps it and looks for a second in the edited code.

import { checkLine } from "../../experiments/check-line.js";
import { openLine } from "../../experiments/line.js";
import { editsIn } from "../../experiments/patch.js";
import { uniqueBy } from "../../support/collections.js";
import { lineAt } from "../../support/text.js";
import type { FixProposal, Proposer, SearchContext } from "./fix.js";

/** Each starts a whole search again. */
const MOST_FIRST_EDITS = 2;

/** The search as it would be if the user had made an edit. The cause that was found points into the old text. */
async function contextAfter(context: SearchContext, { edits }: FixProposal): Promise<SearchContext> {
  const { experiments, line: before } = context;
  const { checker, timeoutSeconds } = experiments.own;
  const { file } = before.place;
  const state = before.projectWith(edits);
  const text = state.files?.[file] ?? before.code.files[file]?.text ?? "";
  const opened = await openLine(checker, state, { file, line: lineAt(text, before.spanAfter(edits).start) });
  const line = opened.with({ texts: { ...state.files, ...opened.textsWith([]) } });
  const own = { ...(await checkLine(checker, line, experiments.limits)), timeoutSeconds };
  return {
    ...context,
    line,
    first: own.first,
    trigger: undefined,
    experiments: experiments.with({ own, search: own }),
  };
}

export function withSecondEdit(proposers: Proposer[]): Proposer {
  return async function* (context) {
    const firstEdits = uniqueBy(context.firstEdits, ({ edits }) => JSON.stringify(edits));
    for (const first of firstEdits.slice(0, MOST_FIRST_EDITS)) {
      const after = await contextAfter(context, first);
      for (const propose of proposers) {
        for await (const second of propose(after)) {
          const patch = { ...context.line.patchOf(first.edits), ...after.line.patchOf(second.edits) };
          yield {
            title: `${first.title}, and ${second.title}`,
            edits: editsIn(patch),
            notes: [...new Set([...first.notes, ...second.notes])],
          };
        }
      }
    }
  };
}
