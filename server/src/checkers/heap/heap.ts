/** The heap family: one model of blocks behind four checks. */
import { type AssignEvent, type CallEvent, type Callbacks, defineFamily } from "../../engine/checker";
import type { Settings } from "../../engine/inspection";
import type { Path } from "../../engine/path";
import { Sym } from "../../engine/solver/terms";
import { flagsOf, HANDLE } from "../../engine/values/value";
import { isConstant } from "../../ir/operand";
import { enterReleaser, evaluateDeclared, isDeclaredToRelease } from "./attributes";
import { blocks } from "./blocks";
import { mallocCheck, mismatchCheck, taintedSizeCheck, zeroSizeCheck } from "./checks";
import { awaitOutcome, settleOrphans } from "./failed-resize";
import { HEAP_FUNCTIONS } from "./functions";
import { AFTER_LIBRARY_CALLS } from "./inner-pointers";
import { checkAccess, checkArgument, checkReturn, checkUnfollowedArguments, danglingOf, followArguments } from "./use";
import { userHeapFunctions } from "./user-functions";

/** `s->data = realloc(s->data, n)` loses the old block whoever allocated it, unless a variable has kept a copy. */
function watchOverwrite(path: Path, { assigned, location }: AssignEvent, place: () => string | undefined): void {
  const result = assigned.value;
  if (!location || location.object.frame || !(result instanceof Sym) || !(result.flags & HANDLE)) return;
  const old = path.readInt(location, path.kinds.pointer);
  const resize = old instanceof Sym ? path.get(blocks, old)?.resize : undefined;
  if (old instanceof Sym && resize?.result === result && !path.variableHolding(old))
    awaitOutcome(path, old, resize, place());
}

/** Printing an address does not touch what it points to. */
function isMerelyPrinted(call: CallEvent, index: number): boolean {
  const { type } = call.args[index]!;
  const { variadic, parameters } = call.instruction.calleeType;
  if (!variadic || index < parameters.length || type.kind !== "pointer") return false;
  return type.pointee.kind !== "int" && /print|log/i.test(call.name);
}

function callbacks(settings: Settings): Callbacks {
  const functions = new Map([...Object.entries(HEAP_FUNCTIONS), ...userHeapFunctions(settings)]);
  return {
    evaluate: { ...Object.fromEntries(functions), "*": evaluateDeclared },
    after: AFTER_LIBRARY_CALLS,
    access: checkAccess,
    offset(path, { instruction, base, index }) {
      if (instruction.scale >= 0 || !index || isConstant(index.operand) || !(flagsOf(base.value) & HANDLE)) return;
      const { address } = path.locate(base.value)!.object;
      const block = path.get(blocks, address);
      if (block) path.set(blocks, address, { ...block, isRewound: true });
    },
    assign(path, event) {
      const { instruction } = event;
      if (instruction.op === "store") watchOverwrite(path, event, () => path.spell(instruction.placeSite));
    },
    beforeCall(path, call) {
      for (let index = 0; index < call.args.length && !path.hasFinished; index++) {
        const argument = call.args[index]!;
        if (argument.type.kind !== "pointer") continue;
        if (call.body && isDeclaredToRelease(path, call, index)) enterReleaser(path, call, index);
        const dangling = danglingOf(path, argument);
        if (!dangling || isMerelyPrinted(call, index)) continue;
        const isRelease = functions.get(call.name)?.releases === index || isDeclaredToRelease(path, call, index);
        if (!isRelease) checkArgument(path, call, dangling);
      }
    },
    enterFunction: followArguments,
    afterCall: checkUnfollowedArguments,
    return(path, event) {
      settleOrphans(path);
      checkReturn(path, event);
    },
  };
}

export const heap = defineFamily({
  name: "unix.DynamicMemoryModeling",
  checks: [mallocCheck, mismatchCheck, zeroSizeCheck, taintedSizeCheck],
  models: true,
  on: callbacks,
});
