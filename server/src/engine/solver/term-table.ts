/** Builds terms in normal form. Every rewrite here keeps the value for all values of the atoms, wrap-around included. */
import {
  add,
  type ArithmeticOp,
  type CompareOp,
  compute,
  holds,
  type Int,
  type IntKind,
  intKind,
  multiply,
  subtract,
  wrap,
} from "../../support/int";
import { castDomain } from "./forward";
import {
  allOnes,
  and,
  asSigned,
  ceilDivide,
  complement,
  exactLog2,
  floorDivide,
  greatest,
  least,
  negate,
  or,
  powerOfTwo,
  xor,
} from "./integers";
import { Interner, isCommutative, sizeOf } from "./interner";
import { isComparison, isSym, MIRRORED, NEGATED } from "./operators";
import { Sum } from "./sum";
import type { Sym, Term, TermTable } from "./terms";

/** Larger terms come of hashes and checksums, about which nothing can be learnt, and they slow every query. */
const MAX_SIZE = 48;

export function createTermTable(): TermTable {
  return new Simplifier();
}

/** The constant operand of `term`, if it is `x op constant`. */
function constantOf(term: Sym, op: ArithmeticOp): Int | undefined {
  return term.op === op && !isSym(term.right) ? term.right : undefined;
}

/** A term is its stem plus its offset. */
const offsetOf = (term: Term): Int => (isSym(term) ? (constantOf(term, "add") ?? 0) : term);
const stemOf = (term: Sym): Sym => (constantOf(term, "add") === undefined ? term : (term.left as Sym));

const isSum = (term: Sym): boolean => term.op === "add" || term.op === "sub" || term.op === "mul";
const isWithin = (term: Sym, kind: IntKind): boolean => term.min >= kind.min && term.max <= kind.max;
const neverWraps = (term: Sym): boolean => new Sum(term.kind).include(term, 1).fits();

/** The operand of a cast that changes no value. */
function uncast(term: Sym): Sym | undefined {
  return term.op === "cast" && isWithin(term.left as Sym, term.kind) ? (term.left as Sym) : undefined;
}

class Simplifier implements TermTable {
  private readonly terms = new Interner();

  atom(kind: IntKind, meaning: unknown, flags: number, min = kind.min, max = kind.max): Sym {
    return this.terms.atom(kind, meaning, flags, greatest(min, kind.min), least(max, kind.max));
  }

  arithmetic(op: ArithmeticOp, left: Term, right: Term, kind: IntKind): Term | undefined {
    const isShift = op === "shl" || op === "shr";
    if (!isSym(right)) {
      if (!isSym(left)) return compute(op, left, right, kind);
      if (isShift ? right < 0 || right >= kind.bits : right === 0 && (op === "div" || op === "rem")) return undefined;
    }
    const result = this.apply(op, this.cast(left, kind), isShift ? right : this.cast(right, kind), kind);
    return sizeOf(result) > MAX_SIZE ? undefined : result;
  }

  cast(value: Term, to: IntKind): Term {
    if (!isSym(value)) return wrap(value, to);
    if (value.kind === to) return value;
    const { op, left, right, kind } = value;
    if (isComparison(op) && to.max >= 1) return this.terms.node(op, left, right, value.operandKind, to);
    if (op === "cast" && (to.bits <= kind.bits || uncast(value))) return this.cast(left, to);
    if ((op === "add" || op === "mul") && isSym(left) && !isSym(right)) {
      const constant = asSigned(right, kind);
      const ends = [left.min, left.max].map((end) => (op === "add" ? add : multiply)(end, constant));
      if (to.bits <= kind.bits || ends.every((end) => end >= kind.min && end <= kind.max)) {
        // Truncating a sum first would lose the range of its stem.
        if (to.bits >= kind.bits || isWithin(left, to))
          return this.apply(op, this.cast(left, to), wrap(constant, to), to);
      }
    }
    return this.terms.node("cast", value, 0, kind, to);
  }

  compare(op: CompareOp, left: Term, right: Term, operandKind: IntKind, resultKind: IntKind): Term {
    const a = this.cast(left, operandKind);
    const b = this.cast(right, operandKind);
    if (isSym(a)) return isSym(b) ? this.relate(op, a, b, resultKind) : this.bound(op, a, b, resultKind);
    return isSym(b) ? this.bound(MIRRORED[op], b, a, resultKind) : Number(holds(op, a, b));
  }

  /** An operation that its constant operands do not make undefined. */
  private apply(op: ArithmeticOp, left: Term, right: Term, kind: IntKind): Term {
    if (!isSym(left)) {
      if (!isSym(right)) return compute(op, left, right, kind)!;
      if (isCommutative(op)) return this.withConstant(op, right, left);
      if (op === "sub") return this.apply("add", this.scale(right, allOnes(kind)), left, kind);
      return left === 0 ? 0 : this.terms.node(op, left, right, kind, kind);
    }
    if (!isSym(right)) return this.withConstant(op, left, right);
    if (op === "add" || op === "sub") return this.sum(op, left, right);
    if (left === right) {
      if (op === "and" || op === "or") return left;
      if (op === "xor" || op === "rem") return 0;
      if (op === "div") return 1;
    }
    if (op === "xor") {
      const rest = withoutXor(left, right) ?? withoutXor(right, left);
      if (rest !== undefined) return rest;
    }
    return this.terms.node(op, left, right, kind, kind);
  }

  private withConstant(op: ArithmeticOp, term: Sym, constant: Int): Term {
    const { kind } = term;
    switch (op) {
      case "add":
      case "sub": {
        const offset = compute(op, offsetOf(term), constant, kind)!;
        return offset === 0 ? stemOf(term) : this.terms.node("add", stemOf(term), offset, kind, kind);
      }
      case "mul":
        return this.scale(term, constant);
      case "shl":
        return this.scale(term, wrap(powerOfTwo(Number(constant)), kind));
      case "div":
      case "rem":
      case "shr":
        return this.divide(op, term, constant);
      case "and":
      case "or":
      case "xor":
        return this.mask(op, term, constant);
    }
  }

  private sum(op: "add" | "sub", left: Sym, right: Sym): Term {
    const { kind } = left;
    const a = stemOf(left);
    const b = stemOf(right);
    if (a === b || isSum(a) || isSum(b)) {
      const sum = new Sum(kind).include(left, 1).include(right, op === "add" ? 1 : -1);
      if (sum.merged || constantOf(a, "mul") === allOnes(kind) || constantOf(b, "mul") === allOnes(kind)) {
        return this.assemble(sum);
      }
    }
    const offset = compute(op, offsetOf(left), offsetOf(right), kind)!;
    return this.apply("add", this.terms.node(op, a, b, kind, kind), offset, kind);
  }

  private assemble({ parts, constant, kind }: Sum): Term {
    const live = parts.map(({ term, factor }) => ({ term, factor: asSigned(factor, kind) }));
    let stem: Term = 0;
    for (const { term, factor } of [...live.filter((p) => p.factor > 0), ...live.filter((p) => p.factor < 0)]) {
      const op: ArithmeticOp = factor < 0 && isSym(stem) ? "sub" : "add";
      const part = this.scale(term, wrap(op === "sub" ? negate(factor) : factor, kind));
      stem =
        isSym(stem) && isSym(part) ? this.terms.node(op, stem, part, kind, kind) : this.apply(op, stem, part, kind);
    }
    return this.apply("add", stem, wrap(constant, kind), kind);
  }

  private scale(term: Sym, factor: Int): Term {
    const { kind } = term;
    if (factor === 0 || factor === 1) return factor === 0 ? 0 : term;
    const offset = offsetOf(term);
    if (offset !== 0)
      return this.apply("add", this.scale(stemOf(term), factor), compute("mul", offset, factor, kind)!, kind);
    const inner = constantOf(term, "mul");
    if (inner !== undefined) return this.scale(term.left as Sym, compute("mul", inner, factor, kind)!);
    if (term.op === "sub" && factor === allOnes(kind)) return this.terms.node("sub", term.right, term.left, kind, kind);
    return this.terms.node("mul", term, factor, kind, kind);
  }

  private divide(op: "div" | "rem" | "shr", term: Sym, constant: Int): Term {
    const { kind } = term;
    const divisor = op === "shr" ? powerOfTwo(Number(constant)) : constant;
    if (divisor === 1 || divisor === -1) return op === "rem" ? 0 : this.scale(term, divisor);
    const exact = isSum(term) ? exactQuotient(term, divisor) : undefined;
    if (exact) return op === "rem" ? 0 : this.assemble(exact);
    if (op !== "shr" && term.min >= 0) {
      if (term.max < divisor) return op === "rem" ? term : 0;
      const shift = exactLog2(divisor);
      if (shift !== undefined)
        return op === "rem" ? this.mask("and", term, subtract(divisor, 1)) : this.divide("shr", term, shift);
    }
    const inner = constantOf(term, op);
    if (inner !== undefined && op === "shr" && add(inner, constant) < kind.bits) {
      return this.divide(op, term.left as Sym, add(inner, constant));
    }
    if (inner !== undefined && op === "rem" && compute("rem", inner, constant, kind) === 0) {
      return this.divide(op, term.left as Sym, constant);
    }
    return this.terms.node(op, term, constant, kind, kind);
  }

  private mask(op: "and" | "or" | "xor", term: Sym, mask: Int): Term {
    const { kind } = term;
    const inner = constantOf(term, op);
    if (inner !== undefined) return this.mask(op, term.left as Sym, compute(op, inner, mask, kind)!);
    if (mask === 0) return op === "and" ? 0 : term;
    const { zeros, ones } = this.terms.domainOf(term, kind).allBits();
    if (op === "and" ? or(mask, zeros) === allOnes(kind) : op === "or" && and(mask, ones) === mask) return term;
    if (op === "and") {
      const toggled = constantOf(term, "or") ?? constantOf(term, "xor");
      if (toggled !== undefined && and(toggled, mask) === 0) return this.mask(op, term.left as Sym, mask);
    }
    if (op === "or") {
      const kept = constantOf(term, "and");
      if (kept !== undefined && and(complement(kept, kind), complement(mask, kind)) === 0) {
        return this.mask(op, term.left as Sym, mask);
      }
    }
    return this.terms.node(op, term, mask, kind, kind);
  }

  /** `term op constant`, where the constant may lie outside the term's kind. */
  private bound(op: CompareOp, term: Term, constant: Int, resultKind: IntKind): Term {
    if (!isSym(term)) return Number(holds(op, term, constant));
    if (constant < term.min || constant > term.max) return Number(holds(op, term.min, constant));
    const { kind, left, right } = term;
    if (isComparison(term.op)) {
      const ifTrue = holds(op, 1, constant);
      if (ifTrue === holds(op, 0, constant)) return Number(ifTrue);
      return ifTrue ? this.cast(term, resultKind) : this.comparison(NEGATED[term.op], left as Sym, right, resultKind);
    }
    const operand = uncast(term);
    if (operand) return this.bound(op, operand, constant, resultKind);
    if (op === "eq" || op === "ne") return this.equate(op, term, constant, resultKind);
    if (constant === term.min && (op === "gt" || op === "le") && term.op === "sub") {
      return this.equate(op === "gt" ? "ne" : "eq", term, constant, resultKind);
    }
    const offset = asSigned(offsetOf(term), kind);
    if (offset !== 0 && add((left as Sym).min, offset) >= kind.min && add((left as Sym).max, offset) <= kind.max) {
      return this.bound(op, left, subtract(constant, offset), resultKind);
    }
    const factor = positiveFactor(term);
    if (factor === undefined) return this.comparison(op, term, constant, resultKind);
    return this.bound(op, left, (op === "lt" || op === "ge" ? ceilDivide : floorDivide)(constant, factor), resultKind);
  }

  private equate(op: "eq" | "ne", term: Sym, constant: Int, resultKind: IntKind): Term {
    const { kind, left, right } = term;
    if (isSym(right)) {
      const isDifference = constant === 0 && (term.op === "sub" || term.op === "xor");
      if (isDifference) return this.compare(op, left, right, kind, resultKind);
    } else if (term.op === "add") {
      return this.bound(op, left, compute("sub", constant, right, kind)!, resultKind);
    } else if (term.op === "xor") {
      return this.bound(op, left, xor(constant, right), resultKind);
    } else if (term.op === "mul" && right === allOnes(kind)) {
      return this.bound(op, left, wrap(negate(constant), kind), resultKind);
    } else if (term.op === "cast" && term.operandKind.bits <= kind.bits) {
      const original = wrap(constant, term.operandKind);
      return wrap(original, kind) === constant ? this.bound(op, left, original, resultKind) : Number(op === "ne");
    } else if (this.isSignedMultiple(term)) {
      const product = asSigned(constant, kind);
      if (compute("rem", product, right, kind) !== 0) return Number(op === "ne");
      return this.bound(op, left, wrap(floorDivide(product, right), kind), resultKind);
    } else if (positiveFactor(term) !== undefined) {
      if (compute("rem", constant, right, kind) !== 0) return Number(op === "ne");
      return this.bound(op, left, floorDivide(constant, right), resultKind);
    }
    return this.comparison(op, term, constant, resultKind);
  }

  private relate(op: CompareOp, left: Sym, right: Sym, resultKind: IntKind): Term {
    if (left === right) return Number(holds(op, 0, 0));
    const { kind } = left;
    const isEquality = op === "eq" || op === "ne";
    if (left.op === "cast" && right.op === "cast" && left.operandKind === right.operandKind) {
      if (isEquality ? left.operandKind.bits <= kind.bits : uncast(left) && uncast(right)) {
        return this.relate(op, left.left as Sym, right.left as Sym, resultKind);
      }
    }
    if (!isSum(left) && !isSum(right)) return this.comparison(op, left, right, resultKind);
    if (left.op === "mul" && right.op === "mul" && left.right === right.right) {
      const isSigned = isEquality && this.isSignedMultiple(left) && this.isSignedMultiple(right);
      if (isSigned || (positiveFactor(left) && positiveFactor(right)))
        return this.relate(op, left.left as Sym, right.left as Sym, resultKind);
    }
    const difference = new Sum(kind).include(left, 1).include(right, -1);
    const cancels = difference.parts.some(({ factor }) => factor === 0);
    if (cancels && (isEquality || (neverWraps(left) && neverWraps(right)))) {
      const [a, b] = sidesOf(difference);
      if (a.parts.length === 0 && b.parts.length === 0 && !isEquality) return Number(holds(op, difference.constant, 0));
      if (isEquality || (a.fits() && b.fits()))
        return this.compare(op, this.assemble(a), this.assemble(b), kind, resultKind);
    }
    return this.comparison(op, left, right, resultKind);
  }

  /** Whether the term is `x * k` and would not wrap if it were signed: a scaled index that may be negative. */
  private isSignedMultiple(term: Sym): boolean {
    const factor = constantOf(term, "mul");
    if (factor === undefined || factor <= 0) return false;
    const signed = intKind(term.kind.bits, true);
    const { min, max } = castDomain(this.terms.domainOf(term.left, term.kind), signed);
    return multiply(min, factor) >= signed.min && multiply(max, factor) <= signed.max;
  }

  /** Two symbolic operands are ordered with `<` or `<=` only. */
  private comparison(op: CompareOp, left: Sym, right: Term, resultKind: IntKind): Term {
    if (isSym(right) && (op === "gt" || op === "ge")) return this.comparison(MIRRORED[op], right, left, resultKind);
    return this.terms.node(op, left, right, left.kind, resultKind);
  }
}

/** `x`, if `term` is `x ^ operand`. */
function withoutXor(term: Sym, operand: Sym): Term | undefined {
  if (term.op !== "xor") return undefined;
  return term.left === operand ? term.right : term.right === operand ? term.left : undefined;
}

/** `k`, if `term` is `x * k` for a positive `k`, and cannot wrap. */
function positiveFactor(term: Sym): Int | undefined {
  const factor = constantOf(term, "mul");
  if (factor === undefined || factor <= 0) return undefined;
  const { min, max } = term.left as Sym;
  return multiply(min, factor) >= term.kind.min && multiply(max, factor) <= term.kind.max ? factor : undefined;
}

/** `term / divisor`, if the term cannot wrap and the divisor goes into each of its parts. */
function exactQuotient(term: Sym, divisor: Int): Sum | undefined {
  const sum = new Sum(term.kind).include(term, 1);
  const divides = (value: Int): boolean => compute("rem", value, divisor, term.kind) === 0;
  if (!divides(sum.constant) || !sum.parts.every(({ factor }) => divides(factor)) || !sum.fits()) return undefined;
  for (const part of sum.parts) part.factor = floorDivide(part.factor, divisor);
  sum.constant = floorDivide(sum.constant, divisor);
  return sum;
}

/** Two sums without subtraction whose difference is the given one. */
function sidesOf({ parts, constant, kind }: Sum): [Sum, Sum] {
  const left = new Sum(kind).include(greatest(constant, 0), 1);
  const right = new Sum(kind).include(least(constant, 0), -1);
  for (const { term, factor } of parts) {
    if (factor > 0) left.include(term, factor);
    if (factor < 0) right.include(term, negate(factor));
  }
  return [left, right];
}
