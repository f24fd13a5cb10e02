/** Which unit of a program defines each external name. */
import type { CodeFacts, FunctionFacts } from "./code-facts";
import type { Entry } from "./function-result";
import type { CallSample } from "./statistics/samples";

/** What the rest of a program may need to know of one unit. Functions and variables share C's one name space. */
export interface UnitFacts {
  /** Units are linked only with others for the same machine. */
  readonly target: string;
  /** The names of the external definitions. */
  readonly functions: readonly string[];
  readonly variables: readonly string[];
  /** Only for a file with several commands: equal for those that give the same code. */
  readonly fingerprint?: string;
  /** The functions that each header defines, but for the system's. */
  readonly headerFunctions: Readonly<Record<string, readonly Pick<Entry, "name" | "line">[]>>;
  /** The external variables that it writes, and those whose address it lets go. */
  readonly written: readonly string[];
  readonly addressed: readonly string[];
  /** False if some of its code could not be read, and so might write anything. */
  readonly isWhole: boolean;
  /** Only when the unit is to be linked with others. */
  readonly code?: CodeFacts;
  /** With `code`, which lacks them: the weak functions, which are analyzed although no call is known to reach them. */
  readonly weakFunctions?: readonly FunctionFacts[];
  /** With `code`, which lacks them: what each function of a header does with results, by its name and place. */
  readonly headerResults?: Readonly<Record<string, CodeFacts["results"]>>;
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

/**
 * By key. A name that has no definition, or several, is absent. A unit's own calls still reach its own body, which is
 * then listed under `ownKey`.
 */
export type ProgramIndex = ReadonlyMap<string, Definition>;

export const ownKey = (key: string, unit: string): string => `${key}\t${unit}`;

/** The key by which a function's own unit knows it. */
export const plainKey = (key: string): string => key.split("\t", 1)[0]!;

/** The key of the body that a unit's calls reach, if there is one. */
export function keyCalledFrom(unit: string, key: string, index: ProgramIndex): string | undefined {
  if (index.get(key)?.isFunction) return key;
  return index.has(ownKey(key, unit)) ? ownKey(key, unit) : undefined;
}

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
    const identity = `${file} ${facts.fingerprint}`;
    const bodies = facts.code?.functions ?? {};
    for (const key of [...facts.functions, ...Object.keys(bodies).filter((it) => it.includes("@"))])
      add(key, identity, { unit: id, ...(Object.hasOwn(bodies, key) && { isFunction: true }) });
    for (const name of facts.variables) {
      const isAddressed = !isClosed || addressed.has(name);
      add(name, identity, { unit: id, written: isAddressed || written.has(name), addressed: isAddressed });
    }
  }
  for (const { id, facts } of units) {
    for (const key in facts.code?.functions)
      if (!index.get(key)?.isFunction) index.set(ownKey(key, id), { unit: id, isFunction: true });
  }
  return index;
}
