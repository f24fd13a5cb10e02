import { add, type CompareOp, compute, holds, type Int, multiply, subtract } from "../../support/int";
import { castOperand, leftOperand, rightOperand } from "./backward";
import { Domain, satisfying } from "./domain";
import type { Fact, Relation } from "./facts";
import { arithmeticDomain } from "./forward";
import { ceilDivide, floorDivide, negate } from "./integers";
import { Linear } from "./linear";
import { collectAtoms, isComparison, isSym, isUnary, MIRRORED, NEGATED } from "./operators";
import { include, mapRanges, type Ranges, select } from "./ranges";
import { Reasoner } from "./reasoner";
import type { Sym, Term } from "./terms";

/** How many times one assumption may look again at older facts. */
const MAX_VISITS = 64;
/** And at any one of them: around a cycle, bounds can creep along one value at a time. */
const MAX_REPEATS = 3;
/** How many relations a term keeps. Older ones are forgotten, which only makes more paths seem feasible. */
const MAX_RELATIONS = 24;
/** How many facts about other operations a new one is compared with. */
const MAX_PEERS = 16;

/** Adds one assumption, and what follows from it, to `facts`. Its methods return false on finding a contradiction. */
export class Propagator extends Reasoner {
  /** Whether the facts might now have no solution, although no contradiction was found. */
  approximate = false;
  private readonly visits: (Relation | Sym)[] = [];

  assumeComparison(op: CompareOp, left: Sym, right: Term): boolean {
    if (!isSym(right)) return this.assumeWithin(left, satisfying(op, Domain.exactly(left.kind, right)));
    return (
      this.restrict(left, satisfying(op, this.domainOf(right))) &&
      this.restrict(right, satisfying(MIRRORED[op], this.domainOf(left))) &&
      this.relate(op, left, right)
    );
  }

  assumeWithin(term: Sym, ranges: Ranges): boolean {
    if (isUnary(term)) return this.restrict(term, ranges);
    const before = this.refinedDomainOf(term);
    const after = before.restrict(ranges);
    if (!after || after === before) return after === before;
    if (!this.restrict(term, ranges)) return false;
    if (after.constant !== undefined) return this.relate("eq", term, after.constant);
    return (
      (after.min === before.min || this.relate("ge", term, after.min)) &&
      (after.max === before.max || this.relate("le", term, after.max)) &&
      (after.has(0) || !before.has(0) || this.relate("ne", term, 0))
    );
  }

  private restrict(term: Sym, ranges: Ranges, zeros: Int = 0, ones: Int = 0): boolean {
    const before = this.domainOf(term);
    const after = before.restrict(ranges, zeros, ones);
    return after !== undefined && (after === before || this.narrow(term, after));
  }

  /** Makes `domain`, which is less than the term could be until now, its domain. */
  private narrow(term: Sym, domain: Domain): boolean {
    if (term.op !== "atom") {
      if (!this.narrowOperands(term, domain)) return false;
      const derived = this.evaluate(term);
      const both = derived.meet(domain);
      if (!both) return false;
      if (both === derived || isComparison(term.op)) return true;
      if (!this.agreesWithPeers(term, domain)) return false;
      this.approximate = true;
    }
    const { relations, users } = this.factOf(term);
    this.facts = this.facts.set(term.id, { term, domain, relations, users });
    return this.revisit(relations, users);
  }

  private narrowOperands(term: Sym, result: Domain): boolean {
    const { op, kind, left, right } = term;
    if (op === "atom") return true;
    if (isComparison(op)) {
      if (result.constant === undefined) return true;
      const assumed = result.constant === 0 ? NEGATED[op] : op;
      return this.decide(assumed, left as Sym, right) ?? this.assumeComparison(assumed, left as Sym, right);
    }
    const a = this.operand(left, kind);
    if (op === "cast") return this.narrowOperand(left, a, castOperand(result, a));
    const b = this.operand(right, kind);
    if (isSym(left) && !this.narrowOperand(left, a, leftOperand(op, result, a, b))) return false;
    if (!isSym(right)) return true;
    // Narrowing the left operand may have narrowed the right one too.
    const current = this.domainOf(right);
    return this.narrowOperand(right, current, rightOperand(op, result, this.operand(left, kind), current));
  }

  private narrowOperand(operand: Term, before: Domain, after: Domain | undefined): boolean {
    return after !== undefined && (after === before || this.narrow(operand as Sym, after));
  }

  /** The fact about a term that is about to be updated. A new one about an operation is made known to its atoms. */
  private factOf(term: Sym): Fact {
    const fact = this.facts.get(term.id);
    if (fact) return fact;
    for (const atom of term.op === "atom" ? [] : collectAtoms(term)) {
      const { domain, relations, users } = this.factOf(atom);
      this.facts = this.facts.set(atom.id, { term: atom, domain, relations, users: [...users, term] });
    }
    return { term, domain: undefined, relations: NONE, users: NONE };
  }

  private revisit(relations: readonly Relation[], users: readonly Sym[]): boolean {
    for (const relation of relations) if (this.mayVisit(relation) && !this.enforce(relation)) return false;
    for (let i = users.length - 1; i >= 0; i--)
      if (this.mayVisit(users[i]!) && !this.reconsider(users[i]!)) return false;
    return true;
  }

  private mayVisit(fact: Relation | Sym): boolean {
    let repeats = 0;
    for (const visited of this.visits) if (visited === fact) repeats++;
    const isAllowed = repeats < MAX_REPEATS && this.visits.length < MAX_VISITS;
    if (isAllowed) this.visits.push(fact);
    else this.approximate = true;
    return isAllowed;
  }

  /** Looks again at an operation, now that more is known about one of its atoms. */
  private reconsider(term: Sym): boolean {
    const { domain, relations } = this.factOf(term);
    if (domain) {
      const derived = this.evaluate(term);
      const both = derived.meet(domain);
      if (both === derived) this.facts = this.facts.set(term.id, { term, domain: undefined, relations, users: NONE });
      else if (!both || !this.narrowOperands(term, both) || !this.agreesWithPeers(term, both)) return false;
    }
    if (relations.length === 0) return true;
    // It stands in relations as a whole because it might have wrapped. If it no longer can, tie it to its parts.
    const tie = this.relating(() => Linear.term(term).combine(this.exact(term), -1));
    return (tie.terms.length < 2 || this.record("eq", tie)) && this.revisit(relations, NONE);
  }

  /** Compares a fact about an operation with the facts about the same operation on equal or related operands. */
  private agreesWithPeers(term: Sym, domain: Domain): boolean {
    const [atom] = collectAtoms(term) as [Sym];
    const equals = this.relationsOf(atom).flatMap(({ op, form }) => (op === "eq" ? form.terms : NONE));
    const peers = [atom, ...equals].flatMap((other) => this.facts.get(other.id)?.users ?? NONE);
    return this.relating(() =>
      peers.slice(-MAX_PEERS).every((peer) => {
        if (peer === term || peer.op !== term.op || peer.kind !== term.kind) return true;
        if (equals.length > 0 && this.areCongruent(peer, term)) return domain.meet(this.domainOf(peer)) !== undefined;
        if (term.op === "sub" && peer.left === term.right && peer.right === term.left) {
          const negated = arithmeticDomain("sub", Domain.exactly(term.kind, 0), this.domainOf(peer));
          return domain.meet(negated) !== undefined;
        }
        if (term.op !== "rem" || peer.left !== term.left) return true;
        const other = this.domainOf(peer);
        return remaindersAgree(term, domain, peer, other) && remaindersAgree(peer, other, term, domain);
      }),
    );
  }

  private relate(op: CompareOp, left: Sym, right: Term): boolean {
    if (op === "eq")
      return this.record(
        op,
        this.relating(() => this.imbalance(left, right)),
      );
    const sharpened = this.relating((): Relation => {
      if (op === "ne") {
        const form = this.imbalance(left, right);
        const side = [form, form.times(-1)].find((candidate) => this.isAtMostZero(candidate));
        return side ? { op: "le", form: side.plus(1) } : { op, form };
      }
      const form = this.inequality(op, left, right).reduced();
      if (this.isExcluded(form)) return { op: "le", form: form.plus(1) };
      return { op: this.isAtMostZero(form.times(-1)) ? "eq" : "le", form };
    });
    return this.record(sharpened.op, sharpened.form);
  }

  /** Adds that `unreduced op 0`. */
  private record(op: Relation["op"], unreduced: Linear): boolean {
    if (unreduced.terms.length === 0) return holds(op, unreduced.constant, 0);
    const reduced = unreduced.reduced();
    if (op !== "le" && multiply(reduced.constant, unreduced.divisor) !== unreduced.constant) return op === "ne";
    const form = op !== "le" && reduced.factors[0]! < 0 ? reduced.times(-1) : reduced;
    const relation = { op, form };
    if (form.terms.length === 1) return this.enforce(relation);
    if (this.relationsOf(form.terms[0]!).some((old) => implies(old, relation))) return true;
    // Narrowing bounds until nothing changes decides any system of differences between atoms, but not more than that.
    this.approximate ||= !form.isDifference || form.terms.some((term) => term.op !== "atom");
    if (!form.isSmall) return true;
    for (const term of form.terms) {
      const { domain, relations: old, users } = this.factOf(term);
      const relations = [...old.filter((other) => !implies(relation, other)), relation];
      const isEntangled = relations.length > 1 && relations.some((other) => other.op === "ne");
      this.approximate ||= isEntangled || relations.length > MAX_RELATIONS;
      if (relations.length > MAX_RELATIONS) relations.shift();
      this.facts = this.facts.set(term.id, { term, domain, relations, users });
    }
    return this.enforce(relation) && form.terms.every((term) => this.revisit(NONE, this.factOf(term).users));
  }

  /** Narrows each term of a relation by what the others can be. */
  private enforce({ op, form }: Relation): boolean {
    if (op === "eq" && form.isDifference) {
      const [a, b] = form.terms as [Sym, Sym];
      return this.copy(b, a, negate(form.constant)) && this.copy(a, b, form.constant);
    }
    const domains = form.terms.map((term) => this.domainOf(term));
    for (let i = 0; i < domains.length; i++) {
      // The relation is `factor * term + rest op 0`, with `rest` in `low..high`.
      let low = form.constant;
      let high = form.constant;
      for (let j = 0; j < domains.length; j++) {
        if (j === i) continue;
        const factor = form.factors[j]!;
        low = add(low, multiply(factor, factor > 0 ? domains[j]!.min : domains[j]!.max));
        if (op !== "le") high = add(high, multiply(factor, factor > 0 ? domains[j]!.max : domains[j]!.min));
      }
      if (op === "ne" && low !== high) continue;
      const term = form.terms[i]!;
      const factor = form.factors[i]!;
      const { kind } = term;
      const near = negate(low);
      const far = op === "le" ? undefined : negate(high);
      const from = factor < 0 ? ceilDivide(near, factor) : far === undefined ? kind.min : ceilDivide(far, factor);
      const to = factor > 0 ? floorDivide(near, factor) : far === undefined ? kind.max : floorDivide(far, factor);
      if (op !== "ne" && from <= domains[i]!.min && to >= domains[i]!.max) continue;
      if (!this.restrict(term, select(from, to, op !== "ne", kind))) return false;
    }
    return true;
  }

  /** Narrows `target`, which is `source + offset`, keeping the holes. */
  private copy(source: Sym, target: Sym, offset: Int): boolean {
    const { ranges, zeros, ones } = this.domainOf(source);
    if (offset === 0 && source.kind === target.kind) return this.restrict(target, ranges, zeros, ones);
    return this.restrict(
      target,
      mapRanges(ranges, (set, low, high) => include(set, add(low, offset), add(high, offset))),
    );
  }
}

const NONE: readonly never[] = [];

/** `x % 6` decides `x % 3`. */
function remaindersAgree(coarse: Sym, { constant }: Domain, fine: Sym, allowed: Domain): boolean {
  if (constant === undefined || isSym(coarse.right) || isSym(fine.right)) return true;
  const reduce = (value: Int): Int => compute("rem", value, fine.right as Int, fine.kind)!;
  return reduce(coarse.right) !== 0 || allowed.has(reduce(constant));
}

function implies(strong: Relation, weak: Relation): boolean {
  if (strong.op !== weak.op || !strong.form.isParallel(weak.form)) return false;
  const slack = subtract(strong.form.constant, weak.form.constant);
  return strong.op === "le" ? slack >= 0 : slack === 0;
}
