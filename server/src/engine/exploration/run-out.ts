/**
 * Takes the paths that the budget cut short, and that still have a duty, on toward the function's exits. Each duty goes
 * along each edge once, so the work grows with the size of the function and not with the number of its paths.
 */
import { pathOf } from "../api/checker-path";
import { runBlock } from "../execution/step";
import type { Run } from "../run";
import type { Outbox, State } from "../state/state";
import { mix } from "../values/value";

export class RunOut {
  private readonly seen = new Set<number>();

  constructor(
    private readonly run: Run,
    private readonly outbox: Outbox,
    /** The steps that it may still take. */
    private allowance: number,
  ) {}

  /** `waiting` has the most promising paths first. All of them have ended afterwards. */
  finish(waiting: readonly State[]): void {
    for (const start of waiting) {
      if (this.allowance > 0 && !start.frame.parent && this.isNews(start, -1)) this.follow(start);
      else start.finish("cut");
    }
  }

  private follow(start: State): void {
    const { statistics } = this.run;
    const stack = [start];
    for (let state = stack.pop(); state; state = stack.pop()) {
      if (this.allowance <= 0) {
        state.finish("cut");
        continue;
      }
      const [before, from] = [statistics.steps, state.frame.parent ? -1 : state.block];
      state.isArriving = false;
      runBlock(state);
      this.allowance -= statistics.steps - before + 1;
      for (const next of [state, ...this.outbox.forked.splice(0)]) {
        if (!next.isAlive) continue;
        if (next.frame.parent || !next.isArriving || this.isNews(next, from)) stack.push(next);
        else next.finish("cut");
      }
    }
  }

  /** Whether the path has a duty that no other has brought to its block from there. */
  private isNews(state: State, from: number): boolean {
    const { size } = this.seen;
    for (const { run } of this.run.engine.hooks.duties)
      for (const duty of run(pathOf(state))) this.seen.add(mix(mix(duty, state.block), from));
    return this.seen.size > size;
  }
}
