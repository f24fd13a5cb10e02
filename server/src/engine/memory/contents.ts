import { Sym, type Term } from "../solver/terms";
import { hashOf, mix, UNDEFINED } from "../values/value";
import { type Cell, FAR, rangeCell, Repeated, type Source } from "./cells";
import type { MemoryObject } from "./objects";
import type { Origin } from "./origin";

/** What was written through one unknown index, with positions relative to it. `start..end` is where that can lie. */
export interface View {
  readonly index: Sym;
  readonly cells: readonly Cell[];
  readonly start: number;
  readonly end: number;
}

/** The string that begins `offset` bytes into an object has this many units of `unitSize` bytes. */
export interface StringFact {
  readonly offset: number;
  readonly unitSize: number;
  readonly length: Term;
}

/** `shared` means that code we cannot see holds its address; `ended`, that its block was left. */
export type Lifetime = "private" | "shared" | "ended";

/** All that one path knows of one object. Immutable, but for memos. */
export class Contents {
  /** The union of the cells' flags. */
  readonly flags: number;
  /** A hash of the known and undefined cells alone: the object's part of a path's sketch. */
  readonly outline: number;
  /** Names what is read where the cells do not add up to one value. */
  mixed: Origin | undefined = undefined;
  /** The lengths of the strings that have been measured in it, by position. */
  lengths: Map<string, Term> | undefined = undefined;
  private exact: number | undefined = undefined;

  constructor(
    readonly object: MemoryObject,
    readonly cells: readonly Cell[],
    readonly view: View | undefined,
    readonly text: StringFact | undefined,
    /** The size in bytes. */
    readonly extent: Term | undefined,
    readonly lifetime: Lifetime,
  ) {
    let flags = 0;
    let outline = 0;
    for (const cell of cells) {
      const { source } = cell;
      if (typeof source === "number") outline += mix(cell.start, source | 0);
      else if (source === UNDEFINED || source instanceof Repeated) outline += mix(cell.start, cell.end);
      else flags |= cell.flags;
      outline |= 0;
    }
    if (view) for (const cell of view.cells) flags |= cell.flags;
    this.flags = flags;
    this.outline = outline === 0 ? 0 : mix(outline, object.id);
  }

  withCells(cells: readonly Cell[], view?: View, text?: StringFact): Contents {
    return new Contents(this.object, cells, view, text, this.extent, this.lifetime);
  }

  get hash(): number {
    if (this.exact === undefined) {
      let hash = mix(this.object.id, this.lifetime.length);
      for (const cell of this.cells) hash = mix(hash, cell.hash());
      if (this.view) for (const cell of this.view.cells) hash = mix(hash, cell.hash() + this.view.index.id);
      if (this.text) hash = mix(hash, hashOf(this.text.length));
      this.exact = this.extent instanceof Sym || this.extent ? mix(hash, hashOf(this.extent)) : hash;
    }
    return this.exact;
  }
}

export function uniform(object: MemoryObject, source: Source, extent: Term | undefined, lifetime: Lifetime): Contents {
  return new Contents(object, [rangeCell(-FAR, FAR, source)], undefined, undefined, extent, lifetime);
}

/** Whether nothing can change the object, not even a function that we cannot see. */
export function isImmutable({ storage }: MemoryObject): boolean {
  return (
    storage.kind === "string" ||
    storage.kind === "function" ||
    (storage.kind === "global" && storage.facts.neverWritten)
  );
}
