import { defineChecker, type OffsetEvent } from "../../engine/checker";
import type { MemoryObject } from "../../engine/memory/objects";
import type { Path } from "../../engine/path";
import type { Term } from "../../engine/solver/terms";
import { linearForm } from "../../engine/values/linear";
import { isTerm } from "../../engine/values/value";
import { alignOf, sizeOf } from "../../frontend/types";
import type { Load, Store } from "../../ir/ir";
import { expressionAt } from "../../ir/syntax";
import { accessThrough } from "../core/accesses";
import { whoChooses } from "../core/input";
import { plural } from "../wording";
import { checkBounds, establish, titleOf, weaknessOf, type Side } from "./access";
import { uncutLength } from "./cut-lengths";
import { reportSlip } from "./report-slip";
import { limitInBytes, uncheckedFailure, unlimitedInput } from "./slips";
import { checkWraps } from "./wraps";

/** An array that is a member or an element, and its length if that is binding. */
interface InnerArray {
  readonly access: Load | Store;
  readonly length: number | undefined;
}

function innerArrayOf(path: Path, { instruction, base }: OffsetEvent): InnerArray | undefined {
  const pointer = expressionAt(instruction.baseSite);
  const array = pointer?.kind === "decay" ? pointer.operand : undefined;
  if (array?.type.kind !== "array" || (instruction.length === undefined && array.kind !== "member")) return undefined;
  const access = array.type.length === 0 ? undefined : accessThrough(path.frame.fn, instruction);
  if (!access || instruction.length !== undefined) return access && { access, length: instruction.length };
  // A last member cannot be longer than it is declared if the variable ends with it.
  const at = path.locate(base.value);
  const type = at && !at.index ? at.object.type : undefined;
  const rest = type?.kind === "record" ? (at!.object.declaredSize ?? Infinity) - at!.offset : Infinity;
  const isBinding = type && rest - (sizeOf(array.type) ?? -Infinity) < alignOf(type);
  return { access, length: isBinding ? array.type.length : undefined };
}

function checkInnerSide(path: Path, event: OffsetEvent, { access, length }: InnerArray, value: Term, side: Side) {
  const { instruction, base, index } = event;
  const kind = instruction.indexType!.int;
  const fault = side === "before" ? path.compare("lt", value, 0, kind) : path.compare("ge", value, length!, kind);
  const isWrite = access.op === "store";
  const action = (may: boolean) =>
    `${path.describe(access.placeSite, "Memory")} ${may ? "may be" : "is"} ${isWrite ? "written" : "read"}`;
  const edge = () =>
    `${side === "before" ? "before the start" : "past the end"} of ${path.describe(instruction.baseSite, "an array")}` +
    (length === undefined ? "" : `, which has ${plural(length, "element")}`);
  const details = (object: MemoryObject) => ({
    title: titleOf(side, isWrite),
    cwe: weaknessOf(object, side, isWrite),
    track: index!,
  });
  const certainty = establish(path, fault, value, side, () => {
    const at = path.locate(base.value);
    const slip =
      side === "before"
        ? uncheckedFailure(path, fault)
        : (limitInBytes(path, linearForm(value), length! * instruction.scale, instruction.scale) ??
          uncutLength(path, at, value) ??
          unlimitedInput(path, fault));
    if (slip && at) reportSlip(path, slip, fault, `${action(true)} ${edge()}`, details(at.object));
  });
  const object = certainty && path.locate(base.value)?.object;
  if (!object) return;
  const may = certainty === "if chosen so";
  const [low, high] = [path.min(value), path.max(value)];
  const position = low === high ? low : side === "after" ? `${low} or more` : `${high} or less`;
  path.fail(`${action(may)} at index ${position}, ${edge()}${may ? `: the index ${whoChooses(value)}` : ""}`, {
    ...details(object),
    ...(certainty === "always" && { because: fault }),
  });
}

/** An array inside a larger object has bounds of its own. */
function checkInnerArray(path: Path, event: OffsetEvent): void {
  const value = event.index?.value;
  if (event.instruction.form !== "subscript" || value === undefined || !isTerm(value)) return;
  const array = innerArrayOf(path, event);
  if (!array) return;
  if (path.min(value) < 0) checkInnerSide(path, event, array, value, "before");
  if (!path.hasFinished && path.max(value) >= (array.length ?? Infinity))
    checkInnerSide(path, event, array, value, "after");
}

const example = (test: string) =>
  `int levels[10];\n\nvoid reset(void) {\n  for (int i = 0; i ${test} 10; i++) levels[i] = -1;\n}\n`;

export const arrayBound = defineChecker({
  name: "security.ArrayBound",
  aliases: ["alpha.security.ArrayBound", "alpha.security.ArrayBoundV2"],
  summary: "Memory is read or written outside the bounds of its array or block.",
  doc: "An access is reported if it must be out of bounds, if it is so in some round of a counted loop, if its limit is one too high or counts bytes, if its index is a length that `snprintf` or `read` gave and nothing has checked, or, with the taint checks on, if its index comes from input or `rand` and has not been checked. An array that is the last member of a struct may be longer than it is declared.",
  cwe: 787,
  cert: ["ARR30-C"],
  severity: "high",
  profiles: ["default", "security"],
  example: { faulty: example("<="), repaired: example("<") },
  on: {
    inspectFunction: checkWraps,
    offset: checkInnerArray,
    access(path, { instruction, pointer, location, size }) {
      // A variable or its member, named outright, is always in bounds.
      if (!location || !instruction.pointerSite || size === 0) return;
      const isWrite = instruction.op === "store";
      checkBounds(path, {
        check: arrayBound,
        at: location,
        size,
        isWrite,
        track: [pointer],
        place: instruction.placeSite,
      });
    },
  },
});
