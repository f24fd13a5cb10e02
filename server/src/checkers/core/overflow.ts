/** Sums, differences and products that their type cannot hold. */
import { defineChecker, type BinaryEvent, type ValueEvent } from "../../engine/checker";
import type { Path } from "../../engine/path";
import { Sym, type Term } from "../../engine/solver/terms";
import { meaningOf } from "../../engine/values/atoms";
import { forEachAtom, isTerm, type Expression } from "../../engine/values/value";
import { spellType } from "../../frontend/type-spelling";
import type { IntType } from "../../frontend/types";
import { producerOf } from "../../ir/definitions";
import { flowOf } from "../../ir/flow";
import type { Arithmetic, Cast, IrFunction, Operand } from "../../ir/ir";
import { constantOf, isConstant, isRegister } from "../../ir/operand";
import { add, multiply, subtract, type Int } from "../../support/int";
import { hasUnknownLimit, isChosen, whoChooses } from "./input";

type Interval = readonly [low: Int, high: Int];
const EXACT = { add, sub: subtract, mul: multiply };
type Operator = keyof typeof EXACT;

/** An unsigned constant above this is a hash's multiplier or a negative number, and is meant to wrap. */
const LARGEST_PLAIN_CONSTANT = 2 ** 24;

const canOverflow = (operator: string): operator is Operator => operator in EXACT;
const intervalOf = (path: Path, value: Term): Interval => [path.min(value), path.max(value)];

function combine(operator: Operator, left: Interval, right: Interval, isSquare: boolean): Interval {
  const corners = left.flatMap((a) => (isSquare ? [a] : right).map((b) => EXACT[operator](a, b)));
  if (isSquare && left[0] < 0 && left[1] > 0) corners.push(0);
  return [corners.reduce((a, b) => (a < b ? a : b)), corners.reduce((a, b) => (a > b ? a : b))];
}

/** What an outsider can make of an operand. One that is merely unknown counts as harmless. */
function reachOf(path: Path, value: Term): Interval {
  const [low, high] = intervalOf(path, value);
  if (isChosen(path, value)) return [low, high];
  const nearestZero = low > 0 ? low : high < 0 ? high : 0;
  return [nearestZero, nearestZero];
}

/** Whether input decides the value other than by the length of a string, which is never near the limit of a type. */
function isChosenFreely(path: Path, value: Term): boolean {
  let found = false;
  forEachAtom(value, (atom) => void (found ||= isChosen(path, atom) && meaningOf(atom).kind !== "length"));
  return found;
}

/** Unsigned arithmetic that is meant to be modular: on mixed bits, with a large constant, or `n--` as a condition. */
function isMeantToWrap(fn: IrFunction, instruction: Arithmetic, left: Term, right: Term): boolean {
  const isMixed = (operand: Operand): boolean => {
    const step = producerOf(fn, operand);
    // `(unsigned)c - '0' < 10` tests both ends of a range at once.
    if (step?.op === "cast") return step.explicit && instruction.operator === "sub" && isConstant(instruction.right);
    return step?.op === "arithmetic" && (step.form === "unary" || step.operator === "xor" || step.operator === "shl");
  };
  if (instruction.form === "unary" || isMixed(instruction.left) || isMixed(instruction.right)) return true;
  if (isConstant(instruction.left) && left === 0) return true;
  const literal = isConstant(instruction.right) ? right : isConstant(instruction.left) ? left : 0;
  if (instruction.operator !== "sub" && typeof literal !== "object" && literal > LARGEST_PLAIN_CONSTANT) return true;
  return isCountdownTest(fn, instruction);
}

function isCountdownTest(fn: IrFunction, { id, site, form, operator }: Arithmetic): boolean {
  if (form !== "step" || operator !== "sub") return false;
  const { terminator } = fn.blocks[flowOf(fn).blockOf[id]!]!;
  return terminator.op === "branch" && terminator.site.first <= site.first && site.last <= terminator.site.last;
}

function report(path: Path, type: IntType, [low, high]: Interval, chosen: Expression | undefined, track: Expression[]) {
  const isOver = high > type.int.max;
  const limit = `${isOver ? "above the greatest" : "below the least"} \`${spellType(type)}\`, ${isOver ? type.int.max : type.int.min}`;
  const operation = path.describe(path.instruction.site, "The result");
  const culprit = chosen && path.describe(chosen, "an operand");
  const message = chosen
    ? `${operation} may be ${limit}${culprit === operation ? ", as it" : `: ${culprit}`} ${whoChooses(chosen.value)}`
    : `${operation} comes to ${low === high ? low : isOver ? `${low} or more` : `${high} or less`}, which is ${limit}`;
  const unknown = chosen ? undefined : track.map(({ value }) => value).find((value) => value instanceof Sym);
  path.report(message, {
    title: isOver ? "Integer overflow" : "Integer underflow",
    cwe: isOver ? 190 : 191,
    track,
    ...(unknown && { because: extremeOf(path, unknown) }),
  });
}

/** What the path has learnt that puts the value near a limit of its type. */
function extremeOf(path: Path, value: Sym): Term {
  const [low, high] = intervalOf(path, value);
  if (low === high) return path.compare("eq", value, low);
  return subtract(low, value.min) > subtract(value.max, high)
    ? path.compare("ge", value, low)
    : path.compare("le", value, high);
}

function checkOperation(path: Path, { instruction, left, right }: BinaryEvent<Arithmetic>): void {
  const { operator, type, form } = instruction;
  const [a, b] = [left.value, right.value];
  if (type.kind !== "int" || form === "internal" || !isTerm(a) || !isTerm(b)) return;
  const { min, max, signed } = type.int;
  if ((operator === "div" || operator === "rem") && signed && path.constant(b) === -1 && path.constant(a) === min) {
    return report(path, type, [add(max, 1), add(max, 1)], undefined, [left, right]);
  }
  if (!canOverflow(operator)) return;
  const result = combine(operator, intervalOf(path, a), intervalOf(path, b), a === b);
  if (result[0] >= min && result[1] <= max) return;
  if (!signed && isMeantToWrap(path.frame.fn, instruction, a, b)) return;
  if (result[0] > max || result[1] < min) {
    // Where an unknown has had to be near the top, that was more often inferred from some wrapping test than meant.
    const unknowns = [a, b].filter((value) => typeof value === "object").length;
    if (signed || unknowns <= (operator === "sub" ? 1 : 0)) report(path, type, result, undefined, [left, right]);
    return;
  }

  const chosen = isChosenFreely(path, a) ? left : isChosenFreely(path, b) ? right : undefined;
  if (!chosen || hasUnknownLimit(path, a) || hasUnknownLimit(path, b)) return;
  // Ranges do not show a guard that relates the operands, as `a > INT_MAX / b` or `abs(a) < limit` do.
  if (typeof a === "object" && typeof b === "object" && (path.wasTested(a) || path.wasTested(b))) return;
  const reach = combine(operator, reachOf(path, a), reachOf(path, b), a === b);
  if (reach[0] < min || reach[1] > max) report(path, type, reach, chosen, [chosen]);
}

/** `char` and `short` are computed as `int`, so they overflow when the result is stored back. */
function checkNarrowing(path: Path, { instruction: { from, to, explicit, value }, operand }: ValueEvent<Cast>): void {
  if (explicit || from.kind !== "int" || to.kind !== "int" || to.size >= path.target.intSize) return;
  const { fn } = path.frame;
  const operation = producerOf(fn, value);
  if (operation?.op !== "arithmetic" || !canOverflow(operation.operator) || !isTerm(operand.value)) return;
  const isNarrow = (part: Operand): boolean => {
    const constant = constantOf(fn, part);
    if (constant) return constant.kind === "int" && constant.value >= to.int.min && constant.value <= to.int.max;
    const step = producerOf(fn, part);
    return step?.op === "cast" && step.from.kind === "int" && step.from.int === to.int;
  };
  if (!isNarrow(operation.left) || !isNarrow(operation.right)) return;
  if (!to.int.signed && (operation.form === "unary" || isCountdownTest(fn, operation))) return;
  const result = intervalOf(path, operand.value);
  const { min, max } = to.int;
  if (result[0] > max || result[1] < min) return report(path, to, result, undefined, [operand]);
  if ((result[0] >= min && result[1] <= max) || !isChosenFreely(path, operand.value)) return;
  if (isRegister(operation.left) && isRegister(operation.right) && path.wasTested(operand.value)) return;
  report(path, to, result, operand, [operand]);
}

const example = (test: string) =>
  `#include <limits.h>\n#include <stdio.h>\n\nint next(void) {\n  int n;\n  if (scanf("%d", &n) != 1${test}) return 0;\n  return n + 1;\n}\n`;

export const integerOverflow = defineChecker({
  name: "security.IntegerOverflow",
  summary: "An integer operation overflows for certain, or can be made to by input or by `rand`.",
  doc: "Unsigned wrap-around counts, unless it looks intended: in hashing, in a negation, or in `while (n--)`. So does a `char` or `short` that cannot hold the result of its own arithmetic.",
  cwe: 190,
  cert: ["INT30-C", "INT32-C"],
  severity: "medium",
  profiles: ["sensitive", "security"],
  example: { faulty: example(""), repaired: example(" || n == INT_MAX") },
  on: { arithmetic: checkOperation, cast: checkNarrowing },
});
