/** The places that hold pointers to functions, named alike in every unit of a program. */
import { type CType, type RecordDefinition, sizeOf } from "../frontend/types";
import { Hasher } from "../support/hasher";
import { functionOf } from "./call-graph";
import { definitionsOf, producerOf, unconverted, variableOf } from "./definitions";
import type { Access, Call, GlobalRef, IrFunction, Load, Operand } from "./ir";
import { constantOf, isConstant } from "./operand";

/** A member of a struct, whichever object of that type holds it. */
export function memberSlot(type: CType | undefined, offset: number): string | undefined {
  if (type?.kind === "array") return memberSlot(type.element, offset % (sizeOf(type.element) || 1));
  if (type?.kind !== "record" || type.record.isUnion) return undefined;
  const field = type.record.fields.findLast((it) => it.offset <= offset);
  return field && (memberSlot(field.type, offset - field.offset) ?? `.${recordKey(type.record)}.${field.name}`);
}

const recordKeys = new WeakMap<RecordDefinition, string>();

/** Files may each have a struct of one tag, so the members count too. */
export function recordKey(record: RecordDefinition): string {
  let key = recordKeys.get(record);
  if (key === undefined) {
    const hash = new Hasher();
    for (const { name } of record.fields) hash.text(name ?? "");
    recordKeys.set(record, (key = `${record.tag ?? ""}#${hash.digest().slice(0, 8)}`));
  }
  return key;
}

export const globalSlot = ({ key }: GlobalRef, offset: number): string => `&${key}+${offset}`;

/** The slots that an access touches: that of a global variable first, if it names one, and that of a member. */
export function slotsOf(fn: IrFunction, access: Access): string[] {
  const constant = constantOf(fn, access.address);
  const global = constant?.kind === "global" ? globalSlot(constant.global, constant.offset + access.offset) : undefined;
  return [global, memberSlot(access.container, access.offset)].filter((slot) => slot !== undefined);
}

/** The load that gave an operand its value, behind conversions and a variable that is set once. */
export function loadBehind(fn: IrFunction, operand: Operand): Load | undefined {
  const writes = definitionsOf(fn, unconverted(fn, operand)).filter(({ op }) => op !== "declare");
  const [only] = writes;
  if (writes.length !== 1 || variableOf(fn, unconverted(fn, operand))?.isParameter) return undefined;
  const source = only!.op === "move" ? producerOf(fn, unconverted(fn, only.value)) : only;
  return source?.op === "load" ? source : undefined;
}

const called = new WeakMap<Call, readonly string[]>();

/** The slots from which a call takes its callee. None for a call by name. */
export function slotsCalled(fn: IrFunction, call: Call): readonly string[] {
  let slots = called.get(call);
  if (!slots) {
    const load = isConstant(call.callee) ? undefined : loadBehind(fn, call.callee);
    called.set(call, (slots = load ? slotsOf(fn, load) : []));
  }
  return slots;
}

/** What habits are kept by: the callee, or the slot that it comes from. A function of a header is one in all units. */
export function habitKeyOf(fn: IrFunction, call: Call): string | undefined {
  const callee = functionOf(fn, call.callee);
  if (!callee) return slotsCalled(fn, call).at(-1);
  return callee.isStatic ? `${callee.name}@${callee.unit.sources.place(callee.site).file}` : callee.name;
}
