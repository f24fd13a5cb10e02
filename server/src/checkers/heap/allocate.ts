/** What each shape of allocator does. None forks the path: a result that may be null is one unknown. */
import type { CallEvent } from "../../engine/checker";
import type { Allocation, Path, Unknown } from "../../engine/path";
import type { Sym, Term } from "../../engine/solver/terms";
import { FALLIBLE, flagsOf, HANDLE, INHERITED, isTerm, TAINTED } from "../../engine/values/value";
import { isConstant } from "../../ir/operand";
import type { ResourceKind } from "../../models/resource-kinds";
import { multiply } from "../../support/int";
import { LibraryCall } from "../library/call";
import { objectAt, termAt } from "../resources/arguments";
import { deedOf } from "../resources/deeds";
import { acquire, markReleased, releasable } from "../resources/machine";
import { resources } from "../resources/table";
import { mayHaveFailed } from "../resources/unchecked";
import { duplicateSize, duplicateString } from "../strings/copying";
import { taintedSizeCheck, zeroSizeCheck } from "./checks";

export interface Allocator {
  /** The arguments whose product is the size in bytes. */
  readonly size?: readonly number[];
  readonly content?: Allocation["content"];
  /** An argument of flags, any of which may ask for zeros. */
  readonly flags?: number;
  readonly neverFails?: boolean;
  readonly kind: ResourceKind;
}

export interface Resizer extends Allocator {
  /** The argument that is resized, if it is not the first. */
  readonly block?: number;
  readonly freesOnFailure?: boolean;
}

const TOO_LARGE = Symbol("the product of the sizes overflows");

function checkSize(path: Path, call: CallEvent, index: number, size: Term): void {
  const argument = call.args[index]!;
  if (path.mustBeZero(size) && path.settings.isEnabled(zeroSizeCheck)) {
    const message = `\`${call.name}\` is asked for zero bytes, for which some C libraries return null and others a block`;
    path.report(message, { check: zeroSizeCheck, track: argument });
  } else if (flagsOf(size) & TAINTED && path.max(size) >= BigInt(path.kinds.size.max) / 4n) {
    const message = `${path.describe(argument, "The size")} comes from input and has no upper bound, but \`${call.name}\` allocates that much`;
    path.report(message, { check: taintedSizeCheck, track: argument });
  }
}

function requestedSize(
  path: Path,
  call: CallEvent,
  { size = [] }: Pick<Allocator, "size">,
): Term | undefined | typeof TOO_LARGE {
  const kind = path.kinds.size;
  let product: Term | undefined;
  for (const index of size) {
    const term = termAt(call, index);
    if (term === undefined) return undefined;
    const factor = path.terms.cast(path.constant(term) ?? term, kind);
    checkSize(path, call, index, factor);
    if (product !== undefined && multiply(path.min(product), path.min(factor)) > kind.max) return TOO_LARGE;
    product = product === undefined ? factor : path.compute("mul", product, factor, kind);
  }
  return product;
}

function fits(call: CallEvent, { size = [] }: Pick<Allocator, "size">): boolean {
  return call.instruction.type.kind === "pointer" && size.every((index) => index < call.args.length);
}

function contentOf(path: Path, call: CallEvent, { content = "undefined", flags }: Allocator): Allocation["content"] {
  const given = flags === undefined ? undefined : call.args[flags];
  return given && content === "undefined" && !path.mustBeZero(given) ? "unknown" : content;
}

function newBlock(path: Path, call: CallEvent, allocator: Allocator, size: Term | undefined, flags = 0): Sym {
  const { neverFails = false, kind } = allocator;
  const isEmpty = size !== undefined && path.mustBeZero(size);
  const address = path.allocate({
    storage: "heap",
    size,
    content: contentOf(path, call, allocator),
    mayFail: !neverFails || isEmpty,
    flags: flags | HANDLE | FALLIBLE,
  });
  acquire(path, call, address, kind, { isEmpty });
  const amount = typeof size === "number" ? `${size} byte${size === 1 ? "" : "s"}` : "memory";
  path.note(address, () => `\`${call.name}\` allocates ${amount}`);
  return address;
}

function returnBlock(path: Path, call: CallEvent, address: Sym): void {
  mayHaveFailed(path, address, deedOf(path, call));
  path.returns(address);
}

export function allocate(path: Path, call: CallEvent, allocator: Allocator): false | void {
  if (!fits(call, allocator)) return false;
  const size = requestedSize(path, call, allocator);
  if (size === TOO_LARGE) return path.returns(0);
  returnBlock(path, call, newBlock(path, call, allocator, size));
}

export function allocateOnStack(path: Path, call: CallEvent): false | void {
  const allocator = { size: [0] };
  if (!fits(call, allocator)) return false;
  const size = requestedSize(path, call, allocator);
  if (size !== TOO_LARGE) path.returns(path.allocate({ storage: "stack", size, content: "undefined", mayFail: false }));
}

function smaller(path: Path, a: Term | undefined, b: Term | undefined): Term | undefined {
  if (a === undefined || b === undefined) return undefined;
  const isFirst = path.truth(path.compare("le", a, b, path.kinds.size));
  return isFirst === undefined ? undefined : isFirst ? a : b;
}

export function resize(path: Path, call: CallEvent, resizer: Resizer): false | void {
  const pointer = call.args[resizer.block ?? 0];
  if (!pointer || !fits(call, resizer)) return false;
  const size = requestedSize(path, call, resizer);
  if (size === TOO_LARGE) return path.returns(0);
  const old = releasable(path, call, pointer, resizer.kind);
  if (path.hasFinished) return;
  if (path.mustBeZero(pointer)) return returnBlock(path, call, newBlock(path, call, resizer, size));

  const from = old && path.locate(pointer.value);
  const oldSize = from && !from.index && from.offset === 0 ? path.extent(from.object) : undefined;
  const kept = smaller(path, oldSize, size);
  const content = kept === undefined ? "unknown" : (resizer.content ?? "undefined");
  const result = newBlock(path, call, { ...resizer, content }, size);
  const isEmpty = size !== undefined && path.mustBeZero(size);
  if (isEmpty) path.update(resources, result, (block) => void (block.isOwned = false));
  if (from && !isEmpty) path.copy(path.locate(result)!, from, kept ?? oldSize ?? size);
  returnBlock(path, call, result);
  if (!old) return;
  // `realloc(p, 0)`, with the zero written out, is an old way to say `free(p)`.
  const meansFree = isEmpty && resizer.size?.some((index) => isConstant(call.args[index]!.operand));
  if (meansFree || resizer.neverFails || resizer.freesOnFailure) return markReleased(path, call, pointer, old);
  path.set(resources, old.subject, { ...old.resource, resize: { result, size, call: deedOf(path, call) } });
  path.note(old.subject, () => `\`${call.name}\` frees ${path.describe(pointer, "the old block")}, unless it fails`);
}

/** `strdup`, `strndup` and `wcsdup`. */
export function duplicateText(path: Path, call: CallEvent, allocator: Allocator): false | void {
  if (!objectAt(path, call, 0) || !fits(call, allocator)) return false;
  const copying = new LibraryCall(path, call, call.model!);
  const address = newBlock(path, call, { ...allocator, content: "unknown" }, duplicateSize(copying));
  duplicateString(copying, address);
  returnBlock(path, call, address);
}

/** `g_memdup(from, size)`, which gives null for null. */
export function duplicateBytes(path: Path, call: CallEvent, allocator: Allocator): false | void {
  const [source] = call.args;
  if (!source || !fits(call, allocator)) return false;
  const size = requestedSize(path, call, allocator);
  if (size === TOO_LARGE || path.mustBeZero(source)) return path.returns(0);
  const address = newBlock(path, call, { ...allocator, content: "unknown" }, size);
  const from = path.locate(source.value);
  if (from && size !== undefined) path.copy(path.locate(address)!, from, size);
  returnBlock(path, call, address);
}

function storeThrough(path: Path, call: CallEvent, index: number, value: Term): void {
  const argument = call.args[index];
  const at = argument && path.locate(argument.value);
  if (at && argument.type.kind === "pointer" && argument.type.pointee.kind === "pointer") {
    path.write(at, argument.type.pointee, value);
  } else if (at) {
    path.writeInt(at, path.kinds.pointer, value);
  }
}

/** `posix_memalign` and `getaddrinfo` store the block through the argument `result`, and return 0 if they succeed. */
export function allocateThrough(
  path: Path,
  call: CallEvent,
  result: number,
  statuses: Unknown,
  allocator: Allocator,
): false | void {
  if (!objectAt(path, call, result) || call.instruction.type.kind !== "int") return false;
  const size = requestedSize(path, call, allocator);
  const address = newBlock(path, call, allocator, size === TOO_LARGE ? undefined : size);
  const status = path.freshInt(path.kinds.int, { ...statuses, flags: FALLIBLE });
  const succeeded = path.compare("eq", status, 0);
  path.update(resources, address, (block) => void (block.onlyIf = succeeded));
  storeThrough(path, call, result, address);
  path.returns(status);
}

/** `asprintf(&p, …)`, which returns the length or -1. Programs may take an empty result for a failure. */
export function allocateFormatted(path: Path, call: CallEvent, kind: ResourceKind): false | void {
  if (!objectAt(path, call, 0) || call.instruction.type.kind !== "int") return false;
  let flags = 0;
  for (const { value, type } of call.args.slice(1)) {
    const at = type.kind === "pointer" ? path.locate(value) : undefined;
    flags |= (flagsOf(value) | (at ? path.flagsAt(at) : 0)) & INHERITED;
  }
  const address = newBlock(path, call, { kind, content: "unknown" }, undefined, flags);
  const length = path.freshInt(path.kinds.int, { min: -1, flags: FALLIBLE | flags });
  path.update(resources, address, (block) => void (block.onlyIf = path.compare("gt", length, 0)));
  storeThrough(path, call, 0, address);
  path.returns(length);
}

/** `getline(&line, &capacity, …)` grows the buffer as `realloc` does, and leaves one to free even if it fails. */
export function readLine(path: Path, call: CallEvent, kind: ResourceKind): false | void {
  const [line, capacity] = call.args.map(({ value }) => path.locate(value));
  const { type } = call.instruction;
  if (!line || !capacity || type.kind !== "int") return false;
  const current = path.readInt(line, path.kinds.pointer);
  const isNull = path.mustBeZero(current);
  const pointer = { ...call.args[0]!, value: current };
  const old = isTerm(current) ? releasable(path, call, pointer, kind) : undefined;
  if (path.hasFinished) return;
  const size = path.freshInt(path.kinds.size, { min: 1, max: type.int.max });
  const address = newBlock(path, call, { kind, content: "unknown", neverFails: true }, undefined, TAINTED);
  // The buffer may as well have stayed where it was, so other pointers to it are not taken to dangle.
  if (old) path.escape(current);
  if (!isNull) {
    path.update(resources, address, (block) => {
      block.isOwned = old?.resource.isOwned ?? false;
      block.acquired = old?.resource.acquired ?? block.acquired;
    });
  }
  storeThrough(path, call, 0, address);
  path.writeInt(capacity, path.kinds.size, size);
  const count = path.freshInt(type.int, { min: -1, max: path.kinds.int.max, flags: FALLIBLE | TAINTED });
  path.assume(count, true);
  path.returns(count);
}
