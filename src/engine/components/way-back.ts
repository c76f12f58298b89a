// Puts what a compiler says of generated files in terms of the user's own.

import type { Declared } from "../../model/gauges.js";
import { limitIn } from "../../model/limits.js";
import type { Place, PlacedDiagnostic, Span } from "../../model/program.js";
import { placeOf, positionIn } from "../../model/program.js";
import type { Gauging, LineReading } from "../../model/readings.js";
import type { OwnCode, OwnFile } from "../../source/tree.js";
import { uniqueBy } from "../../support/collections.js";
import { isScript } from "../../support/paths.js";
import type { Component } from "./component.js";
import type { Converter } from "./framework.js";
import { NO_NODE, ownDeclaration, ownNodes } from "./trees.js";

interface Errors<Entry> {
  shown: Entry[];
  /** Limit errors that the framework's checker loses. */
  lost: Entry[];
}

export class WayBack {
  /** By the name of the generated file. */
  readonly #components: Map<string, Component>;
  readonly #converters: Converter[];

  constructor(components: Component[], converters: Converter[]) {
    this.#components = new Map(components.map((component) => [component.generatedFile, component]));
    this.#converters = converters;
  }

  componentAt(file: string | undefined): Component | undefined {
    return this.#components.get(file ?? "");
  }

  readonly file = (file: string): string => this.componentAt(file)?.file ?? file;

  readonly isHelper = (file: string): boolean => this.#converters.some((converter) => converter.isHelper(file));

  readonly hasGeneratedName = (text: string): boolean =>
    this.#converters.some(({ generatedName }) => generatedName.test(text));

  readonly text = (text: string): string =>
    this.#converters.reduce((plain, { generatedName }) => plain.replace(new RegExp(generatedName, "g"), "…"), text);

  /** None for a place in generated code alone. */
  readonly place = <Entry extends Place>(entry: Entry): Entry[] => {
    const component = this.componentAt(entry.file);
    if (!component) return [entry];
    const offset = component.sourceOffset(entry.line);
    return offset === undefined ? [] : [{ ...entry, file: component.file, line: component.placeAt(offset).line }];
  };

  readonly frames = <Frame extends Declared>(frames: Frame[]): Frame[] =>
    frames.filter(({ name, file }) => !this.hasGeneratedName(name) && !this.isHelper(file)).flatMap(this.place);

  readonly spans = <Entry extends Span & { file: string }>(entries: Entry[]): Entry[] =>
    entries.flatMap((entry) => {
      const component = this.componentAt(entry.file);
      const span = component?.sourceSpan(entry);
      return component ? (span ? { ...entry, ...span, file: component.file } : []) : entry;
    });

  errors<Entry extends PlacedDiagnostic>(diagnostics: Entry[], areHidden = false): Errors<Entry> {
    const shown: Entry[] = [];
    const lost: Entry[] = [];
    const unplaced: Entry[] = [];
    for (const diagnostic of diagnostics) {
      const { file, line, column, length = 0, code, message, nested } = diagnostic;
      const plain = {
        ...diagnostic,
        message: this.text(message),
        nested: nested.map((each) => ({ ...each, message: this.text(each.message) })),
      };
      const component = this.componentAt(file);
      if (!component) {
        shown.push(plain);
        continue;
      }
      const at = (offset: number): Entry => ({
        ...plain,
        ...component.placeAt(offset),
        start: offset,
        lineText: positionIn(component.source, offset).lineText,
      });
      const { start } = diagnostic;
      const reported = component.reportedAt({ start, end: start + length }, code);
      const near = component.sourceOffset(line, column);
      if (reported !== undefined) shown.push(at(reported));
      else if (limitIn(diagnostic) && near !== undefined) lost.push({ ...at(near), isLost: true });
      else if (limitIn(diagnostic) && !areHidden)
        unplaced.push({ ...at(component.sourceOffsetBefore(line)), isLost: true });
    }
    // Generated code repeats the user's, and so do its errors.
    const limits = shown.filter(limitIn);
    const news = [
      ...lost.filter((error) => !limits.some((other) => placeOf(other) === placeOf(error))),
      ...unplaced.filter(({ file }) => ![...limits, ...lost].some((other) => other.file === file)),
    ];
    return { shown, lost: uniqueBy(news, placeOf) };
  }

  readonly reading = <Reading extends LineReading>(reading: Reading): Reading[] => {
    const { stack, gaveUp, span, line, column } = reading;
    const named = {
      ...reading,
      stack: this.frames(stack),
      gaveUp: gaveUp && {
        ...gaveUp,
        source: this.text(gaveUp.source),
        target: this.text(gaveUp.target),
        stack: this.frames(gaveUp.stack),
      },
    };
    const component = this.componentAt(reading.file);
    if (!component) return this.isHelper(reading.file) ? [] : [named];
    const offset = component.sourceOffset(line, column);
    if (offset === undefined) return [];
    const place = component.placeAt(offset);
    const last = component.sourceOffset(reading.lastLine) ?? offset;
    const own: RememberedSpan = { ...component.spanOfLine(place.line), generated: span };
    return [{ ...named, ...place, lastLine: Math.max(place.line, component.placeAt(last).line), span: own }];
  };

  gauging(gauging: Gauging): Gauging {
    const { readings, circles, diagnostics, variance } = gauging;
    return {
      ...gauging,
      readings: readings.flatMap(this.reading).map((reading) => ({
        ...reading,
        openSpans: this.spans(reading.openSpans),
        enteredSpans: this.spans(reading.enteredSpans),
        busiest: this.frames(reading.busiest),
        related: reading.related?.map((type) => ({ ...type, name: this.text(type.name) })),
        cycle: reading.cycle && this.frames(reading.cycle),
      })),
      circles: circles.map(({ file = "", line = 1, steps, stack, cycle }) => ({
        ...this.place({ file, line })[0],
        steps: this.frames(steps).map((step) => (isScript(step.file) ? step : { ...step, start: 0 })),
        stack: this.frames(stack),
        cycle: cycle && this.frames(cycle),
      })),
      diagnostics: Object.values(this.errors(diagnostics)).flat(),
      variance: variance && !this.componentAt(variance.file) ? this.frames([variance])[0] : undefined,
    };
  }

  ownCode(code: OwnCode, { file, line }: Place): OwnCode {
    const declarations = code.declarations.map((declaration) => {
      if (this.isHelper(declaration.file)) return { file, node: NO_NODE, distance: declaration.distance };
      const component = this.componentAt(declaration.file);
      return component ? ownDeclaration(component, declaration, component.spanOfLine(line)) : declaration;
    });
    const files = Object.entries(code.files).flatMap(([name, own]): [string, OwnFile][] => {
      const component = this.componentAt(name);
      if (!component) return this.isHelper(name) ? [] : [[name, own]];
      const imports = own.imports
        .flatMap((node) => ownNodes(component, node))
        .filter(({ kind }) => kind === "ImportDeclaration");
      // The template may rest on any statement, so none is offered to be left out.
      return [[component.file, { text: component.source, imports, statements: [] }]];
    });
    return {
      declarations,
      files: Object.fromEntries(files),
      body: this.componentAt(code.declarations[0]?.file) ? [] : code.body,
      packageFiles: code.packageFiles.filter((name) => !this.isHelper(name)),
      unresolved: code.unresolved.filter((name) => !this.hasGeneratedName(name)),
    };
  }
}

/** The span of a reading, which keeps what has to be checked to read it again. */
export interface RememberedSpan extends Span {
  generated?: Span;
}
