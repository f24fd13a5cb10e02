/** What a checker can ask of, and do to, the path that is being explored. */
import type { Place, Range, Repair } from "../../../shared/report";
import type { Target } from "../frontend/target";
import type { CType } from "../frontend/types";
import type { Instruction, Local, Site, Terminator } from "../ir/ir";
import type { ArithmeticOp, CompareOp, Int, IntKind } from "../support/int";
import type { Check } from "./declaration";
import type { Inspection, Settings } from "./inspection";
import type { Location, MemoryObject } from "./memory/objects";
import type { ProgramView } from "./program-view";
import type { Sym, Term, TermTable } from "./solver/terms";
import type { Frame } from "./state/frame";
import type { NoteScope } from "./trace";
import type { Expression, Value } from "./values/value";

/** A point on a path, which a checker keeps to speak of it later. */
export interface Moment {
  readonly frame: Frame;
  readonly site: Site;
  /** Where the site is a call that a summary stood in for: the place inside the callee. */
  readonly within?: () => Place | undefined;
}

export interface BugDetails {
  /** May be left out by a checker that has only one. */
  readonly check?: Check;
  /** The kind of bug in a few fixed words. The check's summary if left out. */
  readonly title?: string;
  readonly cwe?: number;
  /** The current instruction if left out. */
  readonly site?: Site;
  /** The operands whose values are wrong. The path shown explains where they came from. */
  readonly track?: Expression | readonly Expression[];
  /** Memory whose content is wrong, to be explained likewise. */
  readonly memory?: { readonly at: Location; readonly size: number };
  /** The resource that the bug is about. The notes on it are shown. */
  readonly subject?: Sym;
  /**
   * The condition that makes this a bug, as `p == 0`. If only a weak assumption or a callee's defensive check made it
   * true, the report is dropped. With a tracked value that is known to be zero, it is implied.
   */
  readonly because?: Term;
  /** Where the cause lies, such as the allocation of what leaks. Reports with one origin are one report. */
  readonly origin?: Moment;
  /** Where the subject was released, so that a release that rests on a guess about a reference count is known. */
  readonly released?: Moment;
  /** For a fault that mostly does no harm: report it only where it follows from the branches that it lies in. */
  readonly onlyIfCertain?: boolean;
  /** Hold the report until the path is known not to end in `exit` or `abort`. */
  readonly unlessExiting?: boolean;
  /** Show it however weak the path is, and apart from others in its place that say something else: for debugging. */
  readonly verbatim?: boolean;
  readonly notes?: readonly { readonly site: Site; readonly message: string }[];
  readonly repair?: Repair | undefined;
}

export interface Unknown {
  readonly min?: Int;
  readonly max?: Int;
  /** HANDLE, TAINTED, RANDOM, FALLIBLE. A key of a table must have HANDLE if its loss matters. */
  readonly flags?: number;
}

export interface Allocation {
  readonly storage: "heap" | "stack";
  /** In bytes. */
  readonly size: Term | undefined;
  readonly content: "undefined" | "zero" | "unknown";
  /** The address may be null, until the path finds out. No fork is needed for a failed allocation. */
  readonly mayFail: boolean;
  /** The flags of unknown content, and of the address. */
  readonly flags?: number;
}

/** Values and what is known of them. A value that is not an integer or a pointer can be anything. */
export interface Reasoning {
  readonly terms: TermTable;
  /** The kinds of `int`, `size_t` and pointers on the target. */
  readonly kinds: { readonly int: IntKind; readonly size: IntKind; readonly pointer: IntKind };
  constant(value: Value): Int | undefined;
  min(value: Term): Int;
  max(value: Term): Int;
  mustBeZero(value: Value | Expression): boolean;
  /** True or false if the condition is known to be non-zero or zero. */
  truth(condition: Value): boolean | undefined;
  /** Whether the condition can have that truth. Slower and sharper than `truth`. */
  canBe(condition: Value, truth: boolean): boolean;
  /** Both operands are converted to `kind`, which by default is that of the first one that is not a constant. */
  compare(op: CompareOp, left: Term, right: Term, kind?: IntKind): Term;
  /** An unknown value where the result cannot be named. */
  compute(op: ArithmeticOp, left: Term, right: Term, kind: IntKind): Term;
  /** Returns false, having ended the path, if that is impossible. */
  assume(condition: Value, truth: boolean): boolean;
  assumeRange(value: Value, low: Int, high: Int): boolean;
  assumeNonZero(value: Value | Expression): void;
  fresh(type: CType, unknown?: Unknown): Value;
  freshInt(kind: IntKind, unknown?: Unknown): Sym;
  /** An unknown that is the same each time for the same operation and operands. */
  derived(operation: string, operands: readonly Value[], type: CType, unknown?: Unknown): Value;
  /** Whether a branch on this path has tested the value, or something computed from it. */
  wasTested(value: Value): boolean;
}

/** Each condition is 0 where the access cannot go wrong in that way, or where that cannot be said. */
export interface Overrun {
  /** It starts before the object. */
  readonly before: Term;
  /** It ends after the object. */
  readonly after: Term;
}

/** What a look at the units of a string shows. Counts are in units. */
export interface StringScan {
  /** How many units surely come before the terminator. */
  readonly atLeast: number;
  /** Where the first unit that is surely zero lies. */
  readonly atMost: number | undefined;
  /** Why the first `atLeast` units are all that is sure. `end` is the end of the object. */
  readonly stop: "terminator" | "undefined" | "end" | "unknown";
}

/** Memory as a library function sees it. Nothing here is checked, and sizes are in bytes. */
export interface MemoryAccess {
  /** Undefined if the value is no pointer. */
  locate(pointer: Value, offset?: number): Location | undefined;
  /** `pointer + bytes`. */
  advance(pointer: Term, bytes: Term): Term;
  extent(object: MemoryObject): Term | undefined;
  overrun(at: Location, size: Term): Overrun;
  /** Whether the condition surely holds in some round of a loop: one whose count is known, or the last of any other. */
  holdsInSomeRound(condition: Term): boolean;
  /** Whether a test or a library function holds a value to a limit, and just that limit makes the condition true. */
  isOffByOne(condition: Term): boolean;
  /** Whether a test or a library function holds the value to at most this limit. */
  isHeldTo(value: Term, limit: Int): boolean;
  /** The `k` for which a test or a library function holds one unknown to at most `bound + k`, if one does. */
  slack(value: Sym, bound: Sym): number | undefined;
  /** Whether nothing limits the atom from above, and no test compares it with an unknown that is not in `own`. */
  isUnlimited(atom: Sym, own?: Term): boolean;
  /** Whether the object is on the stack and its block or its function has been left. */
  hasEnded(object: MemoryObject): boolean;
  read(at: Location, type: CType): Value;
  readInt(at: Location, kind: IntKind): Value;
  /** The offset, from `at`, of the first of `size` bytes that holds nothing. */
  firstUndefined(at: Location, size: number): number | undefined;
  /** The flags of the values in `size` bytes, or in the rest of the object. */
  flagsAt(at: Location, size?: number): number;
  write(at: Location, type: CType, value: Value): void;
  writeInt(at: Location, kind: IntKind, value: Term): void;
  /** Repeats a unit of `unitSize` bytes. Here and below, a `size` that is undefined means "up to the object's end". */
  fill(at: Location, size: Term | undefined, unit: Term, unitSize?: number): void;
  copy(to: Location, from: Location, size: Term | undefined): void;
  /** Writes unknown bytes with these flags, and touches nothing else. */
  overwrite(at: Location, size: Term | undefined, flags?: number): void;
  /** Makes the tainted bytes among these unknown and untainted. */
  untaint(at: Location, size?: number): void;
  scanString(at: Location, unitSize: number): StringScan;
  stringLength(at: Location, unitSize: number): Term;
  /** Call it after the string has been written. It holds until the next write there. */
  setStringLength(at: Location, unitSize: number, length: Term): void;
  /** The text of a string whose every unit is known. */
  readText(at: Location, unitSize: number): string | undefined;
  allocate(allocation: Allocation): Sym;
  /** Forgets what an object held, as `free` does, so that handles kept only there are lost. */
  discard(object: MemoryObject): void;
  /** The handles in the value, and all that it leads to, may now be someone else's. Memory stays as it is. */
  escape(value: Value): void;
  /** What an unknown function could do to what these values lead to, and with `globals` to global variables. */
  invalidate(values: readonly Value[], globals: boolean): void;
  /** Forgets what the locals of this function hold, as when `setjmp` returns again. */
  forgetLocals(): void;
  /** Visits each pointer that is stored in memory, with the object that holds it. */
  forEachStoredPointer(visit: (holder: MemoryObject, target: MemoryObject, bit: number) => void): void;
}

/** How the last reference to a handle went. */
export interface Loss {
  readonly how: "return" | "scope" | "overwrite" | "call";
  readonly site: Site;
  /** The variable of the current function that held it, if one did. */
  readonly variable: string | undefined;
  /** The text of the place that was overwritten, for `overwrite`. */
  readonly place: string | undefined;
}

/** Records by atom, such as the state of each heap block by its address. */
export interface Table<T> {
  readonly name: string;
  /** The record in a few words. Paths whose records read alike count as being in the same state; "" is as none. */
  summary(record: T): string;
  /** Whether the key must still be released. While so, `lost` is called if the path loses it. */
  owes?(record: T): boolean;
  /** The record once its key has gone where the analysis cannot follow; undefined to drop it. By default it stays. */
  escaped?(record: T): T | undefined;
  /** The record has been removed by now. */
  lost?(path: Path, key: Sym, record: T, loss: Loss): void;
}

/** One value for the whole path. */
export interface Slot<T> {
  readonly table: Table<T>;
  readonly initial: T;
}

export interface Path extends Reasoning, MemoryAccess {
  readonly frame: Frame;
  readonly instruction: Instruction | Terminator;
  readonly target: Target;
  readonly settings: Settings;
  /** The same object for all paths of one analyzed function. */
  readonly analysis: Inspection;
  /** What the rest of the program tells of its functions. */
  readonly program: ProgramView;
  readonly hasFinished: boolean;
  /** The arguments that the current function got for its `...`, if it was inlined. */
  readonly variadicArguments: readonly Expression[] | undefined;

  get<T>(table: Table<T>, key: Sym): T | undefined;
  set<T>(table: Table<T>, key: Sym, record: T): void;
  /** Edits a record in place, through immer. It does nothing if there is none. */
  update<T>(table: Table<T>, key: Sym, edit: (draft: { -readonly [K in keyof T]: T[K] }) => void): void;
  delete<T>(table: Table<T>, key: Sym): void;
  entries<T>(table: Table<T>): [Sym, T][];
  getSlot<T>(slot: Slot<T>): T;
  setSlot<T>(slot: Slot<T>, value: T): void;

  /** In `evaluate`: a copy of this path that takes another outcome of the call. */
  fork(): Path;
  /** In `evaluate`: the result of the call. */
  returns(value: Value): void;
  /** In `evaluate`: does to memory what a function of this type without a body would. */
  callUnknown(): void;
  /** Ends the path in silence, as `exit` does. */
  end(): void;

  here(): Moment;
  /** A step for the paths of reports in which `subject` matters; in all of them, if there is no subject. */
  note(subject: Value | undefined, text: () => string, scope?: NoteScope): void;
  /** Reports a bug and goes on. */
  report(message: string, details?: BugDetails): void;
  /** Reports a bug and ends the path, also when the check is off. */
  fail(message: string, details?: BugDetails): void;

  /** The expression in backquotes, or `fallback` if it has no short text. */
  describe(expression: Expression | Site | undefined, fallback?: string): string;
  /** The expression as C text, if it has a short one. */
  spell(expression: Expression | Site | undefined): string | undefined;
  /** A value for people: `7`, `null`, `between 1 and 9`; undefined if nothing is known. */
  show(value: Value, type?: CType): string | undefined;
  /** "line 9", or "line 9 of list.c" if that is another file. */
  lineOf(moment: Moment): string;
  /** Where the site is written, unless it is in a macro. For repairs. */
  rangeOf(site: Site): Range | undefined;
  /** A variable of the current function that is in scope and holds exactly this value. */
  variableHolding(value: Sym): Local | undefined;
  /** Whether anything that will still be read holds the atom. */
  isObservable(atom: Sym): boolean;
  /** The whole state as text, for debugging. */
  printState(): string;
}
