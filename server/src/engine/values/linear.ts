import { add, type Int, intKind, multiply, wrap } from "../../support/int";
import type { Constraints, Sym, Term } from "../solver/terms";

/** `scale * core + constant`, over the mathematical integers. */
export interface Linear {
  readonly core: Sym | undefined;
  readonly scale: Int;
  readonly constant: Int;
}

/**
 * Reads an offset or a size as its author meant it: `(size_t)i * 4 - 4` is `4i - 4`, whatever wraps on the way.
 * Constants count as signed.
 */
export function linearForm(term: Term): Linear {
  if (typeof term !== "object") return { core: undefined, scale: 0, constant: term };
  const bits = term.kind.bits;
  let core = term;
  let scale: Int = 1;
  let constant: Int = 0;
  for (;;) {
    const { op, left, right } = core;
    if (typeof left !== "object") break;
    if (op === "cast") {
      if (left.kind.bits > core.kind.bits) break;
      // Below full width, a change of sign changes the value.
      if (core.kind.bits < bits && (left.min < core.kind.min || left.max > core.kind.max)) break;
    } else {
      if (typeof right === "object" || (core.kind.bits < bits && !core.kind.signed)) break;
      const operand = wrap(right, intKind(core.kind.bits, true));
      if (op === "add") constant = add(constant, multiply(scale, operand));
      else if (op === "mul") scale = multiply(scale, operand);
      else if (op === "shl" && right < 32) scale = multiply(scale, 2 ** Number(right));
      else break;
    }
    core = left;
  }
  return { core, scale, constant };
}

/** The least and the greatest value of a linear form on a path. */
export function linearRange({ core, scale, constant }: Linear, constraints: Constraints): [Int, Int] {
  if (!core) return [constant, constant];
  const { min, max } = constraints.roughly(core);
  const a = add(multiply(scale, min), constant);
  const b = add(multiply(scale, max), constant);
  return a <= b ? [a, b] : [b, a];
}
