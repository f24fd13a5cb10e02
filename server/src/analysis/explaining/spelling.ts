/** Spells the values of a summary as C does, where the function's types tell: `list->head` for `arg1->0`. */
import { widthOfType } from "../../engine/values/widths";
import { type CType, sizeOf } from "../../frontend/types";
import type { IrFunction } from "../../ir/ir";
import { type Datum, keyOfDatum } from "../../models/datum";
import type { Outcome, Stretch } from "../../models/summary";
import type { Spelling } from "../../models/summary-words/print-summary";

/** A remark names no more members than this. */
const MAX_MEMBERS = 4;

/** An object as C names it. `pointer` is the text of the pointer to it, if it is reached through one. */
interface Named {
  readonly text: string;
  readonly type: CType;
  readonly pointer?: string;
}

/** The members or elements that the stretch covers, each as large as fits into it. An empty one stands for one byte. */
function partsOf(whole: Named, [start, end]: Stretch): Named[] {
  const { text, type, pointer } = whole;
  const size = sizeOf(type) ?? Infinity;
  if (type.kind === "array") {
    const step = sizeOf(type.element) || 1;
    const index = Math.floor(Math.max(start, 0) / step);
    if (end === start || end > (index + 1) * step) return [whole];
    return partsOf({ text: `${text}[${index}]`, type: type.element }, [start - index * step, end - index * step]);
  }
  if (type.kind !== "record") return [whole];
  const touched = type.record.fields.filter(
    (field) => field.offset < Math.max(end, start + 1) && start < field.offset + (sizeOf(field.type) ?? Infinity),
  );
  if (start <= 0 && end >= size && touched.length > 1) return [whole];
  return touched.flatMap(({ name, type: inner, offset }) => {
    const spelled = pointer === undefined ? `${text}.${name}` : `${pointer}->${name}`;
    const member = name === undefined ? { ...whole, type: inner } : { text: spelled, type: inner };
    return end === start && start === offset && name ? member : partsOf(member, [start - offset, end - offset]);
  });
}

export class SourceSpelling implements Spelling {
  /** `variableType` gives the type of a variable by its key, and `global` that key as the settings write it. */
  constructor(
    private readonly fn: IrFunction,
    private readonly variableType: (key: string) => CType | undefined,
    readonly global: (key: string) => string,
  ) {}

  get resultWidth(): Spelling["resultWidth"] {
    return widthOfType(this.fn.ref.type.returns);
  }

  isPointer(position: number): boolean {
    return this.fn.parameters[position - 1]?.type.kind === "pointer";
  }

  spell(datum: Datum, stretch: Stretch | undefined, outcome: Outcome | undefined): string[] {
    if (!stretch) return [this.value(datum, outcome)?.text ?? ""].filter(Boolean);
    const texts = this.parts(datum, stretch, outcome).map(({ text }) =>
      stretch[0] === stretch[1] ? `&${text}` : text,
    );
    return texts.length > MAX_MEMBERS ? [`${texts[0]} to ${texts.at(-1)}`] : texts;
  }

  private parts(pointer: Datum, stretch: Stretch, outcome: Outcome | undefined, depth = 0): Named[] {
    if (pointer.op === "global") {
      const type = this.variableType(pointer.key);
      return type ? partsOf({ text: pointer.key.replace(/@.*::/, "::").replace(/@.*/, ""), type }, stretch) : [];
    }
    const named = this.value(pointer, outcome, depth);
    const type = named?.type.kind === "pointer" ? named.type.pointee : undefined;
    if (!named || !type || type.kind === "void" || stretch[1] < 0) return [];
    const text = named.text.startsWith("*") ? `(${named.text})` : named.text;
    const step = sizeOf(type) || 1;
    const index = Math.floor(stretch[0] / step);
    if (type.kind === "record" || index === 0) {
      const isLonger = type.kind !== "record" && stretch[1] > step;
      return isLonger ? [] : partsOf({ text: `*${named.text}`, type, pointer: text }, stretch);
    }
    return stretch[1] <= (index + 1) * step ? [{ text: `${text}[${index}]`, type }] : [];
  }

  private value(datum: Datum, outcome: Outcome | undefined, depth = 0): Named | undefined {
    const at = (from: Datum, offset: number) => {
      const found = this.parts(from, [offset, offset + 1], outcome, depth + 1);
      return found.find(({ type }) => type.kind === "pointer") ?? found[0];
    };
    if (datum.op === "load") return at(datum.from, datum.offset);
    if (datum.op === "argument") {
      const parameter = this.fn.parameters[datum.position - 1];
      return parameter?.name ? { text: parameter.name, type: parameter.type } : undefined;
    }
    // New blocks may point to each other in a ring.
    if (datum.op !== "new" || !outcome || depth > outcome.acquires.length) return undefined;
    const isIt = (other: Datum | undefined) => other !== undefined && keyOfDatum(other) === keyOfDatum(datum);
    if (isIt(outcome.returns)) return { text: "result", type: this.fn.ref.type.returns };
    const stored = outcome.stores.find(({ value }) => isIt(value));
    return stored && at(stored.at, stored.offset);
  }
}
