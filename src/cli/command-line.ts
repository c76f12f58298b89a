/** One argument, as the platform's usual shell reads it back unchanged. */
export function quoteArgument(argument: string, platform: string = process.platform): string {
  if (/^[\w@+=:,./-]+$/.test(argument)) return argument;
  // Single quotes are literal in PowerShell too.
  return `'${argument.replaceAll("'", platform === "win32" ? "''" : "'\\''")}'`;
}

export function commandLine(...args: string[]): string {
  return ["npx", "recurse-bench", ...args].map((argument) => quoteArgument(argument)).join(" ");
}
