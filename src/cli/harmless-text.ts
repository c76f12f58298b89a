// Reports quote names, paths and messages from users' files and their packages. A terminal obeys escape codes in what
// it is sent, and a CI service obeys commands in its log, so neither may get through.

/** All but tabs and line ends. A carriage return alone would let later text overwrite a line. */
const CONTROL_CHARACTERS = /(?![\t\n]|\r\n)\p{Cc}/gu;
/** GitHub Actions takes `::name::` at the start of a line, after any white space. */
const COMMAND_AT_LINE_START = /^([^\S\n]*):(?=:)/gm;
/** `##[name]` for GitHub Actions, `##vso[name]` for Azure Pipelines and `##teamcity[name]` count anywhere in a line. */
const COMMAND_IN_LINE = /##(?=\w*\[)/g;

export function hasControlCharacters(text: string): boolean {
  return text.search(CONTROL_CHARACTERS) !== -1;
}

export function withoutControlCharacters(text: string): string {
  return text.replace(CONTROL_CHARACTERS, "\ufffd");
}

/** Puts a space into what a CI service would take for a command. */
export function withoutLogCommands(text: string): string {
  return text.replace(COMMAND_AT_LINE_START, "$1: ").replace(COMMAND_IN_LINE, "## ");
}

export function harmlessText(text: string): string {
  return withoutLogCommands(withoutControlCharacters(text));
}

/** JSON has escapes of its own, so it can be made harmless and keep its value. */
export function harmlessJson(json: string): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return json.replace(CONTROL_CHARACTERS, escaped).replace(COMMAND_IN_LINE, `#${escaped("#")}`);
}
