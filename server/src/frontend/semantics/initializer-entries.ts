import { countLeading } from "../../support/int-list";
import type { InitializerEntry } from "../ast";
import type { CType, Field, RecordDefinition } from "../types";

/** The entries of one initializer. Braces, or another member of a union, undo what was given earlier for their bytes. */
export class InitializerEntries {
  private readonly entries: InitializerEntry[] = [];
  /** Each undoes those of the first `count` entries that begin in its range. */
  private readonly clears: { readonly start: number; readonly end: number; readonly count: number }[] = [];
  private highest = -1;
  private chosen: Map<RecordDefinition, Map<number, Field>> | undefined = undefined;

  get count(): number {
    return this.entries.length;
  }

  add(entry: InitializerEntry): void {
    this.entries.push(entry);
    if (entry.offset > this.highest) this.highest = entry.offset;
  }

  clear(start: number, size: number): void {
    if (start <= this.highest && size > 0) this.clears.push({ start, end: start + size, count: this.count });
  }

  /** A union that is entered with no designator is given its first member. */
  enter(type: CType, offset: number): void {
    const first = this.chosen && type.kind === "record" && type.record.isUnion && type.record.fields[0];
    if (first) this.chooseMember(type.record, offset, first);
  }

  chooseMember(union: RecordDefinition, offset: number, field: Field): void {
    this.chosen ??= new Map();
    const byOffset = this.chosen.get(union) ?? new Map<number, Field>();
    if ((byOffset.get(offset) ?? union.fields[0]) !== field) this.clear(offset, union.size);
    this.chosen.set(union, byOffset.set(offset, field));
  }

  /** Puts `count` copies of the entries from `mark` on before them, `stride` bytes apart. */
  repeat(mark: number, count: number, stride: number): void {
    const last = this.entries.splice(mark);
    if (last.length === 0) return;
    for (let back = count; back >= 0; back--) {
      for (const { offset, type, field, value } of last)
        this.entries.push({ offset: offset - back * stride, type, field, value });
    }
  }

  finish(): readonly InitializerEntry[] {
    const { entries, clears } = this;
    if (clears.length === 0) return entries;
    const order = entries.map((_, index) => index).sort((a, b) => entries[a]!.offset - entries[b]!.offset);
    const undone = new Set<number>();
    const done = new Set<string>();
    // The last clear of a range undoes all that the earlier ones would.
    for (const { start, end, count } of clears.toReversed()) {
      if (done.has(`${start} ${end}`)) continue;
      done.add(`${start} ${end}`);
      let at = countLeading(order.length, (place) => entries[order[place]!]!.offset < start);
      for (; at < order.length && entries[order[at]!]!.offset < end; at++)
        if (order[at]! < count) undone.add(order[at]!);
    }
    return entries.filter((_, index) => !undone.has(index));
  }
}
