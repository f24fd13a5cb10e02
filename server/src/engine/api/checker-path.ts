/** The `Path` that checkers get: a view of one state. */
import { Immer } from "immer";
import type { Range } from "../../../../shared/report";
import type { CType } from "../../frontend/types";
import type { Local, Site } from "../../ir/ir";
import { variableHolding } from "../execution/holders";
import { applyUnknownEffects } from "../execution/opaque-calls";
import type { Finding } from "../finding";
import { isObservable } from "../memory/reachability";
import type { BugDetails, Moment, Path, Slot, Table } from "../path";
import type { Sym } from "../solver/terms";
import type { State } from "../state/state";
import type { NoteScope } from "../trace";
import { showValue } from "../values/show";
import type { Expression, Value } from "../values/value";
import { PathMemory } from "./memory";
import { printState } from "./print-state";
import { editableRange, spellShort } from "./sites";

// Records hold terms and frames, which have memos that must stay writable.
const immer = new Immer({ autoFreeze: false });

class CheckerPath extends PathMemory implements Path {
  get frame() {
    return this.state.frame;
  }

  get instruction() {
    return this.state.instruction;
  }

  get target() {
    return this.state.run.target;
  }

  get settings() {
    return this.state.run.engine.settings;
  }

  get analysis() {
    return this.state.run.analysis;
  }

  get program() {
    return this.state.run.program;
  }

  get hasFinished() {
    return !this.state.isAlive;
  }

  get variadicArguments() {
    return this.state.caller?.event.args.slice(this.frame.fn.parameters.length);
  }

  get<T>(table: Table<T>, key: Sym): T | undefined {
    return this.state.tables.get(table, key);
  }

  set<T>(table: Table<T>, key: Sym, record: T): void {
    const { state } = this;
    if (!state.run.tableOwners.has(table)) state.run.tableOwners.set(table, state.run.checker);
    state.tables = state.tables.with(table, key, record);
  }

  update<T>(table: Table<T>, key: Sym, edit: (draft: { -readonly [K in keyof T]: T[K] }) => void): void {
    const record = this.get(table, key);
    if (record !== undefined)
      this.set(
        table,
        key,
        immer.produce(record, (draft) => void edit(draft as T)),
      );
  }

  delete<T>(table: Table<T>, key: Sym): void {
    this.state.tables = this.state.tables.with(table, key, undefined);
  }

  entries<T>(table: Table<T>): [Sym, T][] {
    return this.state.tables
      .entries()
      .flatMap((entry) => (entry.table === table && entry.key ? [[entry.key, entry.record as T] as [Sym, T]] : []));
  }

  getSlot<T>(slot: Slot<T>): T {
    return this.state.tables.get(slot.table, undefined) ?? slot.initial;
  }

  setSlot<T>(slot: Slot<T>, value: T): void {
    this.state.tables = this.state.tables.with(slot.table, undefined, value === slot.initial ? undefined : value);
  }

  fork(): Path {
    this.evaluatedCall("fork");
    return pathOf(this.state.fork());
  }

  returns(value: Value): void {
    this.evaluatedCall("returns");
    this.state.returned = value;
  }

  callUnknown(): void {
    applyUnknownEffects(this.state, this.evaluatedCall("callUnknown"));
  }

  end(): void {
    this.state.finish("exited");
  }

  here(): Moment {
    return { frame: this.frame, site: this.instruction.site };
  }

  note(subject: Value | undefined, text: () => string, scope?: NoteScope): void {
    this.state.record(subject, undefined, { kind: "note", text, scope });
  }

  report(message: string, details: BugDetails = {}): void {
    const { state } = this;
    const { run, frame, trace, assumed, constraints } = state;
    const check = details.check ?? run.checker?.checks[0];
    if (!check) throw new Error(`${run.checker?.name ?? "A checker"} made a report, but has no check`);
    if (!state.isAlive || !run.engine.settings.isEnabled(check)) return;
    const site = details.site ?? state.instruction.site;
    const finding: Finding = { check, message, details, site, frame, trace, assumed, constraints, run };
    if (details.unlessExiting) state.held = { finding, previous: state.held };
    else this.state.outbox.onFinding(finding);
  }

  fail(message: string, details?: BugDetails): void {
    this.report(message, details);
    this.state.run.hasFailed = true;
    this.state.finish("exited");
  }

  describe(expression: Expression | Site | undefined, fallback = "a value"): string {
    const text = this.spell(expression);
    return text === undefined ? fallback : `\`${text}\``;
  }

  spell(expression: Expression | Site | undefined): string | undefined {
    return spellShort(this.frame.fn.unit, expression && "site" in expression ? expression.site : expression);
  }

  show(value: Value, type?: CType): string | undefined {
    return showValue(value, type, this.state.constraints);
  }

  lineOf({ frame, site, within }: Moment): string {
    // A summary's reports are never shown, and its digest must not depend on where things stand.
    const inner = this.state.run.summarizing ? undefined : within?.();
    const { file, caret } = inner ?? frame.fn.unit.sources.place(site);
    const isHere = file === this.frame.fn.unit.sources.place(this.instruction.site).file;
    return isHere ? `line ${caret.line}` : `line ${caret.line} of ${file.slice(file.search(/[^/\\]*$/))}`;
  }

  rangeOf(site: Site): Range | undefined {
    return editableRange(this.frame.fn.unit, site);
  }

  variableHolding(value: Sym): Local | undefined {
    return variableHolding(this.state, value);
  }

  isObservable(atom: Sym): boolean {
    return isObservable(this.state, atom);
  }

  printState(): string {
    return printState(this.state);
  }

  private evaluatedCall(method: string) {
    if (!this.state.call) throw new Error(`path.${method} may be called only from an evaluate callback`);
    return this.state.call;
  }
}

export function pathOf(state: State): Path {
  return (state.path ??= new CheckerPath(state));
}
