import type { ArithmeticOp, CompareOp, Int, IntKind } from "../../support/int";
import { compareDomains, Domain } from "./domain";
import { arithmeticDomain, castDomain } from "./forward";
import { mix } from "./integers";
import { isComparison, isSym } from "./operators";
import { Sym, type Term } from "./terms";

type Operator = "cast" | ArithmeticOp | CompareOp;

const INITIAL_SLOTS = 64;

/** Makes one `Sym` for each distinct operation, and knows the values that each can have on any path. */
export class Interner {
  /** By id, less one. */
  private readonly domains: Domain[] = [];
  /** An open-addressed hash table, at most half full. */
  private slots = new Array<Sym | undefined>(INITIAL_SLOTS).fill(undefined);
  private used = 0;

  atom(kind: IntKind, meaning: unknown, flags: number, min: Int, max: Int): Sym {
    const id = this.domains.push(Domain.between(kind, min, max));
    return new Sym(id, "atom", kind, kind, 0, 0, flags, 1, meaning, min, max);
  }

  /** `kind` is that of a constant. */
  domainOf(term: Term, kind: IntKind): Domain {
    return isSym(term) ? this.domains[term.id - 1]! : Domain.exactly(kind, term);
  }

  /** The operation as it is given, or its value if it can have only one. `b + a` is `a + b`, if that came first. */
  node(op: Operator, left: Term, right: Term, operandKind: IntKind, kind: IntKind): Term {
    const mask = this.slots.length - 1;
    let slot = hash(op, left, right, kind) & mask;
    for (let held = this.slots[slot]; held; held = this.slots[(slot = (slot + 1) & mask)]) {
      if (held.op !== op || held.kind !== kind) continue;
      if (held.left === left && held.right === right) return held;
      if (held.left === right && held.right === left && isCommutative(op)) return held;
    }
    const domain = evaluate(op, this.domainOf(left, operandKind), this.domainOf(right, operandKind), kind);
    if (domain.constant !== undefined) return domain.constant;
    const id = this.domains.push(domain);
    const flags = flagsOf(left) | flagsOf(right);
    const size = 1 + sizeOf(left) + (op === "cast" ? 0 : sizeOf(right));
    const made = new Sym(id, op, kind, operandKind, left, right, flags, size, undefined, domain.min, domain.max);
    this.slots[slot] = made;
    if (++this.used * 2 > mask) this.grow();
    return made;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Array<Sym | undefined>(old.length * 4).fill(undefined);
    const mask = this.slots.length - 1;
    for (const term of old) {
      if (!term) continue;
      let slot = hash(term.op, term.left, term.right, term.kind) & mask;
      while (this.slots[slot]) slot = (slot + 1) & mask;
      this.slots[slot] = term;
    }
  }
}

const flagsOf = (term: Term): number => (isSym(term) ? term.flags : 0);
export const sizeOf = (term: Term): number => (isSym(term) ? term.size : 1);

export function isCommutative(op: Operator): boolean {
  return op === "add" || op === "mul" || op === "and" || op === "or" || op === "xor" || op === "eq" || op === "ne";
}

/** The same for either order of the operands. */
function hash(op: Sym["op"], left: Term, right: Term, kind: IntKind): number {
  const operands = (isSym(left) ? mix(1, left.id) : mix(2, left)) + (isSym(right) ? mix(1, right.id) : mix(2, right));
  return mix(operands, (op.charCodeAt(0) << 16) + (op.charCodeAt(1) << 9) + kind.id);
}

function evaluate(op: Operator, left: Domain, right: Domain, kind: IntKind): Domain {
  if (op === "cast") return castDomain(left, kind);
  if (!isComparison(op)) return arithmeticDomain(op, left, right);
  const truth = compareDomains(op, left, right);
  return Domain.between(kind, truth === true ? 1 : 0, truth === false ? 0 : 1);
}
