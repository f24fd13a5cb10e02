/** The shape of allocator that a model describes. */
import type { ModelCallbacks } from "../../engine/checker";
import type { Trait } from "../../models/behaviours";
import type { Catalogue } from "../../models/catalogue";
import { indexOf, type Model, type Result } from "../../models/model";
import { MALLOC, type ResourceKind } from "../../models/resource-kinds";
import { argumentAt } from "../resources/arguments";
import {
  allocate,
  allocateFormatted,
  allocateOnStack,
  allocateThrough,
  type Allocator,
  duplicateBytes,
  duplicateText,
  readLine,
  resize,
} from "./allocate";

type Evaluate = NonNullable<ModelCallbacks["evaluate"]>;

function ofResult(model: Model, result: Result & { kind: "allocated" }, kind: ResourceKind): Evaluate {
  const has = (trait: Trait) => model.traits?.includes(trait) === true;
  const allocator: Allocator = {
    kind,
    size: result.size.map((position) => indexOf(model, position)),
    content: result.content,
    neverFails: result.failure === undefined,
    ...(result.flags && { flags: indexOf(model, result.flags) }),
  };
  const block = model.args.findIndex(({ resource }) => resource?.action === "release");
  const resizer = { ...allocator, block, freesOnFailure: has("freesOnFailure") };
  if (block >= 0) return (path, call) => resize(path, call, resizer);
  const make = has("copiesText") ? duplicateText : has("copiesBytes") ? duplicateBytes : allocate;
  return (path, call) => make(path, call, allocator);
}

/** Undefined if the function allocates no block. */
export function allocatorOf(model: Model, models: Catalogue): Evaluate | undefined {
  const { result, traits = [] } = model;
  const kind = models.kind(model.family ?? MALLOC.name)!;
  if (result?.kind === "allocated") return ofResult(model, result, kind);
  if (traits.includes("alloca")) return allocateOnStack;
  if (traits.includes("allocatesFormatted")) return (path, call) => allocateFormatted(path, call, kind);
  if (traits.includes("readsLine")) return (path, call) => readLine(path, call, kind);

  const unless = result?.resource?.kind === MALLOC.name ? result.resource.unless : undefined;
  if (unless) {
    return (path, call) =>
      path.mustBeZero(argumentAt(call, unless) ?? 1) ? allocate(path, call, { kind, content: "unknown" }) : false;
  }
  for (const [index, { resource }] of model.args.entries()) {
    const received = resource?.action === "receive" ? models.kind(resource.kind) : undefined;
    if (resource?.action !== "receive" || received?.form !== "block") continue;
    const size = resource.size?.map((position) => indexOf(model, position)) ?? [];
    const allocator: Allocator = { kind: received, size, content: size.length > 0 ? "undefined" : "unknown" };
    const statuses = result?.kind === "range" ? { min: result.failure ?? result.min, max: result.max } : {};
    return (path, call) => allocateThrough(path, call, indexOf(model, index + 1), statuses, allocator);
  }
  return undefined;
}
