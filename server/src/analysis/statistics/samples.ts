/** What each call in a function does with its result. */
import type { Place } from "../../../../shared/report";
import { withoutBuiltinPrefix } from "../../engine/config";
import { functionOf } from "../../ir/call-graph";
import type { Call, Compare, Instruction, IrFunction, Operand, Site, Terminator } from "../../ir/ir";
import { constantOf } from "../../ir/operand";
import { habitKeyOf } from "../../ir/slots";
import { successorsOf } from "../../ir/steps";
import { builtInModels } from "../../models/catalogue";

export interface CallSample {
  readonly calleeKey: string;
  readonly callee: string;
  readonly returnsPointer: boolean;
  /** `tested` is for the special value: null for a pointer, a negative one for an integer. */
  readonly use: "ignored" | "returned" | "used" | "tested";
  readonly place: Place;
  readonly functionName: string;
  readonly functionLine: number;
}

/** What holds the result: a register, or a place in memory by its spelling, such as `s->file`. */
type Holder = number | string;

function integerAt(fn: IrFunction, operand: Operand): number | undefined {
  const constant = constantOf(fn, operand);
  return constant?.kind === "int" ? Number(constant.value) : undefined;
}

/** Whether the comparison tells the special values from the others. */
function isSpecialTest(fn: IrFunction, compare: Compare, holders: ReadonlySet<Holder>): boolean {
  const other = holders.has(compare.left) ? compare.right : holders.has(compare.right) ? compare.left : undefined;
  const bound = other === undefined ? undefined : integerAt(fn, other);
  if (bound === undefined) return false;
  return compare.type.kind === "pointer" ? bound === 0 : bound < 0 || (bound <= 1 && !isEquality(compare));
}

function isEquality({ operator }: Compare): boolean {
  return operator === "eq" || operator === "ne";
}

interface Fate {
  readonly use: CallSample["use"];
  /** The habit keys of the functions that are called with nothing but the result, and whose own result is not used. */
  readonly consumers: ReadonlySet<string>;
  /** Whether the function itself, or the library for it, goes through the pointer. */
  readonly isFollowed: boolean;
}

/** Follows the result through copies, along every way onward, until nothing holds it. */
export function followResult(fn: IrFunction, call: Call, block: number, position: number): Fate {
  const consumers = new Set<string>();
  const seen = new Set<string>();
  const pending = [{ block, from: position + 1, holders: new Set<Holder>([call.target]), isLate: false }];
  // Spelling places is slow, and needless until one holds the result.
  let isStored = false;
  let isFollowed = false;
  let use: CallSample["use"] = "used";
  for (const way of pending) {
    const { block, from, holders } = way;
    const { instructions, terminator } = fn.blocks[block]!;
    for (const step of [...instructions.slice(from), terminator]) {
      // A test that comes after a use is there for some other value of the variable.
      if (!way.isLate && tests(step, holders)) use = "tested";
      const consumes =
        step.op === "call" && step.result !== "used" && step.args.length === 1 && holders.has(step.args[0]!.value);
      way.isLate ||= follows(step, holders);
      isFollowed ||= way.isLate;
      if (consumes) consumers.add(habitKeyOf(fn, step) ?? "");
      if (use === "used" && step.op === "return" && step.value !== undefined && holders.has(step.value))
        use = "returned";
      copy(step, holders);
    }
    for (const next of successorsOf(terminator)) {
      const fresh = [...holders].filter((holder) => !seen.has(`${next} ${holder}`));
      for (const holder of fresh) seen.add(`${next} ${holder}`);
      if (fresh.length > 0) pending.push({ block: next, from: 0, holders: new Set(fresh), isLate: way.isLate });
    }
  }
  return { use, consumers, isFollowed };

  function follows(step: Instruction | Terminator, holders: ReadonlySet<Holder>): boolean {
    if (step.op === "load" || step.op === "store") return holders.has(step.address);
    if (step.op === "offset") return holders.has(step.base);
    const callee = step.op === "call" ? functionOf(fn, step.callee) : undefined;
    const model = callee?.isSystem ? builtInModels(true).get(withoutBuiltinPrefix(callee.name)) : undefined;
    return (
      step.op === "call" &&
      step.args.some(({ value }, at) => holders.has(value) && model?.args[at]?.pointer === "required")
    );
  }

  function tests(step: Instruction | Terminator, holders: ReadonlySet<Holder>): boolean {
    if (step.op === "compare") return isSpecialTest(fn, step, holders);
    if (step.op === "switch") return holders.has(step.value) && step.cases.some(({ low }) => low < 0);
    return step.op === "branch" && step.type.kind === "pointer" && holders.has(step.condition);
  }

  function copy(step: Instruction | Terminator, holders: Set<Holder>): void {
    const spelled = (site: Site) => fn.unit.spell(site) ?? "";
    const pass = (from: Holder | undefined, to: Holder) =>
      from !== undefined && holders.has(from) ? holders.add(to) : holders.delete(to);
    if (step.op === "move" || step.op === "cast") pass(step.value, step.target);
    else if (step.op === "store") {
      if ((isStored ||= holders.has(step.value))) pass(step.value, spelled(step.placeSite));
    } else if (step.op === "load") pass(isStored ? spelled(step.placeSite) : undefined, step.target);
    else if ("target" in step) pass(undefined, step.target);
  }
}

export function sampleCalls(fn: IrFunction): CallSample[] {
  const { sources } = fn.unit;
  const functionLine = sources.place(fn.site).start.line;
  return fn.blocks.flatMap((block) =>
    block.instructions.flatMap((call, position) => {
      if (call.op !== "call" || call.type.kind === "void" || call.result === "voided" || call.isCleanup) return [];
      const target = constantOf(fn, call.callee);
      if (target?.kind !== "function" || target.callee.name.startsWith("__builtin_")) return [];
      return {
        calleeKey: target.callee.key,
        callee: target.callee.name,
        returnsPointer: call.type.kind === "pointer",
        use: call.result === "discarded" ? "ignored" : followResult(fn, call, block.index, position).use,
        place: sources.place(call.site),
        functionName: fn.ref.name,
        functionLine,
      };
    }),
  );
}
