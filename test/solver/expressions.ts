/** Random expressions, with a plain evaluator that shares nothing with the solver but `compute`. */
import fc from "fast-check";
import { isComparison } from "../../server/src/engine/solver/operators";
import { createTermTable } from "../../server/src/engine/solver/term-table";
import { add, compute, holds, intKind, wrap } from "../../server/src/support/int";

/** Set SOLVER_RUNS to multiply the number of cases, and SOLVER_SEED for other ones. */
export const runs = (count) => ({
  numRuns: count * Number(process.env.SOLVER_RUNS ?? 1),
  seed: Number(process.env.SOLVER_SEED ?? 1),
});

const kindsOf = (...widths) => widths.flatMap((bits) => [intKind(bits, true), intKind(bits, false)]);
export const NARROW = { atoms: kindsOf(3, 4), all: kindsOf(3, 4, 6, 8) };
export const WIDE = { atoms: kindsOf(8, 32, 64), all: kindsOf(8, 16, 32, 64, 128) };

const COMPARISONS = ["eq", "ne", "lt", "le", "gt", "ge"];
const ARITHMETIC = [
  "add",
  "add",
  "add",
  "sub",
  "sub",
  "mul",
  "mul",
  "div",
  "rem",
  "shl",
  "shr",
  "and",
  "and",
  "or",
  "xor",
];
const EDGES = [7n, 8n, 16n, 31n, 32n, 47n, 52n, 53n, 63n].map((bits) => wrap(1n << bits, intKind(65, true)));

/** Draws from a list of numbers, which fast-check can shrink. */
class Dice {
  next = 0;
  constructor(readonly rolls) {}
  below = (limit) => (this.rolls[this.next++] ?? 0) % limit;
  pick = (choices) => choices[this.below(choices.length)];

  value(kind) {
    const base = this.below(3) > 0 ? 0 : this.pick([kind.min, kind.max, this.below(2 ** 20), ...EDGES]);
    return wrap(add(base, this.below(2) ? this.below(9) : this.below(5) - 3), kind);
  }
}

function expression(dice, atoms, kinds, kind, depth) {
  const operand = (of) => expression(dice, atoms, kinds, of, depth - 1);
  const shape = depth <= 0 ? 0 : dice.below(12);
  if (shape < 3) return { op: "cast", kind, left: dice.pick(atoms) };
  if (shape === 3) return { op: "cast", kind, left: operand(dice.pick(kinds)) };
  if (shape === 4) return condition(dice, atoms, kinds, kind, depth - 1);
  const op = dice.pick(ARITHMETIC);
  const constant = { op: "constant", kind, value: dice.value(kind) };
  const side = dice.below(8);
  const rightKind = op === "shl" || op === "shr" ? dice.pick(kinds) : kind;
  return { op, kind, left: side === 0 ? constant : operand(kind), right: side > 3 ? constant : operand(rightKind) };
}

function condition(dice, atoms, kinds, kind, depth) {
  const of = dice.below(3) ? dice.pick(atoms).kind : dice.pick(kinds);
  const left = expression(dice, atoms, kinds, of, depth);
  const right = dice.below(2)
    ? expression(dice, atoms, kinds, of, depth - dice.below(2))
    : { op: "constant", kind: of, value: dice.value(of) };
  return { op: dice.pick(COMPARISONS), kind, left, right };
}

/** Three atoms, some conditions on them, some other expressions, and assignments: all, if the kinds are narrow. */
export function problems(kinds) {
  return fc.array(fc.noBias(fc.nat()), { minLength: 500, maxLength: 500 }).map((rolls) => {
    const dice = new Dice(rolls);
    const table = createTermTable();
    const usual = dice.pick(kinds.atoms);
    const atoms = [0, 1, 2].map((index) => {
      const kind = dice.below(4) ? usual : dice.pick(kinds.atoms);
      const ends = dice.below(2) ? [kind.min, kind.max] : [dice.value(kind), dice.value(kind)];
      const [min, max] = ends[0] < ends[1] ? ends : ends.reverse();
      return { op: "atom", kind, index, term: table.atom(kind, "abc"[index], 1 << index, min, max) };
    });
    const depth = dice.below(4);
    const some = (count, make) =>
      Array.from({ length: count }, () => make(dice, atoms, kinds.all, usual, dice.below(depth + 1)))
        .map((source) => ({ source, term: build(table, source) }))
        .filter(({ term }) => term !== undefined);
    const choices = atoms.map(({ kind, term: { min, max } }) => {
      if (kind.bits <= 4) return Array.from({ length: max - min + 1 }, (_, i) => min + i);
      const values = [min, max, add(min, 1), ...Array.from({ length: 6 }, () => dice.value(kind))];
      return [...new Set(values)].filter((value) => value >= min && value <= max);
    });
    const conditions = some(2 + dice.below(5), condition);
    const probes = [...some(3, expression), ...some(3, condition)];
    const assignments = choices[0].flatMap((a) => choices[1].flatMap((b) => choices[2].map((c) => [a, b, c])));
    return { conditions, probes, assignments, truths: conditions.map(() => dice.below(2) === 0) };
  });
}

function build(table, { op, kind, left, right, value, term }) {
  if (op === "atom" || op === "constant") return term ?? value;
  const a = build(table, left);
  const b = op === "cast" ? 0 : build(table, right);
  if (a === undefined || b === undefined) return undefined;
  if (op === "cast") return table.cast(a, kind);
  return isComparison(op) ? table.compare(op, a, b, left.kind, kind) : table.arithmetic(op, a, b, kind);
}

/** The value of an expression or a term; undefined if it divides by zero or shifts too far. */
export function evaluate(node, values) {
  if (typeof node !== "object") return node;
  const { op, kind } = node;
  if (op === "atom") return values[node.index ?? node.id - 1];
  if (op === "constant") return node.value;
  const a = evaluate(node.left, values);
  const b = op === "cast" ? 0 : evaluate(node.right, values);
  if (a === undefined || b === undefined) return undefined;
  if (op === "cast") return wrap(a, kind);
  return isComparison(op) ? Number(holds(op, a, b)) : compute(op, a, b, kind);
}

/** For failure messages. */
export function show(node) {
  if (typeof node !== "object") return String(node);
  const { op, kind, left, right } = node;
  const type = `${kind.signed ? "i" : "u"}${kind.bits}`;
  if (op === "atom") return node.term ? show(node.term) : `${node.meaning}:${type}[${node.min}..${node.max}]`;
  if (op === "constant") return String(node.value);
  if (op === "cast") return left.kind === kind ? show(left) : `(${type})${show(left)}`;
  return `${op}.${type}(${show(left)}, ${show(right)})`;
}

export const satisfies = (source, truth) => (values) => {
  const value = evaluate(source, values);
  return value !== undefined && (value !== 0) === truth;
};
