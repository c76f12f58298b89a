// What `check --base` compares: the exports of a package, or the variants of its pattern files.

import type { Report } from "../../model/report.js";
import type { Literals } from "../compare/literals.js";
import type { Template } from "../compare/template.js";
import type { Variant } from "../variant.js";
import type { Sides } from "./side.js";

/** A type or a function that the change reaches. */
export interface Subject {
  pattern: string;
  /** An export's name, or a variant's. */
  name: string;
  /** Those whose limit and cost are measured. Both sides have the same, in one order. */
  variants: Sides<Variant[]>;
  /** For an export: uses in which every argument is generated, and a probe that can name it. */
  signatures?: { templates: Template[]; scope: Sides<Variant> };
  literals: Literals;
  /** For an export: where the nearest edit that reaches it is. */
  edit?: { file: string; line: number };
}

export interface Subjects {
  kind: "exports" | "variants";
  /** How many there are, and how many of them the change reaches, over all shards. */
  total: number;
  reached: number;
  /** This shard's. */
  chosen: Subject[];
  gone: { name: string; renamedTo?: string }[];
  added: string[];
  /** Generic exports that the change reaches, and that are left out as they are not recursive. */
  notRecursive: string[];
  problems: Report["problems"];
}
