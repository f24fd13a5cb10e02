/** All that a checker is written with. A plugin that imports `bugpath` gets this, from the copy that runs it. */
export type * from "../../../shared/report";
export * from "../engine/checker";
export type * from "../engine/declaration";
export type { Inspection, Remark, Settings, UnitInspection } from "../engine/inspection";
export type { Location, MemoryObject, Storage } from "../engine/memory/objects";
export type * from "../engine/path";
export type { Sym, Term } from "../engine/solver/terms";
export { defineSlot, defineTable } from "../engine/tables";
export {
  type Expression,
  FALLIBLE,
  flagsOf,
  HANDLE,
  isTerm,
  RANDOM,
  TAINTED,
  UNDEFINED,
  type Value,
} from "../engine/values/value";
export type { Target } from "../frontend/target";
export * from "../frontend/types";
export type * from "../ir/ir";
export type { Int, IntKind } from "../support/int";
export { UsageError } from "../support/usage-error";
