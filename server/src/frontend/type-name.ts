import { ATOMIC, CONST, type CType, type IntType, RESTRICT, VOLATILE } from "./types";

const QUALIFIERS = [
  [CONST, "const"],
  [VOLATILE, "volatile"],
  [RESTRICT, "restrict"],
  [ATOMIC, "_Atomic"],
] as const;

/** The type as C spells it, through its typedef if it was named by one: `const char *`, `int (*)[3]`, `size_t`. */
export function typeName(type: CType): string {
  let declarator = "";
  while (type.alias === undefined) {
    if (type.kind === "pointer") {
      declarator = `*${[...qualifiersOf(type), declarator].join(" ").trim()}`;
      type = type.pointee;
      if (type.alias === undefined && (type.kind === "array" || type.kind === "function"))
        declarator = `(${declarator})`;
    } else if (type.kind === "array") {
      declarator += `[${type.variableBound ? "*" : (type.length ?? "")}]`;
      type = type.element;
    } else if (type.kind === "function") {
      const parameters = [...type.parameters.map(typeName), ...(type.variadic ? ["..."] : [])];
      declarator += `(${type.prototyped ? parameters.join(", ") || "void" : ""})`;
      type = type.returns;
    } else break;
  }
  const base = [...qualifiersOf(type), type.alias ?? baseName(type)].join(" ");
  return declarator === "" || declarator.startsWith("[") ? base + declarator : `${base} ${declarator}`;
}

function qualifiersOf({ qualifiers }: CType): string[] {
  return QUALIFIERS.filter(([bit]) => qualifiers & bit).map(([, name]) => name);
}

function baseName(type: CType): string {
  switch (type.kind) {
    case "int":
      return integerName(type);
    case "float":
      return type.name;
    case "complex":
      return `_Complex ${baseName(type.element)}`;
    case "vector":
      return `${baseName(type.element)} __attribute__((vector_size(${type.element.size * type.length})))`;
    case "record":
      return `${type.record.isUnion ? "union" : "struct"} ${type.record.tag ?? "(unnamed)"}`;
    default:
      return "void";
  }
}

function integerName({ rank, int, plainChar, enumeration }: IntType): string {
  if (enumeration) return `enum ${enumeration.tag ?? "(unnamed)"}`;
  if (rank === "bool") return "_Bool";
  if (plainChar) return "char";
  const name = rank === "int128" ? "__int128" : rank === "bit-int" ? `_BitInt(${int.bits})` : rank;
  return !int.signed ? `unsigned ${name}` : rank === "char" ? "signed char" : name;
}
