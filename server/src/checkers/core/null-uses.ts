/** Where a function's code relies on a pointer not being null, where it tests that, and what may change the pointer. */
import type { Inspection } from "../../engine/inspection";
import { CONST } from "../../frontend/types";
import { functionOf } from "../../ir/call-graph";
import { instructionsOf, producerOf, unconverted } from "../../ir/definitions";
import type { Branch, Call, Instruction, IrFunction, Operand, Site } from "../../ir/ir";
import { constantOf } from "../../ir/operand";
import { targetOf } from "../../ir/steps";
import { followedArguments, mayRun, staysInLibrary } from "./callees";
import { baseOf, cellOf, loadOf, mayOverwrite, type Place, placeOf } from "./places";

export interface Use {
  readonly step: Instruction;
  readonly site: Site;
  /** Completes "after it has been …", and "`p` is … here". */
  readonly verb: string;
}

/** The uses of each place by its key. Each stands under the step that reads the pointer for it. */
export function usesOf(inspection: Inspection): Map<string, Map<Instruction, Use>> {
  const { fn } = inspection;
  const uses = new Map<string, Map<Instruction, Use>>();
  const add = (pointer: Operand, use: Use): void => {
    const key = placeOf(fn, pointer)?.key;
    if (key === undefined) return;
    if (!uses.has(key)) uses.set(key, new Map());
    uses.get(key)!.set(loadOf(fn, pointer) ?? use.step, use);
  };
  for (const step of instructionsOf(fn)) {
    if (step.op === "load" || step.op === "store") {
      add(baseOf(fn, step.address), { step, site: step.placeSite, verb: "dereferenced" });
    } else if (step.op === "call") {
      const callee = functionOf(fn, step.callee);
      if (!callee) add(step.callee, { step, site: step.calleeSite, verb: "called" });
      for (const { value, site } of followedArguments(inspection, fn, step))
        add(baseOf(fn, value), { step, site, verb: `passed to \`${callee!.name}\`` });
    }
  }
  return uses;
}

export interface NullTest {
  readonly place: Place;
  readonly operand: Operand;
  /** The blocks that follow. */
  readonly ifNull: number;
  readonly otherwise: number;
}

/** The pointer that a branch compares with null. */
export function nullTestOf(fn: IrFunction, { condition, ifTrue, ifFalse }: Branch): NullTest | undefined {
  const isZero = (operand: Operand): boolean => {
    const constant = constantOf(fn, operand);
    return constant?.kind === "int" && constant.value === 0;
  };
  const step = producerOf(fn, condition);
  const test = step?.op === "compare" && (step.operator === "eq" || step.operator === "ne") ? step : undefined;
  const compared = !test ? condition : isZero(test.right) ? test.left : isZero(test.left) ? test.right : undefined;
  if (compared === undefined) return undefined;
  const operand = unconverted(fn, compared);
  const read = fn.registerLocals[operand]?.type ?? loadOf(fn, operand)?.type;
  const place = read?.kind === "pointer" ? placeOf(fn, operand) : undefined;
  const [ifNull, otherwise] = test?.operator === "eq" ? [ifTrue, ifFalse] : [ifFalse, ifTrue];
  return place && { place, operand, ifNull, otherwise };
}

/** For a callee whose code is out of sight. A lock counts as a change, since another thread may then make one. */
function mayChangeUnseen(inspection: Inspection, fn: IrFunction, call: Call, place: Place): boolean {
  const attributes = functionOf(fn, call.callee)?.attributes.map(({ name }) => name) ?? [];
  if (attributes.includes("pure") || attributes.includes("const")) return false;
  const prints = call.calleeType.variadic && call.args.some(({ value }) => constantOf(fn, value)?.kind === "string");
  const isLibrary = staysInLibrary(inspection, fn, call);
  if (!prints && !isLibrary) return true;
  return call.args.some(({ value, writtenType: written }, index) => {
    const type = call.calleeType.parameters[index] ?? written;
    if (type.kind !== "pointer" || written.kind !== "pointer" || type.pointee.qualifiers & CONST) return false;
    if (written.pointee.kind === "int" || (fn === inspection.fn && placeOf(fn, value)?.key === place.key)) return false;
    return !(prints && isLibrary) || written.pointee.kind === "pointer";
  });
}

/** Whether a step of the inspected function may give the place another value. */
export function mayChange(inspection: Inspection, step: Instruction, place: Place): boolean {
  if (place.variables.includes(targetOf(step))) return true;
  if (place.cells.length === 0) return false;
  const matches = (fn: IrFunction, step: Instruction): boolean => {
    if (step.op === "store") return place.cells.some((cell) => mayOverwrite(cellOf(fn, step), cell));
    if (step.op === "declare") return place.cells.some(({ owner }) => owner === step.local);
    return step.op === "opaque" && step.clobbers;
  };
  if (step.op !== "call") return matches(inspection.fn, step);
  const unseen = (fn: IrFunction, call: Call) => mayChangeUnseen(inspection, fn, call, place);
  return mayRun(inspection, inspection.fn, step, { matches, unseen });
}
