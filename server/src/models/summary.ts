/** What is known of a function of the program without running it again. Like a row of a table, it is plain data. */
import type { Place, StepKind } from "../../../shared/report";
import type { Datum, Numeral, Width } from "./datum";
import type { Content, ResourceKind } from "./resource-kinds";

/** Bytes from `start` up to `end`, counted from where a pointer points. */
export type Stretch = readonly [start: number, end: number];

/** No offset is farther from a pointer than this. */
export const ENDLESS = 2 ** 26;

/** What a function may do to the object that an argument points to, or to a global variable. */
export interface Reach {
  /** The position of the argument, or the key of the variable. One past the last parameter stands for all later ones. */
  readonly root: number | string;
  readonly writes: readonly Stretch[];
  /** It may store the pointer, or give it to code that is out of sight. */
  readonly isKept: boolean;
  readonly isReleased: boolean;
  /** Its result may point into the object. */
  readonly isReturned: boolean;
  /** Its result may be, or point into, something that the object leads to. */
  readonly returnsBeneath: boolean;
  /** The pointers in the object, by offset, through which it may write; and whether it may keep or release them. */
  readonly beneath: readonly (readonly [offset: number | "any", isKept: boolean])[];
}

/** All that a function may do, on any path. What is not listed, it leaves alone. */
export interface Effects {
  readonly reaches: readonly Reach[];
  /** It runs code that is out of sight, which may write any global and all that was ever given to such code. */
  readonly callsUnknown: boolean;
  /** Whether equal arguments give equal results: always, while memory stays as it is, or not for sure. */
  readonly purity: "const" | "pure" | "none";
  /** It may take or give a lock or a reference. */
  readonly touchesHolds: boolean;
}

/** A value is within `low..high`, or outside. */
export interface Condition {
  readonly of: Datum;
  readonly low: Numeral;
  readonly high: Numeral;
  readonly inside: boolean;
}

/**
 * Why a function may take a way that its caller has not ruled out. A `failure` of the library is decided by the outside
 * world. A `defence` is the function's test of an argument for null. Any other test is a `condition`.
 */
export type Basis = "failure" | "condition" | "defence";

/** One reason for an outcome: all of `when` holds. */
export interface Case {
  readonly when: readonly Condition[];
  readonly basis: Basis;
}

/** A resource that the function acquires and leaves to its caller. */
export interface NewResource {
  /** Names it by the place where the caller finds it. */
  readonly id: string;
  readonly kind: ResourceKind;
  /** The library function that acquired it. */
  readonly by: string;
  readonly width: Width;
  /** `unchecked` if it may be the mark of a failure; `optional` if it is at times null on purpose. */
  readonly absence?: "unchecked" | "optional";
  readonly size?: Datum;
  readonly content: Content;
  /** It takes the place of this argument, which may have been resized: the caller owns it if it owned that. */
  readonly heirOf?: Datum;
}

export interface Stored {
  readonly at: Datum;
  readonly offset: number;
  readonly width: Width;
  readonly value: Datum;
}

/** Bytes that are written, or may be, with something that is not known. */
export interface Written {
  readonly at: Datum;
  readonly stretch: Stretch;
  readonly isInput?: true;
}

export interface Released {
  readonly what: Datum;
  readonly kind: ResourceKind;
  /** The library function that releases it. */
  readonly by: string;
}

/** A lock or a reference that is held once more, or once less, than at the call. */
export interface Held {
  readonly what: Datum;
  readonly kind: ResourceKind;
  readonly action: "take" | "share" | "give";
}

/** The length of the string that the function leaves where a pointer points. */
export interface Measured {
  readonly at: Datum;
  readonly unitSize: number;
  readonly length: Datum;
}

/** A step inside the function, for the path of a report. */
export interface Told {
  /** `why` the outcome came about, the `end` of it, or the key of the datum whose fate it tells. */
  readonly topic: string;
  readonly kind: StepKind;
  readonly place: Place;
  readonly message: string;
  /** For a call: the outcome that it had, and the topic to tell of that. */
  readonly inner?: { readonly callee: string; readonly outcome: number; readonly topic: string };
}

/** One way in which a call can end. */
export interface Outcome {
  /** One of them holds. */
  readonly cases: readonly Case[];
  /** Undefined if there is no result, or it is no integer or pointer. */
  readonly returns: Datum | undefined;
  /** The least and the greatest result. A pointer that is not null is at least 1. */
  readonly range: readonly [Numeral, Numeral] | undefined;
  /** The pointers that it dereferences, and the numbers that it divides by, with no test of its own. */
  readonly needs: readonly Datum[];
  readonly acquires: readonly NewResource[];
  /** A store through a null pointer does not happen, and neither does a release of one. */
  readonly stores: readonly Stored[];
  readonly writes: readonly Written[];
  readonly strings: readonly Measured[];
  readonly releases: readonly Released[];
  /** The arguments and new resources that someone else may now hold. */
  readonly keeps: readonly Datum[];
  readonly holds: readonly Held[];
  /** Whether `holds` is all that it does to locks and references. */
  readonly isBalanced: boolean;
  /** It is no part of the summary's digest. */
  readonly story: readonly Told[];
}

/** The function takes or gives back a reference to its argument, which counts them at `offset`. */
export interface Count {
  readonly position: number;
  readonly offset: number;
  readonly action: "take" | "give";
}

export interface Summary {
  /** Differs whenever anything does that a caller's analysis could observe, the stories aside. */
  readonly digest: string;
  readonly parameterCount: number;
  readonly effects: Effects;
  /** None, if it is complete, means that the function does not return. */
  readonly outcomes: readonly Outcome[];
  readonly counts: readonly Count[];
  /** If not, some paths were not followed, and the function may also end in any way that `effects` allows. */
  readonly isComplete: boolean;
  /** What it costs to follow a call into the body. */
  readonly weight: "tiny" | "light" | "heavy";
  /** How many instructions the body has, rounded up to a power of two. */
  readonly size: number;
}

/** The outcome that says nothing but what the effects do. */
export function anyOutcome({ reaches }: Effects): Outcome {
  const own = reaches.flatMap((reach) =>
    typeof reach.root === "number" ? [{ ...reach, at: { op: "argument", position: reach.root } as const }] : [],
  );
  return {
    cases: [{ when: [], basis: "condition" }],
    returns: undefined,
    range: undefined,
    needs: [],
    acquires: [],
    stores: [],
    writes: own.flatMap(({ at, writes }) => writes.map((stretch) => ({ at, stretch }))),
    strings: [],
    releases: [],
    keeps: own.flatMap(({ at, isKept, isReleased, isReturned }) => (isKept || isReleased || isReturned ? at : [])),
    holds: [],
    isBalanced: false,
    story: [],
  };
}

/** Sorted, with those that touch or overlap made one. */
export function mergeStretches(stretches: readonly Stretch[]): Stretch[] {
  const merged: [number, number][] = [];
  for (const [start, end] of stretches.toSorted((a, b) => a[0] - b[0])) {
    if (start >= end) continue;
    const last = merged.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else merged.push([start, end]);
  }
  return merged;
}

/** A function that a pointer may hold. */
export interface CallTarget {
  readonly name: string;
  readonly key: string;
  readonly isSystem: boolean;
}

/** For a function that has a body, but no summary that may be used: it may do anything. */
export const UNKNOWN_SUMMARY: Summary = {
  digest: "unknown",
  parameterCount: 0,
  effects: {
    reaches: [
      {
        root: 1,
        writes: [[-ENDLESS, ENDLESS]],
        isKept: true,
        isReleased: true,
        isReturned: true,
        returnsBeneath: true,
        beneath: [["any", true]],
      },
    ],
    callsUnknown: true,
    purity: "none",
    touchesHolds: true,
  },
  outcomes: [],
  counts: [],
  isComplete: false,
  weight: "light",
  size: 0,
};
