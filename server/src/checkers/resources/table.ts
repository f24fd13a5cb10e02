/** The blocks and handles of a path, and what it means to lose one. */
import type { Loss, Path } from "../../engine/path";
import { Sym } from "../../engine/solver/terms";
import { defineTable } from "../../engine/tables";
import type { Expression, Value } from "../../engine/values/value";
import { loseBlock } from "../heap/blocks";
import { containerOf } from "../heap/inner-pointers";
import { reportLeak } from "./faults";
import { isOwed, type Resource, validity } from "./record";

export const resources = defineTable<Resource>({
  name: "resources",
  summary({ kind, released, isHandedOver, isOwned, resize }) {
    const [, acquired, , gone] = kind.verbs;
    const state = released ? (isHandedOver ? "handed over" : gone) : isOwned ? acquired : "escaped";
    return resize && !released ? `${state}, resized to #${resize.result.id}` : state;
  },
  owes: (resource) => resource.isOwned,
  escaped: (resource) => (resource.isOwned ? { ...resource, isOwned: false } : resource),
  lost(path, key, resource, loss) {
    if (resource.kind.form === "block") loseBlock(path, key, resource, loss, checkLeak);
    else checkLeak(path, key, resource, loss);
  },
});

function checkLeak(path: Path, key: Sym, resource: Resource, loss: Loss): void {
  const { kind, acquired, onlyIf } = resource;
  const isValid = path.truth(validity(path, kind, key));
  if (!acquired || isValid === false || path.truth(onlyIf) === false) return;
  if (resource.adopter && !isOwed(path, resource)) return;
  if (kind.permanentUpTo !== undefined && path.max(key) <= kind.permanentUpTo) return;
  reportLeak(path, key, { ...resource, acquired }, loss, isValid === true || kind.form === "block");
}

/** The atom that a value is, in whatever integer type it has been kept. */
export function keyOf(value: Value | undefined): Sym | undefined {
  let term = value;
  while (term instanceof Sym && term.op === "cast") term = term.left;
  return term instanceof Sym && term.op === "atom" ? term : undefined;
}

/** The key under which the resource that a value names would be recorded. */
export function subjectOf(path: Path, { value, type }: Pick<Expression, "value" | "type">): Sym | undefined {
  if (type.kind !== "pointer") return keyOf(value);
  const object = path.locate(value)?.object;
  const kind = object?.storage.kind;
  return object && (kind === "heap" || kind === "unknown") ? containerOf(path, object.address) : undefined;
}
