/** The program as one unit's functions see it, in a form that notes what an analysis asks and can be asked again. */
import type { ProgramView } from "../engine/program-view";
import { CONST, sizeOf, VOLATILE } from "../frontend/types";
import { fingerprintOfFunction, fingerprintOfGlobal } from "../ir/fingerprint";
import type { FunctionRef, GlobalFacts, GlobalRef, IrFunction, Unit } from "../ir/ir";
import type { LoweredUnit } from "../ir/lowered-unit";
import { type Habit, verdictsOn } from "../models/habits";
import type { CallTarget, Summary } from "../models/summary";
import { remember } from "../support/remember";
import type { Knowledge } from "./knowledge";

/**
 * A letter and a key. `s` asks for a summary, `t` for the targets of a slot, `h` for a habit, `v` whether the unit
 * declares a variable, and `x` whether a body is foreign. `f` and `g` ask for a body or a global, and end with a line
 * end and the id of the asking unit, unless that is home.
 */
export type Question = string;

export class ProgramAround {
  private readonly owners = new Map<Unit, { readonly id: string; readonly unit: LoweredUnit }>();
  private readonly answers = new Map<Question, string>();

  constructor(
    readonly home: LoweredUnit,
    readonly knowledge: Knowledge,
  ) {
    this.owners.set(home.unit, { id: "", unit: home });
  }

  isForeign(key: string): boolean {
    const ref = this.home.functionByKey(key);
    return !ref || !this.home.definition(ref);
  }

  questionOf(kind: "f" | "g", { key, unit }: FunctionRef | GlobalRef): Question {
    return `${kind}${key}\n${this.owners.get(unit)!.id}`;
  }

  definition(callee: FunctionRef): IrFunction | undefined {
    const own = this.owners.get(callee.unit)!.unit.definition(callee);
    if (own || callee.isSystem) return own;
    const definer = this.load(this.knowledge.lookUp(callee.key)?.unit);
    const defined = definer?.functionByKey(callee.key);
    return defined && definer?.definition(defined);
  }

  global(variable: GlobalRef): GlobalFacts {
    const own = this.owners.get(variable.unit)!.unit.global(variable);
    const found = mayBeForeign(variable, own) ? this.knowledge.lookUp(variable.key) : undefined;
    if (!found) return own;
    const { qualifiers } = variable.type;
    const keepsValue = (qualifiers & VOLATILE) === 0 && ((qualifiers & CONST) !== 0 || !found.written);
    const addressTaken = found.addressed ?? true;
    // The defining unit is read only if it has something to tell.
    const definer = keepsValue || sizeOf(own.type) === undefined ? this.load(found.unit) : undefined;
    const defined = definer?.globalByKey(variable.key);
    const facts = defined && definer?.global(defined);
    return facts
      ? { ...facts, neverWritten: keepsValue && !!facts.initializer, addressTaken }
      : { ...own, addressTaken };
  }

  /** Equal answers mean that an analysis could not tell the two programs apart, but for where things stand. */
  answer(question: Question): string {
    return remember(this.answers, question, () => {
      const { knowledge } = this;
      const key = question.slice(1);
      switch (question[0]) {
        case "s":
          return knowledge.summaryOf(key)?.digest ?? "";
        case "t":
          return JSON.stringify(knowledge.targetsOf(key) ?? null);
        case "h":
          return verdictsOn(knowledge.habitOf(key));
        case "v": {
          const variable = this.home.globalByKey(key);
          return variable ? fingerprintOfGlobal(this.global(variable)) : "";
        }
        case "x":
          return String(this.isForeign(key));
      }
      const subject = this.subjectOf(question);
      if (subject === undefined) return "unknown";
      return "linkage" in subject
        ? fingerprintOfGlobal(this.global(subject))
        : fingerprintOfBody(this.definition(subject));
    });
  }

  /** Where the thing that was asked about stands, with its text as it is laid out. */
  whereabouts(question: Question): string {
    if (question.startsWith("s"))
      return JSON.stringify(this.knowledge.summaryOf(question.slice(1))?.outcomes.map(({ story }) => story) ?? null);
    const subject = /^[fg]/.test(question) ? this.subjectOf(question) : undefined;
    const found = subject && ("linkage" in subject ? subject : this.definition(subject));
    return found ? placed(found) : "";
  }

  private subjectOf(question: Question): FunctionRef | GlobalRef | undefined {
    const end = question.indexOf("\n");
    const [key, id] = [question.slice(1, end), question.slice(end + 1)];
    const asker = id === "" ? this.home : this.load(id);
    if (question.startsWith("g")) return asker?.globalByKey(key);
    // A function that is called through a pointer need not be declared where the call is.
    return asker?.functionByKey(key) ?? this.load(this.knowledge.lookUp(key)?.unit)?.functionByKey(key);
  }

  private load(id: string | undefined): LoweredUnit | undefined {
    if (id === undefined) return undefined;
    const unit = this.knowledge.load(id);
    if (unit && !this.owners.has(unit.unit)) this.owners.set(unit.unit, { id, unit });
    return unit;
  }
}

/** Answers one function's analysis, and notes what it asked. */
export class Witness implements ProgramView {
  readonly questions = new Set<Question>();
  private readonly definitions = new Map<FunctionRef, IrFunction | undefined>();
  private readonly summaries = new Map<string, Summary | undefined>();
  private readonly globals = new Map<GlobalRef, GlobalFacts>();

  constructor(private readonly view: ProgramAround) {}

  definition(callee: FunctionRef): IrFunction | undefined {
    let body = this.definitions.get(callee);
    if (body || this.definitions.has(callee)) return body;
    this.definitions.set(callee, (body = this.view.definition(callee)));
    this.questions.add(this.view.questionOf("f", callee));
    return body;
  }

  global(variable: GlobalRef): GlobalFacts {
    let facts = this.globals.get(variable);
    if (facts) return facts;
    this.globals.set(variable, (facts = this.view.global(variable)));
    this.questions.add(this.view.questionOf("g", variable));
    return facts;
  }

  summaryOf(key: string): Summary | undefined {
    return remember(this.summaries, key, () => this.view.knowledge.summaryOf(this.ask("s", key)));
  }

  variable(key: string): GlobalRef | undefined {
    return this.view.home.globalByKey(this.ask("v", key));
  }

  targetsOf(slot: string): readonly CallTarget[] | undefined {
    return this.view.knowledge.targetsOf(this.ask("t", slot));
  }

  habitOf(key: string): Habit | undefined {
    return this.view.knowledge.habitOf(this.ask("h", key));
  }

  isForeign({ key }: FunctionRef): boolean {
    return this.view.isForeign(this.ask("x", key));
  }

  private ask(kind: "s" | "t" | "h" | "v" | "x", key: string): string {
    this.questions.add(kind + key);
    return key;
  }
}

function mayBeForeign(variable: GlobalRef, facts: GlobalFacts): boolean {
  return variable.linkage === "external" && !variable.isSystem && !(facts.neverWritten && facts.initializer);
}

function fingerprintOfBody(body: IrFunction | undefined): string {
  return body ? fingerprintOfFunction(body) : "no body";
}

export function placed({ unit: { sources }, site }: IrFunction | GlobalRef): string {
  return JSON.stringify(sources.place(site)) + sources.text(site);
}
