/** Where a pointer may point, as a pass that follows no paths sees it. */
import type { Local } from "../../ir/ir";
import { ENDLESS, type Stretch } from "../../models/summary";
import { remember } from "../../support/remember";

/**
 * `root` is an argument's position, a global's key, a local in memory, or undefined for anything else. With `via`, it is
 * not that object but any that the pointer at this offset in it leads to.
 */
export interface Base {
  readonly root: number | string | Local | undefined;
  readonly via: number | "any" | undefined;
}

/** The offset lies within `low..high`, and the member that it is in ends at `limit`. */
export interface Spread {
  readonly low: number;
  readonly high: number;
  readonly limit: number;
}

export type Pointers = ReadonlyMap<Base, Spread>;

export const AT_START: Spread = { low: 0, high: 0, limit: ENDLESS };
export const ANYWHERE: Spread = { low: -ENDLESS, high: ENDLESS, limit: ENDLESS };
export const NOWHERE: Pointers = new Map();

export class Bases {
  private readonly known = new Map<Base["root"], Map<Base["via"], Base>>();

  of(root: Base["root"], via?: Base["via"]): Base {
    const byVia = remember(this.known, root, () => new Map<Base["via"], Base>());
    return remember(byVia, via, () => ({ root, via }));
  }
}

const clamp = (offset: number): number => Math.max(-ENDLESS, Math.min(ENDLESS, offset));
const shift = (offset: number, by: number): number =>
  Math.abs(offset) >= ENDLESS ? offset : clamp(Math.abs(by) >= ENDLESS ? by : offset + by);

/** Moved by `low..high`. With `size`, they now point to a member of that size. */
export function moved(pointers: Pointers, low: number, high: number, size?: number): Pointers {
  const result = new Map<Base, Spread>();
  for (const [base, spread] of pointers) {
    const next = { low: shift(spread.low, low), high: shift(spread.high, high) };
    const limit = size !== undefined ? shift(next.high, size) : low < 0 ? ENDLESS : spread.limit;
    result.set(base, { ...next, limit });
  }
  return result;
}

/** The bytes of the object that an access from `start` to `end` through such a pointer may touch. */
export function touched({ low, high, limit }: Spread, [start, end]: Stretch): Stretch {
  const from = start <= -ENDLESS ? start : shift(low, start);
  const to = end >= ENDLESS ? end : shift(high, end);
  return [from, limit > from && start >= 0 && (to >= ENDLESS || high > low) ? Math.min(to, limit) : to];
}

/** Adds to `into`, and tells whether that changed it. An offset that has grown once is taken to grow without end. */
export function include(into: Map<Base, Spread>, pointers: Pointers): boolean {
  let hasGrown = false;
  for (const [base, next] of pointers) {
    const old = into.get(base);
    if (old && next.low >= old.low && next.high <= old.high && next.limit <= old.limit) continue;
    hasGrown = true;
    into.set(
      base,
      !old
        ? next
        : {
            low: next.low < old.low ? -ENDLESS : old.low,
            high: next.high > old.high ? ENDLESS : old.high,
            limit: next.limit > old.limit ? ENDLESS : old.limit,
          },
    );
  }
  return hasGrown;
}
