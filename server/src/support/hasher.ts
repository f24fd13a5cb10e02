const scratch = new DataView(new ArrayBuffer(8));

const rotate = (word: number, count: number) => (word << count) | (word >>> (32 - count));

/**
 * A streaming hash of 128 bits, for telling whether data has changed. It is not cryptographic: it is there for input that
 * comes in millions of single words, where each call into `node:crypto` would cost more than the hashing.
 */
export class Hasher {
  private a = 0x243f6a88;
  private b = 0x13198a2e;
  private c = 0x299f31d0;
  private d = 0x082efa98;

  /** Each step is a bijection of the state, and every lane feeds the next. */
  word(word: number): void {
    this.a = Math.imul(rotate(this.a ^ word, 13), 0x9e3779b1) ^ this.d;
    this.b = Math.imul(rotate((this.b + word) | 0, 17), 0x85ebca77) ^ this.a;
    this.c = Math.imul(rotate(this.c ^ this.b, 11), 0xc2b2ae3d);
    this.d = Math.imul(rotate((this.d + this.c) | 0, 19), 0x27d4eb2f);
  }

  text(text: string): void {
    this.word(text.length);
    for (let index = 0; index < text.length; index++) this.word(text.charCodeAt(index));
  }

  /** Any value that is not an object, with a mark of its type. */
  primitive(value: unknown): void {
    if (typeof value === "number") {
      if (Object.is(value, value | 0)) {
        this.word(0);
        return this.word(value);
      }
      scratch.setFloat64(0, value);
      this.word(1);
      this.word(scratch.getInt32(0));
      this.word(scratch.getInt32(4));
    } else if (typeof value === "string" || typeof value === "bigint") {
      this.word(typeof value === "string" ? 2 : 3);
      this.text(value.toString());
    } else {
      this.word(value === true ? 4 : value === false ? 5 : 6);
    }
  }

  include(other: Hasher): void {
    this.word(other.a);
    this.word(other.b);
    this.word(other.c);
    this.word(other.d);
  }

  /** 32 hexadecimal digits. */
  digest(): string {
    return [this.a, this.b, this.c, this.d].map((lane) => (lane >>> 0).toString(16).padStart(8, "0")).join("");
  }
}
