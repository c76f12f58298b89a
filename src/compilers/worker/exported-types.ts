import type { ExportedType } from "../protocol.js";
import type { CompilerSymbol, OpenProgram } from "./backend.js";

const ALIAS = 1 << 21;
const TYPE = (1 << 5) | (1 << 6) | (1 << 19);
const NAMESPACE = (1 << 9) | (1 << 10);

/** The symbol of each module that the probe imports, if it resolves. */
export function importedModules(program: OpenProgram, probeFile: string): (CompilerSymbol | undefined)[] {
  const statements = Array.from(program.sourceFile(probeFile)?.statements ?? []);
  return program.symbolsAt(statements.flatMap(({ moduleSpecifier }) => moduleSpecifier ?? []));
}

export function exportedTypes(program: OpenProgram, probeFile: string): ExportedType[] {
  const found: ExportedType[] = [];
  const seen = new Set<CompilerSymbol>();
  const resolve = (symbol: CompilerSymbol): CompilerSymbol[] => {
    // An alias may be merged with a declaration of its own, so every link counts.
    const chain = new Set([symbol]);
    for (const link of chain) chain.add((link.flags & ALIAS && program.aliasTarget(link)) || link);
    return [...chain];
  };
  for (const [module, root] of importedModules(program, probeFile).entries()) {
    // The list grows while it is walked, so a type goes by its least nested name.
    const pending = root ? [{ prefix: "", namespace: root }] : [];
    for (const { prefix, namespace } of pending) {
      for (const exported of program
        .exportsOf(namespace)
        .filter(({ name }) => name !== "default" && name !== "export=")) {
        for (const symbol of resolve(exported).filter((link) => link.flags & (TYPE | NAMESPACE) && !seen.has(link))) {
          seen.add(symbol);
          const name = prefix + exported.name;
          if (symbol.flags & NAMESPACE) pending.push({ prefix: `${name}.`, namespace: symbol });
          const declarations = symbol.flags & TYPE ? program.declarationsOf(symbol) : [];
          const generic = declarations.find(
            (node) => node.typeParameters?.length && node.kind !== program.kinds.FunctionDeclaration,
          );
          if (generic) found.push({ module, name, file: generic.getSourceFile().fileName, end: generic.end });
        }
      }
    }
  }
  return found;
}
