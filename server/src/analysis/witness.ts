/** The program as one unit's functions see it, in a form that notes what an analysis asks and can be asked again. */
import { CONST, sizeOf, VOLATILE } from "../frontend/types";
import { fingerprintOfFunction, fingerprintOfGlobal } from "../ir/fingerprint";
import type { FunctionRef, GlobalFacts, GlobalRef, IrFunction, Program, Unit } from "../ir/ir";
import type { LoweredUnit } from "../ir/lowered-unit";
import type { Definition } from "./program-index";

/** The other units of the program, for the cross-file phase. */
export interface ForeignUnits {
  lookUp(name: string): Definition | undefined;
  /** Undefined if it cannot be read. */
  load(id: string): LoweredUnit | undefined;
}

/** `f` or `g` for a function or a global, its key, a line end, and the id of the asking unit unless that is home. */
export type Question = string;

export class ProgramView {
  private readonly owners = new Map<Unit, { readonly id: string; readonly unit: LoweredUnit }>();
  private readonly answers = new Map<Question, string>();

  constructor(
    private readonly home: LoweredUnit,
    private readonly foreign?: ForeignUnits,
  ) {
    this.owners.set(home.unit, { id: "", unit: home });
  }

  questionOf(kind: "f" | "g", { key, unit }: FunctionRef | GlobalRef): Question {
    return `${kind}${key}\n${this.owners.get(unit)!.id}`;
  }

  definition(callee: FunctionRef): IrFunction | undefined {
    const own = this.owners.get(callee.unit)!.unit.definition(callee);
    if (own || callee.isStatic || callee.isSystem) return own;
    const definer = this.load(this.foreign?.lookUp(callee.key)?.unit);
    const defined = definer?.functionByKey(callee.key);
    return defined && definer?.definition(defined);
  }

  global(variable: GlobalRef): GlobalFacts {
    const own = this.owners.get(variable.unit)!.unit.global(variable);
    const found = mayBeForeign(variable, own) ? this.foreign?.lookUp(variable.key) : undefined;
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
    let answer = this.answers.get(question);
    if (answer === undefined) {
      const subject = this.subjectOf(question);
      if (subject === undefined) answer = "unknown";
      else if ("linkage" in subject) answer = fingerprintOfGlobal(this.global(subject));
      else answer = fingerprintOfBody(this.definition(subject));
      this.answers.set(question, answer);
    }
    return answer;
  }

  /** Where the thing that was asked about stands, with its text as it is laid out. */
  whereabouts(question: Question): string {
    const subject = this.subjectOf(question);
    const found = subject && ("linkage" in subject ? subject : this.definition(subject));
    return found ? placed(found) : "";
  }

  private subjectOf(question: Question): FunctionRef | GlobalRef | undefined {
    const end = question.indexOf("\n");
    const [key, id] = [question.slice(1, end), question.slice(end + 1)];
    const asker = id === "" ? this.home : this.load(id);
    return question.startsWith("f") ? asker?.functionByKey(key) : asker?.globalByKey(key);
  }

  private load(id: string | undefined): LoweredUnit | undefined {
    if (id === undefined) return undefined;
    const unit = this.foreign?.load(id);
    if (unit && !this.owners.has(unit.unit)) this.owners.set(unit.unit, { id, unit });
    return unit;
  }
}

/** Answers one function's analysis, and notes what it asked. */
export class Witness implements Program {
  readonly questions = new Set<Question>();
  /** The external names of which another unit might have told more. */
  readonly foreign = new Set<string>();
  private readonly definitions = new Map<FunctionRef, IrFunction | undefined>();
  private readonly globals = new Map<GlobalRef, GlobalFacts>();

  constructor(private readonly view: ProgramView) {}

  definition(callee: FunctionRef): IrFunction | undefined {
    let body = this.definitions.get(callee);
    if (body || this.definitions.has(callee)) return body;
    this.definitions.set(callee, (body = this.view.definition(callee)));
    this.questions.add(this.view.questionOf("f", callee));
    if (!body && !callee.isStatic && !callee.isSystem) this.foreign.add(callee.key);
    return body;
  }

  global(variable: GlobalRef): GlobalFacts {
    let facts = this.globals.get(variable);
    if (facts) return facts;
    this.globals.set(variable, (facts = this.view.global(variable)));
    this.questions.add(this.view.questionOf("g", variable));
    if (mayBeForeign(variable, facts)) this.foreign.add(variable.key);
    return facts;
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
