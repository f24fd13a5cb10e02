import type { Loop } from "../../ir/loops";
import type { IntMap } from "../../support/int-map";
import type { Contents } from "../memory/contents";
import type { Scope } from "../values/atoms";

/** A path's stay in one loop. Immutable. */
export interface LoopVisit {
  readonly loop: Loop;
  readonly parent: LoopVisit | undefined;
  readonly outerScope: Scope;
  readonly phase: "exact" | "widened" | "leaving";
  /** Whether it goes on round by round beside the widened path, so that it may be dropped. */
  readonly isSample: boolean;
  /** The rounds that have ended, and how many of them forked. */
  readonly rounds: number;
  readonly forkingRounds: number;
  /** Whether the path has assumed that the loop goes on. */
  readonly isUnbounded: boolean;
  /** The distance between the two sides of the loop's test, in this round and in the one before, where it is known. */
  readonly gap: number | undefined;
  readonly earlierGap: number | undefined;
  /** The path's time and memory when the loop began, and its forks, time and memory when this round did. */
  readonly startTime: number;
  readonly startMemory: IntMap<Contents>;
  readonly roundForks: number;
  readonly roundTime: number;
  readonly roundMemory: IntMap<Contents>;
}
