/** What it does to a block or a handle, of whatever kind, to be acquired, used and released. */
import type { CallEvent } from "../../engine/checker";
import type { Path } from "../../engine/path";
import type { Sym, Term } from "../../engine/solver/terms";
import { type Expression, isTerm, POINTER, type Value } from "../../engine/values/value";
import type { ResourceKind } from "../../models/resource-kinds";
import { blockAt, checkStart, liesInside } from "../heap/release";
import { calleeInWords, type Deed, deedOf } from "./deeds";
import { type Dangling, failSecondRelease, failUse, noteReleased, reportWrongReleaser } from "./faults";
import { faultOf, foreign, releaseOf, type Resource, validity } from "./record";
import { keyOf, resources, subjectOf } from "./table";

export function acquire(path: Path, call: CallEvent, key: Sym, kind: ResourceKind, more?: Partial<Resource>): void {
  path.set(resources, key, { ...foreign(kind), acquired: deedOf(path, call), isOwned: true, ...more });
}

/** Set if the value names a resource on which that action would be a fault. */
export function danglingOf(path: Path, given: Expression, subject = subjectOf(path, given)): Dangling | undefined {
  const resource = subject && path.get(resources, subject);
  const released = resource && !resource.isHandedOver ? releaseOf(path, subject, resource) : undefined;
  if (!faultOf(released ? "gone" : "held", "use") || path.mustBeZero(given)) return undefined;
  return { given, subject: subject!, resource: resource!, released: released! };
}

/** Ends the path if the call's argument has been released. */
export function requireLive(path: Path, call: CallEvent, given: Expression): void {
  const dangling = danglingOf(path, given);
  if (dangling) failUse(path, dangling, given.site, `passed to ${calleeInWords(call)}`);
}

export interface Releasable {
  readonly subject: Sym;
  readonly resource: Resource;
}

function belongsTo(resource: ResourceKind, kind: ResourceKind, releaser: string): boolean {
  return resource.family === kind.family || resource.releasers.some(({ name }) => name === releaser);
}

/**
 * The resource that a call is about to release. Undefined if there is none to speak of, or if the call is wrong, which
 * ends the path.
 */
export function releasable(
  path: Path,
  call: CallEvent,
  given: Expression,
  kind: ResourceKind,
  releaser = call.name,
): Releasable | undefined {
  const subject = kind.form === "block" ? blockAt(path, call, given) : keyOf(given.value);
  if (!subject || path.truth(validity(path, kind, subject)) === false) return undefined;
  const known = path.get(resources, subject);
  const resource = known && (known.acquired || known.released) ? known : { ...(known ?? foreign(kind)), kind };
  const { acquired } = resource;
  if (kind.form === "block" && !acquired && liesInside(path, given)) return void path.escape(given.value);
  const released = releaseOf(path, subject, resource);
  if (faultOf(released ? "gone" : "held", "release")) {
    return void failSecondRelease(path, call, { given, subject, resource, released: released! });
  }
  if (!acquired) return { subject, resource };
  if (resource.kind.form === "block" && kind.form === "block") checkStart(path, call, given, subject, resource);
  if (path.hasFinished) return undefined;
  if (!belongsTo(resource.kind, kind, releaser))
    reportWrongReleaser(path, call.name, given, subject, { ...resource, acquired });
  return { subject, resource };
}

export function markReleased(
  path: Path,
  call: CallEvent,
  given: Expression,
  found: Releasable,
  status?: Value,
  inside?: Deed,
): void {
  const { subject, resource } = found;
  const { kind, underlying } = resource;
  const released = inside ?? deedOf(path, call);
  const outcome = kind.isRetried && status !== undefined && isTerm(status) ? status : undefined;
  path.set(resources, subject, { ...resource, isOwned: false, resize: undefined, released, status: outcome });
  if (!inside || !call.callee) noteReleased(path, call.name, subject, kind, given);
  if (kind.form === "block") path.discard(path.locate(subject)!.object);
  const inner = underlying && path.get(resources, underlying);
  if (!inner || inner.released) return;
  path.set(resources, underlying, { ...inner, isOwned: false, released });
  path.note(underlying, () => `\`${call.name}\` ${kind.verbs[2]} the ${kind.noun} and its ${inner.kind.noun}`);
}

export function release(path: Path, call: CallEvent, given: Expression, kind: ResourceKind, status?: Value): void {
  const found = releasable(path, call, given, kind);
  if (found) markReleased(path, call, given, found, status);
}

/** Releases `size` bytes from where the argument points. If that may be less than all, the rest is not followed. */
export function releasePart(path: Path, call: CallEvent, given: Expression, kind: ResourceKind, size: Term): void {
  const subject = subjectOf(path, given);
  const whole = subject && path.get(resources, subject)?.size;
  const isAll = whole === undefined || path.truth(path.compare("ge", size, whole, path.kinds.size)) === true;
  if (isAll && subject === given.value) release(path, call, given, kind);
  else path.escape(given.value);
}

/** The callee takes the resource over, and keeps it alive. */
export function handOver(path: Path, call: CallEvent, given: Expression, kind: ResourceKind): void {
  const subject = releasable(path, call, given, kind)?.subject;
  if (!subject) return;
  const resource = path.get(resources, subject) ?? foreign(kind);
  path.set(resources, subject, { ...resource, isOwned: false, isHandedOver: true, released: deedOf(path, call) });
  path.note(subject, () => `\`${call.name}\` takes over ${path.describe(given, `the ${kind.noun}`)}`);
}

/** Hands the resource to something that will release it, and gives its key. */
export function adopt(path: Path, value: Value | undefined, kind: ResourceKind, adopter?: Sym): Sym | undefined {
  const key = keyOf(value);
  const change = adopter && adopter.flags & POINTER ? { adopter } : { isOwned: false };
  if (key) path.set(resources, key, { ...(path.get(resources, key) ?? foreign(kind)), ...change });
  return key;
}
