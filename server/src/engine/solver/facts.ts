import type { IntMap } from "../../support/int-map";
import type { Domain } from "./domain";
import type { Linear } from "./linear";
import type { Sym } from "./terms";

/** `form op 0`, for a form of two or more terms. */
export interface Relation {
  readonly op: "le" | "eq" | "ne";
  readonly form: Linear;
}

/** What a path knows about one term. */
export interface Fact {
  readonly term: Sym;
  /** For an operation, only if this says more than the facts about its operands do. */
  readonly domain: Domain | undefined;
  /** Those in whose forms it stands, oldest first. */
  readonly relations: readonly Relation[];
  /** For an atom: the operations on it that have facts, to be looked at again when it is narrowed. */
  readonly users: readonly Sym[];
}

/** By the id of the term. */
export type Facts = IntMap<Fact>;
