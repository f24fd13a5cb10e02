/** The references that a program counts itself, held against what the analyzed function does on its other paths. */
import type { CallEvent, ReturnEvent } from "../../engine/checker";
import { resolveCall } from "../../engine/execution/callees";
import type { Path } from "../../engine/path";
import { Sym } from "../../engine/solver/terms";
import { defineSlot, defineTable } from "../../engine/tables";
import { meaningOf } from "../../engine/values/atoms";
import type { Expression, Value } from "../../engine/values/value";
import { definitionsOf } from "../../ir/definitions";
import { type Call, type Instruction, type Local, NO_REGISTER } from "../../ir/ir";
import { resourceCheck } from "./checks";
import { type Deed, deedOf } from "./deeds";
import { isReleased } from "./outcomes";

/** What the analyzed function's own calls have done to one count. */
interface Tally {
  readonly offset: number;
  readonly balance: number;
  readonly wasTaken: boolean;
  /** The last call that gave one back, and its argument. */
  readonly given: (Deed & { readonly argument: Expression }) | undefined;
}

const tallies = defineTable<Tally>({
  name: "references",
  summary: ({ balance }) => (balance === 0 ? "" : String(balance)),
});

export function countReferences(path: Path, call: CallEvent): void {
  for (const { position, offset, action } of (!path.frame.parent && call.summary?.counts) || []) {
    const argument = call.args[position - 1];
    if (!(argument?.value instanceof Sym) || path.mustBeZero(argument)) continue;
    const known = path.get(tallies, argument.value);
    const old = known?.offset === offset ? known : { offset, balance: 0, wasTaken: false, given: undefined };
    const tally =
      action === "take"
        ? { balance: old.balance + 1, wasTaken: true }
        : { balance: old.balance - 1, given: { ...deedOf(path, call), argument } };
    path.set(tallies, argument.value, { ...old, ...tally });
    const verb = action === "take" ? "takes a reference to" : "drops a reference to";
    if (action === "give")
      path.note(argument.value, () => `\`${call.name}\` ${verb} ${path.describe(argument, "the object")}`);
  }
}

/** The function took a reference of its own, so it only borrowed the one that a member still has. */
function checkBorrowed(path: Path, object: Sym, { balance, wasTaken, given }: Tally): void {
  const meaning = object.op === "atom" ? meaningOf(object) : undefined;
  if (balance >= 0 || !wasTaken || !given || meaning?.kind !== "content" || !meaning.origin.object) return;
  const holder = meaning.origin.object;
  if (isReleased(path, holder.address)) return;
  if (path.readInt({ object: holder, index: undefined, offset: meaning.bit / 8 }, path.kinds.pointer) !== object)
    return;
  const name = path.describe(given.argument, "An object");
  path.report(
    `${name} is dropped once more often than it was held, while the place that it came from still refers to it`,
    {
      check: resourceCheck,
      title: "Reference dropped twice",
      cwe: 415,
      site: given.site,
      subject: object,
    },
  );
}

/** The call that drops the parameter on every way to the function's last return. */
function finalDrop(path: Path, parameter: Local): Call | undefined {
  const { fn, code } = path.frame;
  const returns = fn.blocks.filter(({ terminator }) => terminator.op === "return");
  const last = returns.reduce((a, b) => (b.terminator.site.at > a.terminator.site.at ? b : a));
  const drops = (step: Instruction): step is Call =>
    step.op === "call" &&
    step.args.some(({ value }) => value === parameter.register) &&
    (resolveCall(path.program, fn, step).summary?.counts ?? []).some(
      ({ position, action }) => action === "give" && step.args[position - 1]?.value === parameter.register,
    );
  for (let block = last.index; block >= 0; block = code.flow.dominator[block]!) {
    const drop = fn.blocks[block]!.instructions.find(drops);
    if (drop) return drop;
  }
  return undefined;
}

function checkConsumed(path: Path, parameter: Local, object: Value | undefined): void {
  if (!(object instanceof Sym) || parameter.register === NO_REGISTER || path.mustBeZero(object)) return;
  if ((path.get(tallies, object)?.balance ?? 0) !== 0 || definitionsOf(path.frame.fn, parameter.register).length > 0)
    return;
  const drop = finalDrop(path, parameter);
  const isPassed = (step: Instruction) =>
    step !== drop &&
    ((step.op === "call" && step.args.some(({ value }) => value === parameter.register)) ||
      (step.op === "store" && step.value === parameter.register));
  // Any other call or store may have handed the reference on.
  const { flow } = path.frame.code;
  const before = new Set([flow.blockOf[path.instruction.id]!]);
  for (const block of drop ? before : []) for (const earlier of flow.predecessors[block]!) before.add(earlier);
  if (!drop || [...before].some((block) => path.frame.fn.blocks[block]!.instructions.some(isPassed))) return;
  const line = path.lineOf({ frame: path.frame, site: drop.site });
  path.report(
    `The reference to \`${parameter.name}\` is leaked: this return does not drop it, as the function does on ${line}`,
    {
      check: resourceCheck,
      title: "Leak of a reference",
      cwe: 401,
      unlessExiting: true,
    },
  );
}

const givenParameters = defineSlot<readonly Value[]>("parameters", [], () => "");

export function rememberParameters(path: Path, parameters: readonly Value[]): void {
  if (!path.frame.parent) path.setSlot(givenParameters, parameters);
}

export function checkReferences(path: Path, { returned }: ReturnEvent): void {
  if (path.frame.parent || !path.settings.isEnabled(resourceCheck)) return;
  for (const [object, tally] of path.entries(tallies)) checkBorrowed(path, object, tally);
  const value = returned?.value;
  const isFailure = typeof value === "number" && (returned!.type.kind === "pointer" ? value === 0 : value < 0);
  for (const parameter of isFailure ? path.frame.fn.parameters : []) {
    if (parameter.type.kind === "pointer")
      checkConsumed(path, parameter, path.getSlot(givenParameters)[parameter.index]);
  }
}
