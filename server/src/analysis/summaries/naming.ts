/** Names the values of a path that has returned in terms that its caller knows. */
import { isOwed, releaseOf, validity } from "../../checkers/resources/record";
import { keyOf, resources } from "../../checkers/resources/table";
import { pathOf } from "../../engine/api/checker-path";
import { isImmutable } from "../../engine/memory/contents";
import type { MemoryObject } from "../../engine/memory/objects";
import { Sym, type Term } from "../../engine/solver/terms";
import type { State } from "../../engine/state/state";
import { meaningOf } from "../../engine/values/atoms";
import { FALLIBLE, flagsOf, isComparison, POINTER, TAINTED } from "../../engine/values/value";
import { shapeOfWidth, widthOfKind } from "../../engine/values/widths";
import { baseOf, type Datum, numeralOf, type Width } from "../../models/datum";

/** Nothing is named through more pointers than this, nor by a larger term. */
const MAX_DEPTH = 3;
const MAX_TERM_SIZE = 9;
const WHOLE_BYTES = [8, 16, 32, 64];

const depthOf = (datum: Datum): number => (datum.op === "load" ? 1 + depthOf(baseOf(datum.from)) : 0);

export class Naming {
  /** The resources that the path has acquired and that the caller can find, in the order of their discovery. */
  readonly made = new Map<Sym, Datum & { op: "new" }>();

  constructor(private readonly state: State) {}

  widthOf({ flags, kind }: Sym): Width {
    return flags & POINTER && kind === this.state.run.pointerKind ? "pointer" : widthOfKind(kind);
  }

  /** Undefined unless it follows from what was so at the call. */
  exact(term: Term): Datum | undefined {
    if (!(term instanceof Sym)) return { op: "number", value: numeralOf(term) };
    if (term.size > MAX_TERM_SIZE) return undefined;
    if (term.op === "atom") return this.atom(term);
    const left = this.exact(term.left);
    if (term.op === "cast") return left && { op: "cast", left, width: widthOfKind(term.kind) };
    const right = left && this.exact(term.right);
    const isStep =
      (term.op === "add" || term.op === "sub") && flagsOf(term.left) & POINTER && !(flagsOf(term.right) & POINTER);
    const width = isStep ? this.widthOf(term) : widthOfKind(isComparison(term) ? term.operandKind : term.kind);
    return left && right && { op: term.op, left, right, width };
  }

  /** Always gives something, if only a range. A new resource that is met for the first time gets `id`. */
  any(term: Term, width: Width, id: string): Datum {
    const { constraints, run } = this.state;
    const exact = this.exact(term);
    if (exact || !(term instanceof Sym)) return exact!;
    const known = constraints.constant(term);
    if (known !== undefined) return { op: "number", value: numeralOf(known) };
    const at = width === "pointer" ? run.objects.locate(term) : undefined;
    const base = this.base(at?.object.address ?? keyOf(term), id);
    if (base && !at) return base;
    if (base && at && !at.index)
      return at.offset === 0 ? base : { op: "add", left: base, right: { op: "number", value: at.offset }, width };
    if (base) return { op: "add", left: base, right: { op: "unknown", width: "uint32", low: 0, high: 2 ** 31 }, width };
    const { kind } = shapeOfWidth(width, run.pointerKind);
    const value = run.terms.cast(term, kind);
    return {
      op: "unknown",
      width,
      low: numeralOf(constraints.min(value)),
      high: numeralOf(constraints.max(value)),
      ...(term.flags & TAINTED && { isInput: true }),
      ...(term.flags & FALLIBLE && term.op === "atom" && { isFallible: true }),
    };
  }

  /** The pointer to the start of an object. */
  object({ address }: MemoryObject): Datum | undefined {
    return this.made.get(address) ?? (address.op === "atom" ? this.atom(address) : undefined);
  }

  private base(atom: Sym | undefined, id: string): Datum | undefined {
    const known = atom && (this.made.get(atom) ?? (atom.op === "atom" ? this.atom(atom) : undefined));
    if (known || !atom) return known;
    const resource = this.state.tables.get(resources, atom);
    const path = pathOf(this.state);
    if (
      !resource ||
      !isOwed(path, resource) ||
      !resource.acquired ||
      releaseOf(path, atom, resource) ||
      path.truth(resource.onlyIf) !== true
    )
      return undefined;
    if (path.truth(validity(path, resource.kind, atom)) === false) return undefined;
    const made = { op: "new", id } as const;
    this.made.set(atom, made);
    return made;
  }

  private atom(atom: Sym): Datum | undefined {
    const meaning = meaningOf(atom);
    switch (meaning.kind) {
      case "parameter":
        return { op: "argument", position: meaning.local.index + 1 };
      case "address": {
        const object = meaning.object();
        const { storage } = object;
        return storage.kind === "global" && !isImmutable(object)
          ? { op: "global", key: storage.global.key }
          : undefined;
      }
      case "derived":
        return meaning.operation === "errno" ? { op: "errno" } : undefined;
      case "content": {
        const { origin, bit } = meaning;
        const isPlain = origin.isInitial && !origin.parent && bit % 8 === 0 && WHOLE_BYTES.includes(atom.kind.bits);
        const from = isPlain && origin.object && !origin.object.frame ? this.object(origin.object) : undefined;
        if (!from || from.op === "new" || depthOf(from) >= MAX_DEPTH) return undefined;
        return { op: "load", from, offset: bit / 8, width: this.widthOf(atom) };
      }
      case "result":
      case "length":
        return undefined;
    }
  }
}
