/** Prints the values and conditions of a summary, as read-values.ts reads them. */
import type { Datum, Numeral, Width } from "../datum";
import { bytesOf } from "../join-outcomes";
import type { Case, Condition, Stretch } from "../summary";
import { INT, isComparing, SIGNS, usualWidth, widthOf } from "./operators";
import { limitsOf, printEnds, printRange, USUAL_WIDTHS } from "./ranges";
import { quoted } from "./scanner";

/** What the text of a value depends on, and who is told of what it names. */
export interface Namer {
  resource(id: string): string;
  global(key: string): string;
  isPointer(position: number): boolean;
  /** An argument is named, or with `stretch` some bytes that a pointer leads to. */
  mention(datum: Datum, stretch?: Stretch): void;
}

type Operation = Extract<Datum, { readonly right: Datum }>;

export class ValuePrinter {
  constructor(private readonly namer: Namer) {}

  /** `width` is that of the place where it goes. */
  value(datum: Datum, width?: Width): string {
    if (datum.op === "unknown") return this.unknown(datum, width);
    if (datum.op === "number") return this.number(datum.value, width === "pointer");
    if (!("right" in datum)) return this.operand(datum);
    const { text, isPlain } = this.operation(datum);
    return isPlain ? text : `(${text}):${datum.width}`;
  }

  operand(datum: Datum): string {
    const { namer } = this;
    switch (datum.op) {
      case "number":
        return String(datum.value);
      case "argument":
        namer.mention(datum);
        return `arg${datum.position}`;
      case "global":
        return `global(${quoted(namer.global(datum.key))})`;
      case "errno":
        return "errnoAddress";
      case "new":
        return namer.resource(datum.id);
      case "load":
        return this.place(datum.from, datum.offset, datum.width);
      case "cast":
        return `${datum.width}(${this.value(datum.left)})`;
      case "unknown":
        return this.unknown(datum, undefined);
      default: {
        const { text, isPlain } = this.operation(datum);
        return isPlain ? `(${text})` : `(${text}):${datum.width}`;
      }
    }
  }

  place(from: Datum, offset: number, width: Width): string {
    if (from.op === "errno" && offset === 0) return width === INT ? "errno" : `errno:${width}`;
    const text = `${this.operand(from)}->${offset}${width === "pointer" ? "" : `:${width}`}`;
    this.namer.mention(from, [offset, offset + bytesOf(width, 1)]);
    return text;
  }

  case({ when, basis }: Case): string {
    const parts = [...(basis === "condition" ? [] : [basis]), ...when.map((it) => this.condition(it))];
    return parts.join(" and ") || "unknown";
  }

  private condition({ of, low, high, inside }: Condition): string {
    if (isComparing(of.op) && "right" in of && low === 0 && high === 0) {
      if (inside) return `not ${this.operand(of)}`;
      return of.right.op === "number" ? this.operand(of) : this.value(of);
    }
    const [text, width] = [this.operand(of), widthOf(of)];
    const isPointer = of.op === "argument" ? this.namer.isPointer(of.position) : width === "pointer";
    if (low === high) return `${text} ${inside ? "==" : "!="} ${this.number(low, isPointer)}`;
    for (const each of !inside ? [] : of.op === "argument" ? [undefined, ...USUAL_WIDTHS] : [width]) {
      const [min, max] = limitsOf(each);
      const left = each === width ? text : `${text}:${each}`;
      if (BigInt(high) === max) return low === 1 ? `${left} > 0` : `${left} >= ${low}`;
      if (BigInt(low) === min && (min < 0 || each === width)) return high === -1 ? `${left} < 0` : `${left} <= ${high}`;
    }
    return `${text} ${inside ? "in" : "outside"} ${printRange([low, high], width)}`;
  }

  private number(value: Numeral, isPointer: boolean): string {
    return value === 0 && isPointer ? "null" : String(value);
  }

  /** It is plain if its width follows from the text. */
  private operation({ op, left, right, width }: Operation): { readonly text: string; readonly isPlain: boolean } {
    const isUsual = usualWidth(op, widthOf(left), widthOf(right)) === width;
    const suffix = !isUsual && left.op === "argument" ? `:${width}` : "";
    const text = `${this.operand(left)}${suffix} ${SIGNS[op]} ${this.operand(right)}`;
    if (op === "add" && width === "pointer" && right.op === "number" && typeof right.value === "number")
      this.namer.mention(left, [right.value, right.value]);
    return { text, isPlain: isUsual || suffix !== "" };
  }

  private unknown(datum: Datum & { op: "unknown" }, known: Width | undefined): string {
    const { width, low, high, isInput, isFallible } = datum;
    const ends = printEnds([low, high], width);
    const plain = width === known ? ends : `${width}(${ends})`;
    const inner = isFallible ? `fallible(${plain})` : plain;
    return isInput ? `untrusted(${inner})` : inner;
  }
}
