/** The checker interface. docs/writing-checkers.md is the guide to it. */
import type { Place } from "../../../shared/report";
import type {
  Arithmetic,
  Bound,
  Branch,
  Call,
  Cast,
  Compare,
  ComputedJump,
  FunctionRef,
  Instruction,
  IrFunction,
  Load,
  Move,
  Offset,
  Return,
  Store,
  Switch,
  Terminator,
} from "../ir/ir";
import type { Model } from "../models/model";
import type { Held, NewResource, Released, Summary } from "../models/summary";
import type { Check } from "./declaration";
import type { Inspection, Settings, Statistics, UnitInspection } from "./inspection";
import type { Location } from "./memory/objects";
import type { Path } from "./path";
import type { Sym, Term } from "./solver/terms";
import type { Event } from "./trace";
import type { Expression, Value } from "./values/value";

/** A load or store that is about to happen. */
export interface AccessEvent {
  readonly instruction: Load | Store;
  /** The address before the offset of any member is added. */
  readonly pointer: Expression;
  /** Undefined if the pointer is. */
  readonly location: Location | undefined;
  readonly size: number;
}

export interface BinaryEvent<I> {
  readonly instruction: I;
  readonly left: Expression;
  readonly right: Expression;
}

export interface ValueEvent<I> {
  readonly instruction: I;
  readonly operand: Expression;
}

export interface OffsetEvent {
  readonly instruction: Offset;
  readonly base: Expression;
  readonly index: Expression | undefined;
}

/** A write to a variable or through a pointer, in the source's own terms. */
export interface AssignEvent {
  readonly instruction: Move | Store;
  readonly assigned: Expression;
  /** Undefined for a variable that lives in a register. */
  readonly location: Location | undefined;
}

export interface ReturnEvent {
  readonly instruction: Return;
  readonly returned: Expression | undefined;
}

export interface CallEvent {
  readonly instruction: Call;
  /** Undefined if the function pointer is not known. */
  readonly callee: FunctionRef | undefined;
  /** The callee's name without `__builtin_`, or "". */
  readonly name: string;
  readonly pointer: Expression;
  readonly args: readonly Expression[];
  /** The body, if the program has one outside the system headers. Callbacks by name are not run for such a callee. */
  readonly body: IrFunction | undefined;
  /** Whether it has a body, and no model in the settings takes the place of that. */
  readonly isDefined: boolean;
  /** What the library's tables or the settings say of the callee, unless its body counts instead. */
  readonly model: Model | undefined;
  /** What is known of the callee's body, or of all the functions that the pointer may hold. */
  readonly summary: Summary | undefined;
  /** After the call: the body that the path went through, if it did. */
  readonly followed: IrFunction | undefined;
}

/** What an outcome of a summary does with a value, of which only a checker keeps the state. */
export type OutcomeStep = { readonly value: Term } & (
  | { readonly action: "need" }
  | { readonly action: "acquire"; readonly step: NewResource; readonly heirOf: Term | undefined }
  | { readonly action: "release"; readonly step: Released }
  | { readonly action: "hold"; readonly step: Held }
);

export type OutcomeEvent = OutcomeStep & {
  readonly call: CallEvent;
  /** The argument that is the value, if one is. */
  readonly given: Expression | undefined;
  /** Where it happens, inside the callee. */
  readonly place: () => Place | undefined;
};

/** What a checker does at the calls of one function that has a model. */
export interface ModelCallbacks {
  before?(path: Path, call: CallEvent): void;
  evaluate?(path: Path, call: CallEvent): false | void;
  after?(path: Path, call: CallEvent, result: Value | undefined): void;
}

type ByName<F> = Readonly<Record<string, F>>;

/** A callback changes the path that it is given. Once the path has ended, later callbacks are not run. */
export interface Callbacks {
  access?(path: Path, event: AccessEvent): void;
  offset?(path: Path, event: OffsetEvent): void;
  arithmetic?(path: Path, event: BinaryEvent<Arithmetic>): void;
  /** A division or remainder, integer or floating. */
  division?(path: Path, event: BinaryEvent<Arithmetic> & { readonly divisor: Expression }): void;
  compare?(path: Path, event: BinaryEvent<Compare>): void;
  cast?(path: Path, event: ValueEvent<Cast>): void;
  assign?(path: Path, event: AssignEvent): void;
  branch?(path: Path, event: ValueEvent<Branch | Switch | ComputedJump>): void;
  /** The bound of a variable-length array. */
  bound?(path: Path, event: ValueEvent<Bound>): void;
  /** Before any instruction. It slows the analysis; it is for debugging. */
  instruction?(path: Path, instruction: Instruction | Terminator): void;
  /** At the start of the analyzed function and of each inlined one, with the values of the parameters. */
  enterFunction?(path: Path, parameters: readonly Value[]): void;
  /** Before the locals end. */
  return?(path: Path, event: ReturnEvent): void;
  beforeCall?(path: Path, call: CallEvent): void;
  /** After any call that returns, however it was evaluated. */
  afterCall?(path: Path, call: CallEvent, result: Value | undefined): void;
  /** Where a summary stands in for a call: for each thing that the callee needs, acquires, releases or locks. */
  outcome?(path: Path, event: OutcomeEvent): void;
  /** Like `evaluate`, for any call of which nothing else is known, also one through a pointer. */
  unknownCall?(path: Path, call: CallEvent): false | void;
  /** Whether any use of the value is a fault. A call that is given one is followed, to show where. */
  suspects?(path: Path, value: Sym): boolean;
  /** A number for each duty that the path has yet to meet, such as the place of an allocation. Such paths are not cut short. */
  duties?(path: Path): readonly number[];
  /** Like `beforeCall` and `afterCall`, for library functions by name. A name that ends in `*` is a prefix. */
  readonly before?: ByName<(path: Path, call: CallEvent) => void>;
  readonly after?: ByName<(path: Path, call: CallEvent, result: Value | undefined) => void>;
  /**
   * Stands in for a library function: all that it does is what the callback does, and its result is unknown unless
   * `path.returns` is called. Only here may a path be forked. Returning `false` leaves the call to the next checker.
   */
  readonly evaluate?: ByName<(path: Path, call: CallEvent) => false | void>;
  /** Like the callbacks by name, but chosen by what a function's model says. It is asked once for each function. */
  modelled?(model: Model): ModelCallbacks | undefined;
  /** The names that the callbacks by name take even where the program defines the function. */
  readonly overrides?: readonly string[];
  /** When a path ends, for whatever reason, with its last event. */
  endPath?(analysis: Inspection, last: Event): void;
  /** When all paths of a function have been explored. `analysis` is the same object as each `path.analysis`. */
  endAnalysis?(analysis: Inspection, statistics: Statistics): void;
  /** Once for each function of the main file, without following paths. */
  inspectFunction?(inspection: Inspection): void;
  /** Once for each translation unit. */
  inspectUnit?(inspection: UnitInspection): void;
}

export interface Checker {
  readonly name: string;
  readonly checks: readonly Check[];
  /**
   * Whether other checkers rely on what it models or on the paths that it ends. If so it runs even with all its checks
   * off, and only its reports are dropped.
   */
  readonly models?: boolean;
  /** The names of checkers that must run too, with their callbacks before this one's. */
  readonly needs?: readonly string[];
  /** A function here is called once for each set of settings. It may throw a `UsageError`. */
  readonly on: Callbacks | ((settings: Settings) => Callbacks);
}

/** A checker with one check, which has the checker's name. */
export function defineChecker(definition: Check & Omit<Checker, "checks">): Checker & Check {
  const checks: Check[] = [];
  const checker = { ...definition, checks };
  checks.push(checker);
  return checker;
}

/** One model with several checks, or with none. */
export function defineFamily(definition: Checker): Checker {
  return definition;
}

export function defineCheck(check: Check): Check {
  return check;
}
