/** The calls of `setjmp` in a function. */
import { withoutBuiltinPrefix } from "../../engine/config";
import { directCalls } from "../../ir/call-graph";
import type { Call, IrFunction } from "../../ir/ir";

const SET_JUMP = new Set(["setjmp", "_setjmp", "sigsetjmp", "__sigsetjmp"]);
export const LONG_JUMP = new Set(["longjmp", "_longjmp", "siglongjmp", "__longjmp_chk"]);

const known = new WeakMap<IrFunction, readonly Call[]>();

export function setJumpsOf(fn: IrFunction): readonly Call[] {
  let calls = known.get(fn);
  if (!calls) {
    calls = directCalls(fn).flatMap(({ call, callee }) =>
      SET_JUMP.has(withoutBuiltinPrefix(callee.name)) ? call : [],
    );
    known.set(fn, calls);
  }
  return calls;
}
