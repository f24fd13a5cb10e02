import { type CType, sizeOf } from "../../frontend/types";
import { NO_REGISTER } from "../../ir/ir";
import { type Int, type IntKind, intKind } from "../../support/int";
import {
  contentsOf,
  copyBytes,
  load,
  loadScalar,
  locate,
  readCells,
  store,
  writeCells,
  writeStretch,
} from "../memory/access";
import { isHeldTo, isLastRound, isOffByOne, isSwept, isUnlimited, overrunOf, slackOf } from "../memory/bounds";
import { FAR, rangeCell, Repeated, scalarCell, sliceCells, spliceCells } from "../memory/cells";
import { uniform } from "../memory/contents";
import { escapeValue, forEachHeld } from "../memory/escape";
import { invalidate } from "../memory/invalidation";
import type { Location, MemoryObject } from "../memory/objects";
import { literalAt, scanString, setStringLength, stringLength } from "../memory/strings";
import type { Allocation, MemoryAccess, Overrun, StringScan } from "../path";
import { Sym, type Term } from "../solver/terms";
import { intShape } from "../values/atoms";
import { flagsOf, HANDLE, INHERITED, isTerm, POINTER, TAINTED, UNDEFINED, type Value } from "../values/value";
import { PathReasoning } from "./reasoning";

/** A fill with units wider than a byte is spelled out up to this many of them. */
const MAX_FILLED_UNITS = 512;

export class PathMemory extends PathReasoning implements MemoryAccess {
  locate(pointer: Value, offset = 0): Location | undefined {
    return isTerm(pointer) ? locate(this.state, pointer, offset) : undefined;
  }

  advance(pointer: Term, bytes: Term): Term {
    return this.compute("add", pointer, bytes, this.kinds.pointer);
  }

  extent(object: MemoryObject): Term | undefined {
    return (object.storage.kind === "unknown" ? this.state.memory.get(object.id) : contentsOf(this.state, object))
      ?.extent;
  }

  overrun(at: Location, size: Term): Overrun {
    return overrunOf(this.state, at, size);
  }

  holdsInSomeRound(condition: Term): boolean {
    return (
      (isSwept(this.state, condition) || isLastRound(this.state.run, this.state.assumed, condition)) &&
      this.canBe(condition, true)
    );
  }

  isOffByOne(condition: Term): boolean {
    return isOffByOne(this.state, condition) && this.canBe(condition, true);
  }

  isHeldTo(value: Term, limit: Int): boolean {
    return value instanceof Sym && isHeldTo(this.state, value, limit);
  }

  slack(value: Sym, bound: Sym): number | undefined {
    return slackOf(this.state, value, bound);
  }

  isUnlimited(atom: Sym, own: Term = atom): boolean {
    return isUnlimited(this.state, atom, own);
  }

  hasEnded(object: MemoryObject): boolean {
    const { frame } = object;
    return (
      frame !== undefined &&
      (!frame.encloses(this.state.frame) || this.state.memory.get(object.id)?.lifetime === "ended")
    );
  }

  read(at: Location, type: CType): Value {
    return load(this.state, at, type);
  }

  readInt(at: Location, kind: IntKind): Value {
    return loadScalar(this.state, at, 0, intShape(kind));
  }

  firstUndefined(at: Location, size: number): number | undefined {
    const cell = readCells(this.state, at, size).find(({ source }) => source === UNDEFINED);
    return cell && cell.start >> 3;
  }

  flagsAt(at: Location, size?: number): number {
    const { cells, flags } = contentsOf(this.state, at.object);
    const start = at.offset * 8;
    if (flags === 0 || at.index || Math.abs(start) >= FAR) return flags;
    const end = size === undefined ? FAR : Math.min(FAR, start + size * 8);
    return sliceCells(cells, start, end).reduce((all, cell) => all | cell.flags, 0);
  }

  write(at: Location, type: CType, value: Value): void {
    const isInteger = (type.kind === "int" || type.kind === "pointer") && isTerm(value);
    store(this.state, at, type, isInteger ? this.terms.cast(value, type.int) : value);
    this.recordEffect(at, sizeOf(type), value);
  }

  writeInt(at: Location, kind: IntKind, value: Term): void {
    writeCells(this.state, at, kind.bits >> 3, [scalarCell(0, kind.bits, this.terms.cast(value, kind))]);
    this.recordEffect(at, kind.bits >> 3, value);
  }

  fill(at: Location, size: Term | undefined, unit: Term, unitSize = 1): void {
    const width = unitSize * 8;
    const value = this.terms.cast(this.constant(unit) ?? unit, intKind(width, false));
    const flags = flagsOf(value) & INHERITED;
    writeStretch(this.state, at, this.toEnd(at, size), flags, (bytes) => {
      if (unitSize === 1 || value === 0) return [rangeCell(0, bytes * 8, new Repeated(value))];
      const count = bytes / unitSize;
      if (count > MAX_FILLED_UNITS || !Number.isInteger(count))
        return [rangeCell(0, bytes * 8, this.state.freshOrigin(at.object, flags))];
      return Array.from({ length: count }, (_, i) => scalarCell(i * width, width, value));
    });
    this.recordEffect(at, size, value);
  }

  copy(to: Location, from: Location, size: Term | undefined): void {
    copyBytes(this.state, to, from, size);
    this.recordEffect(to, size, undefined, from);
  }

  overwrite(at: Location, size: Term | undefined, flags = 0): void {
    const { state } = this;
    writeStretch(state, at, size, flags, (bytes) => [rangeCell(0, bytes * 8, state.freshOrigin(at.object, flags))]);
    this.recordEffect(at, size, undefined);
  }

  untaint(at: Location, size?: number): void {
    const { state } = this;
    const old = contentsOf(state, at.object);
    const start = at.index ? -FAR : Math.max(-FAR, Math.min(FAR - 8, at.offset * 8));
    const end = at.index || size === undefined ? FAR : Math.min(FAR, start + size * 8);
    const clean = state.freshOrigin(at.object, 0);
    const cells = sliceCells(old.cells, start, end).map((cell) =>
      cell.flags & TAINTED ? rangeCell(cell.start, cell.end, clean) : cell,
    );
    if (cells.length > 0) state.write(old.withCells(spliceCells(old.cells, cells)));
  }

  scanString(at: Location, unitSize: number): StringScan {
    return scanString(this.state, at, unitSize);
  }

  stringLength(at: Location, unitSize: number): Term {
    return stringLength(this.state, at, unitSize);
  }

  setStringLength(at: Location, unitSize: number, length: Term): void {
    setStringLength(this.state, at, unitSize, length);
  }

  readText(at: Location, unitSize: number): string | undefined {
    const { atLeast, stop } = scanString(this.state, at, unitSize);
    if (stop !== "terminator" || atLeast > 65536) return undefined;
    const kind = intKind(unitSize * 8, false);
    const literal = literalAt(at, unitSize);
    let text = "";
    for (let i = 0; i < atLeast; i++) {
      const unit = literal?.[i] ?? this.readInt({ ...at, offset: at.offset + i * unitSize }, kind);
      text += String.fromCodePoint(Math.min(Number(unit), 0x10ffff));
    }
    return text;
  }

  allocate({ storage, size, content, mayFail, flags = 0 }: Allocation): Sym {
    const { state } = this;
    const { frame, run } = state;
    const object = state.make(`${storage} ${mayFail} ${flags}`, () => {
      if (storage === "heap") return run.objects.create({ kind: "heap" }, flags, mayFail);
      const block = run.objects.create({ kind: "alloca", frame }, flags, mayFail);
      frame.objects.push(block);
      return block;
    });
    const source =
      content === "undefined"
        ? UNDEFINED
        : content === "zero"
          ? new Repeated(0)
          : state.freshOrigin(object, flags & INHERITED);
    const extent = size === undefined ? undefined : (this.constant(size) ?? size);
    state.write(uniform(object, source, extent, "private"));
    if (content !== "unknown")
      this.recordEffect(
        { object, index: undefined, offset: 0 },
        undefined,
        content === "undefined" ? UNDEFINED : content === "zero" ? 0 : undefined,
      );
    return object.address;
  }

  discard(object: MemoryObject): void {
    const { state } = this;
    const old = state.memory.get(object.id);
    if (!old) return;
    if (old.flags & HANDLE) state.mayHaveLostHandle = true;
    state.write(uniform(object, state.freshOrigin(object, 0), old.extent, old.lifetime));
  }

  escape(value: Value): void {
    escapeValue(this.state, value);
  }

  invalidate(values: readonly Value[], globals: boolean): void {
    invalidate(this.state, { writable: values, readable: [], globals });
  }

  forgetLocals(): void {
    const { state } = this;
    const { frame } = state;
    const inMemory: Value[] = [];
    for (const local of frame.fn.locals) {
      if (local.register === NO_REGISTER) {
        inMemory.push(frame.objectOf(local).address);
      } else {
        escapeValue(state, state.registers[local.register]!);
        state.registers[local.register] = state.freshValue(local.type);
      }
    }
    this.invalidate(inMemory, true);
  }

  forEachStoredPointer(visit: (holder: MemoryObject, target: MemoryObject, bit: number) => void): void {
    const { objects } = this.state.run;
    this.state.memory.forEach(({ object, flags, cells }) => {
      if (!(flags & POINTER)) return;
      for (const { source, start } of cells) {
        if (source instanceof Sym)
          forEachHeld(source, POINTER, (atom) => visit(object, objects.locate(atom).object, start));
      }
    });
  }

  /** A size that is left out reaches to the end of the object. */
  private toEnd({ object, index, offset }: Location, size: Term | undefined): Term | undefined {
    const extent = size === undefined && !index ? this.extent(object) : undefined;
    return typeof extent === "number" && extent >= offset ? extent - offset : size;
  }

  private recordEffect(at: Location, size: Term | undefined, value: Value | undefined, source?: Location): void {
    const known = size === undefined ? undefined : this.constant(size);
    this.state.record(value, at, { kind: "effect", size: known === undefined ? undefined : Number(known), source });
  }
}
