/** What is known of a function and where that comes from, in the words of `functions`. */
import { isDeclaredFinal } from "../../engine/execution/declarations";
import { spellType } from "../../frontend/type-spelling";
import type { FunctionRef, IrFunction } from "../../ir/ir";
import type { Catalogue } from "../../models/catalogue";
import { type Habit, isUsuallyTested, UNSEEN_TESTS } from "../../models/habits";
import type { Model } from "../../models/model";
import { printRow } from "../../models/print-row";
import { MALLOC } from "../../models/resource-kinds";
import { type Summary, UNKNOWN_SUMMARY } from "../../models/summary";
import { printSummary, type Spelling } from "../../models/summary-words/print-summary";
import type { Wording } from "../../models/wording";

export interface Explanation {
  readonly name: string;
  /** With a `declaration`, nothing else is known of it. */
  readonly source: "body" | "table" | "settings" | "habit" | "declaration";
  /** Of the body, or else of the declaration. */
  readonly place?: { readonly file: string; readonly line: number };
  readonly prototype?: string;
  /** For a body: whether all its paths were followed. */
  readonly isComplete?: boolean;
  /** Sentences for the reader. */
  readonly notes: readonly string[];
  /** What may be written under `functions` for the same effect. */
  readonly wording: Wording;
  /** For a row of the tables that only `like` can say: as much of it as words can. */
  readonly nearest?: Wording;
}

export function declarationOf(
  { name, type, unit, site, parameterNames }: FunctionRef,
  body?: IrFunction,
): Pick<Explanation, "name" | "place" | "prototype"> {
  const { file, caret } = unit.sources.place(body?.site ?? site);
  const parameters = body
    ? body.parameters.map((it) => spellType(it.type, it.name))
    : type.parameters.map((it, index) => spellType(it, parameterNames[index]));
  const list = [...parameters, ...(type.variadic ? ["..."] : [])].join(", ") || (type.prototyped ? "void" : "");
  return { name, place: { file, line: caret.line }, prototype: spellType(type.returns, `${name}(${list})`) };
}

export function explainBody(fn: IrFunction, summary: Summary, models: Catalogue, spelling: Spelling): Explanation {
  const { isComplete, outcomes, digest, weight } = summary;
  const notes = [
    digest === UNKNOWN_SUMMARY.digest && "No summary could be made of it, so it may do anything.",
    isComplete && outcomes.length === 0 && "It does not return.",
    weight !== "heavy" && "It is small, so calls are followed into its body while the budget lasts.",
  ].filter((note) => note !== false);
  const wording = printSummary(fn.ref.name, summary, (name) => models.kind(name), spelling);
  return { ...declarationOf(fn.ref, fn), source: "body", isComplete, notes, wording };
}

export function explainRow(name: string, model: Model): Explanation {
  const notes = model.isPartial ? ["The row tells only of resources; in all else the function is unknown."] : [];
  return { name, source: "table", notes, ...printRow(name, model) };
}

/** For a function that has neither a body nor a model. */
export function explainUnseen(ref: FunctionRef, habit: Habit | undefined, models: Catalogue): Explanation {
  const declared = declarationOf(ref);
  if (isDeclaredFinal(ref)) return { ...declared, source: "declaration", notes: [], wording: "noreturn" };
  const { tested = 0, untested = 0, releaser } = habit ?? {};
  const isTested = isUsuallyTested(habit, UNSEEN_TESTS);
  const share = `${tested} of ${tested + untested} calls`;
  const notes = [
    releaser !== undefined && `Its results are the caller's to release: the program gives them to \`${releaser}\`.`,
    isTested && `Its result is usually tested for null (${share}), so it can be null.`,
    !isTested && tested + untested > 0 && `Its result is tested for null in ${share}, which makes no habit.`,
    "It may keep its arguments, and write through those that its declaration allows.",
  ].filter((note) => note !== false);
  if (releaser === undefined && !isTested)
    return { ...declared, source: "declaration", notes, wording: { result: "unknown" } };

  const kind = models.kind(models.get(releaser ?? "")?.args[0]?.resource?.kind ?? "") ?? MALLOC;
  const success = releaser === undefined ? "address" : kind.form === "block" ? "allocated()" : `acquired(${kind.name})`;
  const wording = {
    result: `${isTested ? "orNull" : "orNothing"}(${success})`,
    ...(kind.form === "block" && kind.family !== MALLOC.family && { family: kind.family }),
  };
  return { ...declared, source: "habit", notes, wording };
}
