import { defineChecker } from "../../engine/checker";
import type { Inspection } from "../../engine/inspection";
import type { Expression } from "../../frontend/ast";
import { spellType } from "../../frontend/type-spelling";
import { sizeOf, type CType } from "../../frontend/types";
import { flowOf } from "../../ir/flow";
import type { Call } from "../../ir/ir";
import { asWritten, expressionAt } from "../../ir/syntax";
import { counted } from "../../support/printable";
import { editableRange, onCallsLike, quoted } from "./source";

const SIZEOF_A_POINTER = 467;

type Sizeof = Expression & { readonly kind: "sizeof" };

/** The `sizeof`s among the factors of the arguments. A sum says nothing, as it may be a header and a tail. */
function measuresIn({ args }: Call): Sizeof[] {
  const measures: Sizeof[] = [];
  const factors = args.flatMap(({ site }) => expressionAt(site) ?? []);
  for (const factor of factors) {
    const written = asWritten(factor);
    if (written.kind === "sizeof") measures.push(written);
    else if (written.kind === "arithmetic" && written.operator === "mul") factors.push(written.left, written.right);
  }
  return measures;
}

function elementOf(type: CType): CType {
  return type.kind === "array" || type.kind === "vector" || type.kind === "complex" ? elementOf(type.element) : type;
}

/** Whether an `outer` starts with an `inner`, or with what is as good as one. */
function startsWith(outer: CType, inner: CType): boolean {
  const type = elementOf(outer);
  if (type.kind !== "record") return type.kind === inner.kind && sizeOf(type) === sizeOf(inner);
  if (inner.kind === "record" && inner.record === type.record) return true;
  return type.record.fields.some((field) => field.offset === 0 && startsWith(field.type, inner));
}

function inspectAllocation(inspection: Inspection, call: Call, name: string): void {
  const { fn } = inspection;
  const [measure, other] = measuresIn(call);
  if (!measure || other) return;
  const { instructions } = fn.blocks[flowOf(fn).blockOf[call.id]!]!;
  const cast = instructions[call.id - instructions[0]!.id + 1];
  if (cast?.op !== "cast" || cast.value !== call.target || cast.to.kind !== "pointer") return;
  const { pointee } = cast.to;
  const element = elementOf(pointee);
  const isRawStorage = element.kind === "void" || (element.kind === "int" && element.rank === "char");
  const [needed, given] = [sizeOf(pointee), sizeOf(measure.of)];
  if (isRawStorage || needed === undefined || startsWith(measure.of, element)) return;

  const wanted = spellType(pointee);
  const text = `sizeof(${wanted})`;
  // Making a block smaller could break code that uses the rest of it.
  const isSafe = given !== undefined && given <= needed && !wanted.includes("(unnamed)");
  const at = isSafe ? editableRange(fn, measure) : undefined;
  const sized = (type: CType, size: number | undefined) =>
    `\`${spellType(type)}\`${size === undefined ? "" : ` (${counted(size, "byte")})`}`;
  inspection.report({
    message: `The result of \`${name}\` is used for ${sized(pointee, needed)}, but ${quoted(fn, measure, "the `sizeof`")} measures ${sized(measure.of, given)}`,
    title: "Allocation sized for another type",
    ...(measure.of.kind === "pointer" && { cwe: SIZEOF_A_POINTER }),
    site: call.site,
    repair: at && { kind: "replace", at, text, title: `Use \`${text}\`` },
  });
}

export const mallocSizeof = defineChecker({
  name: "unix.MallocSizeof",
  summary: "An allocation is sized by the `sizeof` of another type than the one that it is used for.",
  doc:
    "Not reported: storage that is used as bytes, integers or pointers of the same size, an array of the type, and a " +
    "struct that starts with it.",
  cwe: 131,
  cert: ["MEM35-C"],
  severity: "medium",
  profiles: ["default", "security"],
  example: {
    faulty: "#include <stdlib.h>\n\ndouble *samples(size_t count) {\n  return calloc(count, sizeof(float));\n}\n",
    repaired: "#include <stdlib.h>\n\ndouble *samples(size_t count) {\n  return calloc(count, sizeof(double));\n}\n",
  },
  on: onCallsLike(["malloc", "calloc", "realloc", "reallocarray", "aligned_alloc"], inspectAllocation),
});
