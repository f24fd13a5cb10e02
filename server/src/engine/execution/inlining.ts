/** Which calls are followed into their callee. */
import { flowOf } from "../../ir/flow";
import type { IrFunction } from "../../ir/ir";
import type { Caller, State } from "../state/state";

/** A callee this small costs little more to follow than to treat as unknown. */
const TINY = 30;
/** No chain of calls is longer, however small its functions. */
const MAX_FRAMES = 16;
/** How often a function may be on the stack, once the path has had to guess on the way down. */
const MAX_RECURSION = 2;
/** The part of the budget after which a callee is no longer followed. */
const CALLEE_SHARE = 1 / 3;

export function isTiny(fn: IrFunction): boolean {
  return fn.instructionCount <= TINY && flowOf(fn).loops.length === 0;
}

export function shouldInline(state: State, callee: IrFunction): boolean {
  const { run, frame } = state;
  const { options } = run.engine;
  const maxDepth = options["max-inline-depth"];
  if (maxDepth === 0 || frame.depth >= MAX_FRAMES || callee.instructionCount > options["max-inlinable-size"])
    return false;
  let active = frame.fn === callee ? 1 : 0;
  let outermost: Caller | undefined;
  for (let at = state.caller; at; at = at.caller) {
    if (at.frame.fn === callee) active++;
    outermost = at;
  }
  // While nothing has been guessed since the first call, following on adds no path.
  const isStraight = outermost?.forks === state.forks;
  if (active >= MAX_RECURSION && !isStraight) return false;
  if (isTiny(callee)) return true;
  if (run.spent >= run.budget || (frame.weight >= maxDepth && !isStraight)) return false;
  return (
    active > 0 || (run.callees.get(callee)?.steps ?? 0) < run.budget * CALLEE_SHARE + (run.statistics.steps - run.spent)
  );
}
