import type { Loc, Span } from "../source-map";
import type { CType, RecordDefinition } from "../types";

/** A name that is not declared, or what is incomplete. */
export type Unknown = string | RecordDefinition | CType;

/**
 * Abandons the declaration or function body that is being read. It is no `Error`, since a file with a missing header
 * throws thousands and a stack trace would be most of their cost.
 */
export class SourceError {
  constructor(
    readonly message: string,
    readonly span: Span,
    readonly kind: "syntax" | "limit" | "unsupported" = "syntax",
    /** The name or type that is not known, if an earlier fault may be the reason. */
    readonly unknown?: Unknown,
  ) {}
}

export function spanAt(loc: Loc): Span {
  return { first: loc, last: loc, at: loc };
}

export function fail(message: string, span: Span): never {
  throw new SourceError(message, span);
}

export function failUnknown(message: string, span: Span, name: Unknown): never {
  throw new SourceError(message, span, "syntax", name);
}
