/** The paths that wait, by how much they promise. */
import type { State } from "../state/state";

/** Lower ranks go first. */
export const enum Rank {
  /** It reaches code of the analyzed function that no path has reached, or is needed to get past a call. */
  NewCode,
  /** It differs from the paths before it in something concrete. */
  NewSketch,
  NewCalleeCode,
  NewCalleeSketch,
  Repeat,
}

export function rankOf({ frame, block, isArriving, isNovel }: State): Rank {
  const isNew = isArriving && !frame.context.visited[block];
  let isNeeded = true;
  for (let inner = frame; inner.parent; inner = inner.parent) isNeeded &&= !inner.context.hasReturned;
  if (isNeeded) return isNew ? Rank.NewCode : isNovel ? Rank.NewSketch : Rank.Repeat;
  return isNew ? Rank.NewCalleeCode : isNovel ? Rank.NewCalleeSketch : Rank.Repeat;
}

export class Worklist {
  private readonly stacks: State[][] = [[], [], [], [], []];

  push(state: State, rank = rankOf(state)): void {
    this.stacks[rank]!.push(state);
  }

  hasBetterThan(rank: Rank): boolean {
    for (let better = 0; better < rank; better++) if (this.stacks[better]!.length > 0) return true;
    return false;
  }

  /** The newest path of the best rank, up to `worst`. A path's promise may have gone while it waited. */
  pop(worst: Rank): State | undefined {
    for (let rank = 0; rank <= worst; rank++) {
      const stack = this.stacks[rank]!;
      for (let state = stack.pop(); state; state = stack.pop()) {
        const now = rankOf(state);
        if (now <= rank) return state;
        this.push(state, now);
      }
    }
    return undefined;
  }

  /** The newest path of any rank that passes the test. */
  take(test: (state: State) => boolean): State | undefined {
    for (const stack of this.stacks) {
      const index = stack.findLastIndex(test);
      if (index >= 0) return stack.splice(index, 1)[0];
    }
    return undefined;
  }

  drain(): State[] {
    return this.stacks.flatMap((stack) => stack.splice(0));
  }
}
