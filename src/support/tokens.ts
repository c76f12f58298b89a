// Splits source text with the bundled compiler's scanner, so that strings and comments are never taken for code.
import { createScanner } from "typescript/ast/scanner";

export interface Token {
  kind: "word" | "string" | "other";
  text: string;
  /** For a string, what it holds. */
  value: string;
  start: number;
  end: number;
}

/** After these a slash divides. After anything else it starts a regular expression. */
function endsValue(token: Token | undefined): boolean {
  return token !== undefined && token.text !== "return" && /[\p{ID_Continue}$)\]}"'`]$/u.test(token.text);
}

export function tokensOf(source: string): Token[] {
  const scanner = createScanner(true, undefined, source);
  const tokens: Token[] = [];
  /** For each open brace, whether it belongs to a template. */
  const braces: boolean[] = [];
  for (scanner.scan(); scanner.getTokenEnd() > scanner.getTokenStart(); scanner.scan()) {
    const first = source[scanner.getTokenStart()] ?? "";
    if (first === "{") braces.push(false);
    else if (first === "}" && braces.pop()) scanner.reScanTemplateToken(false);
    else if (first === "/" && !endsValue(tokens.at(-1))) scanner.reScanSlashToken();
    const text = scanner.getTokenText();
    const isTemplate = first === "`" || first === "}";
    if (isTemplate && text.endsWith("${")) braces.push(true);
    const isString = first === '"' || first === "'" || (first === "`" && text.endsWith("`"));
    const isWord = scanner.isIdentifier() || scanner.isReservedWord();
    tokens.push({
      kind: isString ? "string" : isWord ? "word" : "other",
      text,
      value: isString ? scanner.getTokenValue() : text,
      start: scanner.getTokenStart(),
      end: scanner.getTokenEnd(),
    });
  }
  return tokens;
}

/** The strings that name modules. */
export function specifiersIn(source: string): Token[] {
  return tokensOf(source).filter(({ kind }, index, tokens) => {
    if (kind !== "string") return false;
    const before = tokens[index - 1]?.text ?? "";
    if (before === "(") return ["import", "require"].includes(tokens[index - 2]?.text ?? "");
    return ["from", "import", "module"].includes(before);
  });
}

/** Whether the code, outside its strings and comments, has these tokens in a row. */
export function hasTokens(source: string, ...wanted: string[]): boolean {
  if (!wanted.every((text) => source.includes(text))) return false;
  return tokensOf(source).some((_, index, tokens) => wanted.every((text, at) => tokens[index + at]?.text === text));
}

export function firstTokenStart(source: string): number {
  const scanner = createScanner(true, undefined, source);
  scanner.scan();
  return scanner.getTokenStart();
}
