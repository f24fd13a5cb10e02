/** Follows the paths of one function until none is left, or the budget is spent. */
import type { Engine } from "../config";
import { startFunction } from "../execution/calls";
import { runBlock } from "../execution/step";
import type { Finding } from "../finding";
import type { Inspection, Statistics } from "../inspection";
import type { ProgramView } from "../program-view";
import { Run } from "../run";
import type { Outbox, State } from "../state/state";
import type { Assumed } from "../trace";
import type { Scope } from "../values/atoms";
import { mix, type Value } from "../values/value";
import { Blur } from "./blur";
import { RunOut } from "./run-out";
import { identityOf, sketchOf } from "./signature";
import { Rank, rankOf, Worklist } from "./worklist";

/** Paths that promise nothing new get this part of the budget; those that reach new code get this multiple of it. */
const REPEAT_SHARE = 1 / 3;
const COVERAGE_FACTOR = 4;
/** And so many more for each instruction, so that a very large function is covered too. */
const STEPS_PER_INSTRUCTION = 4;
/** A path that has just been in new code gets this many steps to go through old code to more. */
const GRACE = 200;
/** How many paths are sent toward a branch that none has taken, once the budget is spent. */
const MAX_TRIES = 2;
const STEPS_BETWEEN_POLLS = 2000;

export interface Exploration {
  readonly engine: Engine;
  readonly analysis: Inspection;
  readonly program: ProgramView;
  readonly isCancelled: (() => boolean) | undefined;
  readonly onFinding: (finding: Finding) => void;
}

/** The paths that came to one block with one sketch. The first is kept whole, since most are never compared. */
interface Meeting {
  first: State | undefined;
  readonly identities: number[];
  /** For each identity, what the path that went on had assumed. */
  readonly assumed: (Assumed | undefined)[];
}

class Explorer {
  readonly blur = new Blur();
  private readonly worklist = new Worklist();
  private readonly runOut: RunOut;
  private readonly meetings = new Map<Scope, Map<number, Meeting>>();

  /** The steps after which this pass ends, whatever waits. */
  private limit = 0;
  /** The edges of the function that some path has taken, and how often this pass has sent one toward each other edge. */
  private readonly taken = new Set<number>();
  private readonly tries = new Map<number, number>();

  constructor(
    private readonly run: Run,
    private readonly outbox: Outbox,
  ) {
    this.runOut = new RunOut(run, outbox, run.budget + this.allowance);
  }

  private get allowance(): number {
    return this.run.analysis.fn.instructionCount * STEPS_PER_INSTRUCTION;
  }

  /** Returns false if it was cancelled. */
  explore(isCancelled: (() => boolean) | undefined): boolean {
    const { run, allowance } = this;
    const { statistics } = run;
    const first = this.pass(run.budget * (run.summarizing ? 2 : COVERAGE_FACTOR) + allowance, isCancelled);
    if (!first) return false;
    // Code that is still unreached may need a callee to do what none of its explored paths did. With the budget spent,
    // a second pass follows almost no call, and is then free to assume it.
    const isShort =
      !run.summarizing &&
      statistics.exhausted &&
      run.spent >= run.budget &&
      statistics.inlinedCalls > 0 &&
      first.includes(0);
    const second = isShort ? this.pass(run.spent + allowance, isCancelled) : first;
    statistics.unreachedBlocks = first.filter((seen, block) => !seen && !second?.[block]).length;
    return second !== undefined;
  }

  /** Explores from the function's start, and gives the blocks that were reached. Undefined if it was cancelled. */
  private pass(limit: number, isCancelled: (() => boolean) | undefined): Uint8Array | undefined {
    const { run, worklist } = this;
    this.limit = limit;
    this.tries.clear();
    this.outbox.detours.clear();
    const first = startFunction(run, this.outbox);
    const { visited } = first.frame.context;
    if (first.isAlive) worklist.push(first);
    let nextPoll = run.statistics.steps + STEPS_BETWEEN_POLLS;
    for (let state = this.next(); state; state = this.next()) {
      this.follow(state);
      if (run.statistics.steps < nextPoll) continue;
      if (isCancelled?.()) return undefined;
      nextPoll = run.statistics.steps + STEPS_BETWEEN_POLLS;
    }
    const waiting = worklist.drain();
    run.statistics.exhausted ||= waiting.length > 0;
    if (run.summarizing) for (const state of waiting) state.finish("cut");
    else this.runOut.finish(waiting);
    return visited;
  }

  private worstAffordable(): Rank | undefined {
    const { spent, budget } = this.run;
    if (spent < budget)
      return spent < budget * REPEAT_SHARE || this.run.summarizing ? Rank.Repeat : Rank.NewCalleeSketch;
    return spent < this.limit ? Rank.NewCode : undefined;
  }

  private next(): State | undefined {
    const worst = this.worstAffordable();
    if (worst === undefined) return undefined;
    const { spent, budget } = this.run;
    const { detours } = this.outbox;
    const waiting = spent < budget || detours.size === 0 ? this.worklist.pop(worst) : undefined;
    if (waiting) return waiting;
    // A callee that has not returned by now may never: go round it, unless all its paths are known to end inside.
    if (!this.worklist.hasBetterThan(Rank.Repeat + 1)) return undefined;
    for (const [context, state] of detours) {
      detours.delete(context);
      if (!context.hasReturned) return state;
    }
    return this.worklist.pop(worst) ?? this.worklist.take((state) => this.isNearMiss(state));
  }

  private edgeOf(from: number, to: number): number {
    return from * this.run.analysis.fn.blocks.length + to;
  }

  private noteEdge(from: number | undefined, { frame, block, isArriving }: State): void {
    if (from !== undefined && isArriving && !frame.parent) this.taken.add(this.edgeOf(from, block));
  }

  /** Whether the path stands just before a branch one of whose arms the paths so far could not take. It counts as a try. */
  private isNearMiss({ frame, block }: State): boolean {
    if (frame.parent) return false;
    const { successors } = frame.code.flow;
    const isMissed = (edge: number): boolean => !this.taken.has(edge) && (this.tries.get(edge) ?? 0) < MAX_TRIES;
    for (const near of [block, ...successors[block]!]) {
      const missed = successors[near]!.map((next) => this.edgeOf(near, next)).find(isMissed);
      if (missed === undefined) continue;
      this.tries.set(missed, (this.tries.get(missed) ?? 0) + 1);
      return true;
    }
    return false;
  }

  /** Runs a path until it ends, or others promise more. */
  private follow(start: State): void {
    const { run, worklist } = this;
    const { forked } = this.outbox;
    let state = start;
    let grace = run.statistics.steps + GRACE;
    for (let isFirst = true; ; isFirst = false) {
      if (state.isArriving) {
        const { frame, block } = state;
        const isNew = !frame.context.visited[block];
        if (isNew) grace = run.statistics.steps + GRACE;
        if (frame.code.flow.predecessors[block]!.length > 1 && !this.meet(state)) return;
        state.isArriving = false;
        frame.context.visited[block] = 1;
        const worst = this.worstAffordable();
        if (worst === undefined) return worklist.push(state);
        if (!isNew && !isFirst && !this.mayGoOn(state, worst, grace)) return worklist.push(state);
      }
      const from = state.frame.parent ? undefined : state.block;
      runBlock(state);
      this.noteEdge(from, state);
      for (let other = forked.pop(); other; other = forked.pop()) {
        if (!other.isAlive) continue;
        this.noteEdge(from, other);
        const isBetter = !state.isAlive || rankOf(other) < rankOf(state);
        if (isBetter) [state, other] = [other, state];
        if (other.isAlive) worklist.push(other);
      }
      if (!state.isAlive) return;
    }
  }

  private mayGoOn(state: State, worst: Rank, grace: number): boolean {
    // The rounds of a loop all run old code, but only they lead to what comes after it.
    if (state.isNovel && (state.loops !== undefined || this.run.statistics.steps < grace)) return true;
    const rank = rankOf(state);
    return rank <= worst && !this.worklist.hasBetterThan(rank);
  }

  /** Compares a path with those that came to its block before. Returns false, having ended it, if one was equal. */
  private meet(state: State): boolean {
    let bySketch = this.meetings.get(state.scope);
    if (!bySketch) this.meetings.set(state.scope, (bySketch = new Map()));
    const key = mix(state.block, sketchOf(state)) >> 1;
    const meeting = bySketch.get(key);
    state.isNovel = !meeting;
    if (!meeting) {
      bySketch.set(key, { first: state.copy(), identities: [], assumed: [state.assumed] });
      return true;
    }
    if (meeting.first) meeting.identities.push(identityOf(meeting.first));
    meeting.first = undefined;
    const identity = identityOf(state);
    const twin = meeting.identities.indexOf(identity);
    if (twin < 0) {
      meeting.identities.push(identity);
      meeting.assumed.push(state.assumed);
      return true;
    }
    if (this.run.summarizing) this.blur.merge(meeting.assumed[twin], state);
    this.run.statistics.merged++;
    state.finish("dropped");
    return false;
  }
}

/** Undefined if it was cancelled. */
export function explore({ engine, analysis, program, isCancelled, onFinding }: Exploration): Statistics | undefined {
  const run = new Run(engine, analysis, program, engine.options["max-nodes"], false);
  return new Explorer(run, { forked: [], detours: new Map(), onFinding }).explore(isCancelled)
    ? run.statistics
    : undefined;
}

/** The paths that return, each as it was just before. */
export interface Returns {
  readonly run: Run;
  readonly paths: readonly { readonly state: State; readonly value: Value | undefined }[];
  /** The assumptions that do not hold of all the paths which a returning one stands for. */
  readonly blurred: ReadonlySet<Assumed>;
}

/** Follows the function with no call inlined, to see how it can end. */
export function exploreReturns(engine: Engine, analysis: Inspection, program: ProgramView, budget: number): Returns {
  const run = new Run(engine, analysis, program, budget, true);
  const paths: Returns["paths"][number][] = [];
  const onReturn = (state: State, value: Value | undefined) => void paths.push({ state: state.copy(), value });
  const explorer = new Explorer(run, { forked: [], detours: new Map(), onFinding() {}, onReturn });
  explorer.explore(undefined);
  return { run, paths, blurred: explorer.blur.settle() };
}
