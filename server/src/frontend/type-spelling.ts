/** Types as C text, for messages. */
import { ATOMIC, CONST, RESTRICT, VOLATILE, type CType, type IntType } from "./types";

const QUALIFIERS = [
  [CONST, "const "],
  [VOLATILE, "volatile "],
  [RESTRICT, "restrict "],
  [ATOMIC, "_Atomic "],
] as const;

/** `const char *`, or with a name `int (*name)[4]`. A type that was named through a typedef is spelled by that. */
export function spellType(type: CType, name = ""): string {
  let declarator = name;
  const grouped = () => (declarator.startsWith("*") ? `(${declarator})` : declarator);
  while (type.alias === undefined) {
    if (type.kind === "pointer") {
      declarator = `*${qualifiersOf(type)}${declarator}`.trimEnd();
      type = type.pointee;
    } else if (type.kind === "array") {
      declarator = `${grouped()}[${type.variableBound ? "*" : (type.length ?? "")}]`;
      type = type.element;
    } else if (type.kind === "function") {
      const parameters = [
        ...type.parameters.map((parameter) => spellType(parameter)),
        ...(type.variadic ? ["..."] : []),
      ];
      declarator = `${grouped()}(${type.prototyped ? parameters.join(", ") || "void" : ""})`;
      type = type.returns;
    } else break;
  }
  const gap = declarator === "" || declarator.startsWith("[") ? "" : " ";
  return qualifiersOf(type) + (type.alias ?? specifierOf(type)) + gap + declarator;
}

function qualifiersOf({ qualifiers }: CType): string {
  return QUALIFIERS.map(([bit, word]) => (qualifiers & bit ? word : "")).join("");
}

function specifierOf(type: CType): string {
  switch (type.kind) {
    case "int":
      return type.enumeration ? `enum ${type.enumeration.tag ?? "(unnamed)"}` : integerName(type);
    case "float":
      return type.name;
    case "complex":
      return `_Complex ${specifierOf(type.element)}`;
    case "vector":
      return `${specifierOf(type.element)} __attribute__((vector_size(${type.length * type.element.size})))`;
    case "record":
      return `${type.record.isUnion ? "union" : "struct"} ${type.record.tag ?? "(unnamed)"}`;
    default:
      return type.kind;
  }
}

function integerName({ rank, int, plainChar }: IntType): string {
  if (rank === "bool") return "_Bool";
  if (rank === "char") return plainChar ? "char" : int.signed ? "signed char" : "unsigned char";
  const name = rank === "int128" ? "__int128" : rank === "bit-int" ? `_BitInt(${int.bits})` : rank;
  return int.signed ? name : `unsigned ${name}`;
}
