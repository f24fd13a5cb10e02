/** Turns what a path assumed into a question for Z3, if it cannot be answered without. */
import type { Int, IntKind } from "../../support/int";
import { groupByAtoms } from "./groups";
import { greatest, least } from "./integers";
import { collectAtoms, isComparison, isSym, isTractable } from "./operators";
import type { Assumption, Sym, Term } from "./terms";
import { searchWitness } from "./witness";

/** The query for assumptions that were shown to be impossible here already. It takes no Z3 to answer. */
export const CONTRADICTION = "(assert false)\n(check-sat)\n";

/** SMT-LIB text that is unsatisfiable only if the assumptions are impossible. Undefined if they are possible. */
export function refutationQuery(assumptions: readonly Assumption[]): string | undefined {
  const open: Assumption[] = [];
  const tractable = assumptions.filter(({ term }) => isTractable(term));
  for (const group of groupByAtoms(tractable, ({ term }) => collectAtoms(term))) {
    const verdict = searchWitness(group);
    if (verdict === "impossible") return CONTRADICTION;
    if (verdict === "unknown") open.push(...group);
  }
  return open.length === 0 ? undefined : encode(open);
}

/** Terms are numbered as they come up, so that the same question from another function has the same text. */
export function encode(assumptions: readonly Assumption[]): string {
  const lines = ["(set-logic QF_BV)"];
  const names = new Map<Sym, string>();

  function nameOf(term: Term, kind: IntKind): string {
    if (!isSym(term)) return literal(term, kind);
    const known = names.get(term);
    if (known) return known;
    const body = term.op === "atom" ? undefined : operation(term, term.op, nameOf);
    const name = `t${names.size}`;
    const sort = `(_ BitVec ${term.kind.bits})`;
    names.set(term, name);
    lines.push(body ? `(define-fun ${name} () ${sort} ${body})` : `(declare-const ${name} ${sort})`);
    if (!body && (term.min > term.kind.min || term.max < term.kind.max)) {
      lines.push(`(assert ${within(name, term.min, term.max, term.kind)})`);
    }
    return name;
  }

  for (const { term, low, high, inside } of assumptions) {
    const claim = within(nameOf(term, term.kind), low, high, term.kind);
    lines.push(`(assert ${inside ? claim : `(not ${claim})`})`);
  }
  return `${lines.join("\n")}\n(check-sat)\n`;
}

/** For unsigned operands, and for signed ones. */
const FUNCTIONS = {
  add: ["bvadd", "bvadd"],
  sub: ["bvsub", "bvsub"],
  mul: ["bvmul", "bvmul"],
  div: ["bvudiv", "bvsdiv"],
  rem: ["bvurem", "bvsrem"],
  shl: ["bvshl", "bvshl"],
  shr: ["bvlshr", "bvashr"],
  and: ["bvand", "bvand"],
  or: ["bvor", "bvor"],
  xor: ["bvxor", "bvxor"],
  eq: ["=", "="],
  ne: ["distinct", "distinct"],
  lt: ["bvult", "bvslt"],
  le: ["bvule", "bvsle"],
  gt: ["bvugt", "bvsgt"],
  ge: ["bvuge", "bvsge"],
} as const;

function apply(op: keyof typeof FUNCTIONS, left: string, right: string, kind: IntKind): string {
  return `(${FUNCTIONS[op][kind.signed ? 1 : 0]} ${left} ${right})`;
}

function operation(
  { kind, operandKind, left, right }: Sym,
  op: Exclude<Sym["op"], "atom">,
  nameOf: (term: Term, kind: IntKind) => string,
): string {
  const first = nameOf(left, operandKind);
  if (op === "cast") return resize(first, operandKind, kind);
  // Only the count of a shift can have another width.
  const second = resize(nameOf(right, operandKind), isSym(right) ? right.kind : operandKind, operandKind);
  const result = apply(op, first, second, operandKind);
  return isComparison(op) ? `(ite ${result} ${literal(1, kind)} ${literal(0, kind)})` : result;
}

function resize(value: string, from: IntKind, to: IntKind): string {
  if (to.bits === from.bits) return value;
  if (to.bits < from.bits) return `((_ extract ${to.bits - 1} 0) ${value})`;
  return `((_ ${from.signed ? "sign" : "zero"}_extend ${to.bits - from.bits}) ${value})`;
}

function within(value: string, low: Int, high: Int, kind: IntKind): string {
  const from = greatest(low, kind.min);
  const to = least(high, kind.max);
  if (from > to) return "false";
  if (from === to) return apply("eq", value, literal(from, kind), kind);
  return `(and ${apply("ge", value, literal(from, kind), kind)} ${apply("le", value, literal(to, kind), kind)})`;
}

function literal(value: Int, kind: IntKind): string {
  return `(_ bv${BigInt.asUintN(kind.bits, BigInt(value))} ${kind.bits})`;
}
