// Every kind of fix, in the order in which they are tried and shown.

import type { Fix } from "../../model/explanation.js";
import { annotation } from "./annotation.js";
import { arrayInterface } from "./array-interface.js";
import { asConst } from "./as-const.js";
import { assertion } from "./assertion.js";
import { bodyInParts } from "./body-in-parts.js";
import { chainInParts } from "./chain-in-parts.js";
import { fewerMembers } from "./fewer-members.js";
import type { FixContext, Proposer } from "./fix.js";
import { genericFallback } from "./generic-fallback.js";
import { inferredLookup } from "./inferred-lookup.js";
import { circleInterfaces, intersectionInterface } from "./interfaces.js";
import { looserType } from "./looser-type.js";
import { newerCompiler } from "./newer-compiler.js";
import { newerPackage } from "./newer-package.js";
import { oneCopy, otherImport } from "./one-copy.js";
import { otherOption } from "./option.js";
import { ownType } from "./own-type.js";
import { recursiveType } from "./recursive-type.js";
import { rewriteOf } from "./rewrite.js";
import { sameType } from "./same-type.js";
import { withSecondEdit } from "./second-edit.js";
import { plainTypeArgument, typeArguments } from "./type-argument.js";

export interface FixKind {
  kind: string;
  place: Fix["place"];
  /** Completes "There was no time for …". */
  name: string;
  propose: Proposer;
  /** Where it serves only one. */
  goal?: FixContext["goal"];
}

/** Small changes to the user's own code, of which two may be needed together. */
const EDITS: FixKind[] = [
  { kind: "array-interface", place: "code", name: "an interface for an array", propose: arrayInterface },
  { kind: "interface", place: "code", name: "interfaces for aliases", propose: circleInterfaces, goal: "error" },
  { kind: "own-type", place: "code", name: "a type of your own", propose: ownType },
  { kind: "other-import", place: "code", name: "another import", propose: otherImport },
  { kind: "inferred-lookup", place: "code", name: "a lookup by infer", propose: inferredLookup },
  { kind: "as-const", place: "code", name: "as const", propose: asConst },
  { kind: "generic-fallback", place: "code", name: "a function for a fallback", propose: genericFallback },
  { kind: "chain-in-parts", place: "code", name: "a chain in parts", propose: chainInParts },
  { kind: "body-in-parts", place: "code", name: "a body in parts", propose: bodyInParts },
  { kind: "same-type", place: "code", name: "the same type on both sides", propose: sameType },
  { kind: "annotation", place: "code", name: "an annotation", propose: annotation },
  { kind: "annotation", place: "code", name: "a recursive type", propose: recursiveType, goal: "error" },
  { kind: "type-argument", place: "code", name: "a type argument", propose: typeArguments },
  { kind: "interface", place: "code", name: "an interface for an intersection", propose: intersectionInterface },
];

export const FIX_KINDS: FixKind[] = [
  ...EDITS,
  {
    kind: "two-edits",
    place: "code",
    name: "a second edit",
    propose: withSecondEdit(EDITS.map(({ propose }) => propose)),
    goal: "error",
  },
  { kind: "rewrite", place: "code", name: "a rewrite of your type", propose: rewriteOf("user") },
  { kind: "one-copy", place: "set-up", name: "one copy of the package", propose: oneCopy },
  { kind: "option", place: "set-up", name: "another option", propose: otherOption(false), goal: "error" },
  { kind: "newer-package", place: "set-up", name: "newer packages", propose: newerPackage },
  { kind: "newer-compiler", place: "set-up", name: "a newer compiler", propose: newerCompiler, goal: "error" },
  { kind: "fewer-members", place: "less-checking", name: "fewer members", propose: fewerMembers },
  { kind: "looser-type", place: "less-checking", name: "a plainer type", propose: looserType },
  { kind: "type-argument", place: "less-checking", name: "a plain type argument", propose: plainTypeArgument },
  { kind: "option", place: "less-checking", name: "a weaker option", propose: otherOption(true), goal: "error" },
  { kind: "rewrite", place: "package", name: "a rewrite of the package's type", propose: rewriteOf("package") },
  { kind: "assertion", place: "less-checking", name: "an assertion", propose: assertion, goal: "error" },
];

/** These need no trigger, and a check or two. A slow line gets them, in this order, before its trigger is sought. */
export const QUICK_KINDS = ["option", "type-argument", "annotation", "newer-package", "newer-compiler"];
