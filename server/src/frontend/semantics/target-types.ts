import { intKind } from "../../support/int";
import type { Target } from "../target";
import type {
  ArrayType,
  ComplexType,
  CType,
  FloatType,
  FunctionType,
  IntRank,
  IntType,
  PointerType,
  RecordDefinition,
  RecordType,
  VectorType,
  VoidType,
} from "../types";

export const VOID: VoidType = { kind: "void", qualifiers: 0, alias: undefined, alignOverride: 0 };

const STANDARD_RANKS = ["int", "char", "short", "long", "long long", "int128"] as const;

/** The types whose sizes the target decides. */
export class TargetTypes {
  private readonly integers = new Map<string, IntType>();
  private readonly floats = new Map<string, FloatType>();
  readonly bool: IntType;
  readonly char: IntType;
  readonly int: IntType;
  readonly unsigned: IntType;
  readonly size: IntType;
  readonly ptrdiff: IntType;
  readonly wchar: IntType;
  readonly double: FloatType;
  readonly voidPointer: PointerType;

  constructor(readonly target: Target) {
    this.bool = this.integer("bool", false);
    this.char = { ...this.integer("char", target.charIsSigned), plainChar: true };
    this.int = this.integer("int", true);
    this.unsigned = this.integer("int", false);
    this.size = this.integer(target.sizeType, false);
    this.ptrdiff = this.integer(target.sizeType, true);
    this.wchar = this.integer(target.wcharType.rank, target.wcharType.signed);
    this.double = this.float("double");
    this.voidPointer = this.pointer(VOID);
  }

  integer(rank: Exclude<IntRank, "bit-int">, signed: boolean): IntType {
    const key = signed ? rank : UNSIGNED_KEYS[rank];
    let type = this.integers.get(key);
    if (!type) {
      const { shortSize, intSize, longSize, longLongSize } = this.target;
      const sizes = { bool: 1, char: 1, short: shortSize, int: intSize, long: longSize, "long long": longLongSize };
      const size = rank === "int128" ? 16 : sizes[rank];
      this.integers.set(key, (type = integerType(rank, size * 8, signed, size, this.integerAlign(size))));
    }
    return type;
  }

  integerOfSize(size: number, signed: boolean): IntType | undefined {
    const rank = STANDARD_RANKS.find((candidate) => this.integer(candidate, signed).size === size);
    return rank && this.integer(rank, signed);
  }

  bitInt(bits: number, signed: boolean): IntType {
    const size = bits > 64 ? Math.ceil(bits / 64) * 8 : ([1, 2, 4].find((bytes) => bytes * 8 >= bits) ?? 8);
    return integerType("bit-int", bits, signed, size, this.integerAlign(Math.min(size, 8)));
  }

  private integerAlign(size: number): number {
    return size === 8 ? this.target.longLongAlign : Math.min(size, this.target.maxAlign);
  }

  float(name: string): FloatType {
    let type = this.floats.get(name);
    if (!type) {
      const [size, align] = this.floatLayout(name);
      type = { kind: "float", qualifiers: 0, alias: undefined, alignOverride: 0, name, size, align };
      this.floats.set(name, type);
    }
    return type;
  }

  private floatLayout(name: string): readonly [size: number, align: number] {
    const { target } = this;
    if (name === "double") return [target.doubleSize, target.doubleAlign];
    if (["long double", "_Float64x", "__float80"].includes(name))
      return [target.longDoubleSize, target.longDoubleAlign];
    if (name === "_Float64" || name === "_Float32x") return [8, target.doubleAlign];
    const size = name === "float" ? 4 : Number(/\d+/.exec(name)![0]) / 8;
    return [size, Math.min(size, target.maxAlign)];
  }

  pointer(pointee: CType, qualifiers = 0): PointerType {
    const size = this.target.pointerSize;
    return {
      kind: "pointer",
      qualifiers,
      alias: undefined,
      alignOverride: 0,
      pointee,
      int: intKind(size * 8, false),
      size,
    };
  }
}

const UNSIGNED_KEYS = {
  bool: "ub",
  char: "uc",
  short: "us",
  int: "ui",
  long: "ul",
  "long long": "ull",
  int128: "u128",
};

function integerType(rank: IntRank, bits: number, signed: boolean, size: number, align: number): IntType {
  const int = intKind(bits, signed);
  return {
    kind: "int",
    qualifiers: 0,
    alias: undefined,
    alignOverride: 0,
    rank,
    int,
    plainChar: false,
    size,
    align,
    enumeration: undefined,
  };
}

const known = new WeakMap<Target, TargetTypes>();

export function typesOf(target: Target): TargetTypes {
  let types = known.get(target);
  if (!types) known.set(target, (types = new TargetTypes(target)));
  return types;
}

export function arrayOf(element: CType, length: number | undefined, variableBound?: { id: number }): ArrayType {
  return {
    kind: "array",
    qualifiers: element.qualifiers,
    alias: undefined,
    alignOverride: 0,
    element,
    length,
    variableBound,
  };
}

export function functionOf(
  returns: CType,
  parameters: readonly CType[],
  variadic: boolean,
  prototyped: boolean,
): FunctionType {
  return {
    kind: "function",
    qualifiers: 0,
    alias: undefined,
    alignOverride: 0,
    returns,
    parameters,
    variadic,
    prototyped,
    noreturn: false,
  };
}

export function complexOf(element: FloatType | IntType): ComplexType {
  return { kind: "complex", qualifiers: 0, alias: undefined, alignOverride: 0, element };
}

export function vectorOf(element: FloatType | IntType, length: number): VectorType {
  return { kind: "vector", qualifiers: 0, alias: undefined, alignOverride: 0, element, length };
}

export function recordOf(record: RecordDefinition): RecordType {
  return { kind: "record", qualifiers: 0, alias: undefined, alignOverride: 0, record };
}

export function qualified(type: CType, added: number): CType {
  const qualifiers = type.qualifiers | added;
  if (qualifiers === type.qualifiers || type.kind === "function") return type;
  if (type.kind === "array") return { ...type, qualifiers, element: qualified(type.element, added) };
  return { ...type, qualifiers };
}

export function unqualified<T extends CType>(type: T): T {
  if (type.qualifiers === 0) return type;
  if (type.kind === "array") return { ...type, qualifiers: 0, element: unqualified(type.element) };
  return { ...type, qualifiers: 0 };
}

export function isVariablySized(type: CType): boolean {
  while (type.kind === "array") {
    if (type.variableBound) return true;
    type = type.element;
  }
  return false;
}
