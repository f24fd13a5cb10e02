/** The values that a summary's data have at one call, on one path. All are read before the call changes anything. */
import { type Datum, intOf, keyOfDatum } from "../../models/datum";
import type { CompareOp } from "../../support/int";
import { remember } from "../../support/remember";
import type { CallEvent } from "../checker";
import { compareTerms, computeTerm } from "../execution/operators";
import { loadScalar, locate } from "../memory/access";
import { type Location, NULL_PAGE } from "../memory/objects";
import type { Run } from "../run";
import { NEGATED } from "../solver/operators";
import { Sym, type Term } from "../solver/terms";
import type { State } from "../state/state";
import { pointerShape } from "../values/atoms";
import { FALLIBLE, isTerm, TAINTED } from "../values/value";
import { shapeOfWidth } from "../values/widths";

export function addressOfErrno(run: Run): Sym {
  return run.derived("errno", [], pointerShape(run.pointerKind), 0, NULL_PAGE);
}

const isCompare = (op: Datum["op"]): op is CompareOp => op in NEGATED;

export class Bindings {
  /** The new resources that have been made so far, by their ids. */
  readonly made = new Map<string, Sym>();
  private readonly loaded = new Map<string, Term | undefined>();

  constructor(
    private readonly state: State,
    private readonly call: CallEvent,
    private readonly make?: (id: string) => Sym | undefined,
  ) {}

  /** Undefined if it is read through a null pointer, or is not set. */
  of(datum: Datum): Term | undefined {
    const { state } = this;
    const { run } = state;
    switch (datum.op) {
      case "number":
        return intOf(datum.value);
      case "argument": {
        const value = this.call.args[datum.position - 1]?.value;
        return value !== undefined && isTerm(value) ? value : undefined;
      }
      case "global":
        return run.objects.globalByKey(datum.key, run.program.variable(datum.key), state.frame.fn).address;
      case "errno":
        return addressOfErrno(run);
      case "new": {
        const made = this.made.get(datum.id) ?? this.make?.(datum.id);
        if (made) this.made.set(datum.id, made);
        return made;
      }
      case "load":
        return remember(this.loaded, keyOfDatum(datum), () => this.load(datum));
      case "unknown": {
        const shape = shapeOfWidth(datum.width, run.pointerKind);
        const flags = (datum.isInput ? TAINTED : 0) | (datum.isFallible ? FALLIBLE : 0);
        return state.fresh(shape, flags, intOf(datum.low), intOf(datum.high));
      }
      case "cast": {
        const value = this.of(datum.left);
        return value === undefined ? undefined : run.terms.cast(value, shapeOfWidth(datum.width, run.pointerKind).kind);
      }
      default: {
        const { kind } = shapeOfWidth(datum.width, run.pointerKind);
        const [left, right] = [this.of(datum.left), this.of(datum.right)];
        if (left === undefined || right === undefined) return undefined;
        const [a, b] = [run.terms.cast(left, kind), run.terms.cast(right, kind)];
        if (isCompare(datum.op)) return compareTerms(state, datum.op, a, b, kind, run.intKind);
        return computeTerm(state, datum.op, a, datum.op === "shl" || datum.op === "shr" ? right : b, kind);
      }
    }
  }

  /** Undefined for a null pointer too. */
  place(pointer: Datum, offset: number): Location | undefined {
    const value = this.of(pointer);
    if (!(value instanceof Sym) || this.state.constraints.truth(value) === false) return undefined;
    const at = locate(this.state, value, offset);
    return at.object.storage.kind === "absolute" ? undefined : at;
  }

  private load({ from, offset, width }: Datum & { op: "load" }): Term | undefined {
    const at = this.place(from, offset);
    const value = at && loadScalar(this.state, at, 0, shapeOfWidth(width, this.state.run.pointerKind));
    return value !== undefined && isTerm(value) ? value : undefined;
  }
}
