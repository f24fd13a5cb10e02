/** Which unit of a program defines each external name. */
import type { CodeFacts } from "./code-facts";
import type { CallSample } from "./statistics/samples";

/** What the rest of a program may need to know of one unit. Functions and variables share C's one name space. */
export interface UnitFacts {
  /** Units are linked only with others for the same machine. */
  readonly target: string;
  /** The external definitions by name, with their fingerprints if the file has several commands. */
  readonly functions: Readonly<Record<string, string>>;
  readonly variables: Readonly<Record<string, string>>;
  /** The external variables that it writes, and those whose address it lets go. */
  readonly written: readonly string[];
  readonly addressed: readonly string[];
  /** False if some of its code could not be read, and so might write anything. */
  readonly isWhole: boolean;
  /** Only when the unit is to be linked with others. */
  readonly code?: CodeFacts;
  /** Only when a statistical check is on. */
  readonly calls?: readonly CallSample[];
}

export interface IndexedUnit {
  readonly id: string;
  readonly file: string;
  readonly facts: UnitFacts;
}

export interface Definition {
  /** The id of the unit. */
  readonly unit: string;
  /** Set for a function whose body can be read. */
  readonly isFunction?: true;
  /** For a variable: whether anything in the program may write it, or takes its address. */
  readonly written?: boolean;
  readonly addressed?: boolean;
}

/** By key. A name that has no definition, or several, is absent. */
export type ProgramIndex = ReadonlyMap<string, Definition>;

export function indexProgram(units: readonly IndexedUnit[], isWhole: boolean): ProgramIndex {
  const written = new Set(units.flatMap(({ facts }) => facts.written));
  const addressed = new Set(units.flatMap(({ facts }) => facts.addressed));
  const isClosed = isWhole && units.every(({ facts }) => facts.isWhole);
  const index = new Map<string, Definition>();
  const firstSeen = new Map<string, string>();
  const add = (name: string, identity: string, definition: Definition) => {
    // One file that is compiled twice, to the same effect, still gives one definition.
    if (firstSeen.has(name)) {
      if (firstSeen.get(name) !== identity) index.delete(name);
    } else {
      firstSeen.set(name, identity);
      index.set(name, definition);
    }
  };
  for (const { id, file, facts } of units) {
    for (const [name, print] of Object.entries(facts.functions))
      add(name, `${file} ${print}`, {
        unit: id,
        ...(facts.code && Object.hasOwn(facts.code.functions, name) && { isFunction: true }),
      });
    for (const key in facts.code?.functions)
      if (key.includes("@") && !index.has(key)) index.set(key, { unit: id, isFunction: true });
    for (const [name, print] of Object.entries(facts.variables)) {
      const isAddressed = !isClosed || addressed.has(name);
      add(name, `${file} ${print}`, { unit: id, written: isAddressed || written.has(name), addressed: isAddressed });
    }
  }
  return index;
}
