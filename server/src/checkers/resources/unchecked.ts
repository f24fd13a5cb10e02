/** A pointer from a function that may fail, used before any test. */
import { type Callbacks, type CallEvent, defineCheck, defineFamily } from "../../engine/checker";
import type { Check } from "../../engine/declaration";
import type { Path } from "../../engine/path";
import { Sym } from "../../engine/solver/terms";
import type { Frame } from "../../engine/state/frame";
import { defineTable } from "../../engine/tables";
import { type Expression, POINTER, type Value } from "../../engine/values/value";
import type { Call, Instruction, Site } from "../../ir/ir";
import { habitKeyOf } from "../../ir/slots";
import { builtInModels } from "../../models/catalogue";
import { ALLOCATIONS, isCareless, isUsuallyTested, UNSEEN_TESTS } from "../../models/habits";
import type { Outcome } from "../../models/summary";
import { guardRepair } from "../guard-repair";
import { dereferencedArguments } from "../library/modelled";
import { byTrait, expressionOf } from "./arguments";
import { calleeInWords, type Deed, deedOf } from "./deeds";
import { missingNullCheck } from "./missing-null-check";
import { isPedantic } from "./stream-check";

interface Fallible {
  readonly call: Deed;
  readonly instruction: Call;
  /** The check that reports it whatever the project's habits are. */
  readonly check?: Check;
  /** It is a function of the program's that passes the failure on. */
  readonly isWrapped?: boolean;
  /** Only the tests that other callers make say that it can be null. */
  readonly isByHabit?: boolean;
}

const fallible = defineTable<Fallible>({ name: "fallible", summary: () => "" });

/** Notes that `pointer` is null if the current call failed. */
export function mayHaveFailed(path: Path, pointer: Sym, call: Deed, more: Partial<Fallible> = {}): void {
  const { settings, instruction } = path;
  const isWanted = [more.check ?? uncheckedNull, missingNullCheck].some((check) => settings.isEnabled(check));
  if (isWanted && instruction.op === "call") path.set(fallible, pointer, { call, instruction, ...more });
}

/** The call in the current function, or in the nearest one that has not returned, that the pointer came from. */
function sourceOf(path: Path, { call, instruction }: Fallible): [Frame, Call] {
  let [frame, step] = [call.frame, instruction];
  while (!frame.encloses(path.frame)) [frame, step] = [frame.parent!, frame.call!];
  return [frame, step];
}

/** Undefined if the project does not mean to be told. */
function checkFor(path: Path, record: Fallible): Check | undefined {
  const { settings, program } = path;
  const listing = record.check ?? uncheckedNull;
  if (!record.isByHabit && settings.isEnabled(listing)) return listing;
  if (record.check) return undefined;
  const [frame, step] = sourceOf(path, record);
  const isWrapped = record.isWrapped || step !== record.instruction;
  const habit = isWrapped ? program.habitOf(habitKeyOf(frame.fn, step) ?? "") : undefined;
  if (record.isByHabit || isUsuallyTested(habit, 2)) return missingNullCheck;
  return isCareless(habit) || isCareless(program.habitOf(ALLOCATIONS)) ? undefined : missingNullCheck;
}

/** `use` ends the sentence that begins with the pointer's name. */
export function requireChecked(path: Path, pointer: Expression, site: Site | undefined, use: string): void {
  if (!(pointer.value instanceof Sym) || pointer.value.min > 0) return;
  const address = path.locate(pointer.value)?.object.address;
  const record = address && path.get(fallible, address);
  if (!record) return;
  const { call } = record;
  path.delete(fallible, address);
  const check = path.truth(address) === undefined ? checkFor(path, record) : undefined;
  if (!check) return;
  const reason = record.isByHabit
    ? `the other callers of \`${call.by}\` test its result for null`
    : `is null if \`${call.by}\` on ${path.lineOf(call)} fails`;
  path.report(`${path.describe(site, "A pointer")} ${use} without a check, but ${reason}`, {
    check,
    title: "Unchecked result",
    cwe: 690,
    subject: address,
    origin: call,
    repair: guardRepair(path, site, "null"),
  });
}

function needsPointer({ callee }: CallEvent, index: number): boolean {
  return (callee?.attributes ?? []).some(
    ({ name, args }) => name === "nonnull" && (args.length === 0 || args.includes(index + 1)),
  );
}

/** A function that asks for the same variable twice has usually tested it the first time. */
function afterGetenv(path: Path, call: CallEvent, result: Value | undefined): void {
  const { fn } = path.frame;
  const text = path.spell(call.instruction.site);
  const isRepeat = (step: Instruction) =>
    step.op === "call" && step !== call.instruction && path.spell(step.site) === text;
  if (result instanceof Sym && !fn.blocks.some(({ instructions }) => instructions.some(isRepeat))) {
    mayHaveFailed(path, result, deedOf(path, call), { check: uncheckedNull });
  }
}

function isKnownInFull({ model }: CallEvent): boolean {
  const row = model && builtInModels(true).get(model.name);
  return row !== undefined && !row.isPartial;
}

/** The mistake is the caller's, so it is reported at the call. The check that lists all cases reports at the use. */
function isNeeded(path: Path, { summary }: CallEvent, index: number): boolean {
  const needs = ({ needs }: Outcome) => needs.some((it) => it.op === "argument" && it.position === index + 1);
  return (
    !path.settings.isEnabled(uncheckedNull) &&
    summary !== undefined &&
    summary.outcomes.length > 0 &&
    summary.outcomes.every(needs)
  );
}

/** A result of which nothing is known can be null if the program nearly always tests it. */
function afterCall(path: Path, call: CallEvent, result: Value | undefined): void {
  if (call.model || call.instruction.result !== "used" || !(result instanceof Sym) || result.op !== "atom") return;
  if (!(result.flags & POINTER) || path.truth(result) !== undefined || path.get(fallible, result)) return;
  if (call.args.some(({ value }) => value === result)) return;
  const habit = path.program.habitOf(habitKeyOf(path.frame.fn, call.instruction) ?? "");
  if (isUsuallyTested(habit, UNSEEN_TESTS)) mayHaveFailed(path, result, deedOf(path, call), { isByHabit: true });
}

const callbacks: Callbacks = {
  afterCall,
  outcome(path, event) {
    if (event.action !== "need") return;
    const pointer = expressionOf(event);
    requireChecked(
      path,
      pointer,
      event.given?.site,
      `is ${event.given ? "passed to" : "dereferenced by"} ${calleeInWords(event.call)}`,
    );
  },
  modelled: byTrait({ readsEnvironment: { after: afterGetenv } }),
  access(path, { pointer, instruction }) {
    requireChecked(path, pointer, instruction.pointerSite, "is dereferenced");
  },
  beforeCall(path, call) {
    if (
      !call.args.some(
        ({ value }) =>
          value instanceof Sym && value.flags & POINTER && path.get(fallible, path.locate(value)!.object.address),
      )
    )
      return;
    const followed = dereferencedArguments(path, call);
    call.args.forEach((argument, index) => {
      if (argument.type.kind !== "pointer") return;
      if (followed.includes(argument) || needsPointer(call, index) || isNeeded(path, call, index)) {
        requireChecked(path, argument, argument.site, `is passed to ${calleeInWords(call)}`);
      } else if (!call.isDefined && !isKnownInFull(call) && argument.value instanceof Sym) {
        // It may be the program's own way to test a result.
        path.delete(fallible, argument.value);
      }
    });
  },
};

export const uncheckedNull = defineCheck({
  name: "unix.UncheckedNull",
  summary: "The result of an allocation, `fopen` or `getenv` is used although it may be null.",
  doc: "A use is a dereference, or a call of a library function that does not accept a null pointer.",
  cwe: 690,
  cert: ["ERR33-C", "EXP34-C"],
  severity: "medium",
  profiles: ["sensitive", "security"],
  example: {
    faulty: `#include <stdlib.h>
int *boxed(int value) {
  int *box = malloc(sizeof *box);
  *box = value;
  return box;
}
`,
    repaired: `#include <stdlib.h>
int *boxed(int value) {
  int *box = malloc(sizeof *box);
  if (box)
    *box = value;
  return box;
}
`,
  },
});

export const uncheckedResults = defineFamily({
  name: uncheckedNull.name,
  checks: [uncheckedNull, missingNullCheck],
  on: (settings) =>
    settings.isEnabled(uncheckedNull) || settings.isEnabled(missingNullCheck) || isPedantic(settings) ? callbacks : {},
});
