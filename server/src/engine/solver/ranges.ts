/** Sets of integers, as lists of intervals. */
import { add, type Int, type IntKind, multiply, subtract, wrap } from "../../support/int";
import { floorDivide, greatest, least, powerOfTwo } from "./integers";

/** `[low, high, low, high, …]`, both included: ascending, and with a gap between each interval and the next. */
export type Ranges = readonly Int[];

/** The most intervals that go through an operation. Without a limit, their number can double at each step. */
const MAX_PIECES = 32;

export function includes(set: Ranges, value: Int): boolean {
  for (let i = 0; i < set.length; i += 2) if (value <= set[i + 1]!) return value >= set[i]!;
  return false;
}

/** Returns `a` itself if it lies within `b`. */
export function intersect(a: Ranges, b: Ranges): Ranges {
  if (isSubset(a, b)) return a;
  const common: Int[] = [];
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    const low = greatest(a[i]!, b[j]!);
    const high = least(a[i + 1]!, b[j + 1]!);
    if (low <= high) common.push(low, high);
    if (high === a[i + 1]) i += 2;
    else j += 2;
  }
  return common;
}

function isSubset(a: Ranges, b: Ranges): boolean {
  for (let i = 0, j = 0; i < a.length; i += 2) {
    while (j < b.length && b[j + 1]! < a[i]!) j += 2;
    if (j === b.length || b[j]! > a[i]! || b[j + 1]! < a[i + 1]!) return false;
  }
  return true;
}

/** The values of `kind` that are within `low..high`, or outside it. */
export function select(low: Int, high: Int, inside: boolean, kind: IntKind): Ranges {
  const from = greatest(low, kind.min);
  const to = least(high, kind.max);
  if (from > to) return inside ? [] : [kind.min, kind.max];
  if (inside) return [from, to];
  if (from === kind.min) return to === kind.max ? [] : [add(to, 1), kind.max];
  return to === kind.max ? [kind.min, subtract(from, 1)] : [kind.min, subtract(from, 1), add(to, 1), kind.max];
}

/** Adds `low..high` to a set under construction. Intervals may come in any order, but ascending is fastest. */
export function include(set: Int[], low: Int, high: Int): void {
  if (low > high) return;
  if (set.length === 0) return void set.push(low, high);
  let end = set.length;
  while (end > 0 && set[end - 2]! > high && set[end - 2] !== add(high, 1)) end -= 2;
  let start = end;
  while (start > 0 && (set[start - 1]! >= low || add(set[start - 1]!, 1) === low)) start -= 2;
  if (start === set.length) set.push(low, high);
  else if (start === end) set.splice(start, 0, low, high);
  else set.splice(start, end - start, least(low, set[start]!), greatest(high, set[end - 1]!));
}

/** Adds what `low..high` becomes when it is wrapped into `kind`. */
export function includeWrapped(set: Int[], low: Int, high: Int, kind: IntKind): void {
  if (low >= kind.min && high <= kind.max) return include(set, low, high);
  if (subtract(high, low) >= powerOfTwo(kind.bits)) return include(set, kind.min, kind.max);
  const from = wrap(low, kind);
  const to = wrap(high, kind);
  if (from <= to) return include(set, from, to);
  include(set, kind.min, to);
  include(set, from, kind.max);
}

export function wrapAll(set: Ranges, kind: IntKind): Ranges {
  if (set[0]! >= kind.min && set[set.length - 1]! <= kind.max) return set;
  const wrapped: Int[] = [];
  for (let i = 0; i < set.length; i += 2) includeWrapped(wrapped, set[i]!, set[i + 1]!, kind);
  return wrapped;
}

/** What wrapping into `kind` takes off `value`: a multiple of 2^bits. */
export function excess(value: Int, kind: IntKind): Int {
  return value >= kind.min && value <= kind.max ? 0 : subtract(value, wrap(value, kind));
}

/** The integers in `low..high` that wrap into `set`, a set of values of `kind`; or all of them, if that is too fine. */
export function unwrap(set: Ranges, kind: IntKind, low: Int, high: Int): Ranges {
  const first = excess(low, kind);
  const last = excess(high, kind);
  if (first === 0 && last === 0) return set;
  const period = powerOfTwo(kind.bits);
  if (multiply(floorDivide(subtract(last, first), period), set.length / 2) > MAX_PIECES) return [low, high];
  const unwrapped: Int[] = [];
  for (let shift = first; shift <= last; shift = add(shift, period)) {
    for (let i = 0; i < set.length; i += 2) {
      include(unwrapped, greatest(low, add(set[i]!, shift)), least(high, add(set[i + 1]!, shift)));
    }
  }
  return unwrapped;
}

/** The set, with its holes filled if there are too many. One at zero stays: it is the one that matters. */
export function coarsen(set: Ranges, limit = MAX_PIECES): Ranges {
  if (set.length <= 2 * limit) return set;
  const low = set[0]!;
  const high = set[set.length - 1]!;
  return low < 0 && high > 0 && !includes(set, 0) ? [low, -1, 1, high] : [low, high];
}

/** The union of what `image` adds to the result for each interval of `set`. */
export function mapRanges(set: Ranges, image: (result: Int[], low: Int, high: Int) => void): Ranges {
  const result: Int[] = [];
  const pieces = coarsen(set);
  for (let i = 0; i < pieces.length; i += 2) image(result, pieces[i]!, pieces[i + 1]!);
  return result;
}
