import { defineChecker, type OffsetEvent } from "../../engine/checker";
import type { Path } from "../../engine/path";
import type { Term } from "../../engine/solver/terms";
import { isTerm } from "../../engine/values/value";
import { accessThrough } from "../core/accesses";
import { whoChooses } from "../core/input";
import { plural } from "../wording";
import { checkBounds, establish, titleOf, weaknessOf, type Side } from "./access";

function checkInnerSide(path: Path, { instruction, base, index }: OffsetEvent, value: Term, fault: Term, side: Side) {
  const certainty = establish(path, fault, value, side);
  const access = certainty && accessThrough(path.frame.fn, instruction);
  const object = access && path.locate(base.value)?.object;
  if (!object) return;
  const isWrite = access.op === "store";
  const may = certainty === "if chosen so";
  const [low, high] = [path.min(value), path.max(value)];
  const position = low === high ? low : side === "after" ? `${low} or more` : `${high} or less`;
  const action = `${path.describe(access.placeSite, "Memory")} ${may ? "may be" : "is"} ${isWrite ? "written" : "read"}`;
  const edge = `${side === "before" ? "before the start" : "past the end"} of ${path.describe(instruction.baseSite, "an array")}`;
  const reason = may ? `: the index ${whoChooses(value)}` : "";
  path.fail(`${action} at index ${position}, ${edge}, which has ${plural(instruction.length!, "element")}${reason}`, {
    title: titleOf(side, isWrite),
    cwe: weaknessOf(object, side, isWrite),
    track: index!,
    ...(certainty === "always" && { because: fault }),
  });
}

/** An array inside a larger object has bounds of its own. */
function checkInnerArray(path: Path, event: OffsetEvent): void {
  const { length, indexType } = event.instruction;
  const value = event.index?.value;
  if (length === undefined || value === undefined || !indexType || !isTerm(value)) return;
  if (path.min(value) < 0) checkInnerSide(path, event, value, path.compare("lt", value, 0, indexType.int), "before");
  if (path.hasFinished || path.max(value) < length) return;
  checkInnerSide(path, event, value, path.compare("ge", value, length, indexType.int), "after");
}

const example = (test: string) =>
  `int levels[10];\n\nvoid reset(void) {\n  for (int i = 0; i ${test} 10; i++) levels[i] = -1;\n}\n`;

export const arrayBound = defineChecker({
  name: "security.ArrayBound",
  aliases: ["alpha.security.ArrayBound", "alpha.security.ArrayBoundV2"],
  summary: "Memory is read or written outside the bounds of its array or block.",
  doc: "An access is reported if it must be out of bounds, if it is so in some round of a counted loop, or, with the taint checks on, if its index comes from input or `rand` and has not been checked. An array that is the last member of a struct may be longer than it is declared.",
  cwe: 787,
  cert: ["ARR30-C"],
  severity: "high",
  profiles: ["default", "security"],
  example: { faulty: example("<="), repaired: example("<") },
  on: {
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
