/** Variables and memory as the code names them (`p`, `p->driver`, `table[i]`), for the checks that follow no path. */
import { ATOMIC, isScalar, VOLATILE } from "../../frontend/types";
import { producerOf, unconverted, variableOf } from "../../ir/definitions";
import type { Access, GlobalRef, IrFunction, Load, Local, Operand, Register } from "../../ir/ir";
import { constantOf } from "../../ir/operand";

export interface Place {
  /** Equal for two that are named alike in one function. */
  readonly key: string;
  /** What the name is read from: a change to any of these gives it another value. */
  readonly variables: readonly Register[];
  readonly cells: readonly Cell[];
}

export interface Cell {
  readonly access: Access;
  /** The variable that it is a part of, unless it is reached through a pointer. */
  readonly owner: Local | GlobalRef | undefined;
}

const joined = (key: string, ...parts: Place[]): Place => ({
  key,
  variables: parts.flatMap(({ variables }) => variables),
  cells: parts.flatMap(({ cells }) => cells),
});

/** The pointer from which an address is computed. */
export function baseOf(fn: IrFunction, address: Operand): Operand {
  for (let step = producerOf(fn, address); step?.op === "offset"; step = producerOf(fn, address)) address = step.base;
  return unconverted(fn, address);
}

/** The variable in memory that an address lies in. */
export function ownerOf(fn: IrFunction, address: Operand): Local | GlobalRef | undefined {
  const base = baseOf(fn, address);
  const [constant, step] = [constantOf(fn, base), producerOf(fn, base)];
  if (step?.op === "offset") return ownerOf(fn, base);
  return constant?.kind === "global" ? constant.global : step?.op === "address" ? step.local : undefined;
}

export const cellOf = (fn: IrFunction, access: Access): Cell => ({ access, owner: ownerOf(fn, access.address) });

/** What a load or a store touches. */
export function placeAt(fn: IrFunction, access: Access): Place | undefined {
  const address = access.type.qualifiers & (VOLATILE | ATOMIC) ? undefined : placeOf(fn, access.address);
  if (!address) return undefined;
  return { ...address, key: `*(${address.key}+${access.offset})`, cells: [...address.cells, cellOf(fn, access)] };
}

/** Where an operand's value is read from. Undefined if it is computed, or a call gives it. */
export function placeOf(fn: IrFunction, operand: Operand): Place | undefined {
  operand = unconverted(fn, operand);
  if (variableOf(fn, operand)) return { key: `r${operand}`, variables: [operand], cells: [] };
  const constant = constantOf(fn, operand);
  if (constant?.kind === "int") return joined(`${constant.value}`);
  if (constant?.kind === "global") return joined(`&${constant.global.key}+${constant.offset}`);
  const step = producerOf(fn, operand);
  if (step?.op === "address") return joined(`&${step.local.index}`);
  if (step?.op === "load") return placeAt(fn, step);
  if (step?.op !== "offset") return undefined;
  const [base, index] = [placeOf(fn, step.base), step.index === undefined ? joined("") : placeOf(fn, step.index)];
  return base && index && joined(`(${base.key}+${index.key}*${step.scale}+${step.offset})`, base, index);
}

/** The load that gave an operand its value. */
export function loadOf(fn: IrFunction, operand: Operand): Load | undefined {
  const step = producerOf(fn, unconverted(fn, operand));
  return step?.op === "load" ? step : undefined;
}

/** Whether two accesses, perhaps of two functions, name the same member or the same variable. */
export function namesSame(a: Cell, b: Cell): boolean {
  const [one, other] = [a.access.field, b.access.field];
  if (one || other) return one?.name === other?.name && a.access.type.kind === b.access.type.kind;
  return a.owner !== undefined && b.owner !== undefined && identity(a.owner) === identity(b.owner);
}

const identity = (owner: Local | GlobalRef) => ("key" in owner ? owner.key : owner);

/** Whether a store may change what a cell holds, going by their types and names. */
export function mayOverwrite(store: Cell, cell: Cell): boolean {
  if (store.owner && cell.owner && identity(store.owner) !== identity(cell.owner)) return false;
  const [written, read] = [store.access, cell.access];
  if (!isScalar(written.type)) return true;
  if (written.type.kind !== read.type.kind) return false;
  const isInUnion = ({ container }: Access) => container?.kind === "record" && container.record.isUnion;
  if (written.field && read.field) return namesSame(store, cell) || (isInUnion(written) && isInUnion(read));
  // A member is no variable of its own.
  return !(written.field && cell.owner) && !(read.field && store.owner);
}
