/** Values in words. */
import type { MemoryObject } from "../../engine/memory/objects";
import type { Sym } from "../../engine/solver/terms";
import { meaningOf } from "../../engine/values/atoms";
import { operatorSymbol } from "../../engine/values/show";
import { Aggregate, FloatValue, isTerm, type Value } from "../../engine/values/value";
import type { CType } from "../../frontend/types";

export function explain(value: Value, type?: CType): string {
  if (value instanceof FloatValue) return `floating value ${value.value}`;
  if (value instanceof Aggregate) return `aggregate of ${value.cells.length} parts`;
  if (!isTerm(value)) return "undefined value";
  if (typeof value !== "object") {
    if (type?.kind === "pointer") return value === 0 ? "null pointer" : `address 0x${value.toString(16)}`;
    return type?.kind === "int" ? `${signedness(type.int)} integer ${value}` : String(value);
  }
  if (value.op === "atom") return explainAtom(value);
  if (value.op === "cast") return `(${explain(value.left)}) as a ${signedness(value.kind)} integer`;
  const part = (operand: Value) => (typeof operand === "object" ? `(${explain(operand)})` : explain(operand));
  return `${part(value.left)} ${operatorSymbol(value.op)} ${part(value.right)}`;
}

function signedness({ signed, bits }: Sym["kind"]): string {
  return `${signed ? "signed" : "unsigned"} ${bits}-bit`;
}

function explainAtom(atom: Sym): string {
  const meaning = meaningOf(atom);
  switch (meaning.kind) {
    case "address":
      return `pointer to ${explainObject(meaning.object())}`;
    case "parameter":
      return `argument '${meaning.local.name}'`;
    case "content": {
      const { origin, bit } = meaning;
      const place = origin.object ? explainObject(origin.object) : "memory";
      return `${origin.isInitial ? "initial" : "unknown"} value of ${place}${bit === 0 ? "" : ` at byte ${bit / 8}`}`;
    }
    case "result":
      return meaning.instruction.op === "call" ? "result of a call" : "unknown value";
    case "derived":
      return `${meaning.operation} of (${meaning.operands.map((operand) => explain(operand)).join(", ")})`;
    case "length":
      return `length of the string in ${explainObject(meaning.object)}`;
  }
}

function explainObject({ storage, name, address }: MemoryObject): string {
  switch (storage.kind) {
    case "local":
      return name ? `${storage.local.isParameter ? "parameter" : "local variable"} '${name}'` : "a temporary object";
    case "global":
      return `${storage.global.linkage === "local" ? "static local" : "global"} variable '${name}'`;
    case "function":
      return `function '${storage.callee.name}'`;
    case "unknown":
      return `pointee of ${explain(address)}`;
    case "heap":
      return "a heap block";
    case "alloca":
      return "a block from alloca";
    case "string":
      return "a string literal";
    case "label":
      return "a label";
    case "absolute":
      return "memory at a fixed address";
  }
}
