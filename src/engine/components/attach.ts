// The one way in: gives a tsconfig its components. Nothing more is loaded for a project that has none.

import type { Tsconfig } from "../../check/tsconfig.js";
import { unique } from "../../support/collections.js";
import type { Session } from "../session.js";
import { checkerOf, componentsOf } from "./find.js";

const MAPPED = "tsc runs the tsconfig's contentMappers only with --runExternalCode";

export async function withComponents(session: Session, config: Tsconfig): Promise<Tsconfig> {
  const { included, all, mapped, unknownMappers } = await componentsOf(config);
  const unchecked = mapped.map((file) => ({ file, reason: MAPPED }));
  for (const name of unknownMappers)
    unchecked.push({ file: config.file, reason: `it is not known which files its content mapper ${name} covers` });
  if (all.length === 0) return { ...config, unchecked };

  const { ComponentSet } = await import("./component-set.js");
  const components = await ComponentSet.open(session, config, all);
  for (const [file, reason] of components.faults) unchecked.push({ file, reason });
  if (components.converters.length === 0) return { ...config, unchecked };
  const files = unique([
    ...config.files.filter((file) => !checkerOf(file)),
    ...included.filter((file) => components.has(file)),
  ]);
  return { ...config, files: components.inOrder(config.file, files), components, unchecked };
}
