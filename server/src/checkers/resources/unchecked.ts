/** A pointer from a function that may fail, used before any test. */
import { type Callbacks, type CallEvent, type Checker, defineChecker } from "../../engine/checker";
import type { Check } from "../../engine/declaration";
import type { Path } from "../../engine/path";
import { Sym } from "../../engine/solver/terms";
import { defineTable } from "../../engine/tables";
import { type Expression, flagsOf, HANDLE, TAINTED, type Value } from "../../engine/values/value";
import type { Instruction, Site } from "../../ir/ir";
import { builtInModels } from "../../models/catalogue";
import { guardRepair } from "../guard-repair";
import { dereferencedArguments } from "../library/modelled";
import { byTrait } from "./arguments";
import { type Deed, deedOf } from "./deeds";
import { isPedantic } from "./stream-check";

/** A pointer that may be null has one of these flags, which spares a look-up for all others. */
const WATCHED = HANDLE | TAINTED;

const fallible = defineTable<{ readonly call: Deed; readonly check: Check }>({
  name: "fallible",
  summary: () => "",
});

/** Notes that `pointer` is null if the call failed, for `check` to report. */
export function mayHaveFailed(path: Path, pointer: Sym, call: Deed, check: Check = uncheckedNull): void {
  if (path.settings.isEnabled(check)) path.set(fallible, pointer, { call, check });
}

/** `use` ends the sentence that begins with the pointer's name. */
export function requireChecked(path: Path, pointer: Expression, site: Site | undefined, use: string): void {
  if (!(flagsOf(pointer.value) & WATCHED)) return;
  const address = path.locate(pointer.value)?.object.address;
  const record = address && path.get(fallible, address);
  if (!record) return;
  const { call, check } = record;
  path.delete(fallible, address);
  if (path.truth(address) !== undefined) return;
  path.report(
    `${path.describe(site, "A pointer")} ${use} without a check, but is null if \`${call.by}\` on ${path.lineOf(call)} fails`,
    {
      check,
      title: "Unchecked result",
      cwe: 690,
      subject: address,
      origin: call,
      repair: guardRepair(path, site, "null"),
    },
  );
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
    mayHaveFailed(path, result, deedOf(path, call));
  }
}

function isKnownInFull({ model }: CallEvent): boolean {
  const row = model && builtInModels(true).get(model.name);
  return row !== undefined && !row.isPartial;
}

const callbacks: Callbacks = {
  modelled: byTrait({ readsEnvironment: { after: afterGetenv } }),
  access(path, { pointer, instruction }) {
    requireChecked(path, pointer, instruction.pointerSite, "is dereferenced");
  },
  beforeCall(path, call) {
    if (!call.args.some(({ value }) => flagsOf(value) & WATCHED)) return;
    const followed = dereferencedArguments(path, call);
    call.args.forEach((argument, index) => {
      if (argument.type.kind !== "pointer") return;
      if (followed.includes(argument) || needsPointer(call, index)) {
        requireChecked(path, argument, argument.site, `is passed to \`${call.name}\``);
      } else if (!call.isDefined && !isKnownInFull(call) && argument.value instanceof Sym) {
        // It may be the program's own way to test a result.
        path.delete(fallible, argument.value);
      }
    });
  },
};

export const uncheckedNull: Checker & Check = defineChecker({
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
  on: (settings) => (settings.isEnabled(uncheckedNull) || isPedantic(settings) ? callbacks : {}),
});
