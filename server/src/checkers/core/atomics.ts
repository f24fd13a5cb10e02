/** The `__atomic`, `__c11_atomic` and `__sync` builtins, as one thread sees them. */
import type { CallEvent } from "../../engine/checker";
import type { Location } from "../../engine/memory/objects";
import type { Path } from "../../engine/path";
import { isTerm, type Value } from "../../engine/values/value";
import { isScalar, sizeOf, type CType } from "../../frontend/types";
import type { ArithmeticOp } from "../../support/int";

type Model = (path: Path, call: CallEvent) => false | void;

/** The object that the first argument points to, and the other arguments. */
interface Atomic {
  readonly at: Location;
  readonly type: CType;
  readonly rest: readonly Value[];
}

function atomic(operands: number, run: (path: Path, object: Atomic) => false | void): Model {
  return (path, { args, instruction }) => {
    const pointer = instruction.args[0]?.writtenType;
    const at = args[0] && path.locate(args[0].value);
    if (!at || pointer?.kind !== "pointer" || args.length <= operands) return false;
    return run(path, { at, type: pointer.pointee, rest: args.slice(1).map(({ value }) => value) });
  };
}

/** Another thread may have written anything that is not this function's own. */
function read(path: Path, { at, type }: Atomic): Value {
  const { kind } = at.object.storage;
  return (kind === "unknown" || kind === "global") && type.kind === "int" ? path.fresh(type) : path.read(at, type);
}

function write(path: Path, { at, type }: Atomic, value: Value): void {
  const isInteger = isTerm(value) && (type.kind === "int" || type.kind === "pointer");
  path.write(at, type, isInteger ? path.terms.cast(value, type.int) : value);
}

function readThrough(path: Path, pointer: Value, type: CType): Value {
  const at = path.locate(pointer);
  return at ? path.read(at, type) : path.fresh(type);
}

function writeThrough(path: Path, pointer: Value, type: CType, value: Value): void {
  const at = path.locate(pointer);
  if (at) path.write(at, type, value);
}

const load = atomic(0, (path, object) => path.returns(read(path, object)));
const store = atomic(1, (path, object) => write(path, object, object.rest[0]!));
const clear = atomic(0, (path, object) => (isScalar(object.type) ? write(path, object, 0) : false));
const exchange = atomic(1, (path, object) => {
  path.returns(read(path, object));
  write(path, object, object.rest[0]!);
});

/** `scales` is whether a pointer moves by elements, as in C11, or by bytes. */
function update(op: ArithmeticOp, gives: "old" | "new", scales: boolean): Model {
  return atomic(1, (path, object) => {
    const { type, rest } = object;
    const old = read(path, object);
    if ((type.kind !== "int" && type.kind !== "pointer") || !isTerm(old) || !isTerm(rest[0]!)) return false;
    const unit = scales && type.kind === "pointer" ? (sizeOf(type.pointee) ?? 1) : 1;
    const amount = path.compute("mul", path.terms.cast(rest[0], type.int), unit, type.int);
    const updated = path.compute(op, old, amount, type.int);
    write(path, object, updated);
    return path.returns(gives === "old" ? old : updated);
  });
}

/** Splits the path by whether the object holds `expected`, and calls `finish` on each part. */
function swapIf(
  path: Path,
  object: Atomic,
  expected: Value,
  desired: Value,
  finish: (path: Path, swapped: boolean, old: Value) => void,
): false | void {
  const { type } = object;
  const old = read(path, object);
  if ((type.kind !== "int" && type.kind !== "pointer") || !isTerm(old) || !isTerm(expected)) return false;
  const equal = path.compare("eq", old, expected, type.int);
  const failed = path.fork();
  if (failed.assume(equal, false)) finish(failed, false, old);
  if (!path.assume(equal, true)) return;
  write(path, object, desired);
  finish(path, true, old);
}

function compareExchange(desiredByAddress: boolean): Model {
  return atomic(2, (path, object) => {
    const { type, rest } = object;
    const desired = desiredByAddress ? readThrough(path, rest[1]!, type) : rest[1]!;
    return swapIf(path, object, readThrough(path, rest[0]!, type), desired, (outcome, swapped, old) => {
      if (!swapped) writeThrough(outcome, rest[0]!, type, old);
      outcome.returns(Number(swapped));
    });
  });
}

function compareAndSwap(gives: "old" | "success"): Model {
  return atomic(2, (path, object) =>
    swapIf(path, object, object.rest[0]!, object.rest[1]!, (outcome, swapped, old) =>
      outcome.returns(gives === "old" ? old : Number(swapped)),
    ),
  );
}

const fence: Model = () => {};

export const atomicModels: Readonly<Record<string, Model>> = {
  __atomic_load_n: load,
  __c11_atomic_load: load,
  __atomic_load: atomic(1, (path, object) => writeThrough(path, object.rest[0]!, object.type, read(path, object))),
  __atomic_store_n: store,
  __c11_atomic_store: store,
  __c11_atomic_init: store,
  __atomic_store: atomic(1, (path, object) => write(path, object, readThrough(path, object.rest[0]!, object.type))),
  __atomic_exchange_n: exchange,
  __c11_atomic_exchange: exchange,
  __sync_lock_test_and_set: exchange,
  __sync_swap: exchange,
  __atomic_exchange: atomic(2, (path, object) => {
    const { type, rest } = object;
    const old = read(path, object);
    write(path, object, readThrough(path, rest[0]!, type));
    writeThrough(path, rest[1]!, type, old);
  }),
  __atomic_compare_exchange_n: compareExchange(false),
  __c11_atomic_compare_exchange_strong: compareExchange(false),
  __c11_atomic_compare_exchange_weak: compareExchange(false),
  __atomic_compare_exchange: compareExchange(true),
  __sync_bool_compare_and_swap: compareAndSwap("success"),
  __sync_val_compare_and_swap: compareAndSwap("old"),
  __sync_lock_release: clear,
  __sync_synchronize: fence,
  __atomic_thread_fence: fence,
  __atomic_signal_fence: fence,
  __c11_atomic_thread_fence: fence,
  __c11_atomic_signal_fence: fence,
  ...Object.fromEntries(
    (["add", "sub", "and", "or", "xor"] as const).flatMap((op) => [
      [`__atomic_fetch_${op}`, update(op, "old", false)],
      [`__atomic_${op}_fetch`, update(op, "new", false)],
      [`__c11_atomic_fetch_${op}`, update(op, "old", true)],
      [`__sync_fetch_and_${op}`, update(op, "old", false)],
      [`__sync_${op}_and_fetch`, update(op, "new", false)],
    ]),
  ),
};
