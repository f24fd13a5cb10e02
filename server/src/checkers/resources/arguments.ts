/** Reading a call's arguments, which a wrong prototype may have made anything. */
import type { CallEvent } from "../../engine/checker";
import type { MemoryObject } from "../../engine/memory/objects";
import type { Path } from "../../engine/path";
import type { Term } from "../../engine/solver/terms";
import { isTerm } from "../../engine/values/value";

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

/** One callback for each row of a table. */
export function forRows<Row, F>(rows: Readonly<Record<string, Row>>, make: (row: Row) => F): Record<string, F> {
  return Object.fromEntries(Object.entries(rows).map(([name, row]) => [name, make(row)]));
}
