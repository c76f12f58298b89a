import type TS from "typescript-6";
import type { Diagnostic } from "../../../model/program.js";
import { shortMessage } from "../inside/backend.js";

function flatten(chain: TS.DiagnosticMessageChain): Diagnostic["nested"] {
  // Before 3.7 `next` is one link, not an array.
  const rest = [chain.next ?? []].flat().flatMap(flatten);
  return [{ code: chain.code, message: shortMessage(chain.code, chain.messageText) }, ...rest];
}

export function toDiagnostic({ file, start = 0, length, code, messageText }: TS.Diagnostic): Diagnostic {
  const chain = typeof messageText === "string" ? { code, messageText, category: 1 } : messageText;
  const [head, ...nested] = flatten(chain);
  return { file: file?.fileName, start, length, code, message: head?.message ?? "", nested };
}
