import type { CType } from "../types";

/** C17 6.2.7. */
export function compatible(a: CType, b: CType): boolean {
  return a.qualifiers === b.qualifiers && compatibleUnqualified(a, b);
}

/** As `compatible`, whatever the outermost qualifiers are. */
export function compatibleUnqualified(a: CType, b: CType): boolean {
  if (a === b) return true;
  switch (a.kind) {
    case "void":
      return b.kind === "void";
    case "int":
      if (b.kind !== "int") return false;
      if (a.enumeration && b.enumeration) return a.enumeration === b.enumeration;
      return a.rank === b.rank && a.int === b.int && a.plainChar === b.plainChar;
    case "float":
      return b.kind === "float" && a.name === b.name;
    case "complex":
      return b.kind === "complex" && compatibleUnqualified(a.element, b.element);
    case "vector":
      return b.kind === "vector" && a.length === b.length && compatibleUnqualified(a.element, b.element);
    case "pointer":
      return b.kind === "pointer" && compatible(a.pointee, b.pointee);
    case "array":
      if (b.kind !== "array" || !compatibleUnqualified(a.element, b.element)) return false;
      return a.length === undefined || b.length === undefined || a.length === b.length;
    case "record":
      return b.kind === "record" && a.record === b.record;
    case "function":
      if (b.kind !== "function" || !compatibleUnqualified(a.returns, b.returns)) return false;
      if (!a.prototyped || !b.prototyped) return true;
      if (a.variadic !== b.variadic || a.parameters.length !== b.parameters.length) return false;
      return a.parameters.every((parameter, index) => compatibleUnqualified(parameter, b.parameters[index]!));
  }
}

/** What two declarations of one thing say together. Where they disagree, the later one holds. */
export function composite(earlier: CType, later: CType): CType {
  if (earlier.kind === "array" && later.kind === "array") return later.length === undefined ? earlier : later;
  if (earlier.kind === "function" && later.kind === "function") {
    const fuller = !later.prototyped && earlier.prototyped ? earlier : later;
    return !fuller.noreturn && (earlier.noreturn || later.noreturn) ? { ...fuller, noreturn: true } : fuller;
  }
  if (earlier.kind === "pointer" && later.kind === "pointer") {
    const pointee = composite(earlier.pointee, later.pointee);
    return pointee === later.pointee ? later : { ...later, pointee };
  }
  return later;
}
