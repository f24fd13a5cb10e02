/** The words in which models are written, in the tables and in the settings. docs/library-models.md lists them. */
import { FALLIBLE, HANDLE, RANDOM, TAINTED } from "../../engine/values/value";
import type { Int } from "../../support/int";
import type { Argument, Model, Result, Size } from "./model";

const INT_MAX = 0x7fffffff;

// Sizes. Where a size is expected, a number is the position of the argument that gives it.

export const product =
  (...positions: number[]): Size =>
  (call) =>
    call.product(positions);
export const fixed =
  (count: number): Size =>
  () =>
    count;
/** The value that the argument at `position` points to, as for `socklen_t *`. */
export const storedAt =
  (position: number): Size =>
  (call) =>
    call.storedSize(position);
/** As many objects of the parameter's type as `count` says. */
export const elements =
  (count: Size | number): Size =>
  (call, position) =>
    call.times(sizeFrom(count)(call, position), call.pointeeSize(position));
export const oneObject: Size = (call, position) => call.pointeeSize(position);
export const unknownSize: Size = () => undefined;

function sizeFrom(size: Size | number): Size {
  return typeof size === "number" ? product(size) : size;
}

// Arguments.

export const any: Argument = {};
/** A pointer that must not be null, to something that only the library looks into. */
export const object: Argument = { pointer: "required" };
export const string: Argument = { ...object, isString: true };
export const stringUpTo = (limit: Size | number): Argument => ({ ...string, limit: sizeFrom(limit) });
export const reads = (size: Size | number): Argument => ({ ...object, reads: sizeFrom(size) });
export const writes = (size: Size | number): Argument => ({ ...object, writes: sizeFrom(size) });
export const buffer = (size: Size | number): Argument => ({ ...writes(size), isCapacity: true });
export const stringBuffer = (size: Size | number): Argument => ({ ...buffer(size), terminates: true });
/** One object of the parameter's type, which is written. */
export const out: Argument = writes(oneObject);
/** One object of the parameter's type, which is read and then written. */
export const inOut: Argument = { ...out, reads: oneObject };
export const input = (argument: Argument): Argument => ({ ...argument, isInput: true });
export const optional = (argument: Argument): Argument => ({ ...argument, pointer: "optional" });
export const wide = (argument: Argument): Argument => ({ ...argument, isWide: true });
export const kept: Argument = { isKept: true };
export const released: Argument = { pointer: "optional", isReleased: true };
export const command: Argument = { ...string, sink: "command" };
export const format: Argument = { ...string, sink: "format" };

export const within = (low: Int, high: Int, expected = `a value from ${low} to ${high}`): Argument => ({
  allowed: { ranges: [[low, high]], expected },
});
export const nonNegative = within(0, 2n ** 64n, "a value that is not negative");
export const descriptor = within(0, INT_MAX, "a file descriptor, which is never negative");
/** `AT_FDCWD` is -100 on Linux and the BSDs, and -2 on macOS. */
export const directory: Argument = {
  allowed: {
    ranges: [
      [-100, -100],
      [-2, -2],
      [0, INT_MAX],
    ],
    expected: "a file descriptor or `AT_FDCWD`",
  },
};
export const character = within(-1, 255, "an `unsigned char` or `EOF`");

// Results.

export const unknown: Result = { kind: "unknown" };
export const never: Result = { kind: "never" };
export const between = (min: Int, max: Int): Result => ({ kind: "range", min, max });
export const atLeast = (min: Int): Result => ({ kind: "range", min, max: undefined });
export const upTo = (limit: number): Result => ({ kind: "range", min: 0, max: undefined, limit });
export const argument = (position: number): Result => ({ kind: "argument", position });
export const address: Result = { kind: "address" };
export const allocated = (...size: number[]): Result => ({
  kind: "allocated",
  size,
  content: size.length > 0 ? "undefined" : "unknown",
});
export const zeroed = (...size: number[]): Result => ({ kind: "allocated", size, content: "zero" });

const flagged =
  (flag: number) =>
  (result: Result): Result => ({ ...result, flags: (result.flags ?? 0) | flag });
const fallible = flagged(FALLIBLE);
export const handle = flagged(HANDLE);
export const untrusted = flagged(TAINTED);
export const random = flagged(RANDOM);
export const derived = (result: Result): Result => ({ ...result, isDerived: true });
export const pure = (result: Result): Result => ({ ...result, isDerived: true, isPure: true });

/** The function may fail, with this result and the reason in `errno`. */
export const orMinusOne = (result: Result): Result => fallible({ ...result, failure: -1, errno: "on-failure" });
export const orNull = (result: Result): Result => fallible({ ...result, failure: 0, errno: "on-failure" });
/** Null is an answer like any other, such as "not found", which the caller may know it will not get. */
export const orNothing = (result: Result): Result => ({ ...result, failure: 0 });
/** `errno` may be set whatever the result, so a program may test it without testing the result. */
export const setsErrno = (result: Result): Result => ({ ...result, errno: "any" });

export const status = orMinusOne(between(0, 0));
export const newDescriptor = handle(orMinusOne(atLeast(0)));
/** Zero or an error number, as the thread functions return. */
export const errorNumber = atLeast(0);

// Whole models.

/** The twin for `wchar_t`: all its strings and sized buffers are wide. */
export function wideTwin(model: Model): Model {
  const widen = (arg: Argument) => (arg.writes === oneObject || !arg.pointer ? arg : wide(arg));
  return { ...model, args: model.args.map(widen) };
}
