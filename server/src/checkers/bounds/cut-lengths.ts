/** `snprintf` and its kin cut their output to fit a buffer. The length that it would have had is no place in that buffer. */
import type { Location, MemoryObject } from "../../engine/memory/objects";
import type { Moment, Path } from "../../engine/path";
import { Sym, type Term } from "../../engine/solver/terms";
import { defineTable } from "../../engine/tables";
import { meaningOf } from "../../engine/values/atoms";
import { TAINTED } from "../../engine/values/value";
import type { LibraryCall } from "../library/call";
import { memberArraySize } from "../strings/members";
import type { Slip } from "./report-slip";

interface Cut {
  readonly by: string;
  readonly moment: Moment;
  readonly buffer: MemoryObject;
  /** The length of the whole output, of which the key is a part. */
  readonly wanted: Term;
}

/** By each unknown length that alone can make the output too long. Paths need not be kept apart for it. */
const cuts = defineTable<Cut>({ name: "lengths that may be cut", summary: () => "" });

/**
 * Whether a string may well be too long for `capacity`: it is input, a caller out of sight gives it, or a struct holds it
 * and the capacity is fixed. What a call or a table gives is mostly a short name, a capacity that was computed is most
 * likely enough, and what a static function is given shows where it is called.
 */
export function isOpenEnded(call: LibraryCall, position: number, capacity: Term): boolean {
  const object = call.place(position)?.object;
  if (!object) return false;
  const isFixed = typeof capacity === "number";
  const room = memberArraySize(call.arg(position));
  if (room !== undefined) return isFixed && room > capacity;
  const { address } = object;
  if (call.stringFlags(position) & TAINTED || address.flags & TAINTED) return true;
  const meaning = address.op === "atom" ? meaningOf(address) : undefined;
  if (meaning?.kind === "content") return isFixed && meaning.origin.object?.storage.kind === "unknown";
  return meaning?.kind === "parameter" && !call.path.analysis.fn.ref.isStatic;
}

/** For a call that writes at most `capacity` characters of `wanted` through its first argument. */
export function noteCut(call: LibraryCall, capacity: Term, wanted: Term, lengths: readonly Term[]): void {
  const { path } = call;
  const buffer = call.place(1)?.object;
  // With no room at all, the call only measures.
  if (!buffer || path.max(capacity) <= 1) return;
  for (const length of lengths) {
    if (!(length instanceof Sym) || length.op !== "atom" || call.holds(wanted, "lt", capacity)) continue;
    if (path.max(length) < path.min(capacity) || isSizedBy(path, buffer, capacity, length)) continue;
    path.set(cuts, length, { by: call.name, moment: path.here(), buffer, wanted });
  }
}

function isSizedBy(path: Path, buffer: MemoryObject, capacity: Term, length: Sym): boolean {
  return [capacity, path.extent(buffer) ?? 0].some((size) => addendsOf(size).includes(length));
}

/** The atoms that a term grows with. */
function addendsOf(term: Term): Sym[] {
  if (!(term instanceof Sym)) return [];
  const { op, left, right } = term;
  if (op === "atom") return [term];
  if (op === "add") return [...addendsOf(left), ...addendsOf(right)];
  return op === "sub" || (op === "cast" && term.kind.bits >= 32) ? addendsOf(left) : [];
}

/** Whether an access reaches as far into a buffer as an output that may have been cut to fit it. */
export function uncutLength(path: Path, at: Location | undefined, size: Term): Slip | undefined {
  if (!at) return undefined;
  const found = [...addendsOf(at.index ?? 0), ...addendsOf(size)].flatMap((length) => {
    const cut = path.get(cuts, length);
    return cut?.buffer === at.object ? { ...cut, length } : [];
  });
  const cut = found.find(({ length, wanted }) => path.isUnlimited(length, wanted));
  if (!cut) return undefined;
  return {
    reason: `the length is that of the whole text, which ${cut.by} on ${path.lineOf(cut.moment)} may have cut short`,
    // A row of appends is one mistake.
    origin: found.reduce((first, other) => (other.moment.site.at < first.moment.site.at ? other : first)).moment,
  };
}
