/** Reports as plain data: they cross threads, the cache and the wire unchanged. */

/** Lines and columns count from 1. Columns count UTF-16 code units of the decoded text. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** A stretch of one file. `file` is absolute, and `end` is exclusive. */
export interface Range {
  readonly file: string;
  readonly start: Position;
  readonly end: Position;
}

/** A range with the point in it that a caret marks, such as the operator of a division. */
export interface Place extends Range {
  readonly caret: Position;
}

export type Severity = "critical" | "high" | "medium" | "low" | "style" | "unspecified";

export type StepKind = "event" | "assumption" | "condition" | "call" | "return" | "macro" | "report";

/** One step of the path to a bug. */
export interface Step {
  readonly kind: StepKind;
  readonly place: Place;
  readonly message: string;
  /** How many calls deep the step lies; 0 is the function in which the path starts. */
  readonly depth: number;
  readonly functionName: string;
  /** What is known here of the values that matter, as `["n", "0"]` or `["p", "null"]`. */
  readonly values?: readonly (readonly [name: string, value: string])[];
}

/** A remark beside the path, such as one for each field that was left unset. */
export interface Note {
  readonly place: Place;
  readonly message: string;
}

export interface MacroExpansion {
  readonly place: Place;
  readonly name: string;
  readonly expansion: string;
}

/** What a function returns, as far as a repair needs it to write `return …;`. */
export interface ReturnShape {
  readonly kind: "void" | "pointer" | "signed" | "unsigned" | "bool" | "float" | "other";
  /** The type as C text, such as `size_t` or `char *`. */
  readonly spelling: string;
}

/**
 * A repair as the checker means it. The syntax tree of the text turns it into edits. No range in it lies in a macro.
 * `header` is what the inserted code needs, as `stdlib.h`.
 */
export type Repair =
  /** Run `call` (as `free(p)`) just before `at`: a return, a closing brace, or a statement that overwrites the handle. */
  | ({ readonly kind: "release"; readonly at: Range; readonly returns: ReturnShape } & Release)
  /** Remove the statement that is the call at `at`. */
  | { readonly kind: "remove-call"; readonly at: Range; readonly callee: string }
  /** Give the declarator whose name is at `at` an initializer: `0`, `NULL` or `{0}`. */
  | { readonly kind: "initialize"; readonly at: Range; readonly variable: string; readonly value: string }
  /** Leave the function, before the statement that holds `at`, if `subject` is null or zero. */
  | {
      readonly kind: "guard";
      readonly at: Range;
      readonly subject: string;
      /** An `uninitialized` subject is a pointer variable, which is first given an initializer of `NULL`. */
      readonly against: "null" | "zero" | "uninitialized";
      readonly returns: ReturnShape;
      /** For what the function holds at that point. */
      readonly cleanup?: readonly Release[];
    }
  /** Rewrite `p = realloc(p, n)`, whose call is at `at`, to go through a temporary. */
  | { readonly kind: "realloc-temporary"; readonly at: Range; readonly returns: ReturnShape }
  /** Drop the assignment, increment or initializer at `at`, keeping its side effects. */
  | { readonly kind: "drop-store"; readonly at: Range; readonly variable: string }
  /** Replace the text at `at`: a corrected `sizeof`, or `"%s", s` for `s`. */
  | { readonly kind: "replace"; readonly at: Range; readonly text: string; readonly title: string };

/** A call that releases a resource, as `free(p)`. */
export interface Release {
  readonly call: string;
  /** The variable that holds the resource, so that a returned expression that uses it is evaluated first. */
  readonly variable: string;
  /** A condition under which alone the call is safe, as `f != NULL`. */
  readonly guard?: string | undefined;
  readonly header?: string | undefined;
}

export interface TextEdit {
  readonly range: Range;
  readonly text: string;
}

/** A repair worked out against the text that was analyzed. */
export interface Fix {
  readonly title: string;
  readonly edits: readonly TextEdit[];
}

export type ReviewStatus = "unreviewed" | "confirmed" | "false_positive" | "intentional" | "suppress";

export interface Report {
  readonly checker: string;
  /** Stands alone, with names in backquotes: "`copy` is used after it was freed on line 9". */
  readonly message: string;
  /** The kind of bug in a few fixed words, such as "Double free". */
  readonly title: string;
  readonly severity: Severity;
  readonly cwe: number;
  readonly place: Place;
  /** The function that holds `place`, and the line on which its definition starts. */
  readonly functionName: string;
  readonly functionLine: number;
  /** The function in which the path starts. */
  readonly entryFunction: string;
  /** Equal for reports of one cause, whichever function's analysis found them; the shortest path is kept. */
  readonly cause: string;
  /** In order. The last one is the report itself. */
  readonly steps: readonly Step[];
  readonly notes: readonly Note[];
  readonly macros: readonly MacroExpansion[];
  /** The code is needless rather than wrong, so that an editor may fade it. */
  readonly unnecessary?: boolean;
  readonly inSystemHeader?: boolean;
  readonly repair?: Repair;
  readonly fix?: Fix;
  /** Filled in once the report has left the analysis. */
  readonly hash?: string;
  readonly review?: { readonly status: ReviewStatus; readonly reason: string };
  /** The tool that found it, when that is not bugpath. */
  readonly analyzer?: string;
}

/** Why some code was not analyzed. Any problem but a `warning` makes the command line exit with 3. */
export interface Problem {
  readonly kind: "syntax" | "missing-header" | "limit" | "unreadable" | "unsupported" | "internal" | "warning";
  readonly message: string;
  readonly range: Range;
  /** The functions that were left out because of it. */
  readonly skipped?: readonly string[];
}
