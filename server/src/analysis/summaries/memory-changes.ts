/** What a path that has returned leaves in the memory that its caller can see. */
import { errnoPointerIn } from "../../checkers/library/errno";
import { type Cell, FAR, findCell, Repeated, type Source } from "../../engine/memory/cells";
import type { Contents } from "../../engine/memory/contents";
import { forEachHeldInCells } from "../../engine/memory/escape";
import type { MemoryObject } from "../../engine/memory/objects";
import { Origin } from "../../engine/memory/origin";
import type { Run } from "../../engine/run";
import { Sym, type Term } from "../../engine/solver/terms";
import type { State } from "../../engine/state/state";
import { HANDLE, TAINTED, UNDEFINED } from "../../engine/values/value";
import { shapeOfWidth, widthOfKind } from "../../engine/values/widths";
import { baseOf, type Datum, intOf, keyOfDatum } from "../../models/datum";
import type { Content } from "../../models/resource-kinds";
import {
  type Effects,
  ENDLESS,
  type Measured,
  type Outcome,
  type Stored,
  type Stretch,
  type Written,
} from "../../models/summary";
import { intKind } from "../../support/int";
import type { Naming } from "./naming";

const MAX_STORES = 32;

const isScalarCell = ({ source, start, end, base, bits }: Cell): boolean =>
  (typeof source !== "object" || source instanceof Sym) &&
  base === start &&
  end - start === bits &&
  start % 8 === 0 &&
  [8, 16, 32, 64].includes(bits);

const isUntouched = ({ source, base }: Cell, object: MemoryObject): boolean =>
  source instanceof Origin && source.isInitial && source.object === object && base === 0 && !source.parent;

const bytesOfCell = ({ start, end }: Cell): Stretch => [
  start <= -FAR ? -ENDLESS : Math.max(start >> 3, -ENDLESS),
  end >= FAR ? ENDLESS : Math.min((end + 7) >> 3, ENDLESS),
];

const mayReturnUnnamed = ({ returns }: Outcome): boolean =>
  !returns || (returns.op === "unknown" && returns.width === "pointer");

export class MemoryChanges {
  readonly stores: Stored[] = [];
  readonly writes: Written[] = [];
  readonly strings: Measured[] = [];
  /** The pointers and handles that lie somewhere which the outcome does not tell of. */
  readonly hidden = new Set<Sym>();
  /** What each new block holds where nothing else is said. */
  readonly contents = new Map<Sym, Content>();
  /** Whether the path has written through a pointer that has no name, which may point into any argument. */
  private writesBlindly = false;
  /** The objects into which a callee has returned a pointer that has no name. */
  private readonly lent = { into: new Set<MemoryObject>(), beneath: new Set<MemoryObject>() };

  constructor(
    private readonly state: State,
    private readonly naming: Naming,
  ) {}

  /** `isSure` is false if the path stands for others that were not followed. */
  read(effects: Effects, isSure: boolean): void {
    const { state, naming } = this;
    const named: [string, Datum, Contents][] = [];
    const unnamed: Contents[] = [];
    state.memory.forEach((contents) => {
      const { object } = contents;
      if (object.frame || contents === object.initial || contents === state.run.laterContents.get(object)) return;
      const at = object.storage.kind === "heap" ? undefined : naming.object(object);
      if (at) named.push([keyOfDatum(at), at, contents]);
      else unnamed.push(contents);
    });
    named.sort(([a], [b]) => (a < b ? -1 : 1));
    this.writesBlindly = unnamed.some(
      ({ object }) => object.storage.kind === "unknown" && !naming.made.has(object.address),
    );
    if (this.writesBlindly) this.findLent();
    const changed = new Map<number, Written[]>();
    for (const [, at, contents] of named) {
      const writes = this.readObject(at, contents, (cell) => isUntouched(cell, contents.object), isSure);
      if (at.op === "argument") changed.set(at.position, writes);
    }
    // A map's iterator also meets what is added on the way.
    for (const [address, at] of naming.made) this.readBlock(address, at, isSure);
    for (const contents of unnamed) {
      if (!naming.made.has(contents.object.address)) this.hide(contents.cells, contents);
    }
    for (const { root, writes, isKept } of effects.reaches) {
      if (typeof root === "string") continue;
      const seen = changed.get(root) ?? [];
      this.addWrites(root, writes, seen, isSure);
      // The effects do not follow a pointer that a callee stores, and the function reads back.
      if (isKept) this.writes.push(...seen);
    }
  }

  private findLent(): void {
    const { objects, program } = this.state.run;
    for (let event = this.state.trace; event; event = event.previous) {
      const { detail } = event;
      if (detail?.kind !== "outcome" || !mayReturnUnnamed(detail.outcome)) continue;
      const { callee, args } = detail.call;
      const anyOf = (_: unknown, index: number) => ({ root: index + 1, isReturned: true, returnsBeneath: true });
      const reaches = (callee && program.summaryOf(callee.key)?.effects.reaches) ?? args.map(anyOf);
      for (const { root, isReturned, returnsBeneath } of reaches) {
        const given = typeof root === "number" ? args[root - 1]?.value : objects.knownGlobal(root)?.address;
        if (!(given instanceof Sym)) continue;
        if (isReturned) this.lent.into.add(objects.locate(given).object);
        if (returnsBeneath) this.lent.beneath.add(objects.locate(given).object);
      }
    }
  }

  /** What may be written at all bounds what the path has forgotten, and covers what it could not see. */
  private addWrites(position: number, allowed: readonly Stretch[], seen: readonly Written[], isSure: boolean): void {
    const at: Datum = { op: "argument", position };
    const isBlind = !isSure || this.writesBlindly || this.state.run.parameters[position - 1] === undefined;
    for (const [start, end] of allowed) {
      if (isBlind || (end >= ENDLESS && this.state.isDisturbed)) this.writes.push({ at, stretch: [start, end] });
      for (const { stretch, isInput } of seen) {
        const both = [Math.max(start, stretch[0]), Math.min(end, stretch[1])] as const;
        if (both[0] < both[1]) this.writes.push({ at, stretch: both, ...(isInput && { isInput }) });
      }
    }
  }

  private readBlock(address: Sym, at: Datum, isSure: boolean): void {
    const contents = this.state.memory.get(address.id);
    if (!contents) return void this.contents.set(address, "unknown");
    const first = contents.cells[findCell(contents.cells, 0)]!.source;
    const isZero = (source: Source) => source instanceof Repeated && source.byte === 0;
    const rest = contents.cells.some(({ source }) => isZero(source))
      ? "zero"
      : contents.cells[0]!.source === UNDEFINED
        ? "undefined"
        : "unknown";
    const content = isSure && !(first instanceof Origin && contents.cells.length === 1) ? rest : "unknown";
    this.contents.set(address, content);
    const isPlain = ({ source, flags, end }: Cell) =>
      content === "zero"
        ? isZero(source) || end <= 0
        : content === "undefined"
          ? source === UNDEFINED
          : !(source instanceof Sym) && typeof source === "object" && !(flags & TAINTED);
    const writes = this.readObject(at, contents, isPlain, isSure);
    this.writes.push(...writes.filter(({ isInput }) => content !== "unknown" || isInput));
  }

  /** Adds the stores, and gives what else was written. */
  private readObject(at: Datum, contents: Contents, isAsBefore: (cell: Cell) => boolean, isSure: boolean): Written[] {
    const { naming, stores } = this;
    const writes: Written[] = [];
    const untold: Cell[] = [];
    const { object } = contents;
    // A function that does not name `errno` has not followed what its calls do to it.
    const isStale = at.op === "errno" && !errnoPointerIn(this.state.frame.fn);
    const mayBeHit = isStale || this.lent.into.has(object) || object.isReachedThrough(this.lent.beneath);
    for (const cell of contents.cells) {
      if (isAsBefore(cell)) continue;
      const { source, start, bits } = cell;
      const hasRoom = stores.length < MAX_STORES || (cell.flags & HANDLE && stores.length < MAX_STORES * 2);
      if (isScalarCell(cell) && hasRoom && (!mayBeHit || cell.flags & HANDLE)) {
        const isNull = source === 0 && bits === this.state.run.pointerKind.bits;
        const width =
          source instanceof Sym
            ? naming.widthOf(source)
            : isNull
              ? "pointer"
              : widthOfKind(intKind(bits, Number(source) < 0));
        const value = naming.any(source as Term, width, `${keyOfDatum(at)}+${start >> 3}`);
        const isTold = isSure ? isInformative(value, this.state.run) || at.op === "errno" : baseOf(value).op === "new";
        if (isTold) stores.push({ at, offset: start >> 3, width, value });
        if (isTold && value.op !== "unknown") continue;
        if (isTold) untold.push(cell);
        if (isTold) continue;
      }
      untold.push(cell);
      writes.push({ at, stretch: bytesOfCell(cell), ...(cell.flags & TAINTED && { isInput: true }) });
    }
    this.hide(untold, contents);
    const length = isSure && !mayBeHit && contents.text?.offset === 0 ? naming.exact(contents.text.length) : undefined;
    if (length) this.strings.push({ at, unitSize: contents.text!.unitSize, length });
    return writes;
  }

  private hide(cells: readonly Cell[], { view }: Contents): void {
    forEachHeldInCells([...cells, ...(view?.cells ?? [])], HANDLE, (atom) => this.hidden.add(atom));
  }
}

function isInformative(value: Datum, { pointerKind }: Run): boolean {
  if (value.op !== "unknown") return true;
  const { min, max } = shapeOfWidth(value.width, pointerKind);
  return value.isInput === true || intOf(value.low) > min || intOf(value.high) < max;
}
