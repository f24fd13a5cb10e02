/** The record of a path: one small event for each instruction, from which a report's story is told afterwards. */
import type { FunctionRef, Instruction, SwitchCase, Terminator } from "../ir/ir";
import type { Loop } from "../ir/loops";
import type { Basis, Outcome } from "../models/summary";
import type { Location } from "./memory/objects";
import type { Assumption, Constraints, Term } from "./solver/terms";
import type { Frame } from "./state/frame";
import type { Expression, Value } from "./values/value";

export interface NoteScope {
  /** The note is shown only if the path has found this true by the time of the bug. */
  readonly when?: Term;
  /** What the subject was made from. If the note is shown, so are the earlier ones on these. */
  readonly from?: readonly Value[];
}

export type Detail =
  /** A branch or switch went `to` a block. The event's value is what it tested. */
  | {
      readonly kind: "decision";
      readonly to: number;
      readonly assumed: boolean;
      readonly chosen: SwitchCase | undefined;
    }
  | { readonly kind: "enter"; readonly callee: Frame; readonly args: readonly Value[] }
  /** Follows the event of the callee's `return`. */
  | { readonly kind: "leave"; readonly callee: Frame }
  /** A call that was not followed has returned. Its effects and notes come before this event. */
  | {
      readonly kind: "call";
      readonly callee: FunctionRef | undefined;
      readonly args: readonly Value[];
      readonly modelled: boolean;
    }
  /** A summary stands in for a call. Its effects, and then the event of the call, follow. */
  | {
      readonly kind: "outcome";
      readonly call: { readonly callee: FunctionRef | undefined; readonly args: readonly Expression[] };
      readonly outcome: Outcome;
      readonly index: number;
      /** What speaks for it, where the path had to assume it. */
      readonly basis: Basis;
      /** The outcomes that the path could have had instead. */
      readonly rivals: readonly Outcome[];
      /** The values that its story tells of, by topic. */
      readonly subjects: ReadonlyMap<string, Term>;
    }
  /** A model wrote `size` bytes, or an unknown number, at the event's location. */
  | { readonly kind: "effect"; readonly size: number | undefined; readonly source: Location | undefined }
  /** Its subject is the event's value. */
  | { readonly kind: "note"; readonly text: () => string; readonly scope: NoteScope | undefined }
  /** A loop with an unknown bound was skipped, left after some rounds, or taken into a third one. */
  | {
      readonly kind: "weak";
      readonly rounds: "none" | "few" | "many";
      readonly loop: Loop;
      readonly registers: readonly Value[];
    }
  /** The rounds of a loop from here to its last but one are not followed one by one. */
  | { readonly kind: "widen"; readonly loop: Loop };

export class Event {
  /** How many events come before it. */
  readonly time: number;

  constructor(
    readonly previous: Event | undefined,
    readonly frame: Frame,
    readonly instruction: Instruction | Terminator,
    /** What was computed, loaded, stored or returned. */
    readonly value: Value | undefined,
    readonly location: Location | undefined,
    readonly detail: Detail | undefined,
  ) {
    this.time = previous ? previous.time + 1 : 0;
  }
}

/** Something that a path assumed, in a list that runs from the last to the first. */
export interface Assumed extends Assumption {
  readonly previous: Assumed | undefined;
  /** All that was known once it was assumed. */
  readonly constraints: Constraints;
  /** The decision that assumed it; undefined if a checker or a model did. */
  readonly decision: Event | undefined;
}
