/** What each body of a unit shows of hooks and habits. It is kept, so that a save lowers only the bodies that changed. */
import type { Place } from "../../../shared/report";
import { instructionsOf } from "../ir/definitions";
import type { IrFunction } from "../ir/ir";
import type { LoweredUnit } from "../ir/lowered-unit";
import { type CodeFacts, resultFactsOf, slotFactsOf } from "./code-facts";
import { digestOf } from "./digest";
import { memberFactsOf } from "./member-facts";
import { movedDown } from "./moved-place";
import type { TranslationUnit } from "./translation-unit";

export type BodyFacts = Pick<CodeFacts, "slots" | "results" | "members">;

export interface BodyRecord {
  readonly facts: BodyFacts;
  /** Stands for its text, and for all of the unit that is in no body. */
  readonly basis: string;
  readonly line: number;
}

export interface KeptBodies {
  /** A digest of the unit's inputs, but for its own file. */
  readonly headers: string;
  /** By name, from earlier runs. They are brought up to date in the same map. */
  readonly records: Map<string, BodyRecord>;
}

/** A directive acts beyond the body that it stands in. */
const DIRECTIVES = /^[ \t]*#(?:.*\\\r?\n)*.*|_Pragma.*/gm;

function factsOf(program: LoweredUnit, fn: IrFunction): BodyFacts {
  const hasSlots =
    fn.constants.some((it) => it.kind === "global" && it.global.linkage === "local") ||
    [...instructionsOf(fn)].some(
      (it) => it.op === "store" && it.type.kind === "pointer" && it.type.pointee.kind === "function",
    );
  const { sources } = fn.unit;
  // A `.c` file that is included may be compiled by itself as well.
  const isCounted = sources.isInMainFile(fn.site.at) || !sources.place(fn.site).file.endsWith(".c");
  return {
    slots: hasSlots ? slotFactsOf(program, [fn]) : {},
    results: isCounted ? resultFactsOf([fn]) : {},
    members: memberFactsOf([fn]),
  };
}

function mapValues<T>(record: Readonly<Record<string, T>>, change: (value: T) => T): Record<string, T> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));
}

function shifted({ slots, results, members }: BodyFacts, file: string, lines: number): BodyFacts {
  const move = (place: Place) => (place.file === file ? movedDown(place, lines) : place);
  return {
    slots,
    results: mapValues(results, ({ firstUntested: first, ...rest }) => ({
      ...rest,
      ...(first && { firstUntested: { ...first, place: move(first.place), functionLine: first.functionLine + lines } }),
    })),
    members: mapValues(members, ({ filled, ...rest }) => ({
      ...rest,
      ...(filled && { filled: { ...filled, place: move(filled.place) } }),
    })),
  };
}

/** Those of the initializers, and then those of each body outside the system headers. */
export function bodyFactsOf(unit: TranslationUnit, kept: KeptBodies | undefined): BodyFacts[] {
  const { program } = unit;
  const ofTables = { slots: slotFactsOf(program, []), results: {}, members: {} };
  if (!kept) return [ofTables, ...unit.ownBodies().map((fn) => factsOf(program, fn))];

  const { between, definitions } = unit.cutAtBodies();
  const directives = definitions.flatMap(({ text }) => text.match(DIRECTIVES) ?? []);
  const surroundings = digestOf(kept.headers, ...between, ...directives);
  const earlier = new Map(kept.records);
  kept.records.clear();
  for (const { definition, range, text } of definitions) {
    const { name } = definition.symbol;
    const { line, column } = range.start;
    const basis = digestOf(surroundings, String(column), text);
    const known = earlier.get(name);
    if (known?.basis !== basis)
      kept.records.set(name, { facts: factsOf(program, program.lower(definition)!), basis, line });
    else if (known.line === line) kept.records.set(name, known);
    else kept.records.set(name, { facts: shifted(known.facts, range.file, line - known.line), basis, line });
  }
  return [ofTables, ...[...kept.records.values()].map(({ facts }) => facts)];
}
