/** The seeded choices of a generator. */
export class Dice {
  constructor(private state) {}

  /** mulberry32 */
  below(limit) {
    let bits = (this.state = (this.state + 0x6d2b79f5) | 0);
    bits = Math.imul(bits ^ (bits >>> 15), bits | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) % limit;
  }

  pick(choices) {
    return choices[this.below(choices.length)];
  }

  oneOf(...makers) {
    return this.pick(makers)();
  }

  several(most, make, separator = "\n") {
    return Array.from({ length: 1 + this.below(most) }, (_, index) => make(index)).join(separator);
  }
}
