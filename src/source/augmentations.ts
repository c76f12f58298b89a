// Finds the code that adds to types which are declared somewhere else.

import type { Span } from "../model/program.js";
import { unique } from "../support/collections.js";
import { readTextIfAny } from "../support/files.js";
import { isDeclarationFile, isInPackage, packageFolderOf } from "../support/paths.js";
import { fileOf, isAugmentation, isOfKind, spanOf } from "./nodes.js";
import type { Node, OpenProgram, SourceFile } from "./open-program.js";

export interface Augmentation extends Span {
  file: string;
  /** The interfaces that it adds to, such as `JSX.IntrinsicElements`. */
  targets: string[];
}

const ownerOf = (file: string): string => packageFolderOf(file) ?? file;

function interfacesIn(program: OpenProgram, node: Node, prefix: string): { name: Node; label: string }[] {
  if (isOfKind(program, node, "InterfaceDeclaration"))
    return [{ name: node.name as Node, label: prefix + node.name?.text }];
  if (!isOfKind(program, node, "ModuleDeclaration")) return [];
  const inner = isAugmentation(program, node) ? prefix : `${prefix}${node.name?.text}.`;
  return [...(node.body?.statements ?? (node.body ? [node.body] : []))].flatMap((each) =>
    interfacesIn(program, each, inner),
  );
}

function addedBy(program: OpenProgram, statement: Node): string[] {
  const interfaces = interfacesIn(program, statement, "");
  const symbols = program.symbolsAt(interfaces.map(({ name }) => name));
  const added = interfaces.filter((_, at) => {
    const symbol = symbols[at];
    if (!symbol) return false;
    const [first] = program.declarationsOf(symbol);
    return program.isInLibrary(symbol) || (first && ownerOf(fileOf(first)) !== ownerOf(fileOf(statement)));
  });
  return unique(added.map(({ label }) => label));
}

export function augmentationsOf(program: OpenProgram): Augmentation[] {
  // A native compiler has to send each tree over, so the text is looked at first.
  const mayAugment = (file: string): boolean =>
    /\bdeclare (?:global|module)\b/.test(readTextIfAny(file) ?? "") || (isDeclarationFile(file) && !isInPackage(file));
  return program
    .fileNames()
    .filter(mayAugment)
    .flatMap((file) => {
      const source = program.sourceFile(file) as SourceFile;
      const isScriptFile = !source.externalModuleIndicator;
      // A package's script declares its own globals and modules, as those of Node do.
      if (isScriptFile && isInPackage(file)) return [];
      return [...source.statements]
        .filter((statement) => isScriptFile || isAugmentation(program, statement))
        .map((statement) => ({ file, ...spanOf(statement), targets: addedBy(program, statement) }))
        .filter(({ targets }) => targets.length > 0);
    });
}
