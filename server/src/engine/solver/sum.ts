import { add, type Int, type IntKind, multiply } from "../../support/int";
import { asSigned, negate } from "./integers";
import { isSym } from "./operators";
import type { Sym, Term } from "./terms";

/** A term taken apart into multiples of other terms and a constant, modulo 2^bits. */
export class Sum {
  /** In the order in which they first appear. */
  readonly parts: { readonly term: Sym; factor: Int }[] = [];
  constant: Int = 0;
  /** Whether some term came up twice. */
  merged = false;

  constructor(readonly kind: IntKind) {}

  /** Adds `factor * term`. */
  include(term: Term, factor: Int): this {
    if (!isSym(term)) {
      this.constant = add(this.constant, multiply(term, factor));
    } else if (term.op === "add" || term.op === "sub") {
      this.include(term.left, factor).include(this.signed(term.right), term.op === "add" ? factor : negate(factor));
    } else if (term.op === "mul" && !isSym(term.right)) {
      this.include(term.left, multiply(factor, asSigned(term.right, this.kind)));
    } else {
      const part = this.parts.find((other) => other.term === term);
      if (part) part.factor = add(part.factor, factor);
      else this.parts.push({ term, factor });
      this.merged ||= part !== undefined;
    }
    return this;
  }

  /** Whether the sum, computed without wrapping, is always a value of its kind. */
  fits(): boolean {
    let low = this.constant;
    let high = this.constant;
    for (const { term, factor } of this.parts) {
      low = add(low, multiply(factor, factor > 0 ? term.min : term.max));
      high = add(high, multiply(factor, factor > 0 ? term.max : term.min));
    }
    return low >= this.kind.min && high <= this.kind.max;
  }

  private signed(term: Term): Term {
    return isSym(term) ? term : asSigned(term, this.kind);
  }
}
