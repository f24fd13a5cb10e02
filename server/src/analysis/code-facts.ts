/** What the text of a unit shows of its calls and pointers, with no path followed. */
import { isDeclaredFinal } from "../engine/execution/declarations";
import type { CType } from "../frontend/types";
import { functionOf } from "../ir/call-graph";
import { definitionsOf, instructionsOf, unconverted } from "../ir/definitions";
import type { FunctionRef, IrFunction, Operand } from "../ir/ir";
import type { LoweredUnit } from "../ir/lowered-unit";
import { isConstant } from "../ir/operand";
import { globalSlot, habitKeyOf, loadBehind, memberSlot, slotsCalled, slotsOf } from "../ir/slots";
import type { CallTarget } from "../models/summary";
import { remember } from "../support/remember";
import { type MemberFacts, memberFactsOf } from "./member-facts";
import { type CallSample, followResult } from "./statistics/samples";

export interface FunctionFacts {
  /** The keys of the functions that it calls by name, but for those that are declared not to return. */
  readonly calls: readonly string[];
  /** For each call through a pointer, the slots that the pointer comes from. */
  readonly slots: readonly (readonly string[])[];
  /** The other functions that it names. */
  readonly mentions: readonly string[];
}

/** What is stored in a slot. */
export interface SlotFacts {
  readonly targets: CallTarget[];
  /** An initializer, or the code that takes a user's hook, names a function, so that whatever else is stored replaces a default. */
  hasDefault?: true;
  /** Something is stored that may be any function. */
  isOpen?: true;
}

/** What the calls of one function, or through one slot, do with the pointer that they get. */
export interface ResultFacts {
  tested: number;
  untested: number;
  /** The functions and slots that are called with nothing but the result and give nothing back, and how often. */
  readonly consumers: Record<string, number>;
  firstUntested?: Pick<CallSample, "callee" | "place" | "functionName" | "functionLine">;
}

export interface CodeFacts {
  /** By key, for all that have a body outside the system headers. */
  readonly functions: Readonly<Record<string, FunctionFacts>>;
  /** The keys of the functions that initializers name. */
  readonly tabled: readonly string[];
  readonly slots: Readonly<Record<string, SlotFacts>>;
  readonly results: Readonly<Record<string, ResultFacts>>;
  readonly members: Readonly<Record<string, MemberFacts>>;
}

export function factsOfFunction(fn: IrFunction): FunctionFacts {
  const calls = new Set<string>();
  const slots = new Map<string, readonly string[]>();
  for (const call of instructionsOf(fn)) {
    if (call.op !== "call") continue;
    const [callee, through] = [functionOf(fn, call.callee), slotsCalled(fn, call)];
    if (callee && !callee.isSystem && !isDeclaredFinal(callee)) calls.add(callee.key);
    if (through.length > 0) slots.set(through.join(), through);
  }
  const named = fn.constants.flatMap((it) => (it.kind === "function" && !it.callee.isSystem ? it.callee.key : []));
  return { calls: [...calls], slots: [...slots.values()], mentions: named.filter((key) => !calls.has(key)) };
}

const holdsFunction = (type: CType): boolean => type.kind === "pointer" && type.pointee.kind === "function";

function mayHoldFunction(type: CType): boolean {
  if (type.kind === "array") return mayHoldFunction(type.element);
  return type.kind === "record" ? type.record.fields.some((field) => mayHoldFunction(field.type)) : holdsFunction(type);
}

/** The functions that a value may be, beside what the user passed: `if (!hook) hook = fallback`, or the same with `?:`. */
function defaultsOf(fn: IrFunction, value: Operand): FunctionRef[] {
  return definitionsOf(fn, value).flatMap(
    (step) => (step.op === "move" && functionOf(fn, unconverted(fn, step.value))) || [],
  );
}

export function slotFactsOf(program: LoweredUnit, bodies: readonly IrFunction[]): Record<string, SlotFacts> {
  const slots = new Map<string, SlotFacts>();
  const factsOf = (slot: string) => remember(slots, slot, () => ({ targets: [] }));
  const add = (slot: string, { name, key, isSystem }: FunctionRef) =>
    factsOf(slot).targets.push({ name, key, isSystem });
  const locals = bodies.flatMap(({ constants }) =>
    constants.flatMap((it) => (it.kind === "global" && it.global.linkage === "local" ? it.global : [])),
  );
  for (const variable of new Set([
    ...program.definedVariables(mayHoldFunction),
    ...locals.filter(({ type }) => mayHoldFunction(type)),
  ])) {
    const { type, initializer = [] } = program.global(variable);
    for (const { offset, value } of initializer) {
      if (value.kind !== "function") continue;
      add(globalSlot(variable, offset), value.callee);
      factsOf(globalSlot(variable, offset)).hasDefault = true;
      const member = memberSlot(type, offset);
      if (member) add(member, value.callee);
    }
  }
  for (const fn of bodies) {
    for (const store of instructionsOf(fn)) {
      if (store.op !== "store" || !holdsFunction(store.type)) continue;
      const own = slotsOf(fn, store);
      const value = unconverted(fn, store.value);
      const [callee, load] = [functionOf(fn, value), loadBehind(fn, value)];
      if (callee) for (const slot of own) add(slot, callee);
      const fallbacks = defaultsOf(fn, value);
      for (const slot of fallbacks.length > 0 ? own : []) {
        for (const fallback of fallbacks) add(slot, fallback);
        factsOf(slot).hasDefault = true;
      }
      if (isConstant(value) || (load && slotsOf(fn, load).at(-1) === own.at(-1))) continue;
      // A user who replaces the member of one global says nothing of that member in general.
      if (own[0]) factsOf(own[0]).isOpen = true;
    }
  }
  return Object.fromEntries(slots);
}

export function resultFactsOf(bodies: readonly IrFunction[]): Record<string, ResultFacts> {
  const results = new Map<string, ResultFacts>();
  for (const fn of bodies) {
    for (const { index, instructions } of fn.blocks) {
      instructions.forEach((call, position) => {
        const key =
          call.op === "call" && call.type.kind === "pointer" && call.result === "used"
            ? habitKeyOf(fn, call)
            : undefined;
        if (!key || call.op !== "call") return;
        const facts = remember(results, key, (): ResultFacts => ({ tested: 0, untested: 0, consumers: {} }));
        const { use, consumers, isFollowed } = followResult(fn, call, index, position);
        if (use === "tested") facts.tested++;
        if (use === "used") facts.untested++;
        for (const consumer of consumers) facts.consumers[consumer] = (facts.consumers[consumer] ?? 0) + 1;
        if (use !== "used" || !isFollowed || facts.firstUntested) return;
        const { sources } = fn.unit;
        const [callee, functionLine] = [fn.unit.spell(call.calleeSite) ?? key, sources.place(fn.site).start.line];
        facts.firstUntested = { callee, place: sources.place(call.site), functionName: fn.ref.name, functionLine };
      });
    }
  }
  return Object.fromEntries(results);
}

export function codeFactsOf(program: LoweredUnit, bodies: readonly IrFunction[]): CodeFacts {
  const slots = slotFactsOf(program, bodies);
  const tabled = Object.values(slots).flatMap(({ targets, hasDefault }) =>
    hasDefault ? targets.map(({ key }) => key) : [],
  );
  const usable = bodies.filter(({ ref }) => program.definition(ref));
  return {
    functions: Object.fromEntries(usable.map((fn) => [fn.ref.key, factsOfFunction(fn)])),
    tabled: [...new Set(tabled)],
    slots,
    members: memberFactsOf(bodies),
    // A function of a header would be counted in each unit that includes it.
    results: resultFactsOf(bodies.filter(({ unit: { sources }, site }) => sources.isInMainFile(site.at))),
  };
}
