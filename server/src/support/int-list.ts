/** A list of 32-bit integers that grows. */
export class IntList {
  length = 0;
  /** Valid below `length`. A new array takes its place when the list grows. */
  items: Int32Array;

  constructor(capacity = 256) {
    this.items = new Int32Array(capacity);
  }

  at(index: number): number {
    return this.items[index]!;
  }

  push(value: number): void {
    if (this.length === this.items.length) this.reserve(1);
    this.items[this.length++] = value;
  }

  /** Makes room for `more` items after the last. */
  reserve(more: number): void {
    if (this.length + more <= this.items.length) return;
    const items = new Int32Array(Math.max(this.length + more, this.length * 2));
    items.set(this.view());
    this.items = items;
  }

  view(): Int32Array {
    return this.items.subarray(0, this.length);
  }

  copy(): IntList {
    const copy = new IntList(this.length);
    copy.items.set(this.view());
    copy.length = this.length;
    return copy;
  }
}

/** How many of the indices below `count` pass a test that holds up to some index, and for none after it. */
export function countLeading(count: number, passes: (index: number) => boolean): number {
  let low = 0;
  let high = count;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
