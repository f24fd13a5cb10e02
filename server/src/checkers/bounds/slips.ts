/** Mistakes with lengths and limits that let an access leave its object, though on no path it must. */
import type { Location } from "../../engine/memory/objects";
import type { Path } from "../../engine/path";
import { collectAtoms } from "../../engine/solver/operators";
import { Sym, type Term } from "../../engine/solver/terms";
import { meaningOf } from "../../engine/values/atoms";
import { type Linear, linearForm } from "../../engine/values/linear";
import { FALLIBLE, TAINTED } from "../../engine/values/value";
import { isFree } from "../taint/blame";
import { isTainted } from "../taint/tainted";
import { uncutLength } from "./cut-lengths";
import type { Slip } from "./report-slip";

const IN_BYTES: Slip = { reason: "its limit is the size in bytes, not the number of elements" };

function onlyAtom(fault: Term): Sym | undefined {
  const [atom, other] = fault instanceof Sym ? collectAtoms(fault) : [];
  return other ? undefined : atom;
}

const isCount = (atom: Sym): boolean => meaningOf(atom).kind === "result" && (atom.flags & FALLIBLE) !== 0;

/** `buf[n]` with the result of `read`, which nothing has tested. */
export function uncheckedFailure(path: Path, fault: Term): Slip | undefined {
  const atom = onlyAtom(fault);
  if (!atom || !isCount(atom) || !(atom.flags & TAINTED) || path.min(atom) !== -1 || path.wasTested(atom))
    return undefined;
  return { reason: "the index is -1 if the call that gave it failed" };
}

/** The count of bytes that were read, or the length of a string of input, with no limit but that of a larger buffer. */
export function unlimitedInput(path: Path, fault: Term): Slip | undefined {
  // In a block that is as long as the input, it is a short input that fails, and only a guess says that it is short.
  const atom = fault instanceof Sym && (fault.op === "gt" || fault.op === "ge") ? onlyAtom(fault) : undefined;
  if (!atom || !isTainted(path, atom) || !path.isUnlimited(atom)) return undefined;
  const meaning = meaningOf(atom);
  // A number that a call makes beside the pointer that it returns is the length of what it wrote, as with `fgets`.
  const maker = meaning.kind === "result" ? meaning.instruction : undefined;
  const isLength = meaning.kind === "length" || (maker?.op === "call" && maker.type.kind === "pointer");
  return (isLength && isFree(path, atom)) || isCount(atom)
    ? { reason: "the length is that of input, and nothing holds it to this buffer" }
    : undefined;
}

/** An index that is held to `bytes`, the size of an array whose elements have `width` bytes each. */
export function limitInBytes(path: Path, { core }: Linear, bytes: number, width: number): Slip | undefined {
  if (!core || width <= 1) return undefined;
  return path.isHeldTo(core, bytes - 1) || path.isHeldTo(core, bytes) ? IN_BYTES : undefined;
}

/** A count that is kept in an `int`, which can hold all its values, is that count. */
function unnarrowed(value: Sym): Sym {
  const { op, left, kind } = value;
  return op === "cast" && left instanceof Sym && left.min >= kind.min && left.max <= kind.max
    ? unnarrowed(left)
    : value;
}

/** The same for a block whose size is not known, and a limit that is one too high for such a block. */
function limitOfUnknownSize(path: Path, at: Location, size: number, extent: Sym): Slip | undefined {
  const [index, room] = [linearForm(at.index!), linearForm(extent)];
  const slack = index.core && room.core && path.slack(unnarrowed(index.core), room.core);
  if (slack === undefined || index.scale <= 0) return undefined;
  if (index.scale !== room.scale)
    return room.scale === 1 && [0, 1].includes(Number(room.constant) - slack) ? IN_BYTES : undefined;
  const excess = Number(index.scale) * slack + Number(index.constant) + at.offset + size - Number(room.constant);
  return excess > 0 && excess <= index.scale ? { reason: "its limit is one too high" } : undefined;
}

/** For a load or a store that `fault` takes past the end of its object. */
export function slipAfter(path: Path, at: Location, size: Term, fault: Term): Slip | undefined {
  const slip = uncutLength(path, at, size) ?? unlimitedInput(path, fault);
  const extent = path.extent(at.object);
  if (slip || !at.index || extent === undefined || typeof size !== "number") return slip;
  if (extent instanceof Sym) return limitOfUnknownSize(path, at, size, extent);
  const form = linearForm(at.index);
  return limitInBytes(path, form, Number(extent), Number(form.scale));
}
