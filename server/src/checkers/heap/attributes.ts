/** Allocators and releasers that their declarations describe. */
import type { CallEvent } from "../../engine/checker";
import type { Path } from "../../engine/path";
import type { FunctionRef } from "../../ir/ir";
import { objectAt } from "../resources/arguments";
import { allocate, type Allocator } from "./allocate";
import { blocks, type Family, MALLOC } from "./blocks";
import { free, hold } from "./release";

interface Transfer {
  readonly index: number;
  readonly family: Family;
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

function familyNamed(name: number | string | undefined): Family {
  return name === MALLOC.name ? MALLOC : { name: String(name), releasers: [] };
}

function allocatorOf({ attributes }: FunctionRef): Allocator | undefined {
  const named = (name: string) => attributes.filter((attribute) => attribute.name === name);
  const [owned] = named("ownership_returns");
  const releasers = named("malloc").flatMap(({ args: [name] }) =>
    typeof name === "string" ? [name.replace(/^__builtin_/, "")] : [],
  );
  if ((!owned && releasers.length === 0) || releasers.some((name) => NOT_MEMORY.has(name))) return undefined;
  const family = owned
    ? familyNamed(owned.args[0])
    : {
        name: releasers.includes("free") ? MALLOC.name : releasers[0]!,
        releasers: releasers.map((name) => ({ name })),
      };
  const size = positions([...named("alloc_size"), ...(owned ? [owned] : [])][0]?.args ?? []);
  return { family, size, content: "unknown", neverFails: named("returns_nonnull").length > 0 };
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
          family: familyNamed(args[0]),
          keepsAlive: name === "ownership_holds",
        })),
      );
    memo.set(callee, (ownership = { returns: allocatorOf(callee), takes }));
  }
  return ownership;
}

/** GCC's attribute names a releaser at the allocator, so it is the block that tells whether a call releases it. */
function familyReleasedAt(path: Path, call: CallEvent, index: number): Family | undefined {
  const object = objectAt(path, call, index);
  const family = object?.storage.kind === "heap" ? path.get(blocks, object.address)?.family : undefined;
  return family?.releasers.some(({ name }) => name === call.name) ? family : undefined;
}

export function isDeclaredToRelease(path: Path, call: CallEvent, index: number): boolean {
  const takes = call.callee && ownershipOf(call.callee).takes.some((transfer) => transfer.index === index);
  return takes || familyReleasedAt(path, call, index) !== undefined;
}

/** A releaser whose body is followed does as it likes with the block: it may pool it, or pass it to `free`. */
export function enterReleaser(path: Path, call: CallEvent, index: number): void {
  const address = objectAt(path, call, index)?.address;
  const block = address && path.get(blocks, address);
  if (block && !block.released)
    path.set(blocks, address, { ...block, allocated: undefined, family: undefined, isOwned: false });
}

export function evaluateDeclared(path: Path, call: CallEvent): false | void {
  if (!call.callee) return false;
  const { returns, takes } = ownershipOf(call.callee);
  let transfers = takes;
  for (let index = 0; index < call.args.length && transfers.length === 0; index++) {
    const family = familyReleasedAt(path, call, index);
    if (family) transfers = [{ index, family, keepsAlive: false }];
  }
  if (!returns && transfers.length === 0) return false;
  for (const { index, family, keepsAlive } of transfers) if (keepsAlive) hold(path, call, index, family);
  // Nothing says what else the function does, nor that a releaser leaves what the block points to.
  if (!path.hasFinished) path.callUnknown();
  for (const { index, family, keepsAlive } of transfers)
    if (!keepsAlive && !path.hasFinished) free(path, call, index, family);
  if (returns && !path.hasFinished) allocate(path, call, returns);
}
