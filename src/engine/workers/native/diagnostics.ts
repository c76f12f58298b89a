import type * as Native from "typescript/sync";
import type { Diagnostic } from "../../../model/program.js";
import { shortMessage } from "../inside/backend.js";

function flatten({ code, text, messageChain = [] }: Native.Diagnostic): Diagnostic["nested"] {
  return [{ code, message: shortMessage(code, text) }, ...messageChain.flatMap(flatten)];
}

export function toDiagnostic(diagnostic: Native.Diagnostic): Diagnostic {
  const [head, ...nested] = flatten(diagnostic);
  const { fileName, pos, end, code } = diagnostic;
  return { file: fileName || undefined, start: pos, length: end - pos, code, message: head?.message ?? "", nested };
}
