/** The initializers of automatic objects. */
import type { Expression, Initializer, InitializerEntry, InitializerList } from "../../frontend/ast";
import { sizeOf, type CType } from "../../frontend/types";
import { intKind, subtract, wrap, type Int } from "../../support/int";
import type { Operand, Site, StringData } from "../ir";
import { isRegister } from "../operand";
import type { Lowering, Node } from "./context";
import { fill, store, type Memory } from "./memory";

/** A table of more integers than this is filled in at once, like a string. */
const MOST_SINGLE_INTEGERS = 32;
/** Beyond this many stores, each path would pay more for the content than knowing it is worth. */
const MOST_STORES = 512;

/** The part of a string literal that an array of this type holds. */
export function stringFor(type: CType, { units, unitSize }: Node<"string">): StringData {
  const room = (sizeOf(type) ?? Infinity) / unitSize;
  return { units: units.length > room ? units.slice(0, room) : units, unitSize };
}

export function initialize(lowering: Lowering, object: Memory, initializer: Initializer, site: Site): void {
  if (initializer.kind === "list") initializeList(lowering, object, initializer, site);
  else if (initializer.kind === "string") fillWithString(lowering, object, initializer, site);
  else store(lowering, object, lowering.value(initializer), "initialize", site, initializer);
}

function fillWithString(lowering: Lowering, object: Memory, string: Node<"string">, site: Site): void {
  fill(lowering, object, sizeOf(object.type) ?? 0, stringFor(object.type, string), site);
}

function initializeList(lowering: Lowering, object: Memory, list: InitializerList, site: Site): void {
  const { builder } = lowering;
  const { entries } = list;
  const size = sizeOf(object.type);
  const table = entries.length > MOST_SINGLE_INTEGERS ? integerTable(entries) : undefined;
  if (size !== undefined) fill(lowering, object, size, table, site);
  if (table) return;
  if (size === undefined || entries.length > MOST_STORES) {
    const values = entries.map(({ value }) => (value.kind === "string" ? -1 : lowering.value(value)));
    const inputs = new Set([object.address, ...values.filter((value) => isRegister(value))]);
    return builder.consume(object.type, [...inputs], true, site);
  }

  const container = object.type.kind === "record" ? object.type : undefined;
  let previous: { readonly expression: Expression; readonly value: Operand } | undefined;
  let untouchedFrom = 0;
  for (const { offset, type, field, value: expression } of entries) {
    const part = { ...object, offset, type, field, container: field && container };
    const isStillZero = offset >= untouchedFrom;
    untouchedFrom = Math.max(untouchedFrom, offset + (sizeOf(type) ?? 0));
    if (expression.kind === "string") {
      fillWithString(lowering, part, expression, site);
      continue;
    }
    if (previous?.expression !== expression) previous = { expression, value: lowering.value(expression) };
    // A null pointer is stored all the same, so that a path can show where it came from.
    if (isStillZero && type.kind === "int" && builder.integerOf(previous.value) === 0) continue;
    store(lowering, part, previous.value, "initialize", site, expression);
  }
}

function literalValue(expression: Expression): Int | undefined {
  if (expression.kind === "integer") return expression.value;
  if (expression.kind !== "negate" || expression.operand.kind !== "integer" || expression.type.kind !== "int")
    return undefined;
  return wrap(subtract(0, expression.operand.value), expression.type.int);
}

/** The entries as the units of a string, if they are integer literals of one size with nothing between them. */
function integerTable(entries: readonly InitializerEntry[]): StringData | undefined {
  const unitSize = sizeOf(entries[0]!.type) ?? Infinity;
  if (unitSize > 4) return undefined;
  const kind = intKind(unitSize * 8, false);
  const units: number[] = [];
  for (const { offset, type, field, value } of entries) {
    const literal = literalValue(value.kind === "cast" ? value.operand : value);
    const isPlain = type.kind === "int" && type.rank !== "bool" && type.size === unitSize && !field?.bits;
    if (!isPlain || literal === undefined || offset !== units.length * unitSize) return undefined;
    units.push(Number(wrap(literal, kind)));
  }
  return { units, unitSize };
}
