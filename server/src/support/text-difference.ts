/** The stretch `[start, oldEnd)` of one text, which is `[start, newEnd)` in another. */
export interface Difference {
  readonly start: number;
  readonly oldEnd: number;
  readonly newEnd: number;
}

/** Comparing strings is far quicker than comparing their characters one by one. */
const STRIDES = [4096, 64, 1];

/** What is left of two texts without their common start and end. */
export function differenceOf(before: string, after: string): Difference {
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  for (const stride of STRIDES) {
    while (start + stride <= shorter && before.slice(start, start + stride) === after.slice(start, start + stride))
      start += stride;
  }
  let oldEnd = before.length;
  let newEnd = after.length;
  for (const stride of STRIDES) {
    while (
      Math.min(oldEnd, newEnd) - stride >= start &&
      before.slice(oldEnd - stride, oldEnd) === after.slice(newEnd - stride, newEnd)
    ) {
      oldEnd -= stride;
      newEnd -= stride;
    }
  }
  return { start, oldEnd, newEnd };
}
