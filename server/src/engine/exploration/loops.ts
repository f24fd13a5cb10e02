/**
 * How a path goes round a loop. Rounds are exact while they are few or cheap. Then the path splits in two: one may only
 * leave, and the other stands for all later rounds at once. It runs one round from a widened state, and then leaves.
 */
import type { Branch } from "../../ir/ir";
import { collectAtoms } from "../solver/operators";
import { Sym } from "../solver/terms";
import type { LoopVisit } from "../state/loop-visit";
import type { State } from "../state/state";
import { flagsOf, HANDLE, SWEEP } from "../values/value";
import { factsOf } from "./loop-facts";
import { widen } from "./widening";

/** The rounds with a fork in them that are followed one by one; a few more if they are known to be the last. */
const FORKING_ROUNDS = 2;
const SHORT_LOOP = 4;
/** The steps of one path that the exact rounds of one loop may take. */
const MAX_EXACT_STEPS = 4000;

/** Of the paths through a short loop that forks, this many are followed to its end as well, with all their memory. */
const SAMPLES = 2;
const MAX_SAMPLED_ROUNDS = 20;
const MAX_SAMPLED_STEPS = 800;

/** Moves the path to the start of a block. That may end it, or fork it. */
export function goTo(state: State, block: number): void {
  const from = state.block;
  state.block = block;
  state.index = -1;
  state.isArriving = true;
  const { code } = state.frame;
  let visit = state.loops;
  if (visit && visit.phase !== "exact") {
    const condition = factsOf(code, visit.loop).conditionBlocks;
    if (condition.has(from) && (!condition.has(block) || block === visit.loop.header)) {
      if (visit.loop.contains(block) === (visit.phase === "leaving")) return state.finish("dropped");
    }
  }
  for (; visit && !visit.loop.contains(block); visit = visit.parent) state.scope = visit.outerScope;
  state.loops = visit;
  const loop = code.flow.innermostLoop[block];
  if (loop?.header !== block) return;
  if (visit?.loop === loop) return nextRound(state, visit);
  const time = state.trace?.time ?? 0;
  state.loops = {
    loop,
    parent: visit,
    outerScope: state.scope,
    phase: "exact",
    isSample: false,
    rounds: 0,
    forkingRounds: 0,
    isUnbounded: false,
    gap: undefined,
    earlierGap: undefined,
    startTime: time,
    startMemory: state.memory,
    roundForks: state.forks,
    roundTime: time,
    roundMemory: state.memory,
  };
  state.scope = state.scope.child(loop);
}

function nextRound(state: State, visit: LoopVisit): void {
  const testsFirst = factsOf(state.frame.code, visit.loop).conditionBlocks.size > 0;
  const time = state.trace!.time;
  const hasForked = state.forks !== visit.roundForks;
  const begin = (path: State, phase: LoopVisit["phase"]): void => {
    path.scope = path.scope.child(phase);
    path.loops = {
      ...visit,
      phase,
      rounds: visit.rounds + 1,
      forkingRounds: visit.forkingRounds + (hasForked ? 1 : 0),
      gap: undefined,
      earlierGap: visit.gap,
      roundForks: path.forks,
      roundTime: time,
      roundMemory: path.memory,
    };
  };
  if (visit.phase !== "exact") {
    return visit.phase === "widened" && testsFirst ? begin(state, "leaving") : state.finish("dropped");
  }
  const remaining = remainingRounds(visit);
  const sample = (path: State): void => {
    begin(path, "exact");
    path.loops = { ...path.loops!, isSample: true };
    path.run.refund += (time - visit.roundTime) >> 1;
  };
  const hasRoom = (): boolean =>
    visit.rounds < MAX_SAMPLED_ROUNDS && !visit.isUnbounded && state.scope.child("exact").samples++ < SAMPLES;
  if (visit.isSample) return hasRoom() ? sample(state) : state.finish("dropped");
  if (staysExact(state, visit, hasForked, remaining)) {
    // A round without a fork adds no path, so it is charged less than it took.
    if (!hasForked && visit.rounds > 0) state.run.refund += ((time - visit.roundTime) * 3) >> 2;
    return begin(state, "exact");
  }
  const isShort =
    remaining !== undefined &&
    visit.rounds + remaining < MAX_SAMPLED_ROUNDS &&
    remaining * (time - visit.roundTime) < MAX_SAMPLED_STEPS;
  if (isShort && state.run.spent < state.run.budget && hasRoom()) sample(state.fork());
  else if (testsFirst) begin(state.fork(), "leaving");
  begin(state, "widened");
  const isCounted = [...factsOf(state.frame.code, visit.loop).counters.values()].some(
    ({ isSteady, isTested }) => isSteady && isTested,
  );
  widen(state, visit, isCounted && !visit.isUnbounded ? remaining : undefined);
}

/** How many rounds are left after the one that has just ended, going by how fast the test's two sides draw together. */
function remainingRounds({ gap, earlierGap }: LoopVisit): number | undefined {
  if (gap === undefined || earlierGap === undefined) return undefined;
  const rounds = gap / (earlierGap - gap);
  return rounds >= 0 && Number.isFinite(rounds) ? Math.max(0, Math.ceil(rounds) - 1) : undefined;
}

function staysExact(state: State, visit: LoopVisit, hasForked: boolean, remaining: number | undefined): boolean {
  const rounds = visit.rounds + 1;
  if (rounds < FORKING_ROUNDS) return true;
  const planned = rounds + (remaining ?? 0);
  if (hasForked && visit.forkingRounds + 1 >= FORKING_ROUNDS) {
    return !visit.isUnbounded && remaining !== undefined && planned <= SHORT_LOOP && rounds <= SHORT_LOOP;
  }
  const time = state.trace!.time;
  const cost = time - visit.startTime + (remaining ?? 0) * (time - visit.roundTime);
  return planned <= state.run.engine.options["max-exact-rounds"] && cost <= MAX_EXACT_STEPS;
}

/** Tells the innermost loop of a test that could leave it. `gap` is the distance between the sides of a comparison. */
export function noteTest(state: State, branch: Branch, to: number, isAssumed: boolean, gap: number | undefined): void {
  const visit = state.loops!;
  const { loop } = visit;
  if (loop.contains(to)) {
    // To assume that the program does not end, or that an allocation succeeds, is no guess about the count.
    const exit = to === branch.ifTrue ? branch.ifFalse : branch.ifTrue;
    const isSuccess = branch.form !== "loop" && (flagsOf(state.trace!.value!) & HANDLE) !== 0;
    if (isAssumed && (isSuccess || (!state.frame.code.flow.reachesReturn[exit] && branch.form !== "loop"))) return;
    if (isAssumed ? !visit.isUnbounded : visit.gap === undefined && gap !== undefined) {
      state.loops = isAssumed ? { ...visit, isUnbounded: true } : { ...visit, gap };
    }
  } else if (branch.form === "loop" && (isAssumed || followsFromLoopTest(state))) {
    const isSkipped = visit.rounds === 0 && factsOf(state.frame.code, loop).conditionBlocks.size > 0;
    const registers = state.registers.slice();
    state.record(undefined, undefined, { kind: "weak", rounds: isSkipped ? "none" : "few", loop, registers });
    if (isSkipped && !state.caller) state.isWeak = true;
  }
}

/** Whether the test that was just decided is about something that the path has assumed at the test of a loop. */
function followsFromLoopTest({ trace, assumed }: State): boolean {
  const condition = trace!.value;
  if (!(condition instanceof Sym) || condition.flags & SWEEP) return false;
  const atoms = collectAtoms(condition);
  for (let at = assumed; at; at = at.previous) {
    const test = at.decision?.instruction;
    if (test?.op === "branch" && test.form === "loop" && collectAtoms(at.term).some((atom) => atoms.includes(atom)))
      return true;
  }
  return false;
}
