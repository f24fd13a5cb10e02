/** A path that goes on for others stands for them too, so what only it has assumed is no condition of its outcome. */
import type { State } from "../state/state";
import type { Assumed } from "../trace";

function listOf(last: Assumed | undefined): Assumed[] {
  const all: Assumed[] = [];
  for (let at = last; at; at = at.previous) all.push(at);
  return all;
}

const isAlike = (a: Assumed, b: Assumed): boolean =>
  a.term === b.term && a.low === b.low && a.high === b.high && a.inside === b.inside;

export class Blur {
  private readonly blurred = new Set<Assumed>();
  /** What the path that went on had assumed, where that followed from what the merged one had. */
  private readonly spared: { readonly implied: readonly Assumed[]; readonly grounds: readonly Assumed[] }[] = [];

  merge(assumed: Assumed | undefined, merged: State): void {
    const [own, other] = [new Set(listOf(assumed)), new Set(listOf(merged.assumed))];
    const implied: Assumed[] = [];
    for (const at of own) {
      if (other.has(at)) break;
      if (this.blurred.has(at) || merged.constraints.assumeRange(at.term, at.low, at.high, !at.inside))
        this.blurred.add(at);
      else implied.push(at);
    }
    if (implied.length > 0) this.spared.push({ implied, grounds: [...other].filter((at) => !own.has(at)) });
  }

  /** The merged path may itself stand for others, of which its grounds do not hold. */
  settle(): ReadonlySet<Assumed> {
    const { blurred } = this;
    for (let size = -1; size < blurred.size;) {
      ({ size } = blurred);
      for (const { implied, grounds } of this.spared) {
        const firm = grounds.filter((at) => !blurred.has(at));
        if (firm.length === grounds.length) continue;
        for (const at of implied) if (!firm.some((it) => isAlike(it, at))) blurred.add(at);
      }
    }
    return blurred;
  }
}
