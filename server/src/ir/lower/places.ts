/** Lvalues: finding where an expression's object is, and reading, writing and pointing to it. */
import type { Expression } from "../../frontend/ast";
import { isScalar, sizeOf, type CType, type Field } from "../../frontend/types";
import { NO_REGISTER, type Local, type Operand, type Site, type WriteKind } from "../ir";
import type { Lowering, Node } from "./context";
import { initialize } from "./initializers";
import { addressOfLocal, declare, load, memoryAt, store, type Memory } from "./memory";
import { displace, stride, type Term } from "./operators";

export type Place = Memory | { readonly kind: "register"; readonly local: Local; readonly site: Site };

/** `access` if the object, or a part of it, is then read or written; `address` under `&`; `decay` for an array's value. */
export type Purpose = "access" | "address" | "decay";

export function placeOf(lowering: Lowering, expression: Expression, purpose: Purpose = "access"): Place {
  const local = expression.kind === "variable" ? lowering.locals.get(expression.variable) : undefined;
  if (local && local.register !== NO_REGISTER) return { kind: "register", local, site: expression };
  if (expression.kind === "real" && isScalar(expression.operand.type)) {
    return placeOf(lowering, expression.operand, purpose);
  }
  return memoryOf(lowering, expression, purpose);
}

/** An expression that is no lvalue is given an unnamed object. */
function memoryOf(lowering: Lowering, expression: Expression, purpose: Purpose): Memory {
  const { builder, symbols } = lowering;
  const { type } = expression;
  switch (expression.kind) {
    case "variable": {
      const local = lowering.locals.get(expression.variable);
      if (local) return memoryAt(addressOfLocal(lowering, local, expression), type, expression);
      const global = symbols.globalRef(expression.variable, lowering.owner);
      return memoryAt(builder.constant({ kind: "global", global, offset: 0 }, global), type, expression);
    }
    case "function": {
      const callee = symbols.functionRef(expression.symbol);
      return memoryAt(builder.constant({ kind: "function", callee }, callee), type, expression);
    }
    case "string": {
      const data = { units: expression.units, unitSize: expression.unitSize };
      return memoryAt(builder.constant({ kind: "string", data, offset: 0 }), type, expression);
    }
    case "dereference":
      return memoryAt(lowering.value(expression.operand), type, expression, expression.operand);
    case "member":
      return member(lowering, expression, purpose);
    case "subscript":
      return element(lowering, expression, purpose);
    case "compound-literal":
      return compoundLiteral(lowering, expression);
    case "real":
    case "imaginary": {
      const whole = memoryOf(lowering, expression.operand, purpose);
      const offset = whole.offset + (expression.kind === "real" ? 0 : sizeOf(type)!);
      return { ...whole, offset, type, field: undefined, site: expression };
    }
    default:
      return spill(lowering, { value: lowering.value(expression), type, site: expression }, type);
  }
}

/** Puts a value at the start of a new unnamed object. */
export function spill(lowering: Lowering, { value, type, site }: Term, objectType: CType): Memory {
  const local = lowering.builder.local({ name: "", type: objectType, attributes: [], span: site });
  declare(lowering, local, undefined, true, site);
  const address = addressOfLocal(lowering, local, site);
  store(lowering, memoryAt(address, type, site), value, "internal", site, site);
  return memoryAt(address, objectType, site);
}

function member(lowering: Lowering, expression: Node<"member">, purpose: Purpose): Memory {
  const { base, field, type } = expression;
  const whole =
    base.type.kind === "pointer"
      ? memoryAt(lowering.value(base), base.type.pointee, base, base)
      : memoryOf(lowering, base, purpose);
  return {
    kind: "memory",
    address: whole.address,
    offset: whole.offset + field.offset,
    type,
    field,
    container: whole.container ?? whole.type,
    site: expression,
    pointerSite: whole.pointerSite,
  };
}

/** The length that bounds the subscripts of an array inside a larger object. */
function innerLength(array: Expression): number | undefined {
  if (array.type.kind !== "array" || (array.kind !== "member" && array.kind !== "subscript")) return undefined;
  return array.kind === "member" && mayBeFlexible(array.base.type, array.field) ? undefined : array.type.length;
}

function mayBeFlexible(base: CType, field: Field): boolean {
  const container = base.kind === "pointer" ? base.pointee : base;
  if (container.kind !== "record" || (field.type.kind === "array" && field.type.length === 0)) return true;
  return container.record.isUnion || container.record.fields.at(-1) === field;
}

function element(lowering: Lowering, expression: Node<"subscript">, purpose: Purpose): Memory {
  const { builder } = lowering;
  const { base, type } = expression;
  const array = base.kind === "decay" ? base.operand : base.type.kind === "vector" ? base : undefined;
  const start = builder.hold(array ? addressOf(lowering, array, purpose) : lowering.value(base), base);
  const count = { value: lowering.value(expression.index), type: expression.index.type, site: expression.index };
  const pointer = builder.release(start);
  const { index, scale } = stride(lowering, type, count, 1);
  const address = displace(lowering, pointer, {
    form: "subscript",
    type: base.type.kind === "pointer" ? base.type : lowering.symbols.pointerTo(type),
    site: expression,
    baseSite: base,
    index,
    scale,
    length: array && purpose === "access" && index === count ? innerLength(array) : undefined,
    foldsNumbers: purpose === "address",
  });
  return memoryAt(address, type, expression, base);
}

function compoundLiteral(lowering: Lowering, expression: Node<"compound-literal">): Memory {
  const { builder, symbols } = lowering;
  const { type } = expression;
  if (lowering.isStatic) {
    const global = symbols.literalRef(expression, lowering.owner);
    return memoryAt(builder.constant({ kind: "global", global, offset: 0 }), type, expression);
  }
  const local = builder.local({ name: "", type, attributes: [], span: expression });
  declare(lowering, local, undefined, true, expression);
  lowering.scopes.add(local, undefined);
  const memory = memoryAt(addressOfLocal(lowering, local, expression), type, expression);
  initialize(lowering, memory, expression.initializer, expression);
  return memory;
}

export function addressOf(lowering: Lowering, expression: Expression, purpose: Purpose): Operand {
  const { address, offset, field, type, pointerSite } = memoryOf(lowering, expression, purpose);
  if (!field && offset === 0) return address;
  return displace(lowering, address, {
    form: "field",
    type: lowering.symbols.pointerTo(type),
    site: expression,
    baseSite: pointerSite ?? rootOf(expression),
    offset,
    field,
    foldsNumbers: purpose === "address",
  });
}

function rootOf(expression: Expression): Expression {
  while (expression.kind === "member") expression = expression.base;
  return expression;
}

export function read(lowering: Lowering, place: Place): Operand {
  return place.kind === "register" ? place.local.register : load(lowering, place);
}

export function write(lowering: Lowering, place: Place, value: Operand, kind: WriteKind, site: Site, valueSite: Site) {
  if (place.kind === "memory") store(lowering, place, value, kind, site, valueSite);
  else lowering.builder.move(place.local.register, value, place.local.type, kind, site, valueSite);
}
