/** The intermediate representation: all that the engine sees of a program. */
import type { FunctionBody, TranslationUnit } from "../frontend/ast";
import type { SourceMap, Span } from "../frontend/source-map";
import type { Target } from "../frontend/target";
import type { Attribute, CType, Field, FunctionType, IntType, PointerType } from "../frontend/types";
import type { ArithmeticOp, CompareOp, Int } from "../support/int";

/**
 * The source of an instruction or of one of its operands. It is opaque to the engine; `Unit.spell` prints it.
 * The site of an operand is the expression without its parentheses and implicit conversions.
 */
export type Site = Span;

/** The translation unit that a function or variable comes from. */
export interface Unit {
  readonly file: string;
  readonly target: Target;
  readonly sources: SourceMap;
  /** For the checks that follow no path. */
  readonly syntax: TranslationUnit;
  /** A short C text for the expression, such as `p->next`, also inside a macro; undefined if it is no expression. */
  spell(site: Site): string | undefined;
}

/** A function as callers see it. There is one object for each in a unit. */
export interface FunctionRef {
  readonly name: string;
  /** Unique in the whole program: the name, with the unit's file added for internal linkage. */
  readonly key: string;
  readonly type: FunctionType;
  /** Of all its declarations. `_Noreturn` is the attribute `noreturn`; `nonnull` on a parameter is `nonnull(n)`. */
  readonly attributes: readonly Attribute[];
  readonly parameterNames: readonly (string | undefined)[];
  readonly isStatic: boolean;
  /** First declared in a system header, or a builtin. */
  readonly isSystem: boolean;
  readonly unit: Unit;
  readonly site: Site;
}

/** A variable of static storage, a static local or a file-scope compound literal. */
export interface GlobalRef {
  readonly name: string;
  /** As for a function. That of a static local holds its function's name, and no position. */
  readonly key: string;
  readonly type: CType;
  readonly attributes: readonly Attribute[];
  readonly linkage: "external" | "internal" | "local";
  readonly isSystem: boolean;
  readonly unit: Unit;
  readonly site: Site;
}

export interface StringData {
  /** Code units, unsigned, without the terminator. */
  readonly units: readonly number[];
  readonly unitSize: number;
}

export type Constant =
  | { readonly kind: "int"; readonly value: Int }
  | { readonly kind: "float"; readonly value: number }
  | { readonly kind: "global"; readonly global: GlobalRef; readonly offset: number }
  | { readonly kind: "function"; readonly callee: FunctionRef }
  | { readonly kind: "string"; readonly data: StringData; readonly offset: number }
  /** `&&label`; `block` is -1 where the function is not known. */
  | { readonly kind: "label"; readonly block: number };

/** One piece of a static initializer. Pieces are sorted by offset, and what none covers is zero. */
export interface StaticPiece {
  readonly offset: number;
  /** A scalar type, or the array type that `bytes` fills. */
  readonly type: CType;
  /** Set for a bit-field. */
  readonly field: Field | undefined;
  readonly value: Constant | { readonly kind: "bytes"; readonly data: StringData } | { readonly kind: "unknown" };
}

export interface GlobalFacts {
  /** The type at the definition, which may know a length that a declaration does not. */
  readonly type: CType;
  /** Undefined when no definition is in sight. */
  readonly initializer: readonly StaticPiece[] | undefined;
  /** It is const, or nothing writes it or lets its address go: the initializer holds at all times. */
  readonly neverWritten: boolean;
  /** Whether its address is used other than to read or write it on the spot. True when that cannot be known. */
  readonly addressTaken: boolean;
}

/** What an analysis may ask about the rest of the program. Its result depends on the answers and on nothing else. */
export interface Program {
  /** The body, lowered on demand. Undefined if there is none, it has errors, it is weak, or there are several. */
  definition(callee: FunctionRef): IrFunction | undefined;
  global(variable: GlobalRef): GlobalFacts;
}

/** A register, counted from 0 in each function. */
export type Register = number;
/** A register if it is not negative, else the constant `IrFunction.constants[~operand]`. operand.ts decodes it. */
export type Operand = number;
export const NO_REGISTER = -1;

/**
 * A parameter, a local variable, or an unnamed object (a compound literal, a struct value that needs an address).
 * A scalar that is not volatile and whose address is never taken lives in a register; all else lives in memory.
 */
export interface Local {
  readonly index: number;
  /** Empty for an unnamed object. */
  readonly name: string;
  readonly type: CType;
  /** NO_REGISTER if it lives in memory. */
  readonly register: Register;
  readonly isParameter: boolean;
  readonly attributes: readonly Attribute[];
  /** The declared name. */
  readonly site: Site;
}

interface Step {
  /** Unique in the function, terminators included, and consecutive within a block. */
  readonly id: number;
  readonly site: Site;
}

/** Starts a local's lifetime, with undefined content. `size` is the byte size of a variable-length array. */
export interface Declare extends Step {
  readonly op: "declare";
  readonly local: Local;
  readonly size: Operand | undefined;
  /** Whether its initializer follows. */
  readonly initialized: boolean;
}

/** One evaluated bound of a variable-length array type, before its conversion to size_t. */
export interface Bound extends Step {
  readonly op: "bound";
  readonly value: Operand;
  readonly type: IntType;
  /** The size of one element, if that is constant. */
  readonly elementSize: number | undefined;
}

/** Ends lifetimes, on every way out of a block but `return`. The site is the `}` or the jump. */
export interface EndScope extends Step {
  readonly op: "end-scope";
  readonly locals: readonly Local[];
}

/** How a write reads in the source. An `update` is `+=`, `++` and their kin; `internal` has no source of its own. */
export type WriteKind = "initialize" | "assign" | "update" | "internal";

/** Copies into a register. Every write to a variable that lives in a register is a move. */
export interface Move extends Step {
  readonly op: "move";
  readonly target: Register;
  readonly value: Operand;
  readonly type: CType;
  readonly write: WriteKind;
  readonly valueSite: Site;
}

/** The address of a local that lives in memory. */
export interface AddressOf extends Step {
  readonly op: "address";
  readonly target: Register;
  readonly local: Local;
}

/** `base + index * scale + offset`, in bytes: pointer arithmetic, `a[i]`, `&p->field`. */
export interface Offset extends Step {
  readonly op: "offset";
  readonly target: Register;
  readonly base: Operand;
  /** Left in its own integer type. */
  readonly index: Operand | undefined;
  readonly indexType: IntType | undefined;
  /** Negative for `p - i`. */
  readonly scale: number;
  readonly offset: number;
  readonly form: "subscript" | "arithmetic" | "field";
  /** Of the result. */
  readonly type: PointerType;
  /** For `field`: the member whose address this is. */
  readonly field: Field | undefined;
  /**
   * For a subscript, whose element is then read or written, of an array that is itself a member or an element: its
   * declared length. Undefined for a struct's last member, which may be meant as flexible.
   */
  readonly length: number | undefined;
  readonly baseSite: Site;
  readonly indexSite: Site | undefined;
}

/** What loads and stores have in common. They touch `type` at `address + offset`. */
export interface Access extends Step {
  readonly address: Operand;
  /** The constant offset of the members named on the way: `p->a.b` is one access. Subscripts are never folded in. */
  readonly offset: number;
  /** Any complete object type: a register can hold a whole struct, array, complex number or vector. */
  readonly type: CType;
  /** The innermost member, if the access names one. It tells whether this is a bit-field. */
  readonly field: Field | undefined;
  /** The struct or union that `address` points to, if the access names a member. */
  readonly container: CType | undefined;
  /** The whole lvalue, as `p->a.b`. */
  readonly placeSite: Site;
  /** The pointer or array that is dereferenced, as `p` in `p->a.b` and `p[i].c`; undefined for `x` and `x.a`. */
  readonly pointerSite: Site | undefined;
}

export interface Load extends Access {
  readonly op: "load";
  readonly target: Register;
}

export interface Store extends Access {
  readonly op: "store";
  readonly value: Operand;
  readonly write: WriteKind;
  readonly valueSite: Site;
}

/** Fills an aggregate before its initializer's stores: with `data` if there is any, and the rest with zeros. */
export interface Fill extends Step {
  readonly op: "fill";
  readonly address: Operand;
  readonly offset: number;
  readonly size: number;
  readonly data: StringData | undefined;
}

/**
 * Both operands have `type`, an integer or floating type, except that a shift's count has `rightType`.
 * A difference of pointers is a `sub` of pointer type, in bytes; a cast and an exact division follow, marked internal.
 */
export interface Arithmetic extends Step {
  readonly op: "arithmetic";
  readonly operator: ArithmeticOp;
  readonly target: Register;
  readonly left: Operand;
  readonly right: Operand;
  readonly type: CType;
  readonly rightType: CType;
  /** `unary` is `-x` as `0 - x` (floats: `-0.0 - x`) and `~x` as `x ^ ~0`; `step` is `++` or `--`. */
  readonly form: "binary" | "compound" | "step" | "unary" | "internal";
  readonly leftSite: Site;
  readonly rightSite: Site;
}

/** Gives 0 or 1, of `resultType`. Both operands have the scalar `type`. */
export interface Compare extends Step {
  readonly op: "compare";
  readonly operator: CompareOp;
  readonly target: Register;
  readonly left: Operand;
  readonly right: Operand;
  readonly type: CType;
  readonly resultType: IntType;
  /** `not` is `!x` as `x == 0`; `truth` is a conversion to `_Bool`, or a float used as a condition, as `x != 0`. */
  readonly form: "binary" | "not" | "truth";
  readonly leftSite: Site;
  readonly rightSite: Site;
}

/**
 * A conversion between scalar types, other than to `_Bool`. One between pointers is kept only where the source has
 * a cast, or converts from `void *`.
 */
export interface Cast extends Step {
  readonly op: "cast";
  readonly target: Register;
  readonly value: Operand;
  readonly from: CType;
  readonly to: CType;
  readonly explicit: boolean;
  readonly valueSite: Site;
}

export interface Argument {
  readonly value: Operand;
  /** After conversion to the parameter's type, or the default promotions. */
  readonly type: CType;
  /** Before any implicit conversion but the decay of an array. */
  readonly writtenType: CType;
  readonly site: Site;
}

/**
 * Builtins that need no syntax are plain calls, by their own names. `va_start`, `va_end`, `va_copy` and `va_arg` call
 * `__builtin_va_start(&list)` and so on, with the address of each list object; `type` is what `va_arg` reads.
 */
export interface Call extends Step {
  readonly op: "call";
  /** NO_REGISTER for a call that returns void. */
  readonly target: Register;
  readonly callee: Operand;
  readonly calleeType: FunctionType;
  readonly args: readonly Argument[];
  readonly type: CType;
  /** `discarded` if the call is a whole statement; `voided` if it is cast to void. */
  readonly result: "used" | "discarded" | "voided";
  /** Run by a `cleanup` attribute. */
  readonly isCleanup: boolean;
  readonly calleeSite: Site;
}

/** A value that is not modelled: an output of asm, arithmetic on vectors or complex numbers. */
export interface Opaque extends Step {
  readonly op: "opaque";
  /** May be NO_REGISTER. */
  readonly target: Register;
  readonly type: CType;
  readonly inputs: readonly Operand[];
  /** Whether what the inputs point to may be written and kept, as by asm. */
  readonly clobbers: boolean;
}

export type Instruction =
  | Declare
  | Bound
  | EndScope
  | Move
  | AddressOf
  | Offset
  | Load
  | Store
  | Fill
  | Arithmetic
  | Compare
  | Cast
  | Call
  | Opaque;

export interface Jump extends Step {
  readonly op: "jump";
  readonly to: number;
}

/** Tests an integer or pointer against zero. `!`, `&&` and `||` in a condition become branches, one for each leaf. */
export interface Branch extends Step {
  readonly op: "branch";
  readonly condition: Operand;
  readonly type: IntType | PointerType;
  readonly ifTrue: number;
  readonly ifFalse: number;
  /** `loop` for every leaf of the condition of a `for`, `while` or `do`; `logical` for `&&` and `||` as values. */
  readonly form: "if" | "loop" | "conditional" | "logical";
}

export interface SwitchCase {
  readonly low: Int;
  readonly high: Int;
  readonly to: number;
  readonly site: Site;
}

/** Its site is the tested expression. Cases are sorted by value. */
export interface Switch extends Step {
  readonly op: "switch";
  readonly value: Operand;
  readonly type: IntType;
  readonly cases: readonly SwitchCase[];
  readonly otherwise: number;
  /** There is no `default`, and the cases name every constant of the tested enum. */
  readonly coversEnum: boolean;
}

export interface ComputedJump extends Step {
  readonly op: "computed-jump";
  readonly address: Operand;
  readonly targets: readonly number[];
}

/** Ends the lifetime of all locals. Its site is the statement, or the function's `}` if `implicit`. */
export interface Return extends Step {
  readonly op: "return";
  readonly value: Operand | undefined;
  readonly valueSite: Site | undefined;
  readonly implicit: boolean;
}

/** Follows a call of a function that is declared not to return. */
export interface Unreachable extends Step {
  readonly op: "unreachable";
}

export type Terminator = Jump | Branch | Switch | ComputedJump | Return | Unreachable;

export interface Block {
  readonly index: number;
  readonly instructions: readonly Instruction[];
  readonly terminator: Terminator;
}

export interface IrFunction {
  readonly ref: FunctionRef;
  readonly unit: Unit;
  /** From the first token of the definition to its `}`; `at` is the name. */
  readonly site: Site;
  /** For the checks that follow no path. */
  readonly syntax: FunctionBody;
  readonly parameters: readonly Local[];
  /** All of them, by index, parameters first. */
  readonly locals: readonly Local[];
  /** Block 0 is the entry, and has no predecessor. Every block can be reached from it. */
  readonly blocks: readonly Block[];
  readonly constants: readonly Constant[];
  /**
   * Variables come first: register `r` is `registerLocals[r]`. The rest are temporaries, each written by one
   * instruction, or by one move on each arm of a `?:`, `&&` or `||`, or at each `goto *`.
   */
  readonly registerLocals: readonly Local[];
  readonly registerCount: number;
  /** One more than the highest `id`. */
  readonly instructionCount: number;
}
