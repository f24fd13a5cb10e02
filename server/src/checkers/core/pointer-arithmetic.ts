import { defineChecker } from "../../engine/checker";
import type { MemoryObject } from "../../engine/memory/objects";
import type { Path } from "../../engine/path";
import { Sym } from "../../engine/solver/terms";
import type { Expression } from "../../engine/values/value";
import { isRegister } from "../../ir/operand";
import { nameObject } from "../bounds/access";

/** A null that is written out, as in `(char *)0 + n`, is an old way to turn a number into a pointer and back. */
function isNullVariable(path: Path, pointer: Expression): boolean {
  const isSum = pointer.value instanceof Sym && pointer.value.op !== "atom";
  return isRegister(pointer.operand) && !isSum && path.mustBeZero(pointer);
}

const skip = (test: string) => `char *skip(char *text) {\n  if (${test}) return text + 1;\n  return text;\n}\n`;

export const nullPointerArithmetic = defineChecker({
  name: "core.NullPointerArithm",
  summary: "A null pointer is moved by an amount that is not zero, or subtracted from a pointer that is not null.",
  cwe: 476,
  cert: ["EXP34-C", "ARR30-C"],
  severity: "medium",
  profiles: ["default"],
  example: { faulty: skip("!text"), repaired: skip("text") },
  on: {
    offset(path, { instruction, base, index }) {
      if (instruction.form !== "arithmetic" || !index || !isNullVariable(path, base) || !path.truth(index.value))
        return;
      // A pointer that was set to null usually has a count that was set to zero with it, somewhere out of sight.
      if (base.value === 0 && typeof index.value === "object") return;
      const message = `${path.describe(base, "A pointer")} is null when it is moved by ${path.describe(index, "an offset")}`;
      path.fail(message, { title: "Arithmetic on a null pointer", track: base, onlyIfCertain: true });
    },
    arithmetic(path, { instruction, left, right }) {
      if (instruction.type.kind !== "pointer") return;
      const [empty, other] = isNullVariable(path, left) ? [left, right] : [right, left];
      if (!isNullVariable(path, empty) || !path.truth(other.value)) return;
      const names = [path.describe(empty, "a pointer"), path.describe(other, "one")];
      path.fail(`The distance is taken between ${names[0]}, which is null, and ${names[1]}, which is not`, {
        title: "Arithmetic on a null pointer",
        track: empty,
        onlyIfCertain: true,
      });
    },
  },
});

/** Symbols that a linker script places, such as `extern char end[]`, have no size and may well be subtracted. */
function isWholeObject(object: MemoryObject): boolean {
  const { storage } = object;
  if (storage.kind === "global") return storage.facts.initializer !== undefined;
  return storage.kind === "local" || storage.kind === "alloca" || storage.kind === "heap" || storage.kind === "string";
}

const distance = (start: string) =>
  `char a[8], b[8];\n\nlong used(void) {\n  char *end = a + 4;\n  return end - ${start};\n}\n`;

export const pointerSub = defineChecker({
  name: "security.PointerSub",
  aliases: ["alpha.core.PointerSub"],
  summary: "Two pointers into different objects are subtracted.",
  cwe: 469,
  cert: ["ARR36-C"],
  severity: "medium",
  profiles: ["sensitive", "security"],
  example: { faulty: distance("b"), repaired: distance("a") },
  on: {
    arithmetic(path, { instruction, left, right }) {
      if (instruction.type.kind !== "pointer") return;
      const [a, b] = [path.locate(left.value)?.object, path.locate(right.value)?.object];
      if (!a || !b || a === b || !isWholeObject(a) || !isWholeObject(b)) return;
      const other = a.name || b.name ? nameObject(b) : "another object";
      path.report(`A pointer into ${other} is subtracted from one into ${nameObject(a)}, which has no defined result`, {
        title: "Subtraction of unrelated pointers",
        track: [left, right],
      });
    },
  },
});
