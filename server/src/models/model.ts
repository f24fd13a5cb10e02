/** What is known of a function without running it, as plain data. Arguments count from 1, as in C's attributes. */
import type { Int } from "../support/int";
import type { Effect, ExtraCheck, NamedSize, Trait } from "./behaviours";
import type { Content } from "./resource-kinds";
import type { Summary } from "./summary";

/** How many characters are touched through an argument. */
export type Size =
  | { readonly kind: "product"; readonly positions: readonly number[] }
  | { readonly kind: "fixed"; readonly count: number }
  | { readonly kind: "storedAt"; readonly position: number }
  | { readonly kind: "elements"; readonly count: Size }
  /** One object of the parameter's type. */
  | { readonly kind: "object" }
  | { readonly kind: "unknown" }
  | { readonly kind: "named"; readonly name: NamedSize };

/** What a function does to a lock or a reference, which belongs to the object that the argument points to. */
export type HoldAction = "initialize" | "take" | "share" | "give" | "destroy";

/** What a function does to the resource that an argument names. `kind` is the name of a `ResourceKind`. */
export type ResourceStep = { readonly kind: string } & (
  | { readonly action: "use" }
  /** With `size`, only as many bytes as that argument says are released, which may be a part. */
  | { readonly action: "release"; readonly size?: number }
  /** It now belongs to the function's result, and is released along with that. */
  | { readonly action: "adopt" }
  /** It is meant to stay open. */
  | { readonly action: "keep" }
  /** Whatever it named before, it is open afterwards. */
  | { readonly action: "reopen" }
  /** The argument points to where `count` new ones are stored, if the call succeeds. */
  | { readonly action: "receive"; readonly count: number; readonly size?: readonly number[] }
  /** A `try` has no effect unless the result is zero. */
  | { readonly action: HoldAction; readonly isTry?: boolean }
);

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
  readonly resource?: ResourceStep;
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
  /**
   * A new heap block. Its size is the product of the arguments at `size`, and unknown if there are none.
   * Any of the flags in the argument at `flags` may ask for zeros.
   */
  | {
      readonly kind: "allocated";
      readonly size: readonly number[];
      readonly content: Content;
      readonly flags?: number;
    };

/** A result that the caller must release. */
export interface Acquisition {
  readonly kind: string;
  /** It is new only if the argument at this position is null. */
  readonly unless?: number;
  /** The position of its size in bytes. */
  readonly size?: number;
}

export type Result = Success & {
  /** What the function returns when it fails: -1, or 0 for a null pointer. */
  readonly failure?: -1 | 0;
  /** It is documented to fail at times, so that assuming that it did is no guess. */
  readonly isFallible?: boolean;
  /** Whether `errno` says why after a failure and means nothing after a success, or may be set whatever the result. */
  readonly errno?: "on-failure" | "any";
  readonly isInput?: boolean;
  readonly isRandom?: boolean;
  /** It is as tainted as what the function reads. */
  readonly isDerived?: boolean;
  /** It is the same for the same arguments. */
  readonly isPure?: boolean;
  readonly resource?: Acquisition;
};

/** What a function of stdio does to its stream's position and indicators. */
export interface StreamOperation {
  /** A `scan` is a read that can meet the end of the file and still succeed. */
  readonly does: "read" | "scan" | "write" | "seek" | "rewind" | "unread" | "nothing";
  /** The result with which it has failed. `short` is less than the third argument. */
  readonly fails?: "negative" | "null" | "nonZero" | "short";
}

/** A line of a table, or what the settings say. */
export interface Row {
  readonly args: readonly Argument[];
  /** Describes each argument after `args`. Without it, a call with more arguments is not of this function. */
  readonly rest?: Argument;
  readonly result?: Result;
  /** The kind of heap block that it allocates. `malloc` if left out. */
  readonly family?: string;
  readonly stream?: StreamOperation;
  /** It is one of the string and memory functions, whose faults the `unix.cstring` checks report. */
  readonly isStringFunction?: boolean;
  /** Two arguments whose memory must not overlap. */
  readonly disjoint?: readonly [number, number];
  /** It may run code of the program's own, which may write to globals. */
  readonly callsBack?: boolean;
  /** The row tells only of resources and traits. In all else the function is an unknown one. */
  readonly isPartial?: boolean;
  /** Positions in a fortified form's call that the plain function does not have. */
  readonly extra?: readonly number[];
  /** Checks that `args` cannot express. */
  readonly check?: ExtraCheck;
  /** Takes the place of the writes in `args`, and may take that of `result`. */
  readonly effect?: Effect;
  readonly traits?: readonly Trait[];
  /** The name after `like` in the settings, as it is written. */
  readonly like?: string;
}

export interface Model extends Row {
  /** The library function that it describes, also under a fortified name or through `like`; else its own name. */
  readonly name: string;
  /** A model from the settings takes the place of the function's body. */
  readonly source: "table" | "settings";
  /** What the settings say in the words of an inferred summary. */
  readonly summary?: Summary;
}

/** A key lists names, divided by spaces. Those after a `|` are the twins for `wchar_t`. */
export type Rows = Readonly<Record<string, Row>>;

/** The index, among a call's arguments, of the one at this position of the model. */
export function indexOf({ extra }: Row, position: number): number {
  return (extra ?? []).reduce((at, added) => (added <= at ? at + 1 : at), position) - 1;
}
