import { defineChecker } from "../../engine/checker";
import type { UnitInspection } from "../../engine/inspection";
import { alignOf, sizeOf, type Field, type RecordDefinition } from "../../frontend/types";
import { counted } from "../../support/printable";

interface Member {
  readonly field: Field;
  readonly size: number;
  readonly align: number;
}

const roundUp = (offset: number, align: number) => Math.ceil(offset / align) * align;

/** Undefined if the members cannot be moved freely. */
function membersOf(record: RecordDefinition): Member[] | undefined {
  const members: Member[] = [];
  let end = 0;
  for (const field of record.fields) {
    const size = sizeOf(field.type);
    if (field.bits || !size) return undefined;
    // Packing lowers a member's alignment, and an attribute on it raises it: both show in where it lies.
    let align = Math.min(alignOf(field.type), record.align);
    while (field.offset % align !== 0) align /= 2;
    while (roundUp(end, align) < field.offset) align *= 2;
    members.push({ field, size, align });
    end = field.offset + size;
  }
  return members;
}

/** At each offset, takes the most demanding member that can start there. */
function tightestLayout(members: readonly Member[]): { order: Member[]; end: number } {
  const rest = members.toSorted((a, b) => b.align - a.align || b.size - a.size);
  const order: Member[] = [];
  let end = 0;
  while (rest.length > 0) {
    const fitting = rest.findIndex(({ align }) => end % align === 0);
    if (fitting < 0) {
      end = roundUp(end, rest.at(-1)!.align);
      continue;
    }
    const [member] = rest.splice(fitting, 1);
    order.push(member!);
    end += member!.size;
  }
  return { order, end };
}

/** How many of each struct the longest array variable of it holds. */
function longestArrays(inspection: UnitInspection): Map<RecordDefinition, number> {
  const lengths = new Map<RecordDefinition, number>();
  const locals = inspection.functions().flatMap((fn) => fn.locals);
  for (let { type } of [...inspection.unit.syntax.variables, ...locals]) {
    let count = 1;
    for (; type.kind === "array"; type = type.element) count *= type.length ?? 1;
    if (type.kind === "record") lengths.set(type.record, Math.max(count, lengths.get(type.record) ?? 1));
  }
  return lengths;
}

export const padding = defineChecker({
  name: "optin.performance.Padding",
  summary: "A struct would be much smaller with its members in another order.",
  doc: "The waste is counted once for each element of the longest array variable of the struct.",
  cwe: 0,
  severity: "low",
  profiles: ["extreme"],
  options: {
    AllowedPad: { type: "count", default: 24, summary: "How many bytes of needless padding go unreported." },
  },
  example: {
    faulty: "struct sample {\n  char kind;\n  double value;\n  char unit;\n};\n\nstruct sample samples[100];\n",
    repaired: "struct sample {\n  double value;\n  char kind;\n  char unit;\n};\n\nstruct sample samples[100];\n",
  },
  on: {
    inspectUnit(inspection): void {
      const allowed = Number(inspection.settings.option(padding, "AllowedPad"));
      const copies = longestArrays(inspection);
      for (const { record, alias } of inspection.unit.syntax.records) {
        if (record.isUnion || !record.complete || inspection.unit.sources.isInSystemHeader(record.span.at)) continue;
        const members = membersOf(record);
        if (!members) continue;
        const { order, end } = tightestLayout(members);
        const waste = record.size - roundUp(end, record.align);
        if (waste * (copies.get(record) ?? 1) <= allowed) continue;
        const name = record.tag ? `\`struct ${record.tag}\`` : alias ? `\`${alias}\`` : "The struct";
        const names = order.map(({ field }) => field.name ?? "(unnamed)").join(", ");
        inspection.report({
          message: `${name} takes ${counted(record.size, "byte")}, and would take ${record.size - waste} with its members in the order ${names}`,
          title: "Needless padding",
          site: { ...record.span, last: record.span.at },
        });
      }
    },
  },
});
