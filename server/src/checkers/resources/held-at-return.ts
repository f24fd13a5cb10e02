/** A lock that a function releases on some of its paths, and forgets on this one. */
import type { Repair } from "../../../../shared/report";
import type { ReturnEvent } from "../../engine/checker";
import type { Path } from "../../engine/path";
import type { Call, IrFunction } from "../../ir/ir";
import { constantOf } from "../../ir/operand";
import { successorsOf } from "../../ir/steps";
import type { Catalogue } from "../../models/catalogue";
import { returnShapeOf } from "../repairs";
import { checkOf } from "./checks";
import { heldLocks, type Lock } from "./holds";

function calleeName(fn: IrFunction, call: Call): string {
  const constant = constantOf(fn, call.callee);
  return constant?.kind === "function" ? constant.callee.name : "";
}

/** A call that releases the same lock and cannot be reached without taking it: not `if (shared) unlock(…)`. */
function matchingUnlock(fn: IrFunction, { instruction, argument }: Lock, models: Catalogue): Call | undefined {
  const gives = (name: string) => name.endsWith("_unlock") || models.get(name)?.args[0]?.resource?.action === "give";
  const text = fn.unit.spell(argument.site);
  const avoiding = new Set([fn.blocks[0]!]);
  for (const block of avoiding) {
    if (block.instructions.includes(instruction)) avoiding.delete(block);
    else for (const next of successorsOf(block.terminator)) avoiding.add(fn.blocks[next]!);
  }
  return fn.blocks
    .flatMap((block) => (avoiding.has(block) ? [] : block.instructions))
    .find(
      (step): step is Call =>
        step.op === "call" &&
        step.id > instruction.id &&
        gives(calleeName(fn, step)) &&
        step.args[0] !== undefined &&
        fn.unit.spell(step.args[0].site) === text,
    );
}

function unlockRepair(path: Path, lock: Lock, unlock: Call): Repair | undefined {
  const { fn } = path.frame;
  const at = path.rangeOf(path.instruction.site);
  const text = path.rangeOf(unlock.site) && path.spell(lock.argument);
  if (!at || !text) return undefined;
  const call = `${calleeName(fn, unlock)}(${text})`;
  return { kind: "release", at, call, variable: text.replace(/^&/, ""), returns: returnShapeOf(fn) };
}

export function checkHeldAtReturn(path: Path, { returned }: ReturnEvent): void {
  const { fn } = path.frame;
  for (const lock of heldLocks(path)) {
    if (lock.deed.frame !== path.frame || (lock.isTry && path.truth(lock.status) === undefined)) continue;
    // Handing the locked object to the caller is how a look-up keeps it safe.
    const isHandedOver =
      returned?.type.kind === "pointer" && path.locate(returned.value)?.object === path.locate(lock.address)?.object;
    const unlock =
      isHandedOver || /(^|_|try)lock($|_)|acquire/i.test(fn.ref.name)
        ? undefined
        : matchingUnlock(fn, lock, path.settings.models);
    if (!unlock) continue;
    const released = path.lineOf({ frame: path.frame, site: unlock.site });
    path.report(
      `\`${fn.ref.name}\` returns with ${path.describe(lock.argument, "the lock")} still held, although another path releases it on ${released}`,
      {
        check: checkOf(lock.kind),
        title: "Lock held at a return",
        subject: lock.address,
        origin: lock.deed,
        repair: unlockRepair(path, lock, unlock),
      },
    );
  }
}
