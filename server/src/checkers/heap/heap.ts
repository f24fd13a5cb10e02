/** The heap family: how blocks are allocated and resized. Their states are those of any resource. */
import { type AssignEvent, type Callbacks, defineFamily } from "../../engine/checker";
import type { Settings } from "../../engine/inspection";
import type { Path } from "../../engine/path";
import { Sym } from "../../engine/solver/terms";
import { flagsOf, HANDLE } from "../../engine/values/value";
import { isConstant } from "../../ir/operand";
import { evaluateByHabit } from "../resources/outcomes";
import { resources } from "../resources/table";
import { evaluateDeclared } from "./attributes";
import { mallocCheck, mismatchCheck, taintedSizeCheck, zeroSizeCheck } from "./checks";
import { checkDestructor } from "./destructors";
import { awaitOutcome, settleOrphans } from "./failed-resize";
import { innerPointers } from "./inner-pointers";
import { allocatorOf } from "./modelled";

/** `s->data = realloc(s->data, n)` loses the old block whoever allocated it, unless a variable has kept a copy. */
function watchOverwrite(path: Path, { assigned, location }: AssignEvent, place: () => string | undefined): void {
  const result = assigned.value;
  if (!location || location.object.frame || !(result instanceof Sym) || !(result.flags & HANDLE)) return;
  const old = path.readInt(location, path.kinds.pointer);
  const resize = old instanceof Sym ? path.get(resources, old)?.resize : undefined;
  if (old instanceof Sym && resize?.result === result && !path.variableHolding(old))
    awaitOutcome(path, old, resize, place());
}

function callbacks({ models }: Settings): Callbacks {
  return {
    modelled: (model) => ({ ...innerPointers(model), evaluate: allocatorOf(model, models) ?? evaluateDeclared }),
    evaluate: { "*": (path, call) => (call.model ? false : evaluateDeclared(path, call)) },
    beforeCall: checkDestructor,
    unknownCall: evaluateByHabit,
    offset(path, { instruction, base, index }) {
      if (instruction.scale >= 0 || !index || isConstant(index.operand) || !(flagsOf(base.value) & HANDLE)) return;
      path.update(resources, path.locate(base.value)!.object.address, (block) => void (block.isRewound = true));
    },
    assign(path, event) {
      const { instruction } = event;
      if (instruction.op === "store") watchOverwrite(path, event, () => path.spell(instruction.placeSite));
    },
    return: (path) => settleOrphans(path),
  };
}

export const heap = defineFamily({
  name: "unix.DynamicMemoryModeling",
  checks: [mallocCheck, mismatchCheck, zeroSizeCheck, taintedSizeCheck],
  models: true,
  on: callbacks,
});
