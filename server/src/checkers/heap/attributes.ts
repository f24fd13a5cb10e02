/** Allocators and releasers that their declarations describe. */
import type { CallEvent } from "../../engine/checker";
import type { Path } from "../../engine/path";
import type { FunctionRef } from "../../ir/ir";
import { blockKind, MALLOC, type ResourceKind } from "../../models/resource-kinds";
import { objectAt } from "../resources/arguments";
import { handOver, release } from "../resources/machine";
import { resources } from "../resources/table";
import { allocate, type Allocator } from "./allocate";

interface Transfer {
  readonly index: number;
  readonly kind: ResourceKind;
  readonly keepsAlive: boolean;
}

interface Ownership {
  readonly returns: Allocator | undefined;
  readonly takes: readonly Transfer[];
}

/** glibc names these as deallocators too, but what they release has checkers of its own. */
const NOT_MEMORY = new Set(["fclose", "pclose", "closedir", "iconv_close"]);

const positions = (args: readonly (number | string)[]): number[] =>
  args.flatMap((argument) => (typeof argument === "number" ? [argument - 1] : []));

function kindNamed(name: number | string | undefined): ResourceKind {
  return name === MALLOC.name ? MALLOC : blockKind(String(name), []);
}

function declaredAllocator({ attributes }: FunctionRef): Allocator | undefined {
  const named = (name: string) => attributes.filter((attribute) => attribute.name === name);
  const [owned] = named("ownership_returns");
  const releasers = named("malloc").flatMap(({ args: [name] }) =>
    typeof name === "string" ? [name.replace(/^__builtin_/, "")] : [],
  );
  if ((!owned && releasers.length === 0) || releasers.some((name) => NOT_MEMORY.has(name))) return undefined;
  const family = releasers.includes("free") ? MALLOC.name : releasers[0]!;
  const kind = owned
    ? kindNamed(owned.args[0])
    : blockKind(
        family,
        releasers.map((name) => ({ name })),
      );
  const size = positions([...named("alloc_size"), ...(owned ? [owned] : [])][0]?.args ?? []);
  return { kind, size, content: "unknown", neverFails: named("returns_nonnull").length > 0 };
}

const memo = new WeakMap<FunctionRef, Ownership>();

function ownershipOf(callee: FunctionRef): Ownership {
  let ownership = memo.get(callee);
  if (!ownership) {
    const takes = callee.attributes
      .filter(({ name }) => name === "ownership_takes" || name === "ownership_holds")
      .flatMap(({ name, args }) =>
        positions(args).map((index) => ({
          index,
          kind: kindNamed(args[0]),
          keepsAlive: name === "ownership_holds",
        })),
      );
    memo.set(callee, (ownership = { returns: declaredAllocator(callee), takes }));
  }
  return ownership;
}

/** GCC's attribute names a releaser at the allocator, so it is the block that tells whether a call releases it. */
function kindReleasedAt(path: Path, call: CallEvent, index: number): ResourceKind | undefined {
  const object = objectAt(path, call, index);
  const block = object?.storage.kind === "heap" ? path.get(resources, object.address) : undefined;
  const kind = block?.acquired && block.kind.form === "block" ? block.kind : undefined;
  return kind?.releasers.some(({ name }) => name === call.name) ? kind : undefined;
}

export function isDeclaredToRelease(path: Path, call: CallEvent, index: number): boolean {
  const takes = call.callee && ownershipOf(call.callee).takes.some((transfer) => transfer.index === index);
  return takes || kindReleasedAt(path, call, index) !== undefined;
}

/** A releaser whose body is followed does as it likes with the block: it may pool it, or pass it to `free`. */
export function enterReleaser(path: Path, call: CallEvent, index: number): void {
  const address = objectAt(path, call, index)?.address;
  const block = address && path.get(resources, address);
  if (block && !block.released) path.set(resources, address, { ...block, acquired: undefined, isOwned: false });
}

export function evaluateDeclared(path: Path, call: CallEvent): false | void {
  if (!call.callee || call.model?.args.some(({ resource }) => resource?.action === "release")) return false;
  const { returns, takes } = ownershipOf(call.callee);
  let transfers = takes.filter(({ index }) => index < call.args.length);
  for (let index = 0; index < call.args.length && transfers.length === 0; index++) {
    const kind = kindReleasedAt(path, call, index);
    if (kind) transfers = [{ index, kind, keepsAlive: false }];
  }
  if (!returns && transfers.length === 0) return false;

  for (const { index, kind, keepsAlive } of transfers) if (keepsAlive) handOver(path, call, call.args[index]!, kind);
  // Nothing says what else the function does, nor that a releaser leaves what the block points to.
  if (!path.hasFinished) path.callUnknown();
  for (const { index, kind, keepsAlive } of transfers)
    if (!keepsAlive && !path.hasFinished) release(path, call, call.args[index]!, kind);
  if (returns && !path.hasFinished) allocate(path, call, returns);
}
