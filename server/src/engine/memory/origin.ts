import type { Int } from "../../support/int";
import type { Sym, Term, TermTable } from "../solver/terms";
import type { Meaning, Shape } from "../values/atoms";
import type { MemoryObject } from "./objects";

/** Memory whose content is not known, but stays the same: each place in it reads as an atom of its own. */
export class Origin {
  /** A scratch mark for traversals. */
  mark = 0;
  /** Whether any path has seen any of it. If not, it is as unknown as a new one would be. */
  isSeen = false;
  private atoms: Map<number, Sym> | undefined = undefined;
  private views: Map<Sym, Origin> | undefined = undefined;

  constructor(
    readonly id: number,
    /** The object that held this content, if it was one object's. */
    readonly object: MemoryObject | undefined,
    /** The flags that its atoms get. */
    readonly flags: number,
    /** Whether it is what the object held when the analyzed function was entered. */
    readonly isInitial: boolean,
    /** For a view at an unknown offset: the origin that it looks into. */
    readonly parent?: Origin,
    readonly index?: Sym,
  ) {}

  read(terms: TermTable, bit: number, shape: Shape, min: Int = shape.min, max: Int = shape.max): Term {
    this.isSeen = true;
    const key = bit * 256 + shape.kind.bits;
    this.atoms ??= new Map();
    let atom = this.atoms.get(key);
    if (!atom) {
      const meaning: Meaning = { kind: "content", origin: this, bit };
      this.atoms.set(key, (atom = terms.atom(shape.kind, meaning, this.flags | shape.flags, min, max)));
    }
    return atom.kind === shape.kind ? atom : terms.cast(atom, shape.kind);
  }

  /** The same content, seen from the unknown byte offset `index`. */
  at(index: Sym): Origin {
    this.isSeen = true;
    this.views ??= new Map();
    let view = this.views.get(index);
    if (!view) {
      const id = Math.imul(this.id, 0x10001) ^ Math.imul(index.id, 0x9e3779b1);
      this.views.set(index, (view = new Origin(id, this.object, this.flags, this.isInitial, this, index)));
    }
    return view;
  }
}
