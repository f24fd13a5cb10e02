/** What is known of a function without its body. Arguments count from 1, as in C's attributes. */
import type { Int } from "../../support/int";
import type { Term } from "../../engine/solver/terms";
import type { Value } from "../../engine/values/value";
import type { LibraryCall } from "./call";

/** How many characters are touched through the argument at `position`. Undefined if that is not known. */
export type Size = (call: LibraryCall, position: number) => Term | undefined;

export interface Argument {
  /** Set for a pointer. One that is `required` may still be null where its size is zero. */
  readonly pointer?: "required" | "optional";
  /** It is read up to its terminator, or up to `limit` characters if that comes first. */
  readonly isString?: boolean;
  readonly limit?: Size;
  readonly reads?: Size;
  readonly writes?: Size;
  /** The size in `writes` is what the caller says there is room for; less may be written. */
  readonly isCapacity?: boolean;
  /** What is written is a terminated string. */
  readonly terminates?: boolean;
  /** What is written comes from outside the program. */
  readonly isInput?: boolean;
  /** Its characters are `wchar_t`. */
  readonly isWide?: boolean;
  /** The function may keep the pointer, and write to all that it leads to. */
  readonly isKept?: boolean;
  /** The function frees it. */
  readonly isReleased?: boolean;
  readonly allowed?: AllowedValues;
  /** What the text means to the function, where it matters who wrote it. */
  readonly sink?: "command" | "format";
}

export interface AllowedValues {
  readonly ranges: readonly (readonly [low: Int, high: Int])[];
  /** Words that follow "needs". */
  readonly expected: string;
}

export type Success =
  | { readonly kind: "unknown" }
  | { readonly kind: "never" }
  /** An integer, which is also no more than the argument at `limit`. */
  | { readonly kind: "range"; readonly min: Int; readonly max: Int | undefined; readonly limit?: number }
  | { readonly kind: "argument"; readonly position: number }
  /** A pointer to memory that is not the caller's to free. */
  | { readonly kind: "address" }
  /** A new heap block. Its size is the product of the arguments at `size`, and unknown if there are none. */
  | {
      readonly kind: "allocated";
      readonly size: readonly number[];
      readonly content: "undefined" | "zero" | "unknown";
    };

export type Result = Success & {
  /** What the function returns when it fails: -1, or 0 for a null pointer. */
  readonly failure?: -1 | 0;
  /** Whether `errno` says why after a failure and means nothing after a success, or may be set whatever the result. */
  readonly errno?: "on-failure" | "any";
  /** Flags of the value: HANDLE, TAINTED, RANDOM, FALLIBLE. */
  readonly flags?: number;
  /** It is as tainted as what the function reads. */
  readonly isDerived?: boolean;
  /** It is the same for the same arguments. */
  readonly isPure?: boolean;
};

export interface Model {
  readonly args: readonly Argument[];
  /** Describes each argument after `args`. Without it, a call with more arguments is not of this function. */
  readonly rest?: Argument;
  readonly result?: Result;
  /** The allocators and releasers of one family belong together. `malloc` if left out. */
  readonly family?: string;
  /** It is one of the string and memory functions, whose faults the `unix.cstring` checks report. */
  readonly isStringFunction?: boolean;
  /** Two arguments whose memory must not overlap. */
  readonly disjoint?: readonly [number, number];
  /** It may run code of the program's own, which may write to globals. */
  readonly callsBack?: boolean;
  /** Positions in a fortified form's call that the plain function does not have. */
  readonly extra?: readonly number[];
  /** Checks that `args` cannot express. */
  readonly check?: (call: LibraryCall) => void;
  /** Takes the place of the writes in `args`. What it returns, if anything, takes the place of `result`. */
  readonly effect?: (call: LibraryCall) => Value | void;
}

/** A key lists names, divided by spaces. Those after a `|` are the twins for `wchar_t`. */
export type Models = Readonly<Record<string, Model>>;
