// Commands that are printed for the user to run.

/** One argument, as the platform's usual shell reads it back unchanged. */
export function quoteArgument(argument: string, platform: string = process.platform): string {
  // PowerShell gives a meaning to a comma, and to an at sign that comes first.
  if (/^[\w@+=:,./-]+$/.test(argument) && !(platform === "win32" && /^@|,/.test(argument))) return argument;
  if (platform !== "win32") return `'${argument.replaceAll("'", "'\\''")}'`;
  // For cmd.exe a doubled quote keeps the rest quoted, and only outside quotes can a percent sign be escaped.
  const quoted = (text: string): string => `"${text.replace(/(\\*)("|$)/g, "$1$1$2$2")}"`;
  return argument.split("%").map(quoted).join("^%");
}

/** On Windows, a command that PowerShell would read in another way than cmd.exe says which it is for. */
export function shellLine(...words: string[]): string {
  return shellLineOn(process.platform, words);
}

export function shellLineOn(platform: string, words: string[]): string {
  const line = words.map((word) => quoteArgument(word, platform)).join(" ");
  const isOnlyForCmd = platform === "win32" && words.some((word) => /[$`"%]|\\$/.test(word));
  return isOnlyForCmd ? `${line} & rem for cmd.exe, and not PowerShell` : line;
}
