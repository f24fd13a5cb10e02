/** Does to the resources of a path what the model of a call says. */
import { type CallEvent, defineFamily, type ModelCallbacks } from "../../engine/checker";
import type { Path } from "../../engine/path";
import type { Term } from "../../engine/solver/terms";
import { type Expression, flagsOf, HANDLE, isTerm, POINTER, type Value } from "../../engine/values/value";
import type { Catalogue } from "../../models/catalogue";
import { type Acquisition, indexOf, type Model, type ResourceStep } from "../../models/model";
import type { ResourceKind } from "../../models/resource-kinds";
import { argumentAt, roleAt, termAt } from "./arguments";
import { checkOf, resourceCheck } from "./checks";
import { deedOf } from "./deeds";
import { noteAcquired } from "./faults";
import { acquire, adopt, release, releasePart, requireLive } from "./machine";
import { applyOutcome, isReleased } from "./outcomes";
import { isOwed, validity } from "./record";
import { checkReferences, countReferences, rememberParameters } from "./references";
import { isPedantic, streamCheck } from "./stream-check";
import { keyOf, resources } from "./table";
import { mayHaveFailed, requireChecked } from "./unchecked";
import {
  checkAccess,
  checkArguments,
  checkOutputs,
  checkReturn,
  checkUnfollowedArguments,
  followArguments,
} from "./uses";

type After = NonNullable<ModelCallbacks["after"]>;

/** The condition under which a call that stores a resource has succeeded. */
function success(path: Path, { result }: Model, status: Value | undefined): Term {
  if (status === undefined || !isTerm(status)) return 1;
  if (result?.failure === 0) return status;
  return path.compare(result?.failure === -1 ? "ge" : "eq", status, 0);
}

function receive(
  path: Path,
  call: CallEvent,
  given: Expression,
  kind: ResourceKind,
  count: number,
  onlyIf: Term,
): void {
  const type = given.type.kind === "pointer" ? given.type.pointee : undefined;
  if (type?.kind !== "int" && type?.kind !== "pointer") return;
  for (let index = 0; index < count; index++) {
    const at = path.locate(given.value, index * type.size);
    if (!at) return;
    const least = kind.invalid === "zero" ? 1 : 0;
    if (!call.model!.effect) path.write(at, type, path.fresh(type, { flags: HANDLE, min: least }));
    const key = keyOf(path.read(at, type));
    if (!key || !(key.flags & HANDLE)) continue;
    acquire(path, call, key, kind, { onlyIf });
    noteAcquired(path, call.name, key, kind);
  }
}

function stepOf(model: Model, position: number, step: ResourceStep, kind: ResourceKind): After | undefined {
  const on =
    (run: (path: Path, call: CallEvent, given: Expression, result: Value | undefined) => void): After =>
    (path, call, result) => {
      const given = argumentAt(call, position);
      if (given) run(path, call, given, result);
    };
  switch (step.action) {
    case "release":
      // A resize releases as it is evaluated.
      if (model.result?.kind === "allocated") return undefined;
      return on((path, call, given, result) => {
        const size = step.size && termAt(call, indexOf(model, step.size));
        if (step.size && size !== undefined) releasePart(path, call, given, kind, size);
        else release(path, call, given, kind, result);
      });
    case "receive":
      if (kind.form === "block") return undefined;
      return on((path, call, given, result) =>
        receive(path, call, given, kind, step.count, success(path, model, result)),
      );
    case "keep":
      return on((path, _, { value }) => void (flagsOf(value) & HANDLE && path.escape(value)));
    case "reopen":
      return on((path, _, { value }) => {
        const key = keyOf(value);
        if (key && path.get(resources, key)?.released) path.delete(resources, key);
      });
    default:
      return undefined;
  }
}

function resultStep(model: Model, { size, unless }: Acquisition, kind: ResourceKind, models: Catalogue): After {
  const adopted = model.args.findIndex(({ resource }) => resource?.action === "adopt");
  const isOwned = !model.traits?.includes("reopensStream");
  return (path, call, result) => {
    const key = keyOf(result);
    if (!key || !(key.flags & HANDLE) || (unless && !path.mustBeZero(argumentAt(call, unless) ?? 1))) return;
    // Who ignores the result counts on getting the lowest free number, as in `close(0); open(…)`.
    if (kind.permanentUpTo !== undefined && call.instruction.result !== "used") return;
    const inner = adopted < 0 ? undefined : models.kind(model.args[adopted]!.resource!.kind);
    const underlying = inner && adopt(path, argumentAt(call, adopted + 1)?.value, inner, key);
    acquire(path, call, key, kind, { isOwned, underlying, size: size && termAt(call, indexOf(model, size)) });
    noteAcquired(path, call.name, key, kind);
    if (key.flags & POINTER && model.result?.failure === 0 && model.result.isFallible) {
      const isPedanticStream = checkOf(kind) === streamCheck && isPedantic(path.settings);
      mayHaveFailed(path, key, deedOf(path, call), isPedanticStream ? { check: streamCheck } : {});
    }
  };
}

/** Where the resources were acquired that the path has yet to release. */
function duties(path: Path): number[] {
  return path.entries(resources).flatMap(([key, resource]) => {
    const { acquired, kind, onlyIf } = resource;
    const exists = () => path.truth(onlyIf) !== false && path.truth(validity(path, kind, key)) !== false;
    return acquired && isOwed(path, resource) && exists() ? acquired.site.at : [];
  });
}

/** Pointers are checked at every call; a number is known to be a handle only where a model says so. */
function checkHandles(path: Path, call: CallEvent): void {
  for (let index = 0; index < call.args.length && !path.hasFinished; index++) {
    const [given, role] = [call.args[index]!, roleAt(call, index)];
    const action = role?.resource?.action;
    if (action !== "use" && action !== "keep" && action !== "adopt") continue;
    if (given.type.kind === "int") requireLive(path, call, given);
    else if (role!.pointer === "required") requireChecked(path, given, given.site, `is passed to \`${call.name}\``);
  }
}

function callbacksFor(model: Model, models: Catalogue): ModelCallbacks | undefined {
  const kindOf = (step: { readonly kind: string } | undefined) => step && models.kind(step.kind);
  const steps = model.args.flatMap(({ resource }, index) =>
    resource ? (stepOf(model, index + 1, resource, kindOf(resource)!) ?? []) : [],
  );
  const acquisition = model.result?.resource;
  const kind = kindOf(acquisition);
  if (kind?.form === "handle") steps.push(resultStep(model, acquisition!, kind, models));
  const usesHandle = model.args.some(({ resource }) => kindOf(resource)?.form === "handle");
  return {
    ...(usesHandle && { before: checkHandles }),
    ...(steps.length > 0 && {
      after(path, call, result) {
        for (const step of steps) if (!path.hasFinished) step(path, call, result);
      },
    }),
  };
}

export const resourceFamily = defineFamily({
  name: "unix.ResourceModeling",
  checks: [resourceCheck],
  models: true,
  on: ({ models }) => ({
    modelled: (model) => callbacksFor(model, models),
    outcome: applyOutcome,
    suspects: isReleased,
    duties,
    access: checkAccess,
    beforeCall: checkArguments,
    enterFunction(path, parameters) {
      followArguments(path);
      rememberParameters(path, parameters);
    },
    afterCall(path, call) {
      checkUnfollowedArguments(path, call);
      countReferences(path, call);
    },
    return(path, event) {
      checkReturn(path, event);
      checkOutputs(path, event);
      checkReferences(path, event);
    },
  }),
});
