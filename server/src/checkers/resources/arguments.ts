/** Reading a call's arguments, which a wrong prototype may have made anything. */
import type { CallEvent, ModelCallbacks, OutcomeEvent } from "../../engine/checker";
import type { MemoryObject } from "../../engine/memory/objects";
import type { Path } from "../../engine/path";
import type { Term } from "../../engine/solver/terms";
import { type Expression, isTerm } from "../../engine/values/value";
import type { Trait } from "../../models/behaviours";
import { type Argument, indexOf, type Model } from "../../models/model";

/** The argument's value, if there is one and it is an integer or a pointer. */
export function termAt(call: CallEvent, index: number): Term | undefined {
  const argument = call.args[index];
  if (!argument || (argument.type.kind !== "int" && argument.type.kind !== "pointer")) return undefined;
  return isTerm(argument.value) ? argument.value : undefined;
}

export function constantAt(path: Path, call: CallEvent, index: number): number | undefined {
  const term = termAt(call, index);
  const constant = term === undefined ? undefined : path.constant(term);
  return constant === undefined ? undefined : Number(constant);
}

/** The object that the argument points into. */
export function objectAt(path: Path, call: CallEvent, index: number): MemoryObject | undefined {
  const argument = call.args[index];
  return argument?.type.kind === "pointer" ? path.locate(argument.value)?.object : undefined;
}

/** One callback for each of several names, which are separated by white space. */
export function forNames<F>(names: string, callback: F): Record<string, F> {
  return Object.fromEntries(
    names
      .trim()
      .split(/\s+/)
      .map((name) => [name, callback]),
  );
}

/** The argument at a position of the call's model. */
export function argumentAt({ model, args }: CallEvent, position: number): Expression | undefined {
  return model && args[indexOf(model, position)];
}

/** What the call's model says of the argument with this index. */
export function roleAt({ model }: CallEvent, index: number): Argument | undefined {
  return model?.extra ? model.args.find((_, at) => indexOf(model, at + 1) === index) : model?.args[index];
}

/** For `modelled`: the callbacks of the first of a model's traits that has any. */
export function byTrait(callbacks: Partial<Record<Trait, ModelCallbacks>>) {
  return ({ traits = [] }: Model): ModelCallbacks | undefined => traits.map((trait) => callbacks[trait]).find(Boolean);
}

/** For a value that no argument spells, such as a member that the callee reads, the site has no text. */
export function expressionOf({ call, given, value }: OutcomeEvent): Expression {
  const { site, callee } = call.instruction;
  return (
    given ?? {
      value,
      type: call.pointer.type,
      site: { first: site.first, last: site.first - 1, at: site.at },
      operand: callee,
    }
  );
}
