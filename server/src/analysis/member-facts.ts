/** Which members of structs own what they point to, as far as the text of a unit shows. */
import type { Place } from "../../../shared/report";
import { withoutBuiltinPrefix } from "../engine/config";
import { functionOf } from "../ir/call-graph";
import { definitionsOf, instructionsOf, integerOf, producerOf, unconverted } from "../ir/definitions";
import type { Access, Call, IrFunction, Operand } from "../ir/ir";
import { isConstant } from "../ir/operand";
import { habitKeyOf, memberSlot } from "../ir/slots";
import { builtInModels } from "../models/catalogue";
import type { Model } from "../models/model";
import { remember } from "../support/remember";

export interface MemberFacts {
  /** Where a function that allocates the struct stores a new block in the member. */
  filled?: { readonly by: string; readonly place: Place };
  /** Something else is stored there, or its value goes on to where it may be kept or released. */
  isShared?: true;
}

const modelOf = (fn: IrFunction, call: Call): Model | undefined => {
  const callee = functionOf(fn, call.callee);
  return callee?.isSystem ? builtInModels(true).get(withoutBuiltinPrefix(callee.name)) : undefined;
};

/** The call whose result an operand holds, behind conversions and a variable that is set once. */
function callBehind(fn: IrFunction, operand: Operand): Call | undefined {
  const writes = definitionsOf(fn, unconverted(fn, operand)).filter((it) => it.op !== "move" || !isConstant(it.value));
  const [only] = writes.length === 1 ? writes : [];
  const source = only?.op === "move" ? producerOf(fn, unconverted(fn, only.value)) : only;
  return source?.op === "call" ? source : undefined;
}

const slotOf = ({ type, container, offset }: Access): string | undefined =>
  type.kind === "pointer" && type.pointee.kind !== "function" ? memberSlot(container, offset) : undefined;

/** The members that the function fills with new blocks, in a struct that it has allocated in the same way. */
function noteStores(fn: IrFunction, factsOf: (slot: string) => MemberFacts): Set<string> {
  const filled = new Set<string>();
  for (const store of instructionsOf(fn)) {
    const slot = store.op === "store" ? slotOf(store) : undefined;
    if (!slot || store.op !== "store" || integerOf(fn, unconverted(fn, store.value)) === 0) continue;
    const [source, owner] = [callBehind(fn, store.value), callBehind(fn, store.address)];
    const key = source && habitKeyOf(fn, source);
    const isAllocated =
      source &&
      (modelOf(fn, source)?.result?.kind === "allocated" ||
        (owner &&
          owner !== source &&
          key === habitKeyOf(fn, owner) &&
          source.args.every(({ type }) => type.kind === "int")));
    if (!isAllocated) factsOf(slot).isShared = true;
    else if (owner && filled.add(slot))
      factsOf(slot).filled ??= { by: fn.ref.name, place: fn.unit.sources.place(store.site) };
  }
  return filled;
}

export function memberFactsOf(bodies: readonly IrFunction[]): Record<string, MemberFacts> {
  const members = new Map<string, MemberFacts>();
  const factsOf = (slot: string) => remember(members, slot, (): MemberFacts => ({}));
  for (const fn of bodies) {
    // A constructor that fails cleans up after itself, which says nothing of the destructor.
    const filled = noteStores(fn, factsOf);
    const holders = new Map<Operand, string>();
    const share = (slot: string | undefined) => void (slot && !filled.has(slot) && (factsOf(slot).isShared = true));
    const hold = (target: Operand, slot: string | undefined) => {
      if (holders.has(target) && holders.get(target) !== slot) [slot, holders.get(target)].forEach(share);
      if (slot) holders.set(target, slot);
    };
    for (const { instructions, terminator } of fn.blocks) {
      for (const step of instructions) {
        if (step.op === "load") hold(step.target, slotOf(step));
        else if (step.op === "move" || step.op === "cast") hold(step.target, holders.get(step.value));
        else if (step.op === "store") share(holders.get(step.value));
        else if (step.op === "offset" && step.field?.type.kind === "pointer") share(`.${step.field.name}`);
        else if (step.op === "offset" && step.form === "arithmetic") hold(step.target, holders.get(step.base));
        if (step.op !== "call") continue;
        const model = modelOf(fn, step);
        step.args.forEach(({ value }, index) => {
          const role = model && (model.args[index] ?? model.rest);
          if (!role || role.isKept || role.resource) share(holders.get(value));
        });
      }
      if (terminator.op === "return" && terminator.value !== undefined) share(holders.get(terminator.value));
    }
  }
  return Object.fromEntries(members);
}

/** The members that are filled by a constructor, and that nothing in the program releases or hands on. */
export function forgottenMembers(
  units: readonly Readonly<Record<string, MemberFacts>>[],
): Map<string, NonNullable<MemberFacts["filled"]>> {
  const shared = new Set(units.flatMap((members) => Object.keys(members).filter((slot) => members[slot]!.isShared)));
  const forgotten = new Map<string, NonNullable<MemberFacts["filled"]>>();
  for (const [slot, { filled }] of units.flatMap((members) => Object.entries(members))) {
    // Where a member's address is taken, only its name is known.
    const isShared = shared.has(slot) || shared.has(slot.slice(slot.lastIndexOf(".")));
    if (filled && !isShared && !forgotten.has(slot)) forgotten.set(slot, filled);
  }
  return forgotten;
}
