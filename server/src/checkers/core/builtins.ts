/** What the compiler's own functions do. Those that stand for library functions are modelled with the library. */
import { defineFamily, type CallEvent } from "../../engine/checker";
import type { Path } from "../../engine/path";
import type { Term } from "../../engine/solver/terms";
import { isTerm } from "../../engine/values/value";
import { isConstant } from "../../ir/operand";
import { fromBig, intKind, wrap, type ArithmeticOp, type Int } from "../../support/int";
import { atomicModels } from "./atomics";
import { forgetHandlers } from "./handlers";

type Model = (path: Path, call: CallEvent) => false | void;

const nothing: Model = () => {};
const stop: Model = (path) => path.end();
const firstArgument: Model = (path, { args }) => args[0] && path.returns(args[0].value);

/** A function of the bits of one integer, given as binary digits. `most` bounds its result by the width. */
function ofBits(compute: (digits: string) => Int | undefined, most?: (bits: number) => number): Model {
  return (path, { name, args: [argument], instruction }) => {
    if (argument?.type.kind !== "int" || instruction.type.kind !== "int") return;
    const { bits } = argument.type.int;
    const known = path.constant(argument.value);
    const digits =
      known === undefined ? undefined : BigInt.asUintN(bits, BigInt(known)).toString(2).padStart(bits, "0");
    const result = digits === undefined ? undefined : compute(digits);
    if (result !== undefined) return path.returns(wrap(result, instruction.type.int));
    path.returns(path.derived(name, [argument.value], instruction.type, most && { min: 0, max: most(bits) }));
  };
}

const ones = (digits: string): number => digits.replaceAll("0", "").length;
const fromDigits = (parts: string[]): Int => fromBig(BigInt(`0b${parts.join("")}`));
const trailingZeros = (digits: string) => (ones(digits) ? digits.length - 1 - digits.lastIndexOf("1") : undefined);

/** Computes exactly, in a kind that is wide enough, and tells whether the result's type can hold that. */
function checked(op: ArithmeticOp, stores: boolean): Model {
  return (path, { args: [left, right, result] }) => {
    const type = stores && result?.type.kind === "pointer" ? result.type.pointee : result?.type;
    if (left?.type.kind !== "int" || right?.type.kind !== "int" || type?.kind !== "int") return false;
    if (!isTerm(left.value) || !isTerm(right.value)) return false;
    const widest = Math.max(left.type.int.bits, right.type.int.bits, type.int.bits);
    const isUnsignedProduct = op === "mul" && !left.type.int.signed && !right.type.int.signed;
    const wide = intKind(widest * 2, !isUnsignedProduct);
    const exact = path.compute(op, path.terms.cast(left.value, wide), path.terms.cast(right.value, wide), wide);
    const at = stores ? path.locate(result!.value) : undefined;
    if (at) path.write(at, type, path.terms.cast(exact, type.int));
    const outcomes: [Term, Term][] = [
      [path.compare("lt", exact, wide.signed ? type.int.min : 0, wide), 1],
      [path.compare("gt", exact, type.int.max, wide), 1],
    ];
    for (const [overflows] of outcomes) {
      if (!path.canBe(overflows, true)) continue;
      if (!path.canBe(overflows, false)) return path.returns(1);
      const other = path.fork();
      if (other.assume(overflows, true)) other.returns(1);
      path.assume(overflows, false);
    }
    path.returns(0);
  };
}

function overflowModels(): Record<string, Model> {
  const models: Record<string, Model> = {};
  for (const op of ["add", "sub", "mul"] as const) {
    const typed = ["s", "u"].flatMap((sign) => ["", "l", "ll"].map((size) => sign + op + size));
    for (const name of [op, ...typed]) models[`__builtin_${name}_overflow`] = checked(op, true);
    models[`__builtin_${op}_overflow_p`] = checked(op, false);
  }
  return models;
}

/** Where the size is not known, the answer is the one that makes a fortified function check nothing. */
const objectSize: Model = (path, { args: [pointer, mode] }) => {
  const at = pointer && path.locate(pointer.value);
  const extent = at && !at.index ? path.extent(at.object) : undefined;
  if (typeof extent === "number") return path.returns(at!.offset < 0 ? 0 : Math.max(0, extent - at!.offset));
  path.returns(Number((mode && path.constant(mode.value)) ?? 0) & 2 ? 0 : path.kinds.size.max);
};

/** The second return comes from a `longjmp` that may follow any change to memory. */
const setJump: Model = (path, { args }) => {
  path.invalidate(args[0] ? [args[0].value] : [], false);
  const again = path.fork();
  path.returns(0);
  const result = again.freshInt(again.kinds.int);
  again.forgetLocals();
  forgetHandlers(again);
  again.assume(result, true);
  again.note(result, () => "Execution comes back here from a `longjmp`");
  again.returns(result);
};

export const builtins = defineFamily({
  name: "core.builtin.BuiltinFunctions",
  checks: [],
  models: true,
  on: {
    evaluate: {
      __builtin_expect: firstArgument,
      __builtin_expect_with_probability: firstArgument,
      __builtin_unpredictable: firstArgument,
      __builtin_assume_aligned: firstArgument,
      __builtin_speculation_safe_value: firstArgument,
      __builtin_assume: (path, { args }) => args[0] && path.assumeNonZero(args[0]),
      __assume: (path, { args }) => args[0] && path.assumeNonZero(args[0]),
      __builtin_unreachable: stop,
      __builtin_trap: stop,
      __builtin_verbose_trap: stop,
      __builtin_prefetch: nothing,
      __builtin_constant_p: (path, { args }) => path.returns(args[0] && isConstant(args[0].operand) ? 1 : 0),
      __builtin_object_size: objectSize,
      __builtin_dynamic_object_size: objectSize,
      ...overflowModels(),
      "__builtin_bswap*": ofBits((digits) => fromDigits(digits.match(/.{8}/g)!.reverse())),
      "__builtin_bitreverse*": ofBits((digits) => fromDigits([...digits].reverse())),
      "__builtin_clz*": ofBits(
        (digits) => (ones(digits) ? digits.indexOf("1") : undefined),
        (bits) => bits - 1,
      ),
      "__builtin_ctz*": ofBits(trailingZeros, (bits) => bits - 1),
      "__builtin_ffs*": ofBits(
        (digits) => (trailingZeros(digits) ?? -1) + 1,
        (bits) => bits,
      ),
      "__builtin_popcount*": ofBits(ones, (bits) => bits),
      "__builtin_parity*": ofBits(
        (digits) => ones(digits) % 2,
        () => 1,
      ),
      ...atomicModels,
      setjmp: setJump,
      _setjmp: setJump,
      sigsetjmp: setJump,
      __sigsetjmp: setJump,
      longjmp: stop,
      _longjmp: stop,
      siglongjmp: stop,
      __longjmp_chk: stop,
    },
  },
});
