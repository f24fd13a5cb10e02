/** The words in which models are written, in the tables and in the settings. docs/library-models.md lists them. */
import type { Int } from "../support/int";
import type { NamedSize } from "./behaviours";
import type { Acquisition, Argument, HoldAction, Result, Row, Size } from "./model";
import type { Content } from "./resource-kinds";

const INT_MAX = 0x7fffffff;

// Sizes. Where a size is expected, a number is the position of the argument that gives it.

export const product = (...positions: number[]): Size => ({ kind: "product", positions });
export const fixed = (count: number): Size => ({ kind: "fixed", count });
/** The value that the argument at `position` points to, as for `socklen_t *`. */
export const storedAt = (position: number): Size => ({ kind: "storedAt", position });
/** As many objects of the parameter's type as `count` says. */
export const elements = (count: Size | number): Size => ({ kind: "elements", count: sizeFrom(count) });
export const oneObject: Size = { kind: "object" };
export const unknownSize: Size = { kind: "unknown" };
export const named = (name: NamedSize): Size => ({ kind: "named", name });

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
export const command: Argument = { ...string, sink: "command" };
export const format: Argument = { ...string, sink: "format" };
export const within = (low: Int, high: Int, expected = `a value from ${low} to ${high}`): Argument => ({
  allowed: { ranges: [[low, high]], expected },
});
export const nonNegative = within(0, 2n ** 64n, "a value that is not negative");
export const character = within(-1, 255, "an `unsigned char` or `EOF`");

// Arguments that name a resource. `base` says what else holds of them.

const doing =
  (action: "use" | "release" | "adopt" | "keep" | "reopen") =>
  (kind: string, base: Argument = any): Argument => ({ ...base, resource: { action, kind } });
export const uses = doing("use");
export const releases = doing("release");
export const adopts = doing("adopt");
export const keeps = doing("keep");
export const reopens = doing("reopen");
export const frees = (kind: string): Argument => releases(kind, optional(any));
export const released = frees("malloc");
/** It releases as many bytes as the argument at `size` says. */
export const releasesPart = (kind: string, size: number): Argument => ({ resource: { action: "release", kind, size } });
/** A new resource is stored through it. The arguments at `size` give the size of a block. */
export const receives = (kind: string, ...size: number[]): Argument => ({
  ...out,
  resource: { action: "receive", kind, count: 1, size },
});
export const descriptorPair: Argument = {
  ...writes(elements(fixed(2))),
  resource: { action: "receive", kind: "descriptor", count: 2 },
};
export const descriptor = uses("descriptor", within(0, INT_MAX, "a file descriptor, which is never negative"));
/** `AT_FDCWD` is -100 on Linux and the BSDs, and -2 on macOS. */
export const directory = uses("descriptor", {
  allowed: {
    ranges: [
      [-100, -100],
      [-2, -2],
      [0, INT_MAX],
    ],
    expected: "a file descriptor or `AT_FDCWD`",
  },
});

const holding =
  (action: HoldAction, base: Argument) =>
  (kind: string): Argument => ({ ...base, resource: { action, kind } });
export const initializes = holding("initialize", out);
export const takes = holding("take", object);
export const shares = holding("share", object);
export const gives = holding("give", object);
export const destroys = holding("destroy", object);
/** The hold is taken only if the result is zero. */
export function tries(argument: Argument): Argument {
  const { resource } = argument;
  const isTaking = resource?.action === "take" || resource?.action === "share";
  return isTaking ? { ...argument, resource: { ...resource, isTry: true } } : argument;
}

// Results.

export const unknown: Result = { kind: "unknown" };
export const never: Result = { kind: "never" };
export const between = (min: Int, max: Int): Result => ({ kind: "range", min, max });
export const atLeast = (min: Int): Result => ({ kind: "range", min, max: undefined });
export const upTo = (limit: number): Result => ({ kind: "range", min: 0, max: undefined, limit });
export const argument = (position: number): Result => ({ kind: "argument", position });
export const address: Result = { kind: "address" };
export const block = (content: Content, size: readonly number[], flags?: number): Result => ({
  kind: "allocated",
  size,
  content,
  ...(flags && { flags }),
});
export const allocated = (...size: number[]): Result => block(size.length > 0 ? "undefined" : "unknown", size);
export const zeroed = (...size: number[]): Result => block("zero", size);
/** The result is a new resource of that kind. */
export const acquired = (kind: string, result: Result, more?: Omit<Acquisition, "kind">): Result => ({
  ...result,
  resource: { kind, ...more },
});

export const untrusted = (result: Result): Result => ({ ...result, isInput: true });
export const random = (result: Result): Result => ({ ...result, isRandom: true });
export const derived = (result: Result): Result => ({ ...result, isDerived: true });
export const pure = (result: Result): Result => ({ ...result, isDerived: true, isPure: true });

/** The function may fail, with this result and the reason in `errno`. */
const failsWith =
  (failure: -1 | 0) =>
  (result: Result): Result => ({ ...result, failure, isFallible: true, errno: "on-failure" });
export const orMinusOne = failsWith(-1);
export const orNull = failsWith(0);
/** Null is an answer like any other, such as "not found", which the caller may know it will not get. */
export const orNothing = (result: Result): Result => ({ ...result, failure: 0 });
/** `errno` may be set whatever the result, so a program may test it without testing the result. */
export const setsErrno = (result: Result): Result => ({ ...result, errno: "any" });

export const status = orMinusOne(between(0, 0));
export const newDescriptor = acquired("descriptor", orMinusOne(atLeast(0)));
/** Zero or an error number, as the thread functions return. */
export const errorNumber = atLeast(0);

// Whole rows.

/** The twin for `wchar_t`: all its strings and sized buffers are wide. */
export function wideTwin(row: Row): Row {
  const widen = (arg: Argument) => (arg.writes?.kind === "object" || !arg.pointer ? arg : wide(arg));
  return { ...row, args: row.args.map(widen) };
}

/** A function of which nothing is known but its resources and traits. */
export const partly = (row: Row): Row => ({ rest: kept, ...row, isPartial: true });
