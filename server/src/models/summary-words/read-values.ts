/** Reads the values and conditions of a summary. */
import { unknownName } from "../../support/nearest-name";
import { UsageError } from "../../support/usage-error";
import { type Datum, type Width, ZERO } from "../datum";
import { MAX_POSITION } from "../phrases";
import { type Basis, type Case, type Condition, ENDLESS } from "../summary";
import { INT, isComparing, type Operator, operatorOf, usualWidth, widthOf } from "./operators";
import { isAtRange, isWidth, limitsOf, numeral, RANGE_WORDS, readRange, readWidth, USUAL_WIDTHS } from "./ranges";
import type { Scanner } from "./scanner";

// prettier-ignore
const WORDS = [
  "arg1", "null", "new", "global", "errno", "errnoAddress", "untrusted", "fallible", "pointer", ...USUAL_WIDTHS, ...RANGE_WORDS,
];

/** What the names in a value stand for. */
export interface Scope {
  /** Told of each argument that is named. */
  noteArgument(position: number): void;
  /** The id of the new resource with this name. */
  resource(name: string): string;
  /** Reads the kind in `new(KIND)`, and gives the id of the resource. Undefined where none may be made. */
  readonly declare?: (scanner: Scanner) => string;
}

export interface Typed {
  readonly datum: Datum;
  readonly width: Width | undefined;
}

const typed = (datum: Datum): Typed => ({ datum, width: widthOf(datum) });

function combined(op: Operator, left: Typed, right: Typed): Typed {
  return typed({ op, left: left.datum, right: right.datum, width: usualWidth(op, left.width, right.width) });
}

export class ValueReader {
  constructor(
    private readonly scanner: Scanner,
    private readonly scope: Scope,
  ) {}

  /** value: operand [OPERATOR operand]. `width` is that of a range which stands alone. */
  value(width?: Width): Typed {
    const { scanner } = this;
    const left = this.operand(width);
    const op = operatorOf(scanner.peek());
    if (!op) return left;
    scanner.take();
    const whole = combined(op, left, this.operand());
    if (operatorOf(scanner.peek())) throw new UsageError(`\`${scanner.text}\` needs parentheses around each operation`);
    return whole;
  }

  /** operand: primary {`->` OFFSET [`:` WIDTH]} */
  operand(width?: Width): Typed {
    const { scanner } = this;
    let result = this.primary(width);
    while (scanner.accept("->")) {
      if (scanner.isAtName) throw new UsageError(`name the member \`${scanner.peek()}\` by its offset in bytes`);
      const offset = scanner.integerWithin(-ENDLESS * 32, ENDLESS * 32);
      result = typed({ op: "load", from: result.datum, offset, width: this.suffix() ?? "pointer" });
    }
    return result;
  }

  /** case: part {`and` part}; part: `failure` | `defence` | `unknown` | condition */
  case(): Case {
    const { scanner } = this;
    const when: Condition[] = [];
    let basis: Basis = "condition";
    do {
      if (scanner.accept("failure")) basis = "failure";
      else if (scanner.accept("defence")) basis = "defence";
      else if (!scanner.accept("unknown")) when.push(this.condition());
    } while (scanner.accept("and"));
    return { when, basis };
  }

  /** condition: `not` operand | operand [COMPARISON operand | `in` RANGE | `outside` RANGE] */
  private condition(): Condition {
    const { scanner } = this;
    const zero = { low: 0, high: 0 };
    if (scanner.accept("not")) return { of: this.operand().datum, ...zero, inside: true };
    const left = this.operand();
    const { datum: of, width } = left;
    if (scanner.peek() === "in" || scanner.peek() === "outside") {
      const inside = scanner.take() === "in";
      const [low, high] = readRange(scanner, width);
      return { of, low, high, inside };
    }
    const op = operatorOf(scanner.peek());
    if (!op) return { of, ...zero, inside: false };
    if (!isComparing(op)) throw new UsageError(`\`${scanner.text}\` needs parentheses around each operation`);
    scanner.take();
    const right = this.operand();
    if (right.datum.op !== "number") return { of: combined(op, left, right).datum, ...zero, inside: false };
    const [[min, max], value] = [limitsOf(width), BigInt(right.datum.value)];
    const low = op === "lt" || op === "le" ? min : op === "gt" ? value + 1n : value;
    const high = op === "gt" || op === "ge" ? max : op === "lt" ? value - 1n : value;
    if (low > high) throw new UsageError(`a condition in \`${scanner.text}\` can never hold`);
    return { of, low: numeral(low), high: numeral(high), inside: op !== "ne" };
  }

  private suffix(): Width | undefined {
    return this.scanner.accept(":") ? readWidth(this.scanner) : undefined;
  }

  private primary(width: Width | undefined): Typed {
    const { scanner, scope } = this;
    if (isAtRange(scanner)) return this.unknown(width);
    if (scanner.integerLength > 0) return typed({ op: "number", value: numeral(scanner.integer()) });
    if (scanner.peek() === "(") return this.parenthesized();
    if (!scanner.isAtName) throw scanner.expected("a value");
    const word = scanner.take();
    if (isWidth(word)) {
      return scanner.enclosed(() =>
        isAtRange(scanner) ? this.unknown(word) : typed({ op: "cast", left: this.value().datum, width: word }),
      );
    }
    if (/^arg\d+$/.test(word)) return this.argument(Number(word.slice("arg".length)));
    if (word === "new" && scanner.peek() === "(") {
      const { declare } = scope;
      if (!declare) throw new UsageError("`new(KIND)` stands only in `returns`, or after the `=` of a store");
      return typed({ op: "new", id: scanner.enclosed(() => declare(scanner)) });
    }
    if (/^new\d*$/.test(word)) return typed({ op: "new", id: scope.resource(word) });
    switch (word) {
      case "null":
        return typed(ZERO);
      case "argument":
        return this.argument(Number(scanner.enclosed(() => scanner.integer())));
      case "global":
        return typed({ op: "global", key: scanner.enclosed(() => scanner.name("the name of a variable")) });
      case "errno":
        return typed({ op: "load", from: { op: "errno" }, offset: 0, width: this.suffix() ?? INT });
      case "errnoAddress":
        return typed({ op: "errno" });
      case "untrusted":
      case "fallible": {
        const { datum } = scanner.enclosed(() => this.primary(width));
        if (datum.op !== "unknown") throw new UsageError(`\`${word}\` is written \`${word}(WIDTH(RANGE))\``);
        return typed({ ...datum, ...(word === "untrusted" ? { isInput: true } : { isFallible: true }) });
      }
      default:
        throw new UsageError(
          unknownName(
            "value",
            word,
            [...WORDS, "failure", "defence"].filter((it) => it !== word),
          ),
        );
    }
  }

  private parenthesized(): Typed {
    const inner = this.scanner.enclosed(() => this.value());
    const width = this.suffix();
    if (!width) return inner;
    if (!("right" in inner.datum)) throw new UsageError(`a conversion is written \`${width}(VALUE)\``);
    return typed({ ...inner.datum, width });
  }

  private argument(position: number): Typed {
    if (position < 1 || position > MAX_POSITION)
      throw new UsageError(`there is no argument ${position}: arguments count from 1`);
    this.scope.noteArgument(position);
    return { datum: { op: "argument", position }, width: this.suffix() };
  }

  private unknown(width: Width | undefined): Typed {
    const { scanner } = this;
    if (!width) throw new UsageError(`the range in \`${scanner.text}\` needs a width, as in \`int32(0..9)\``);
    const [[low, high], [min, max]] = [readRange(scanner, width), limitsOf(width)];
    if (BigInt(low) < min || BigInt(high) > max)
      throw new UsageError(`the range in \`${scanner.text}\` does not fit \`${width}\``);
    return typed({ op: "unknown", width, low, high });
  }
}
