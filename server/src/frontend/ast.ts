/** The typed syntax tree. Names are resolved, conversions are explicit, and parentheses are gone. */
import type { ArithmeticOp, CompareOp, Int } from "../support/int";
import type { Loc, SourceMap, Span } from "./source-map";
import type { Target } from "./target";
import type { Attribute, CType, Field, FunctionType, IntType, RecordDefinition } from "./types";

export type Linkage = "external" | "internal" | "none";

/** An object. All its declarations share one symbol. Enumeration constants have none: they are `integer` nodes. */
export interface Variable {
  readonly kind: "variable";
  readonly name: string;
  /** The composite of all its declarations. */
  readonly type: CType;
  readonly linkage: Linkage;
  /** `static` also for file scope, `extern` and thread-local. */
  readonly storage: "automatic" | "static";
  readonly attributes: readonly Attribute[];
  /** The function of its `cleanup` attribute. */
  readonly cleanup: FunctionSymbol | undefined;
  /** The name in its definition, or else in its first declaration. */
  readonly span: Span;
  /** A tentative definition counts. */
  readonly isDefined: boolean;
  readonly initializer: Initializer | undefined;
}

export interface FunctionSymbol {
  readonly kind: "function";
  readonly name: string;
  readonly type: FunctionType;
  readonly linkage: Linkage;
  /** Of all its declarations. `_Noreturn` is `noreturn`; `nonnull` on a parameter is `nonnull(n)`. */
  readonly attributes: readonly Attribute[];
  readonly parameterNames: readonly (string | undefined)[];
  /** The name in its first declaration; for a builtin, in its first use. */
  readonly span: Span;
  readonly isBuiltin: boolean;
  readonly definition: FunctionDefinition | undefined;
}

export interface FunctionDefinition {
  readonly symbol: FunctionSymbol;
  /** From the first token to the `}`; `at` is the name. */
  readonly span: Span;
  /** An inline definition that gives other units nothing to link with (C17 6.7.4p7, or `gnu_inline`). */
  readonly isInlineOnly: boolean;
  /** Parses the body if that was put off. Undefined if it has errors. */
  body(): FunctionBody | undefined;
}

export interface FunctionBody {
  readonly parameters: readonly Variable[];
  /** Those in the parameters' types. */
  readonly bounds: readonly Bound[];
  readonly block: Compound;
}

/** The length of a variable-length array type: `id` is that of its `variableBound`. It is promoted, not made a size_t. */
export interface Bound {
  readonly id: number;
  readonly length: Expression;
  readonly element: CType;
}

/** A whole value, converted to the object's type (for an array: a `string`), or a braced list. */
export type Initializer = Expression | InitializerList;

/** Flattened, in the order of the source: a later entry overrides an earlier one, and what none covers is zero. */
export interface InitializerList extends Span {
  readonly kind: "list";
  readonly entries: readonly InitializerEntry[];
}

export interface InitializerEntry {
  /** In bytes from the start of the whole object. */
  readonly offset: number;
  /** A scalar, a record that `value` gives whole, or an array that a `string` fills. */
  readonly type: CType;
  /** The innermost member, if the entry is one. */
  readonly field: Field | undefined;
  /** Converted to `type`. The entries of a range designator share one node. */
  readonly value: Expression;
}

/**
 * A node is its own span. That leaves out the parentheses around it, and holds those of its operands. An implicit
 * conversion has the span of its operand. Reading an lvalue has no node; the decay of an array or function has one.
 */
interface Typed extends Span {
  readonly type: CType;
}

export type Expression = Typed &
  (
    | { readonly kind: "integer"; readonly value: Int } // also characters, enumerators, alignof, offsetof, nullptr
    | { readonly kind: "float"; readonly value: number }
    /** An lvalue of array type. Code units are unsigned, without the terminator. Also `__func__`. */
    | { readonly kind: "string"; readonly units: readonly number[]; readonly unitSize: number }
    | { readonly kind: "variable"; readonly variable: Variable }
    | { readonly kind: "function"; readonly symbol: FunctionSymbol }
    /** `value` is undefined for a variable size. `operand` is undefined for `sizeof(type)`. */
    | {
        readonly kind: "sizeof";
        readonly of: CType;
        readonly operand: Expression | undefined;
        readonly value: Int | undefined;
      }
    /** `a.f`, or `a->f` with a pointer as `base`. Anonymous members on the way have nodes of their own. */
    | { readonly kind: "member"; readonly base: Expression; readonly arrow: boolean; readonly field: Field }
    /** `base` is the pointer (or a vector), whichever way round it was written. */
    | { readonly kind: "subscript"; readonly base: Expression; readonly index: Expression }
    | { readonly kind: "dereference" | "address" | "decay"; readonly operand: Expression }
    | { readonly kind: "plus" | "negate" | "complement" | "not" | "real" | "imaginary"; readonly operand: Expression }
    | { readonly kind: "cast"; readonly operand: Expression; readonly explicit: boolean }
    /** After the usual conversions. With a pointer, the integer keeps its type and its side. */
    | {
        readonly kind: "arithmetic";
        readonly operator: ArithmeticOp;
        readonly left: Expression;
        readonly right: Expression;
      }
    /** Both operands have one type. */
    | { readonly kind: "compare"; readonly operator: CompareOp; readonly left: Expression; readonly right: Expression }
    /** Operands of `&&`, `||` and `!`, and all conditions, keep their scalar types. */
    | { readonly kind: "and" | "or" | "comma" | "assign"; readonly left: Expression; readonly right: Expression }
    /** `left op= right` is computed in `computation`, to which `right` is converted unless it is a count or an index. */
    | {
        readonly kind: "compound";
        readonly operator: ArithmeticOp;
        readonly left: Expression;
        readonly right: Expression;
        readonly computation: CType;
      }
    | {
        readonly kind: "step";
        readonly operator: "add" | "sub";
        readonly prefix: boolean;
        readonly operand: Expression;
        readonly computation: CType;
      }
    /** `then` is undefined for `a ?: b`. */
    | {
        readonly kind: "conditional";
        readonly condition: Expression;
        readonly then: Expression | undefined;
        readonly otherwise: Expression;
      }
    /** `callee` is a pointer to a function. The list arguments of `__builtin_va_start`, `_end` and `_copy` are as written. */
    | { readonly kind: "call"; readonly callee: Expression; readonly args: readonly Expression[] }
    | { readonly kind: "va-arg"; readonly list: Expression }
    | { readonly kind: "compound-literal"; readonly initializer: Initializer }
    /** `({ … })`; `value` is its last statement, if that gives the result, and is not among `statements`. */
    | { readonly kind: "statements"; readonly statements: readonly Statement[]; readonly value: Expression | undefined }
    | { readonly kind: "label-address"; readonly label: Label }
    /** A cast, `sizeof` or `va_arg` whose type name has bounds, which are evaluated first. */
    | { readonly kind: "bounded"; readonly bounds: readonly Bound[]; readonly operand: Expression }
    /** A value that is not modelled, such as an imaginary constant. `_Generic` and `__builtin_choose_expr` leave no node. */
    | { readonly kind: "opaque"; readonly operands: readonly Expression[] }
  );

export interface Label {
  readonly name: string;
}

export interface Compound extends Span {
  readonly kind: "block";
  readonly statements: readonly Statement[];
}

/** Labels and cases are statements of their own, so that runs of them do not nest. */
export type Statement =
  | Compound
  | (Span &
      (
        | { readonly kind: "expression"; readonly expression: Expression }
        /** One declarator, from its name to the end of its initializer. `variable` is undefined for a typedef. */
        | { readonly kind: "declaration"; readonly variable: Variable | undefined; readonly bounds: readonly Bound[] }
        | {
            readonly kind: "if";
            readonly condition: Expression;
            readonly then: Statement;
            readonly otherwise: Statement | undefined;
          }
        | { readonly kind: "while" | "do"; readonly condition: Expression; readonly body: Statement }
        | {
            readonly kind: "for";
            readonly start: readonly Statement[];
            readonly condition: Expression | undefined;
            readonly step: Expression | undefined;
            readonly body: Statement;
          }
        /** `value` is promoted, and the cases' values are converted to its type. */
        | { readonly kind: "switch"; readonly value: Expression & { readonly type: IntType }; readonly body: Statement }
        | { readonly kind: "case"; readonly low: Int; readonly high: Int; readonly value: Span }
        | { readonly kind: "default" | "break" | "continue" }
        | { readonly kind: "label" | "goto"; readonly label: Label }
        | { readonly kind: "computed-goto"; readonly address: Expression }
        | { readonly kind: "return"; readonly value: Expression | undefined }
        | {
            readonly kind: "asm";
            readonly outputs: readonly { readonly constraint: string; readonly operand: Expression }[];
            readonly inputs: readonly { readonly constraint: string; readonly operand: Expression }[];
            readonly clobbers: readonly string[];
            readonly labels: readonly Label[];
          }
      ));

export interface TranslationUnit {
  readonly target: Target;
  readonly sources: SourceMap;
  /** In the order of the source. Here and below, what a system header has and nothing names is left out. */
  readonly definitions: readonly FunctionDefinition[];
  /** Those of file scope. */
  readonly variables: readonly Variable[];
  /** Every struct and union that has been read, with the typedef that names it if it has no tag. */
  readonly records: readonly { readonly record: RecordDefinition; readonly alias: string | undefined }[];
  /** The stretches that were skipped or could not be read: whatever they name may be written there. */
  readonly unread: readonly { readonly first: Loc; readonly last: Loc }[];
}
