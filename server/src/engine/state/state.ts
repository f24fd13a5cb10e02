/**
 * One path. Its memory, constraints, tables and trace are persistent, so a fork copies a few references and the
 * registers of one frame; between forks it is changed in place.
 */
import { type CType, isScalar, sizeOf } from "../../frontend/types";
import type { Instruction, Operand, Register, Site, Terminator } from "../../ir/ir";
import { constantIndex, constantOf, isRegister } from "../../ir/operand";
import type { Int } from "../../support/int";
import { IntMap } from "../../support/int-map";
import type { CallEvent } from "../checker";
import type { Finding } from "../finding";
import { FAR, rangeCell } from "../memory/cells";
import type { Contents } from "../memory/contents";
import type { Location, MemoryObject } from "../memory/objects";
import { Origin } from "../memory/origin";
import type { Path } from "../path";
import type { Run } from "../run";
import { NO_CONSTRAINTS } from "../solver/constraints";
import { type Constraints, Sym, type Term } from "../solver/terms";
import { Tables } from "../tables";
import { type Assumed, type Detail, Event } from "../trace";
import { intShape, type Meaning, type Scope, type Shape, shapeOf } from "../values/atoms";
import { Aggregate, type Expression, UNDEFINED, type Value } from "../values/value";
import type { Context, Frame } from "./frame";
import type { LoopVisit } from "./loop-visit";

/** A frame that waits for a call to return. Immutable. */
export interface Caller {
  readonly caller: Caller | undefined;
  readonly frame: Frame;
  readonly registers: readonly Value[];
  readonly block: number;
  readonly index: number;
  readonly loops: LoopVisit | undefined;
  readonly scope: Scope;
  readonly event: CallEvent;
  /** How many forks the path had taken at the call. */
  readonly forks: number;
}

/** Reports that wait until the path is known not to exit. */
interface Held {
  readonly finding: Finding;
  readonly previous: Held | undefined;
}

/** How a path ends. Only `returned` and `cut` show that the program goes on after what it has done so far. */
export type Ending = "returned" | "cut" | "exited" | "dropped";

/** What paths hand over to whoever explores them. */
export interface Outbox {
  /** The paths that the current instruction has forked off. */
  readonly forked: State[];
  /** For each call that has not returned yet, the path as it was before it, to go on without following the call. */
  readonly detours: Map<Context, State>;
  onFinding(finding: Finding): void;
  /** The analyzed function is about to return, with all its memory still there. */
  onReturn?(state: State, value: Value | undefined): void;
}

export class State {
  caller: Caller | undefined = undefined;
  block = 0;
  /** The instruction that is running or has just run; -1 at the start of a block. */
  index = -1;
  instruction: Instruction | Terminator;
  /** The innermost loop of this frame that the path is in. */
  loops: LoopVisit | undefined = undefined;
  scope: Scope;
  /** How many things the current instruction has made. */
  made = 0;

  memory = IntMap.empty<Contents>();
  /** The sum of the objects' sketches. */
  memorySketch = 0;
  /** Changes with every write. */
  memoryVersion = 0;
  /** Whether nothing can have changed the globals that the path has not looked at. */
  atProgramStart = false;
  /** Whether something may have changed the objects that the path has not looked at. */
  isDisturbed = false;
  constraints: Constraints = NO_CONSTRAINTS;
  assumed: Assumed | undefined = undefined;
  tables = Tables.EMPTY;
  trace: Event | undefined = undefined;
  held: Held | undefined = undefined;
  forks = 0;
  /** Whether it rests on a weak assumption, so that it cannot stand in for a path that does not. */
  isWeak = false;
  /** Whether it differed from all paths before it in something concrete, where it last met them. */
  isNovel = true;

  isAlive = true;
  /** Whether it has yet to be compared with the other paths that came to this block. */
  isArriving = true;
  mayHaveLostHandle = false;
  /** Whether the next call is not to be followed. */
  skipsCallee = false;
  /** The frame with whose return the path ends, if it only looks for bugs in there. */
  probe: Frame | undefined = undefined;
  /** The call that a model is evaluating. */
  call: CallEvent | undefined = undefined;
  /** The result of that call, or of the function that is returning. */
  returned: Value | undefined = undefined;
  path: Path | undefined = undefined;

  constructor(
    readonly run: Run,
    readonly outbox: Outbox,
    public frame: Frame,
    public registers: Value[],
  ) {
    this.scope = frame.scope;
    this.instruction = frame.fn.blocks[0]!.terminator;
  }

  copy(): State {
    const copy = new State(this.run, this.outbox, this.frame, this.registers.slice());
    copy.caller = this.caller;
    copy.block = this.block;
    copy.index = this.index;
    copy.instruction = this.instruction;
    copy.loops = this.loops;
    copy.scope = this.scope;
    copy.made = this.made;
    copy.memory = this.memory;
    copy.memorySketch = this.memorySketch;
    copy.memoryVersion = this.memoryVersion;
    copy.atProgramStart = this.atProgramStart;
    copy.isDisturbed = this.isDisturbed;
    copy.probe = this.probe;
    copy.constraints = this.constraints;
    copy.assumed = this.assumed;
    copy.tables = this.tables;
    copy.trace = this.trace;
    copy.held = this.held;
    copy.forks = this.forks;
    copy.isWeak = this.isWeak;
    copy.isNovel = this.isNovel;
    copy.isAlive = this.isAlive;
    copy.isArriving = this.isArriving;
    copy.mayHaveLostHandle = this.mayHaveLostHandle;
    copy.call = this.call;
    copy.returned = this.returned;
    return copy;
  }

  /** A copy that the explorer will go on with. */
  fork(): State {
    const other = this.copy();
    this.outbox.forked.push(other);
    return other;
  }

  value(operand: Operand): Value {
    const { frame } = this;
    if (isRegister(operand)) return this.registers[frame.code.slots[operand]!]!;
    const { run } = this;
    return (frame.callee.constants[constantIndex(operand)] ??=
      run.objects.constant(constantOf(frame.fn, operand)!) ?? this.fresh(intShape(run.pointerKind)));
  }

  expression(operand: Operand, type: CType, site: Site): Expression {
    return { value: this.value(operand), type, site, operand };
  }

  setRegister(register: Register, value: Value): void {
    this.registers[this.frame.code.slots[register]!] = value;
  }

  record(value?: Value, location?: Location, detail?: Detail): Event {
    return (this.trace = new Event(this.trace, this.frame, this.instruction, value, location, detail));
  }

  /** Keeps what is known of an object, without that being a write. */
  remember(contents: Contents): void {
    const { id } = contents.object;
    this.memorySketch = (this.memorySketch - (this.memory.get(id)?.outline ?? 0) + contents.outline) | 0;
    this.memory = this.memory.set(id, contents);
  }

  write(contents: Contents): void {
    this.remember(contents);
    this.memoryVersion = this.run.nextId();
  }

  remove({ id }: MemoryObject): void {
    const old = this.memory.get(id);
    if (!old) return;
    this.memorySketch = (this.memorySketch - old.outline) | 0;
    this.memory = this.memory.delete(id);
  }

  disturb(): void {
    this.atProgramStart = false;
    this.isDisturbed = true;
  }

  /** Takes on the constraints that came of assuming that `term` is inside, or outside, `low..high`. */
  adopt(constraints: Constraints, term: Term, low: Int, high: Int, inside: boolean, decision?: Event): void {
    if (constraints === this.constraints || !(term instanceof Sym)) return;
    this.constraints = constraints;
    this.assumed = { term, low, high, inside, previous: this.assumed, constraints, decision };
  }

  /** Ends the path, and returns false, if that is impossible. */
  assume(condition: Term, truth: boolean): boolean {
    const next = this.constraints.assume(condition, truth);
    if (next) this.adopt(next, condition, 0, 0, !truth);
    else this.finish("dropped");
    return next !== undefined;
  }

  assumeRange(value: Term, low: Int, high: Int): boolean {
    const next = this.constraints.assumeRange(value, low, high, true);
    if (next) this.adopt(next, value, low, high, true);
    else this.finish("dropped");
    return next !== undefined;
  }

  /** Something new on this path, which other paths that make it at the same point share. */
  make<T>(traits: Term | string, create: () => T): T {
    return this.scope.intern(this.made++ * this.frame.fn.instructionCount + this.instruction.id, traits, create);
  }

  fresh(shape: Shape, flags = 0, min = shape.min, max = shape.max): Sym {
    const all = flags | shape.flags;
    const plain = shape.kind.id * 256 + all;
    return this.make(min === shape.kind.min && max === shape.kind.max ? plain : `${plain} ${min} ${max}`, () => {
      const meaning: Meaning = { kind: "result", instruction: this.instruction };
      return this.run.terms.atom(shape.kind, meaning, all, min, max);
    });
  }

  freshOrigin(object: MemoryObject | undefined, flags: number): Origin {
    const traits = -1 - ((object?.id ?? 0) * 256 + flags);
    return this.make(traits, () => new Origin(this.run.nextId(), object, flags, false));
  }

  freshValue(type: CType, flags = 0): Value {
    if (isScalar(type)) return this.fresh(shapeOf(type), flags);
    if (type.kind === "void") return UNDEFINED;
    const bits = Math.min((sizeOf(type) ?? 0) * 8, FAR);
    return new Aggregate(bits > 0 ? [rangeCell(0, bits, this.freshOrigin(undefined, flags))] : []);
  }

  finish(ending: Ending): void {
    if (!this.isAlive) return;
    this.isAlive = false;
    const { run } = this;
    if (ending === "returned" || (ending === "cut" && !this.probe && this.mayReturn())) {
      for (let held = this.held; held; held = held.previous) this.outbox.onFinding(held.finding);
    }
    if (ending !== "dropped") run.statistics.paths++;
    for (const { checker, run: callback } of this.trace ? run.engine.hooks.endPath : []) {
      run.checker = checker;
      callback(run.analysis, this.trace!);
    }
  }

  private mayReturn(): boolean {
    for (let at = this.caller; at; at = at.caller) if (!at.frame.code.flow.reachesReturn[at.block]) return false;
    return this.frame.code.flow.reachesReturn[this.block]!;
  }
}
