/** What a check says about itself. Listings, docs and the settings' schema are generated from this. */
import type { Severity } from "../../../shared/report";

/** `sensitive` includes `default`, and `extreme` includes `sensitive`: a check names only the narrowest of the three. */
export type Profile = "default" | "sensitive" | "extreme" | "security" | "portability";

export type OptionDeclaration =
  | { readonly type: "boolean"; readonly default: boolean; readonly summary: string }
  /** A non-negative integer. */
  | { readonly type: "count"; readonly default: number; readonly summary: string }
  | { readonly type: "string"; readonly default: string; readonly summary: string; readonly oneOf?: readonly string[] }
  /** The user names a file; the checker gets its text, or "" if none was named. */
  | { readonly type: "file"; readonly default: ""; readonly summary: string };

export type OptionValue = boolean | number | string;

/** One name that users can turn on and off. */
export interface Check {
  readonly name: string;
  /** Older names that still select it. */
  readonly aliases?: readonly string[];
  /** One sentence. */
  readonly summary: string;
  /** More for the manual, in Markdown. */
  readonly doc?: string;
  /** The usual one; a report may name a more exact one. 0 if none fits. */
  readonly cwe: number;
  /** SEI CERT C rules, as `EXP34-C`. */
  readonly cert?: readonly string[];
  readonly severity: Severity;
  /** Empty for a check that runs only when it is named. */
  readonly profiles: readonly Profile[];
  readonly options?: Readonly<Record<string, OptionDeclaration>>;
  /** Whole C files: the first gets a report of this check, the second none. The tests run both. */
  readonly example?: {
    readonly faulty: string;
    readonly repaired: string;
    readonly flags?: readonly string[];
    /** The check that makes the report, where this one only enables it. */
    readonly reportedBy?: string;
  };
}
