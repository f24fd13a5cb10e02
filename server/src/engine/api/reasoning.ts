import { type CType, isScalar } from "../../frontend/types";
import type { ArithmeticOp, CompareOp, Int, IntKind } from "../../support/int";
import { compareTerms, computeTerm } from "../execution/operators";
import type { Reasoning, Unknown } from "../path";
import { Sym, type Term, type TermTable } from "../solver/terms";
import type { State } from "../state/state";
import { forEachSourceAtom, intShape, type Shape, shapeOf } from "../values/atoms";
import { type Expression, FloatValue, isTerm, POINTER, type Value } from "../values/value";

export function valueOf(value: Value | Expression): Value {
  return typeof value === "object" && "operand" in value ? value.value : value;
}

export class PathReasoning implements Reasoning {
  constructor(protected readonly state: State) {}

  get terms(): TermTable {
    return this.state.run.terms;
  }

  get kinds(): Reasoning["kinds"] {
    return this.state.run.kinds;
  }

  constant(value: Value): Int | undefined {
    return isTerm(value) ? this.state.constraints.constant(value) : undefined;
  }

  min(value: Term): Int {
    return this.state.constraints.min(value);
  }

  max(value: Term): Int {
    return this.state.constraints.max(value);
  }

  mustBeZero(operand: Value | Expression): boolean {
    return this.truth(valueOf(operand)) === false;
  }

  truth(condition: Value): boolean | undefined {
    if (condition instanceof Sym) return condition.min > 0 ? true : this.state.constraints.truth(condition);
    if (condition instanceof FloatValue) return condition.value !== 0;
    return typeof condition === "object" ? undefined : condition !== 0;
  }

  canBe(condition: Value, truth: boolean): boolean {
    if (!isTerm(condition)) return this.truth(condition) !== !truth;
    return this.state.constraints.assume(condition, truth) !== undefined;
  }

  compare(op: CompareOp, left: Term, right: Term, kind?: IntKind): Term {
    const { terms, intKind } = this.state.run;
    kind ??= left instanceof Sym ? left.kind : right instanceof Sym ? right.kind : undefined;
    if (!kind) return terms.compare(op, left, right, intKind, intKind);
    return compareTerms(this.state, op, terms.cast(left, kind), terms.cast(right, kind), kind, intKind);
  }

  compute(op: ArithmeticOp, left: Term, right: Term, kind: IntKind): Term {
    const { terms } = this;
    const isShift = op === "shl" || op === "shr";
    return computeTerm(this.state, op, terms.cast(left, kind), isShift ? right : terms.cast(right, kind), kind);
  }

  assume(condition: Value, truth: boolean): boolean {
    return this.state.isAlive && (!isTerm(condition) || this.state.assume(condition, truth));
  }

  assumeRange(value: Value, low: Int, high: Int): boolean {
    return this.state.isAlive && (!isTerm(value) || this.state.assumeRange(value, low, high));
  }

  assumeNonZero(operand: Value | Expression): void {
    const value = valueOf(operand);
    if (!isTerm(value) || (value instanceof Sym && value.min > 0)) return;
    const isInteger = value !== operand && (operand as Expression).type.kind === "int";
    const isDerived = !isInteger && value instanceof Sym && (value.flags & POINTER) !== 0;
    const base = isDerived ? this.state.run.objects.locate(value).object.address : value;
    this.state.assume(this.truth(base) === false ? value : base, true);
  }

  fresh(type: CType, unknown: Unknown = {}): Value {
    return isScalar(type) ? this.freshOf(shapeOf(type), unknown) : this.state.freshValue(type, unknown.flags);
  }

  freshInt(kind: IntKind, unknown: Unknown = {}): Sym {
    return this.freshOf(intShape(kind), unknown);
  }

  derived(operation: string, operands: readonly Value[], type: CType, unknown: Unknown = {}): Value {
    if (!isScalar(type)) return this.fresh(type, unknown);
    const shape = shapeOf(type);
    return this.state.run.derived(operation, operands, shape, unknown.flags, ...boundsOf(shape, unknown));
  }

  wasTested(value: Value): boolean {
    const atoms = new Set<Sym>();
    forEachSourceAtom(value, (atom) => atoms.add(atom));
    let found = false;
    for (let assumed = this.state.assumed; assumed && !found; assumed = assumed.previous) {
      if (assumed.decision) forEachSourceAtom(assumed.term, (atom) => (found ||= atoms.has(atom)));
    }
    return found;
  }

  private freshOf(shape: Shape, unknown: Unknown): Sym {
    return this.state.fresh(shape, unknown.flags, ...boundsOf(shape, unknown));
  }
}

/** Bounds that a type cannot hold, as where a program declares a function in its own way, give way to the type's. */
function boundsOf(shape: Shape, { min = shape.min, max = shape.max }: Unknown): [Int, Int] {
  if (min < shape.min && !shape.kind.signed) return [shape.min, shape.max];
  const [low, high] = [min < shape.min ? shape.min : min, max > shape.max ? shape.max : max];
  return low <= high ? [low, high] : [shape.min, shape.max];
}
