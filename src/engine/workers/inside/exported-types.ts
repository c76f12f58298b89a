import type { ExportedType } from "../../../check/protocol.js";
import type { CompilerSymbol, Node, OpenProgram } from "../../../source/open-program.js";

const ALIAS = 1 << 21;
const TYPE = (1 << 5) | (1 << 6) | (1 << 19);
const VALUE = (1 << 0) | (1 << 1) | (1 << 4);
const NAMESPACE = (1 << 9) | (1 << 10);

/** The symbol of each module that the probe imports, if it resolves. */
export function importedModules(program: OpenProgram, probeFile: string): (CompilerSymbol | undefined)[] {
  const statements = Array.from(program.sourceFile(probeFile)?.statements ?? []);
  return program.symbolsAt(statements.flatMap(({ moduleSpecifier }) => moduleSpecifier ?? []));
}

export function exportedTypes(program: OpenProgram, probeFile: string): ExportedType[] {
  const found: ExportedType[] = [];
  const seen = new Set<CompilerSymbol>();
  const mayBeGenericFunction = ({ kind, typeParameters }: Node): boolean =>
    kind === program.kinds.VariableDeclaration || (kind === program.kinds.FunctionDeclaration && !!typeParameters);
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
      // Of two names for one thing, the longer is the one that people read: `List` and not `L`.
      const named = program.exportsOf(namespace).filter(({ name }) => name !== "default" && name !== "export=");
      const isOwnName = (symbol: CompilerSymbol): boolean =>
        !(symbol.flags & ALIAS) || resolve(symbol).at(-1)?.name === symbol.name;
      const ranked = named.map((symbol) => ({
        symbol,
        rank: isOwnName(symbol) ? Number.MAX_SAFE_INTEGER : symbol.name.length,
      }));
      for (const { symbol: exported } of ranked.sort((a, b) => b.rank - a.rank)) {
        for (const symbol of resolve(exported).filter(
          (link) => link.flags & (TYPE | VALUE | NAMESPACE) && !seen.has(link),
        )) {
          seen.add(symbol);
          const name = prefix + exported.name;
          if (symbol.flags & NAMESPACE) pending.push({ prefix: `${name}.`, namespace: symbol });
          const declarations = symbol.flags & (TYPE | VALUE) ? program.declarationsOf(symbol) : [];
          const generic = declarations.find(
            (node) => node.typeParameters?.length && node.kind !== program.kinds.FunctionDeclaration,
          );
          if (generic) found.push({ module, name, file: generic.getSourceFile().fileName, end: generic.end });
          const value = declarations.find(mayBeGenericFunction);
          if (value) found.push({ module, name, file: value.getSourceFile().fileName, end: value.end, isValue: true });
        }
      }
    }
  }
  return found;
}
