/**
 * A cursor that is kept from call to call, used and then stepped, and set back only once it is past the array's length.
 * The bad access is the next call's, so no path of one call shows it.
 */
import type { Inspection } from "../../engine/inspection";
import { instructionsOf, integerOf, producerOf, unconverted } from "../../ir/definitions";
import { flowOf } from "../../ir/flow";
import type { Block, Compare, IrFunction, Offset, Operand } from "../../ir/ir";
import { expressionAt } from "../../ir/syntax";
import { accessThrough } from "../core/accesses";
import { loadOf, placeAt, placeOf } from "../core/places";
import { dominators } from "../core/regions";
import { plural } from "../wording";

/** The memory that the operand was read from, perhaps to be stepped as in `++at`. */
function cursorOf(fn: IrFunction, operand: Operand): string | undefined {
  const step = producerOf(fn, unconverted(fn, operand));
  const isStep = step?.op === "arithmetic" && step.form === "step" && step.operator === "add";
  const read = isStep ? step.left : operand;
  return loadOf(fn, read) && placeOf(fn, read)?.key;
}

/** The greatest value that a block's test leaves as it is, if it sets the cursor back beyond that. */
function wrapOf(fn: IrFunction, { terminator }: Block): { test: Compare; cursor: string; kept: number } | undefined {
  const test = terminator.op === "branch" ? producerOf(fn, terminator.condition) : undefined;
  if (terminator.op !== "branch" || test?.op !== "compare" || !["gt", "ge", "eq"].includes(test.operator))
    return undefined;
  const [cursor, limit] = [cursorOf(fn, test.left), integerOf(fn, test.right)];
  if (cursor === undefined || typeof limit !== "number") return undefined;
  const setsBack = fn.blocks[terminator.ifTrue]!.instructions.some(
    (step) => step.op === "store" && placeAt(fn, step)?.key === cursor && (integerOf(fn, step.value) ?? limit) < limit,
  );
  return setsBack ? { test, cursor, kept: test.operator === "gt" ? limit : limit - 1 } : undefined;
}

function lengthOf({ baseSite, length }: Offset): number | undefined {
  const pointer = expressionAt(baseSite);
  const array = pointer?.kind === "decay" ? pointer.operand : undefined;
  return array?.kind === "variable" && array.type.kind === "array" ? array.type.length : length;
}

export function checkWraps({ fn, report }: Inspection): void {
  for (const block of fn.blocks) {
    const wrap = wrapOf(fn, block);
    if (!wrap) continue;
    const { test, cursor, kept } = wrap;
    const steps = instructionsOf(fn);
    const isOtherTest = steps.some(
      (step) =>
        step.op === "compare" && step !== test && [step.left, step.right].some((side) => cursorOf(fn, side) === cursor),
    );
    const earlier = [block.index, ...dominators(fn, block.index)];
    const before = steps.filter(({ id }) => earlier.includes(flowOf(fn).blockOf[id]!));
    const stepped = before.find(
      (step) => step.op === "store" && step.write === "update" && placeAt(fn, step)?.key === cursor,
    );
    if (isOtherTest || !stepped) continue;
    const use = before.find((step): step is Offset => {
      if (step.op !== "offset" || step.index === undefined || lengthOf(step) !== kept || !accessThrough(fn, step))
        return false;
      return placeOf(fn, step.index)?.key === cursor && loadOf(fn, step.index)!.id < stepped.id;
    });
    if (!use) continue;
    const spell = (site: Offset["site"], fallback: string) =>
      fn.unit.spell(site)?.replace(/^(\+\+)?(.*)/, "`$2`") ?? fallback;
    report({
      message: `${spell(test.leftSite, "The index")} is set back one step too late: it can stay at ${kept}, past the end of ${spell(use.baseSite, "the array")}, which has ${plural(kept, "element")}`,
      title: "Index wraps too late",
      cwe: 193,
      site: test.site,
      notes: [{ site: use.site, message: "The next use is here" }],
    });
  }
}
