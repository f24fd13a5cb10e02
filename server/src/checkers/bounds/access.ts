/** The check that an access stays within its object, for loads, stores and library functions alike. */
import type { Check } from "../../engine/declaration";
import type { Location, MemoryObject } from "../../engine/memory/objects";
import type { Path } from "../../engine/path";
import type { Term } from "../../engine/solver/terms";
import { linearForm } from "../../engine/values/linear";
import type { Expression } from "../../engine/values/value";
import { sizeOf } from "../../frontend/types";
import type { Site } from "../../ir/ir";
import { asWritten, expressionAt } from "../../ir/syntax";
import { hasUnknownLimit, isChosen, whoChooses } from "../core/input";
import { taintPropagation } from "../taint/checks";
import { plural } from "../wording";
import { uncutLength } from "./cut-lengths";
import { reportSlip } from "./report-slip";
import { slipAfter, uncheckedFailure } from "./slips";

export interface BoundedAccess {
  readonly check: Check;
  readonly at: Location;
  /** In bytes. */
  readonly size: Term;
  readonly isWrite: boolean;
  /** The pointer and any size: the values that the report's path explains. */
  readonly track: readonly Expression[];
  /** The library function that makes the access. Its pointer argument comes first in `track`. */
  readonly by?: string;
  /** The lvalue, for a load or store. */
  readonly place?: Site;
}

export type Side = "before" | "after";

/** Why a fault that depends on values is real. */
export type Certainty = "always" | "in some round" | "at its limit" | "if chosen so";

/**
 * Whether `fault` is a bug to report; if so it has been assumed, so that values can be shown as they then are.
 * `chosen` is the index or size that it depends on. Otherwise the path goes on without the fault, after `checkSlips`.
 */
export function establish(
  path: Path,
  fault: Term,
  chosen: Term,
  side: Side,
  checkSlips: () => void,
): Certainty | undefined {
  const truth = fault === 0 ? false : path.truth(fault);
  if (truth !== undefined) return truth ? "always" : undefined;
  if (path.holdsInSomeRound(fault)) return path.assume(fault, true) ? "in some round" : undefined;
  if (side === "after" && path.isOffByOne(fault)) return path.assume(fault, true) ? "at its limit" : undefined;
  const isOpen =
    path.settings.isEnabled(taintPropagation) &&
    isChosen(path, chosen) &&
    !(side === "after" && hasUnknownLimit(path, chosen));
  if (isOpen && path.canBe(fault, true)) return path.assume(fault, true) ? "if chosen so" : undefined;
  checkSlips();
  path.assume(fault, false);
  return undefined;
}

export function weaknessOf({ storage, frame }: MemoryObject, side: Side, isWrite: boolean): number {
  if (side === "before") return isWrite ? 124 : 127;
  if (!isWrite) return frame || storage.kind === "heap" ? 126 : 125;
  return frame ? 121 : storage.kind === "heap" ? 122 : 787;
}

export function titleOf(side: Side, isWrite: boolean): string {
  return `${isWrite ? "Write" : "Read"} ${side === "before" ? "before the start" : "past the end"} of a buffer`;
}

export function nameObject(object: MemoryObject): string {
  const { kind } = object.storage;
  if (object.name) return `\`${object.name}\``;
  if (kind === "string") return "the string literal";
  return kind === "heap" ? "the heap block" : kind === "alloca" ? "the block from `alloca`" : "the object";
}

/** `offset / unit` for people, where the offset is `index + constant`. Of a range, the end nearest the object. */
function position(path: Path, index: Term, constant: number, unit: number, side: Side): string | undefined {
  const form = linearForm(index);
  const ends = (form.core ? [path.min(form.core), path.max(form.core)] : [0]).map(
    (end) => (BigInt(form.scale) * BigInt(end) + BigInt(form.constant) + BigInt(constant)) as bigint,
  );
  const [low, high] = [ends.reduce((a, b) => (a < b ? a : b)), ends.reduce((a, b) => (a > b ? a : b))];
  const nearest = side === "after" ? low : high;
  if (nearest % BigInt(unit) !== 0n || (low !== high && nearest < 0n === (side === "after"))) return undefined;
  return `${nearest / BigInt(unit)}${low === high ? "" : side === "after" ? " or more" : " or less"}`;
}

function explain(path: Path, access: BoundedAccess, side: Side, certainty: Certainty): string {
  const { at, size, isWrite, by, place } = access;
  const extent = path.constant(path.extent(at.object) ?? at.object.address);
  const { pointee } = access.track[0]?.type.kind === "pointer" ? access.track[0].type : { pointee: undefined };
  const width = (pointee && sizeOf(pointee)) || 1;
  const isElement = !by && at.object.type?.kind !== "record" && Number(extent ?? 0) % width === 0;
  const member = path.instruction.op === "load" || path.instruction.op === "store" ? path.instruction.offset : 0;
  const index = isElement ? position(path, at.index ?? 0, at.offset - member, width, side) : undefined;
  const offset = position(path, at.index ?? 0, at.offset, 1, side);
  // Against a size that is unknown too, the least index that some path allows says nothing.
  const isTelling = extent !== undefined || side === "before" || !at.index;
  const where = !isTelling ? "" : index ? ` at index ${index}` : offset && offset !== "0" ? ` at byte ${offset}` : "";
  const room = index ? plural(Number(extent) / width, "element") : plural(extent ?? 0, "byte");
  const edge = `${side === "before" ? "before the start" : "past the end"} of ${nameObject(at.object)}`;
  const amount =
    path.constant(size) === undefined ? `${path.show(size) ?? "a number of"} bytes` : plural(path.min(size), "byte");
  const may = certainty === "if chosen so";
  const action = by
    ? `\`${by}\` ${may ? "may " : ""}${isWrite ? "write" : "read"}${may ? "" : "s"} ${amount}`
    : `${path.describe(place, "Memory")} ${may ? "may be" : "is"} ${isWrite ? "written" : "read"}`;
  const chosen = at.index && isChosen(path, at.index) ? at.index : size;
  const round = certainty === "in some round" ? ", in a late round of the loop" : "";
  const reason = may ? `: the ${chosen === size ? "size" : "index"} ${whoChooses(chosen)}` : "";
  return `${action}${where && `${where},`} ${edge}${extent === undefined ? "" : `, which has ${room}`}${reason}${round}`;
}

/** Without a `fault`, the object's size is not known, and only a capacity that the code gave for it can tell. */
function checkSlips(path: Path, access: BoundedAccess, side: Side, fault?: Term): void {
  const { check, at, size, isWrite, track, place } = access;
  const slip =
    fault === undefined
      ? uncutLength(path, at, size)
      : side === "after"
        ? slipAfter(path, at, size, fault)
        : uncheckedFailure(path, fault);
  if (!slip) return;
  const object = fault === undefined ? "its buffer" : nameObject(at.object);
  const { type } = at.object;
  const room = type?.kind === "array" && type.length ? `, which has ${plural(type.length, "element")}` : "";
  const action = `${path.describe(place, "Memory")} may be ${isWrite ? "written" : "read"}`;
  reportSlip(
    path,
    slip,
    fault,
    `${action} ${side === "before" ? "before the start" : "past the end"} of ${object}${room}`,
    {
      check,
      title: titleOf(side, isWrite),
      cwe: weaknessOf(at.object, side, isWrite),
      track,
      ...(place && { site: place }),
    },
  );
}

function checkSide(path: Path, access: BoundedAccess, fault: Term, side: Side): void {
  const { check, at, size, isWrite, track, place } = access;
  const chosen = side === "after" && isChosen(path, size) ? size : (at.index ?? 0);
  const certainty = establish(path, fault, chosen, side, () => checkSlips(path, access, side, fault));
  if (!certainty) return;
  path.fail(explain(path, access, side, certainty), {
    check,
    title: titleOf(side, isWrite),
    cwe: weaknessOf(at.object, side, isWrite),
    track,
    ...(place && { site: place }),
    ...(certainty === "always" && { because: fault }),
  });
}

/** A function that is given a member array by name may not run on into the next member. */
function checkMember(path: Path, { check, at, size, isWrite, track, by }: BoundedAccess): void {
  let node = track[0] && expressionAt(track[0].site);
  if (node) node = asWritten(node);
  if (node?.kind === "decay") node = node.operand;
  if (node?.kind !== "member" || node.type.kind !== "array") return;
  const container = node.base.type.kind === "pointer" ? node.base.type.pointee : node.base.type;
  const room = sizeOf(node.type);
  if (!room || container.kind !== "record" || container.record.isUnion) return;
  if (container.record.fields.at(-1) === node.field || path.min(size) <= room) return;
  const action = `\`${by}\` ${isWrite ? "writes" : "reads"} ${path.show(size)} bytes`;
  path.fail(
    `${action}, past the end of the member ${path.describe(node, "array")}, which has ${plural(room, "byte")}`,
    {
      check,
      title: titleOf("after", isWrite),
      cwe: weaknessOf(at.object, "after", isWrite),
      track,
      because: path.compare("gt", size, room, path.kinds.size),
    },
  );
}

/** Reports an access that leaves its object and ends the path, or else assumes that it stays inside. Returns whether the path goes on. */
export function checkBounds(path: Path, access: BoundedAccess): boolean {
  const { before, after } = path.overrun(access.at, access.size);
  if (before !== 0) checkSide(path, access, before, "before");
  if (after !== 0 && !path.hasFinished) checkSide(path, access, after, "after");
  if (access.at.index && path.extent(access.at.object) === undefined) checkSlips(path, access, "after");
  if (access.by && !path.hasFinished) checkMember(path, access);
  return !path.hasFinished;
}
