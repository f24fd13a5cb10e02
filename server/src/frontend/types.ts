import type { Int, IntKind } from "../support/int";
import type { Span } from "./source-map";

export const CONST = 1;
export const VOLATILE = 2;
export const RESTRICT = 4;
export const ATOMIC = 8;
/** In a named address space, where 0 is an address like any other. */
export const SEGMENTED = 16;

interface TypeBase {
  /** A set of CONST, VOLATILE, RESTRICT, ATOMIC and SEGMENTED. An array's are those of its elements. */
  readonly qualifiers: number;
  /** The typedef through which the type was named. */
  readonly alias: string | undefined;
  /** An alignment that an attribute of a typedef asks for; 0 if none. */
  readonly alignOverride: number;
}

export interface VoidType extends TypeBase {
  readonly kind: "void";
}

export type IntRank = "bool" | "char" | "short" | "int" | "long" | "long long" | "int128" | "bit-int";

/** Every integer type, `_Bool` and enums included. */
export interface IntType extends TypeBase {
  readonly kind: "int";
  readonly rank: IntRank;
  /** `_Bool` is an unsigned integer of 8 bits. */
  readonly int: IntKind;
  /** `char`, as opposed to `signed char` and `unsigned char`. */
  readonly plainChar: boolean;
  readonly size: number;
  readonly align: number;
  readonly enumeration: Enumeration | undefined;
}

export interface FloatType extends TypeBase {
  readonly kind: "float";
  /** As C spells it: `float`, `double`, `long double`, `_Float128`, … */
  readonly name: string;
  readonly size: number;
  readonly align: number;
}

export interface ComplexType extends TypeBase {
  readonly kind: "complex";
  readonly element: FloatType | IntType;
}

export interface PointerType extends TypeBase {
  readonly kind: "pointer";
  readonly pointee: CType;
  /** The unsigned integer as wide as the pointer. */
  readonly int: IntKind;
  readonly size: number;
}

export interface ArrayType extends TypeBase {
  readonly kind: "array";
  readonly element: CType;
  /** Undefined for `[]` and for a variable length. */
  readonly length: number | undefined;
  /** For a variable length: identifies the bound, whose expression the syntax tree holds. */
  readonly variableBound: { readonly id: number } | undefined;
}

export interface VectorType extends TypeBase {
  readonly kind: "vector";
  readonly element: IntType | FloatType;
  readonly length: number;
}

export interface RecordType extends TypeBase {
  readonly kind: "record";
  readonly record: RecordDefinition;
}

export interface FunctionType extends TypeBase {
  readonly kind: "function";
  readonly returns: CType;
  readonly parameters: readonly CType[];
  readonly variadic: boolean;
  /** False for `f()` before C23, for a K&R definition and for an implicit declaration. */
  readonly prototyped: boolean;
  readonly noreturn: boolean;
}

export type ScalarType = IntType | FloatType | PointerType;
export type CType = VoidType | ScalarType | ComplexType | ArrayType | VectorType | RecordType | FunctionType;

/** A struct or union. It is shared by all qualified forms of the type, and filled in when its `}` is read. */
export interface RecordDefinition {
  readonly isUnion: boolean;
  readonly tag: string | undefined;
  span: Span;
  complete: boolean;
  fields: readonly Field[];
  size: number;
  align: number;
}

export interface Field {
  /** Undefined for an anonymous struct or union, and for an unnamed bit-field. */
  readonly name: string | undefined;
  readonly type: CType;
  /** In bytes. For a bit-field, the first byte that holds any of its bits. */
  readonly offset: number;
  readonly bits: BitField | undefined;
  readonly span: Span;
}

export interface BitField {
  /** How many bits of the first byte come before the field, in the target's order of allocation: 0 to 7. */
  readonly start: number;
  readonly width: number;
}

export interface Enumeration {
  readonly tag: string | undefined;
  constants: readonly { readonly name: string; readonly value: Int }[];
}

/** An attribute, named without its underscores or namespace: `nonnull`, `alloc_size`, `ownership_takes`. */
export interface Attribute {
  readonly name: string;
  /** Integer constants as numbers; identifiers and string literals as their text. */
  readonly args: readonly (number | string)[];
}

/** The size in bytes, or undefined for an incomplete or variable type. As in GNU C, void and functions have size 1. */
export function sizeOf(type: CType): number | undefined {
  switch (type.kind) {
    case "int":
    case "float":
    case "pointer":
      return type.size;
    case "void":
    case "function":
      return 1;
    case "complex":
      return type.element.size * 2;
    case "vector":
      return type.element.size * type.length;
    case "record":
      return type.record.complete ? type.record.size : undefined;
    case "array": {
      const element = sizeOf(type.element);
      return element === undefined || type.length === undefined ? undefined : element * type.length;
    }
  }
}

export function alignOf(type: CType): number {
  if (type.alignOverride) return type.alignOverride;
  switch (type.kind) {
    case "int":
    case "float":
      return type.align;
    case "pointer":
      return type.size;
    case "void":
    case "function":
      return 1;
    case "complex":
    case "array":
      return alignOf(type.element);
    case "vector":
      return type.element.size * type.length;
    case "record":
      return type.record.align;
  }
}

export function isScalar(type: CType): type is ScalarType {
  return type.kind === "int" || type.kind === "pointer" || type.kind === "float";
}
