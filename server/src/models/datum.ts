/** Values as a summary names them: by what the caller passed, and by what memory held at the call. */
import type { ArithmeticOp, CompareOp, Int } from "../support/int";

/** An integer that survives JSON: one too large for a number is its digits. */
export type Numeral = number | string;

export const numeralOf = (value: Int): Numeral => (typeof value === "number" ? value : String(value));
export const intOf = (numeral: Numeral): Int => (typeof numeral === "number" ? numeral : BigInt(numeral));

/** A pointer, or a signed or unsigned integer of so many bits. */
export type Width = "pointer" | `int${number}` | `uint${number}`;

export type Datum =
  | { readonly op: "number"; readonly value: Numeral }
  | { readonly op: "argument"; readonly position: number }
  /** The address of a variable, by its key. */
  | { readonly op: "global"; readonly key: string }
  /** The address of `errno`. */
  | { readonly op: "errno" }
  /** One of the outcome's new resources. */
  | { readonly op: "new"; readonly id: string }
  /** What was stored `offset` bytes from a pointer when the call began. */
  | { readonly op: "load"; readonly from: Datum; readonly offset: number; readonly width: Width }
  | { readonly op: "cast"; readonly left: Datum; readonly width: Width }
  /** `width` is that of the operands. */
  | { readonly op: ArithmeticOp | CompareOp; readonly left: Datum; readonly right: Datum; readonly width: Width }
  | Unknown;

export interface Unknown {
  readonly op: "unknown";
  readonly width: Width;
  readonly low: Numeral;
  readonly high: Numeral;
  readonly isInput?: true;
  /** It is the result of a library function that is documented to fail at times. */
  readonly isFallible?: true;
}

export const ZERO: Datum = { op: "number", value: 0 };

const keys = new WeakMap<Datum, string>();

/** Equal for equal data. */
export function keyOfDatum(datum: Datum): string {
  let key = keys.get(datum);
  if (key === undefined) keys.set(datum, (key = spell(datum)));
  return key;
}

function spell(datum: Datum): string {
  switch (datum.op) {
    case "number":
      return String(datum.value);
    case "argument":
      return `$${datum.position}`;
    case "global":
      return `&${datum.key}`;
    case "errno":
      return "&errno";
    case "new":
      return `new(${datum.id})`;
    case "load":
      return `${keyOfDatum(datum.from)}[${datum.offset} ${datum.width}]`;
    case "cast":
      return `${datum.width}(${keyOfDatum(datum.left)})`;
    case "unknown":
      return `?(${datum.width} ${datum.low} ${datum.high} ${datum.isInput} ${datum.isFallible})`;
    default:
      return `${datum.op}(${keyOfDatum(datum.left)} ${keyOfDatum(datum.right)} ${datum.width})`;
  }
}

/** The pointer that a sum starts from. */
export function baseOf(datum: Datum): Datum {
  const isStep = (datum.op === "add" || datum.op === "sub") && datum.width === "pointer";
  return isStep ? baseOf(datum.left) : datum;
}

/** The pointers that must not be null for it to be found: itself, and those that it is read through. */
export function pointersTo(datum: Datum): Datum[] {
  const base = baseOf(datum);
  return base.op === "load" ? [base, ...pointersTo(base.from)] : [base];
}

/** The arguments, loaded values and new resources that could be recovered from it. */
export function heldBy(datum: Datum): Datum[] {
  switch (datum.op) {
    case "argument":
    case "new":
    case "load":
      return [datum];
    case "cast":
      return heldBy(datum.left);
    case "add":
    case "sub":
    case "and":
    case "or":
    case "xor":
      return [...heldBy(datum.left), ...heldBy(datum.right)];
    default:
      return [];
  }
}
