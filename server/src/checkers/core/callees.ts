/** What the checks that follow no path know of a call. */
import type { Inspection } from "../../engine/inspection";
import { withoutBuiltinPrefix } from "../../engine/config";
import { functionOf } from "../../ir/call-graph";
import { instructionsOf, integerOf } from "../../ir/definitions";
import type { Argument, Call, FunctionRef, Instruction, IrFunction } from "../../ir/ir";

/** How many calls deep a callee's code is searched. */
const MAX_DEPTH = 3;

type Context = Pick<Inspection, "program" | "settings">;

function modelOf({ settings }: Context, callee: FunctionRef | undefined) {
  return callee?.isSystem ? settings.models.get(withoutBuiltinPrefix(callee.name)) : undefined;
}

/** Whether it is a library function that runs none of the program's code. */
export function staysInLibrary(context: Context, fn: IrFunction, call: Call): boolean {
  const callee = functionOf(fn, call.callee);
  const takesFunction = call.args.some(({ type }) => type.kind === "pointer" && type.pointee.kind === "function");
  return callee?.isSystem === true && !takesFunction && !modelOf(context, callee)?.callsBack;
}

/** The arguments that the callee follows whatever the others are. A size that may be zero leaves its pointer alone. */
export function followedArguments(context: Context, fn: IrFunction, call: Call): Argument[] {
  const callee = functionOf(fn, call.callee);
  const model = modelOf(context, callee);
  const sizes = call.args.filter(({ type }) => type.kind === "int" && !type.int.signed);
  const hasFixedSizes = sizes.every(({ value }) => integerOf(fn, value));
  return call.args.filter(({ type }, index) => {
    if (type.kind !== "pointer" || !callee || model?.extra) return false;
    if (!model)
      return callee.attributes.some(
        ({ name, args }) => name === "nonnull" && (args.length === 0 || args.includes(index + 1)),
      );
    const { pointer, limit, reads, writes } = model.args[index] ?? {};
    return pointer === "required" && (hasFixedSizes || !(limit ?? reads ?? writes));
  });
}

export interface Search {
  /** Whether a step of a callee is what is looked for. */
  matches(fn: IrFunction, step: Instruction): boolean;
  /** The answer for a call whose code is out of sight. */
  unseen(fn: IrFunction, call: Call): boolean;
}

/** Whether the callee's code, or that of its callees, holds such a step. */
export function mayRun(context: Context, caller: IrFunction, call: Call, search: Search): boolean {
  const searched = new Set<IrFunction>();
  const visit = (fn: IrFunction, call: Call, depth: number): boolean => {
    const callee = functionOf(fn, call.callee);
    const body = callee && !callee.isSystem && depth < MAX_DEPTH ? context.program.definition(callee) : undefined;
    if (!body) return search.unseen(fn, call);
    if (searched.has(body)) return false;
    searched.add(body);
    return instructionsOf(body).some((step) =>
      step.op === "call" ? visit(body, step, depth + 1) : search.matches(body, step),
    );
  };
  return visit(caller, call, 0);
}
