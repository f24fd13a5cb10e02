/** Operators and conversions, on operands that have been evaluated. */
import { isScalar, sizeOf, type CType, type IntType, type PointerType, type ScalarType } from "../../frontend/types";
import { multiply, type ArithmeticOp, type CompareOp } from "../../support/int";
import type { Arithmetic, Compare, Constant, Offset, Operand, Site } from "../ir";
import { UNNUMBERED } from "./builder";
import type { Lowering } from "./context";
import { foldArithmetic, foldCast, foldCompare, foldOffset } from "./fold";

/** An evaluated operand. */
export interface Term {
  readonly value: Operand;
  readonly type: CType;
  readonly site: Site;
}

function folded({ builder }: Lowering, constant: Constant): Operand {
  return constant.kind === "int" ? builder.integer(constant.value) : builder.constant(constant);
}

export function number({ builder }: Lowering, value: number, type: CType): Operand {
  return type.kind === "float" ? builder.constant({ kind: "float", value }) : builder.integer(value);
}

/** The result has the type of `left`. */
export function arithmetic(
  lowering: Lowering,
  operator: ArithmeticOp,
  left: Term,
  right: Term,
  form: Arithmetic["form"],
  site: Site,
): Operand {
  const { builder } = lowering;
  const [a, b] = [builder.constantOf(left.value), builder.constantOf(right.value)];
  const constant = a && b && foldArithmetic(operator, a, b, left.type, lowering.isStatic);
  if (constant) return folded(lowering, constant);
  return builder.compute({
    op: "arithmetic",
    id: UNNUMBERED,
    site,
    operator,
    target: builder.temporary(),
    left: left.value,
    right: right.value,
    type: left.type,
    rightType: right.type,
    form,
    leftSite: left.site,
    rightSite: right.site,
  });
}

export function compare(
  { builder }: Lowering,
  operator: CompareOp,
  left: Term,
  right: Term,
  resultType: IntType,
  form: Compare["form"],
  site: Site,
): Operand {
  if (!isScalar(left.type)) return builder.opaque(resultType, [left.value, right.value], site);
  const [a, b] = [builder.constantOf(left.value), builder.constantOf(right.value)];
  const truth = a && b && foldCompare(operator, a, b);
  if (truth !== undefined) return builder.integer(truth ? 1 : 0);
  return builder.compute({
    op: "compare",
    id: UNNUMBERED,
    site,
    operator,
    target: builder.temporary(),
    left: left.value,
    right: right.value,
    type: left.type,
    resultType,
    form,
    leftSite: left.site,
    rightSite: right.site,
  });
}

export function compareWithZero(lowering: Lowering, term: Term, form: "not" | "truth", type: IntType, site: Site) {
  const zero = { value: number(lowering, 0, term.type), type: term.type, site: term.site };
  return compare(lowering, form === "not" ? "eq" : "ne", term, zero, type, form, site);
}

/** Whether a conversion neither changes the value nor tells a checker anything. */
function isIdle({ builder, isStatic }: Lowering, { value, type: from }: Term, to: ScalarType, explicit: boolean) {
  if (from.kind === "float") return to.kind === "float" && to.name === from.name;
  if (to.kind === "float" || (from.kind !== "int" && from.kind !== "pointer")) return false;
  const constant = builder.constantOf(value);
  if (isStatic && constant && constant.kind !== "int") return from.size === to.size;
  if (from.kind === "int") return to.kind === "int" && to.int === from.int && !(explicit && to.enumeration);
  if (to.kind !== "pointer") return false;
  if (constant && (constant.kind !== "global" || (sizeOf(to.pointee) ?? 1) === 1)) return true;
  return !explicit && (from.pointee.kind !== "void" || to.pointee.kind === "void");
}

export function convert(lowering: Lowering, term: Term, to: CType, explicit = false, site = term.site): Operand {
  const { builder } = lowering;
  const { value, type: from } = term;
  if (to.kind === "int" && to.rank === "bool") {
    return from.kind === "int" && from.rank === "bool" ? value : compareWithZero(lowering, term, "truth", to, site);
  }
  if (!isScalar(from) || !isScalar(to)) {
    const isSame = from === to || (from.kind === to.kind && (to.kind === "record" || to.kind === "array"));
    return isSame ? value : builder.opaque(to, [value], site);
  }
  if (isIdle(lowering, term, to, explicit)) return value;
  const operand = builder.constantOf(value);
  const constant = operand && foldCast(operand, to);
  const enumerators = explicit && !lowering.isStatic && to.kind === "int" ? to.enumeration?.constants : undefined;
  const isStray = constant?.kind === "int" && enumerators?.every((known) => known.value !== constant.value);
  if (constant && !isStray) return folded(lowering, constant);
  const target = builder.temporary();
  return builder.compute({ op: "cast", id: UNNUMBERED, site, target, value, from, to, explicit, valueSite: term.site });
}

export function converted(lowering: Lowering, term: Term, type: CType): Term {
  return { value: convert(lowering, term, type), type, site: term.site };
}

/** The size in bytes, as a `size_t`; it is computed for a variable-length array. */
export function sizeTerm(lowering: Lowering, type: CType, site: Site): Term {
  const { builder } = lowering;
  const { sizeType } = lowering.symbols;
  const term = (value: Operand): Term => ({ value, type: sizeType, site });
  const size = sizeOf(type);
  if (size !== undefined) return term(builder.integer(size));
  const known = type.kind === "array" && type.variableBound && lowering.lengths.get(type.variableBound.id);
  const length = type.kind === "array" && type.length !== undefined ? builder.integer(type.length) : known;
  if (type.kind !== "array" || typeof length !== "number") return term(builder.opaque(sizeType, [], site));
  if (sizeOf(type.element) === 1) return term(length);
  return term(arithmetic(lowering, "mul", term(length), sizeTerm(lowering, type.element, site), "internal", site));
}

type Displacement = Pick<Offset, "form" | "type" | "site" | "baseSite"> &
  Partial<Pick<Offset, "offset" | "scale" | "field" | "length">> & {
    readonly index?: Term;
    /** Whether a fixed number as the base gives a fixed number, as in the old definition of `offsetof`. */
    readonly foldsNumbers?: boolean;
  };

export function displace(lowering: Lowering, base: Operand, displacement: Displacement): Operand {
  const { builder } = lowering;
  const { site, index, scale = 0, offset = 0, form, type, field, length, baseSite } = displacement;
  const start = builder.constantOf(base);
  if (start && (lowering.isStatic || (start.kind === "int" && displacement.foldsNumbers))) {
    const count = index ? builder.integerOf(index.value) : 0;
    const constant = count === undefined ? undefined : foldOffset(start, index ? multiply(count, scale) : offset, type);
    if (constant) return folded(lowering, constant);
  }
  return builder.compute({
    op: "offset",
    id: UNNUMBERED,
    site,
    target: builder.temporary(),
    base,
    index: index?.value,
    indexType: index?.type as IntType | undefined,
    scale,
    offset,
    form,
    type,
    field,
    length,
    baseSite,
    indexSite: index?.site,
  });
}

/** The index and the scale that move a pointer to `element` by `count` elements. */
export function stride(lowering: Lowering, element: CType, count: Term, sign: 1 | -1): { index: Term; scale: number } {
  const size = sizeOf(element);
  if (size !== undefined) return { index: count, scale: size * sign + 0 };
  const { differenceType: type } = lowering.symbols;
  const elementSize = converted(lowering, sizeTerm(lowering, element, count.site), type);
  const value = arithmetic(lowering, "mul", converted(lowering, count, type), elementSize, "internal", count.site);
  return { index: { value, type, site: count.site }, scale: sign };
}

function difference(lowering: Lowering, left: Term, right: Term, type: CType, site: Site): Operand {
  const bytes = { value: arithmetic(lowering, "sub", left, right, "binary", site), type: left.type, site };
  const { pointee } = left.type as PointerType;
  const dividend = converted(lowering, bytes, type);
  // GNU C's empty structs have size 0.
  if ((sizeOf(pointee) ?? Infinity) <= 1) return dividend.value;
  const divisor = converted(lowering, sizeTerm(lowering, pointee, site), type);
  return arithmetic(lowering, "div", dividend, divisor, "internal", site);
}

/** Any of C's arithmetic operators, on numbers or pointers. `type` is that of the result. */
export function binary(
  lowering: Lowering,
  operator: ArithmeticOp,
  left: Term,
  right: Term,
  type: CType,
  form: Arithmetic["form"],
  site: Site,
): Operand {
  if (!isScalar(type)) return lowering.builder.opaque(type, [left.value, right.value], site);
  if (type.kind === "pointer") {
    const [pointer, count] = left.type.kind === "pointer" ? [left, right] : [right, left];
    const { index, scale } = stride(lowering, type.pointee, count, operator === "sub" ? -1 : 1);
    return displace(lowering, pointer.value, { form: "arithmetic", type, site, baseSite: pointer.site, index, scale });
  }
  if (left.type.kind === "pointer") return difference(lowering, left, right, type, site);
  return arithmetic(lowering, operator, left, right, form, site);
}
