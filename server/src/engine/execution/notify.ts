import { pathOf } from "../api/checker-path";
import type { Hook } from "../config";
import type { Path } from "../path";
import type { State } from "../state/state";

/** Runs the checkers' callbacks for an event. Returns false if one of them ended the path. */
export function notify<E, X = undefined>(
  state: State,
  hooks: readonly Hook<(path: Path, event: E, extra: X) => unknown>[],
  event: E,
  extra?: X,
): boolean {
  for (let i = 0; i < hooks.length && state.isAlive; i++) {
    const hook = hooks[i]!;
    state.run.checker = hook.checker;
    hook.run(pathOf(state), event, extra as X);
  }
  return state.isAlive;
}
