// Counts the checker's work in steps, which unlike time are the same on every machine and in every run. A step is an
// instantiation, a new type or property, a comparison of two types, or a look at one node of the control flow.

import type { BusyProperty, WorkLimit } from "../../model/readings.js";
import type { SourcePatch } from "./source-patch.js";
import { HOOKS } from "./source-patch.js";

/** Thrown through the checker once there is no more to learn: unwinding by itself could take for ever. */
export class Stopped extends Error {}

/** A line worth explaining takes hundreds of thousands of steps, so this gives shares to about a percent. */
const SAMPLE_EVERY = 4096;
/** A property with less than this share cannot hold the half that a cause has to. */
const LEAST_SHARE = 0.4;

const STEP = `if (${HOOKS}.steps.isOn) ${HOOKS}.steps.add();`;
const COUNTED = ["createType", "isRelatedTo", "getTypeAtFlowNode"];
/** The functions that work on behalf of one property, each with the expression that gives its name. */
const FOR_A_PROPERTY = {
  propertyRelatedTo: "targetProp.escapedName",
  createUnionOrIntersectionProperty: "name",
  getTypeOfSymbolWithDeferredType: "symbol.escapedName",
};

export function patchSteps(patch: SourcePatch): void {
  const atStartOf = (name: string, code: string): unknown =>
    patch.replace(/\) \{/, () => `) { ${code}`, patch.startOf(name));
  for (const name of COUNTED) atStartOf(name, STEP);
  // Each calls itself once more, so that it has no further frame on the stack when no steps are counted.
  for (const [name, property] of Object.entries(FOR_A_PROPERTY))
    atStartOf(
      name,
      `if (${HOOKS}.steps.isOn && ${HOOKS}.steps.opens(${property})) try { return ${name}.apply(undefined, arguments); } finally { ${HOOKS}.steps.close(); }`,
    );
}

export class Steps {
  /** The compiler's copy reads this itself. An audit does without steps, as counting them takes time. */
  readonly isOn: boolean;
  count = 0;
  #instantiations = 0;
  readonly #most: Required<WorkLimit>;
  readonly #openProperties: string[] = [];
  #isCallingItself = false;
  /** For each property, the samples at which it was open. */
  readonly #samples = new Map<string, number>();

  constructor(
    isOn: boolean,
    { steps = Number.POSITIVE_INFINITY, instantiations = Number.POSITIVE_INFINITY }: WorkLimit = {},
  ) {
    this.isOn = isOn;
    this.#most = { steps, instantiations };
  }

  add(): void {
    this.count += 1;
    if (this.count > this.#most.steps) throw new Stopped();
    if (this.count % SAMPLE_EVERY !== 0) return;
    for (const name of new Set(this.#openProperties)) this.#samples.set(name, (this.#samples.get(name) ?? 0) + 1);
  }

  addInstantiation(): void {
    this.#instantiations += 1;
    if (this.#instantiations > this.#most.instantiations) throw new Stopped();
    this.add();
  }

  /** True for the outer of a function's two calls, which must then `close`. */
  opens(property: string): boolean {
    this.#isCallingItself = !this.#isCallingItself;
    if (!this.#isCallingItself) return false;
    this.add();
    this.#openProperties.push(property);
    return true;
  }

  close(): void {
    this.#openProperties.pop();
  }

  /** The properties on whose behalf most of the steps were taken, with their percentages as `count`. */
  get busiestProperties(): BusyProperty[] {
    const total = Math.floor(this.count / SAMPLE_EVERY);
    return [...this.#samples]
      .filter(([, samples]) => samples >= LEAST_SHARE * total)
      .map(([name, samples]) => ({ name, count: Math.round((100 * samples) / total) }))
      .sort((a, b) => b.count - a.count);
  }
}
