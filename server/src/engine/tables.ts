/** The part of a path's state that belongs to checkers. */
import { IntMap } from "../support/int-map";
import type { Slot, Table } from "./path";
import type { Sym } from "./solver/terms";
import { hashText, mix } from "./values/value";

export function defineTable<T>(table: Table<T>): Table<T> {
  return table;
}

export function defineSlot<T>(name: string, initial: T, summary: (value: T) => string): Slot<T> {
  return { table: defineTable({ name, summary }), initial };
}

export interface Entry {
  readonly table: Table<unknown>;
  /** Undefined in a slot. */
  readonly key: Sym | undefined;
  readonly record: unknown;
  readonly hash: number;
  readonly owes: boolean;
}

function isPassive({ key, owes, hash }: Entry): boolean {
  return key !== undefined && !owes && hash !== 0;
}

/** All records of one path. Immutable. Each atom has a short list of them, one for each table that knows it. */
export class Tables {
  static readonly EMPTY = new Tables(IntMap.empty(), 0, 0, 0);

  private constructor(
    private readonly byAtom: IntMap<readonly Entry[]>,
    /** Of the slots and of the records that owe a release. The rest matter only while their keys are live. */
    readonly hash: number,
    /** How many records owe a release. */
    readonly owing: number,
    /** How many records are left out of `hash`. */
    private readonly passive: number,
  ) {}

  get<T>(table: Table<T>, key: Sym | undefined): T | undefined {
    const entries = this.byAtom.get(key ? key.id : 0);
    if (entries) for (const entry of entries) if (entry.table === table) return entry.record as T;
    return undefined;
  }

  with<T>(table: Table<T>, key: Sym | undefined, record: T | undefined): Tables {
    const id = key ? key.id : 0;
    const before = this.byAtom.get(id) ?? [];
    const old = before.find((entry) => entry.table === table);
    if (old?.record === record) return this;
    const after = before.filter((entry) => entry !== old);
    let { hash, owing, passive } = this;
    const count = (entry: Entry, sign: 1 | -1): void => {
      if (entry.owes) owing += sign;
      if (isPassive(entry)) passive += sign;
      else hash += sign * entry.hash;
    };
    if (old) count(old, -1);
    if (record !== undefined) {
      const owes = table.owes?.(record) ?? false;
      const summary = table.summary(record);
      const own = summary === "" ? 0 : mix(mix(id, hashText(table.name)), hashText(summary));
      after.push({ table, key, record, hash: own, owes });
      count(after.at(-1)!, 1);
    }
    const byAtom = after.length > 0 ? this.byAtom.set(id, after) : this.byAtom.delete(id);
    return new Tables(byAtom, hash | 0, owing, passive);
  }

  /** The hash of the records of this atom that `hash` leaves out. */
  passiveHashOf(key: Sym): number {
    const entries = this.passive > 0 ? this.byAtom.get(key.id) : undefined;
    return entries ? entries.reduce((hash, entry) => (isPassive(entry) ? (hash + entry.hash) | 0 : hash), 0) : 0;
  }

  /** The same for all live atoms. */
  passiveHash(isLive: (atom: Sym) => boolean): number {
    let hash = 0;
    if (this.passive === 0) return hash;
    for (const entry of this.entries()) {
      if (isPassive(entry) && (entry.key!.op !== "atom" || isLive(entry.key!))) hash = (hash + entry.hash) | 0;
    }
    return hash;
  }

  entries(): Entry[] {
    const all: Entry[] = [];
    this.byAtom.forEach((entries) => void all.push(...entries));
    return all;
  }

  /** The records once the key has gone where the analysis cannot follow. */
  escape(key: Sym): Tables {
    return (this.byAtom.get(key.id) ?? []).reduce<Tables>(
      (tables, { table, record }) => (table.escaped ? tables.with(table, key, table.escaped(record)) : tables),
      this,
    );
  }
}
