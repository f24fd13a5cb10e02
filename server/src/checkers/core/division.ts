import { defineCheck, defineFamily, type BinaryEvent } from "../../engine/checker";
import type { Path } from "../../engine/path";
import { Sym, type Term } from "../../engine/solver/terms";
import { meaningOf } from "../../engine/values/atoms";
import { FloatValue, isTerm, type Value } from "../../engine/values/value";
import type { Arithmetic } from "../../ir/ir";
import { isConstant } from "../../ir/operand";
import { guardRepair } from "../guard-repair";
import { isChosen, whoChooses } from "./input";

const divideZero = defineCheck({
  name: "core.DivideZero",
  summary: "An integer is divided by zero, or its remainder by zero is taken.",
  cwe: 369,
  cert: ["INT33-C"],
  severity: "high",
  profiles: ["default", "security"],
  example: {
    faulty: "int mean(int sum, int count) {\n  if (count == 0) sum = 0;\n  return sum / count;\n}\n",
    repaired: "int mean(int sum, int count) {\n  if (count == 0) return 0;\n  return sum / count;\n}\n",
  },
});

const readCount = '#include <stdio.h>\n\nint share(void) {\n  int count;\n  if (scanf("%d", &count) != 1';
const taintedDiv = defineCheck({
  name: "optin.taint.TaintedDiv",
  summary: "A divisor, integer or floating, comes from input or from `rand` and may be zero.",
  cwe: 369,
  cert: ["INT33-C"],
  severity: "high",
  profiles: ["sensitive", "security"],
  example: {
    faulty: `${readCount}) return 0;\n  return 100 / count;\n}\n`,
    repaired: `${readCount} || count == 0) return 0;\n  return 100 / count;\n}\n`,
  },
});

const floatDivideZero = defineCheck({
  name: "optin.core.FloatDivideZero",
  summary: "A floating value is divided by zero.",
  doc: "A divisor that is written as a constant, as in `1.0 / 0.0`, is taken to ask for an infinity.",
  cwe: 369,
  cert: ["FLP03-C"],
  severity: "medium",
  profiles: ["sensitive"],
  example: {
    faulty:
      "double rate(double done, int started) {\n  double time = 0;\n  if (started) time = 2;\n  return done / time;\n}\n",
    repaired:
      "double rate(double done, int started) {\n  double time = 1;\n  if (started) time = 2;\n  return done / time;\n}\n",
  },
});

function describe(path: Path, { instruction, right }: BinaryEvent<Arithmetic>, fault: string): string {
  const operation = instruction.operator === "rem" ? "Remainder of a division" : "Division";
  const name = isConstant(right.operand) ? "" : path.describe(right, "");
  return `${operation} by ${name ? `${name}, which ${fault}` : `a value that ${fault}`}`;
}

function details(path: Path, { right }: BinaryEvent<Arithmetic>) {
  return { title: "Division by zero", track: right, repair: guardRepair(path, right.site, "zero") };
}

/** A test such as `(a ^ b) != 0` is known in a simpler form, which only the same comparison finds again. */
function canBeZero(path: Path, value: Term): boolean {
  return path.canBe(value, false) && path.canBe(path.compare("eq", value, 0), true);
}

function checkInteger(path: Path, event: BinaryEvent<Arithmetic>): void {
  const { value } = event.right;
  if (!isTerm(value)) return;
  const truth = path.truth(value);
  if (truth === true) return;
  if (truth === false || (path.holdsInSomeRound(path.compare("eq", value, 0)) && path.assume(value, false)))
    return path.fail(describe(path, event, "is zero"), { ...details(path, event), check: divideZero });
  if (isChosen(path, value) && path.settings.isEnabled(taintedDiv) && canBeZero(path, value)) {
    const message = describe(path, event, `${whoChooses(value)} and may be zero`);
    path.report(message, { ...details(path, event), check: taintedDiv });
  }
  path.assume(value, true);
}

/** Looks through conversions and products. A sum is zero only by a coincidence that we cannot judge. */
function mayBeZero(path: Path, value: Value): boolean {
  const meaning = value instanceof Sym && value.op === "atom" ? meaningOf(value) : undefined;
  if (meaning?.kind !== "derived") return isChosen(path, value) && path.canBe(value, false);
  const { operation, operands } = meaning;
  if (operation === "float add") return false;
  if (operation === "float mul") return operands.some((operand) => mayBeZero(path, operand));
  return operation.endsWith(" to float") || operation === "float div" ? mayBeZero(path, operands[0]!) : true;
}

function checkFloat(path: Path, event: BinaryEvent<Arithmetic>): void {
  const { value, operand } = event.right;
  if (value instanceof FloatValue) {
    if (value.value !== 0 || isConstant(operand)) return;
    path.report(describe(path, event, "is zero"), { ...details(path, event), check: floatDivideZero });
  } else if (
    isChosen(path, value) &&
    path.settings.isEnabled(taintedDiv) &&
    !path.wasTested(value) &&
    mayBeZero(path, value)
  ) {
    // Floating ranges are not kept, so any test of the value counts as the right one.
    const message = describe(path, event, `${whoChooses(value)} and may be zero`);
    path.report(message, { ...details(path, event), check: taintedDiv });
  }
}

export const division = defineFamily({
  name: "core.Division",
  checks: [divideZero, taintedDiv, floatDivideZero],
  models: true,
  on: {
    division(path, event) {
      if (event.instruction.form === "internal") return;
      if (event.instruction.type.kind === "float") checkFloat(path, event);
      else checkInteger(path, event);
    },
  },
});
