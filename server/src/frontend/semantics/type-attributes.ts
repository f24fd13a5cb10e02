/** The attributes that change a type or its layout. */
import type { Span } from "../source-map";
import { SEGMENTED, type Attribute, type CType } from "../types";
import { fail } from "./source-error";
import { arrayOf, complexOf, qualified, type TargetTypes, unqualified, vectorOf } from "./target-types";

const INTEGER_MODES: Readonly<Record<string, number>> = { byte: 1, QI: 1, HI: 2, SI: 4, DI: 8, TI: 16 };
const FLOAT_MODES: Readonly<Record<string, string>> = {
  H: "_Float16",
  B: "__bf16",
  S: "float",
  D: "double",
  X: "long double",
  T: "__float128",
  K: "__float128",
};
/** gcc's limit on ELF targets. */
const MAX_ALIGN = 2 ** 28;

export function hasAttribute(attributes: readonly Attribute[], wanted: string): boolean {
  for (let index = 0; index < attributes.length; index++) if (attributes[index]!.name === wanted) return true;
  return false;
}

/** The strictest alignment that is asked for; 0 if none is. */
export function requestedAlign(types: TargetTypes, attributes: readonly Attribute[], span: Span): number {
  let align = 0;
  for (const { name, args } of attributes) {
    if (name !== "aligned") continue;
    const asked = Number(args[0] ?? types.target.maxAlign);
    if (!(asked >= 0 && asked <= MAX_ALIGN) || asked & (asked - 1)) fail("An alignment must be a power of two", span);
    align = Math.max(align, asked);
  }
  return align;
}

export function applyTypeAttributes(
  types: TargetTypes,
  type: CType,
  attributes: readonly Attribute[],
  span: Span,
): CType {
  for (let index = 0; index < attributes.length; index++) {
    const { name, args } = attributes[index]!;
    if (name === "noreturn" || (name === "analyzer_noreturn" && type.kind === "pointer")) type = neverReturning(type);
    else if (args.length === 0) continue;
    else if (name === "address_space") type = args[0] === 0 ? type : segmented(type);
    else if (name === "mode") type = qualified(inMode(types, type, String(args[0]), span), type.qualifiers);
    else if (name === "vector_size") type = vectorized(type, Number(args[0]), true, span);
    else if (name.endsWith("vector_type")) type = vectorized(type, Number(args[0]), false, span);
  }
  return type;
}

function neverReturning(type: CType): CType {
  if (type.kind === "function") return { ...type, noreturn: true };
  return type.kind === "pointer" && type.pointee.kind === "function"
    ? { ...type, pointee: neverReturning(type.pointee) }
    : type;
}

function segmented(type: CType): CType {
  if (type.kind === "pointer") return { ...type, pointee: segmented(type.pointee) };
  if (type.kind === "function") return { ...type, returns: segmented(type.returns) };
  return qualified(type, type.qualifiers | SEGMENTED);
}

function inMode(types: TargetTypes, type: CType, mode: string, span: Span): CType {
  const vector = /^V(\d+)(\w+)$/.exec(mode);
  if (vector) return vectorized(inMode(types, type, vector[2]!, span), Number(vector[1]), false, span);
  const float = /^[A-Z][FC]$/.test(mode) ? FLOAT_MODES[mode[0]!] : undefined;
  if (float) return mode[1] === "C" ? complexOf(types.float(float)) : types.float(float);
  if (type.kind !== "int") return type;
  const size = /word$|^pointer$|^libgcc/.test(mode) ? types.target.pointerSize : INTEGER_MODES[mode];
  return types.integerOfSize(size ?? 0, type.int.signed) ?? fail(`The machine mode '${mode}' is not known`, span);
}

/** The attribute applies to the innermost type, wherever it is written. */
function vectorized(type: CType, amount: number, inBytes: boolean, span: Span): CType {
  if (type.kind === "pointer") return { ...type, pointee: vectorized(type.pointee, amount, inBytes, span) };
  if (type.kind === "function") return { ...type, returns: vectorized(type.returns, amount, inBytes, span) };
  if (type.kind === "array")
    return arrayOf(vectorized(type.element, amount, inBytes, span), type.length, type.variableBound);
  if (type.kind !== "int" && type.kind !== "float") fail("A vector must have integer or floating elements", span);
  const length = inBytes ? amount / type.size : amount;
  if (!Number.isInteger(length) || length < 1 || length > MAX_ALIGN)
    fail("This is not a valid size for a vector", span);
  return qualified(vectorOf(unqualified(type), 2 ** Math.ceil(Math.log2(length))), type.qualifiers);
}
