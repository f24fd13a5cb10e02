/** Storage that is used as a type which it cannot hold. */
import { defineCheck, defineFamily } from "../../engine/checker";
import type { Location } from "../../engine/memory/objects";
import type { Path } from "../../engine/path";
import { linearForm } from "../../engine/values/linear";
import type { Expression } from "../../engine/values/value";
import type { Expression as Node } from "../../frontend/ast";
import { spellType } from "../../frontend/type-spelling";
import { alignOf, sizeOf, type CType } from "../../frontend/types";
import { expressionAt } from "../../ir/syntax";
import { capitalized, plural } from "../wording";
import { nameObject, weaknessOf } from "./access";

const point = "struct point { int x, y; };\n\n";
const allocate = (size: string) =>
  `#include <stdlib.h>\n\n${point}struct point *make(void) {\n  size_t size = sizeof(${size});\n  return malloc(size);\n}\n`;
const view = (declaration: string, index: number) =>
  `${point}${declaration} char pool[64];\n\nstruct point *make(void) {\n  return (struct point *)&pool[${index}];\n}\n`;

const undersized = defineCheck({
  name: "security.UndersizedStorage",
  summary: "A pointer is converted to a type that is larger than the storage it points to.",
  doc: "A union, or an array at the end of a struct, need not be there in full. A struct or a pointer that is viewed as a larger struct, as the head of a list often is, is not reported.",
  cwe: 131,
  cert: ["MEM35-C"],
  severity: "high",
  profiles: ["default", "security"],
  example: { faulty: allocate("int"), repaired: allocate("struct point") },
});

const misaligned = defineCheck({
  name: "security.MisalignedStorage",
  summary: "A pointer is converted to a type whose alignment its offset in the object does not have.",
  cwe: 704,
  cert: ["EXP36-C"],
  severity: "medium",
  profiles: ["default", "portability"],
  example: { faulty: view("_Alignas(int)", 3), repaired: view("_Alignas(int)", 4) },
});

const underaligned = defineCheck({
  name: "optin.portability.UnderalignedStorage",
  summary: "A variable is used as a type that needs a stricter alignment than it is declared with.",
  cwe: 704,
  cert: ["EXP36-C"],
  severity: "low",
  profiles: ["sensitive", "portability"],
  example: { faulty: view("static", 0), repaired: view("static _Alignas(int)", 0) },
});

/** The bytes that any object of the type must have. */
function leastSize(type: CType): number {
  if (type.kind !== "record") return sizeOf(type) ?? 0;
  const { fields, isUnion, size } = type.record;
  const last = fields.at(-1);
  if (!last) return 0;
  if (isUnion) return Math.min(...fields.map((field) => leastSize(field.type)));
  if (last.type.kind === "array") return (last.type.length ?? 0) <= 1 ? last.offset : last.offset + 1;
  return last.type.kind === "record" ? last.offset + leastSize(last.type) : size;
}

/** The member that `&s.m`, `s.array` or `&s.array[2]` points into, and the bytes from there to the member's end. */
function memberRoom(pointer: Node | undefined): { member: Node; room: number } | undefined {
  while (pointer?.kind === "cast") pointer = pointer.operand;
  let place = pointer?.kind === "address" || pointer?.kind === "decay" ? pointer.operand : undefined;
  let skipped = 0;
  while (place?.kind === "subscript" && place.index.kind === "integer" && place.base.kind === "decay") {
    skipped += Number(place.index.value) * (sizeOf(place.type) ?? 0);
    place = place.base.operand;
  }
  if (place?.kind !== "member") return undefined;
  const container = place.base.type.kind === "pointer" ? place.base.type.pointee : place.base.type;
  const size = sizeOf(place.type);
  if (!size || container.kind !== "record" || container.record.isUnion) return undefined;
  // A first member stands for its struct, and a last one for whatever follows it.
  const isOpen =
    place.type.kind === "array" ? container.record.fields.at(-1) === place.field : place.field.offset === 0;
  return isOpen || (place.type.kind === "record" && skipped === 0)
    ? undefined
    : { member: place, room: size - skipped };
}

/**
 * A variable is often given a larger struct's type only for the part that they share: as a list's sentinel, as one
 * kind of `sockaddr`, or by `container_of`. An access beyond that part is out of bounds in the ordinary way.
 */
function isPartialView(pointer: Expression, { object }: Location, type: CType): boolean {
  const node = expressionAt(pointer.site);
  const isSteppedBack = node?.kind === "arithmetic" && node.operator === "sub";
  const source = pointer.type.kind === "pointer" ? pointer.type.pointee : undefined;
  const viewed = source?.kind === "void" ? object.type : source;
  return type.kind === "record" && (isSteppedBack || viewed?.kind === "record" || viewed?.kind === "pointer");
}

function checkSize(path: Path, pointer: Expression, at: Location, type: CType): boolean {
  const needed = leastSize(type);
  const extent = at.index ? undefined : path.constant(path.extent(at.object) ?? at.object.address);
  const inObject = extent === undefined || at.offset < 0 ? Infinity : Number(extent) - at.offset;
  const inner = inObject < needed ? undefined : memberRoom(expressionAt(pointer.site));
  const room = inner?.room ?? inObject;
  // A pointer to the very end is a limit, and is not meant to be followed.
  if (room <= 0 || room >= needed || isPartialView(pointer, at, type)) return false;
  const name = inner ? `the member ${path.describe(inner.member, "")}`.trim() : nameObject(at.object);
  const rest = (inner ? room < sizeOf(inner.member.type)! : at.offset > 0) ? " from there on" : "";
  const wanted = `\`${spellType(type)}\`, which takes ${sizeOf(type)}`;
  path.report(`${capitalized(name)} has only ${plural(room, "byte")}${rest}, but is used as ${wanted}`, {
    check: undersized,
    title: "Storage too small for its type",
    cwe: at.object.storage.kind === "heap" ? 131 : weaknessOf(at.object, "after", true),
    track: pointer,
  });
  return true;
}

function declaredAlignment({ object: { storage } }: Location): number | undefined {
  const declared = storage.kind === "local" ? storage.local : storage.kind === "global" ? storage.global : undefined;
  if (!declared) return undefined;
  const asked = declared.attributes.filter(({ name }) => name === "aligned");
  return Math.max(alignOf(declared.type), ...asked.map(({ args }) => Number(args[0] ?? Infinity)));
}

function checkAlignment(path: Path, pointer: Expression, at: Location, type: CType): void {
  const needed = alignOf(type);
  const { kind } = at.object.storage;
  if (kind !== "local" && kind !== "global" && kind !== "heap" && kind !== "alloca") return;
  const { scale, constant } = linearForm(at.index ?? 0);
  if (Number(scale) % needed !== 0) return;
  const offset = at.offset + Number(constant);
  const wanted = `\`${spellType(type)}\`, which must be aligned to ${needed} bytes`;
  const details = { title: "Storage misaligned for its type", track: pointer };
  const declared = declaredAlignment(at);
  if (offset % needed !== 0) {
    const place = at.index
      ? `A place ${Math.abs(offset % needed)} off a multiple of ${needed} in`
      : `Byte ${offset} of`;
    path.report(`${place} ${nameObject(at.object)} is used as ${wanted}`, { ...details, check: misaligned });
  } else if (declared !== undefined && declared < needed) {
    const has = `${capitalized(nameObject(at.object))} is aligned to only ${plural(declared, "byte")}`;
    path.report(`${has}, but is used as ${wanted}`, { ...details, check: underaligned });
  }
}

export const storage = defineFamily({
  name: "security.Storage",
  checks: [undersized, misaligned, underaligned],
  on: {
    cast(path, { instruction: { from, to }, operand }) {
      if (to.kind !== "pointer" || from.kind !== "pointer" || (sizeOf(to.pointee) ?? 1) <= 1) return;
      const at = path.locate(operand.value);
      if (!at || at.object.storage.kind === "absolute" || at.object.storage.kind === "function") return;
      if (path.settings.isEnabled(undersized) && checkSize(path, operand, at, to.pointee)) return;
      // A cast to a union is a way to reach one member, which may need less alignment than the others.
      if (to.pointee.kind !== "record" || !to.pointee.record.isUnion) checkAlignment(path, operand, at, to.pointee);
    },
  },
});
