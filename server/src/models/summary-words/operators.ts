/** How the operators of a summary's values are written, and the widths that need not be. */
import type { ArithmeticOp, CompareOp } from "../../support/int";
import type { Datum, Width } from "../datum";

export type Operator = ArithmeticOp | CompareOp;

const COMPARISONS: Readonly<Record<CompareOp, string>> = { eq: "==", ne: "!=", lt: "<", le: "<=", gt: ">", ge: ">=" };

// prettier-ignore
export const SIGNS: Readonly<Record<Operator, string>> = {
  add: "+", sub: "-", mul: "*", div: "/", rem: "%", shl: "<<", shr: ">>", and: "&", or: "|", xor: "^", ...COMPARISONS,
};

export const operatorOf = (sign: string): Operator | undefined =>
  (Object.keys(SIGNS) as Operator[]).find((op) => SIGNS[op] === sign);

export const isComparing = (op: string | undefined): op is CompareOp => op !== undefined && op in COMPARISONS;

/** That of `errno`, and of the result of a comparison. */
export const INT: Width = "int32";

/** Undefined for a number and an argument, which have none of their own. */
export function widthOf(datum: Datum): Width | undefined {
  switch (datum.op) {
    case "number":
    case "argument":
      return undefined;
    case "global":
    case "errno":
    case "new":
      return "pointer";
    default:
      return isComparing(datum.op) ? INT : datum.width;
  }
}

/** The width in which an operator computes, given those of its operands. */
export function usualWidth(op: Operator, left: Width | undefined, right: Width | undefined): Width {
  return left ?? (op === "add" || op === "sub" ? "pointer" : (right ?? "int64"));
}
