import { type CType, sizeOf } from "../../frontend/types";
import type { Constant, FunctionRef, GlobalFacts, GlobalRef, IrFunction, Local, StringData } from "../../ir/ir";
import { type Int, type IntKind, intKind, wrap } from "../../support/int";
import type { ProgramView } from "../program-view";
import { Sym, type Term, type TermTable } from "../solver/terms";
import type { Frame } from "../state/frame";
import { type Meaning, meaningOf } from "../values/atoms";
import { FloatValue, POINTER } from "../values/value";
import type { Contents } from "./contents";

/** What kind of storage an object is. */
export type Storage =
  | { readonly kind: "local"; readonly local: Local; readonly frame: Frame }
  | { readonly kind: "alloca"; readonly frame: Frame }
  | { readonly kind: "heap" }
  | { readonly kind: "global"; readonly global: GlobalRef; readonly facts: GlobalFacts }
  | { readonly kind: "string"; readonly data: StringData }
  | { readonly kind: "function"; readonly callee: FunctionRef }
  | { readonly kind: "label"; readonly block: number }
  /** Whatever a pointer of unknown value points to. `parent` is the object that the pointer was read from. */
  | { readonly kind: "unknown"; readonly parent: MemoryObject | undefined }
  /** All memory that is addressed by plain numbers, the null pointer included. */
  | { readonly kind: "absolute" };

export class MemoryObject {
  /** A scratch mark for traversals. */
  mark = 0;
  /** The memo of what it holds before a path touches it. */
  initial: Contents | undefined = undefined;

  constructor(
    readonly address: Sym,
    readonly storage: Storage,
  ) {}

  get id(): number {
    return this.address.id;
  }

  /** The variable's name, if it is one. */
  get name(): string | undefined {
    const { storage } = this;
    if (storage.kind === "local") return storage.local.name || undefined;
    return storage.kind === "global" ? storage.global.name || undefined : undefined;
  }

  /** The declared type, if it is a variable. */
  get type(): CType | undefined {
    const { storage } = this;
    return storage.kind === "local" ? storage.local.type : storage.kind === "global" ? storage.facts.type : undefined;
  }

  /** The frame that it dies with, if it is on the stack. */
  get frame(): Frame | undefined {
    const { storage } = this;
    return storage.kind === "local" || storage.kind === "alloca" ? storage.frame : undefined;
  }

  /** The size in bytes that its declaration gives it. */
  get declaredSize(): number | undefined {
    const { storage, type } = this;
    if (storage.kind === "string") return (storage.data.units.length + 1) * storage.data.unitSize;
    if (!type || (storage.kind === "global" && hasOpenEnd(type))) return undefined;
    return sizeOf(type);
  }

  isReachedThrough(ancestors: ReadonlySet<MemoryObject>): boolean {
    const { storage } = this;
    const parent = storage.kind === "unknown" ? storage.parent : undefined;
    return parent !== undefined && (ancestors.has(parent) || parent.isReachedThrough(ancestors));
  }
}

/** A static struct's flexible member may be initialized, and `extern char end[0]` marks a place: neither has a size. */
function hasOpenEnd(type: CType): boolean {
  if (type.kind === "void") return true;
  if (type.kind === "array") return !type.length;
  const last = type.kind === "record" ? type.record.fields.at(-1) : undefined;
  return last !== undefined && hasOpenEnd(last.type);
}

/** Where a pointer points: `index + offset` bytes into an object. */
export interface Location {
  readonly object: MemoryObject;
  /** The part of the offset that is not known. */
  readonly index: Sym | undefined;
  readonly offset: number;
}

/** No object lies this close to either end of the address space, so that small offsets from one do not wrap. */
export const NULL_PAGE = 4096;

/** The objects of one analysis. */
export class Objects {
  readonly absolute: MemoryObject;
  private readonly named = new Map<string, MemoryObject>();
  private readonly strings = new Map<StringData, MemoryObject>();
  readonly highestAddress: Int;

  constructor(
    private readonly terms: TermTable,
    private readonly pointerKind: IntKind,
    private readonly program: ProgramView,
  ) {
    const { bits, max } = pointerKind;
    this.highestAddress = bits > 48 ? 2 ** 47 : Number(max) - NULL_PAGE;
    this.absolute = this.create({ kind: "absolute" });
  }

  create(storage: Storage, flags = 0, mayBeNull = false): MemoryObject {
    const meaning: Meaning = { kind: "address", object: () => object };
    const { terms, pointerKind } = this;
    const address = terms.atom(pointerKind, meaning, flags | POINTER, mayBeNull ? 0 : NULL_PAGE, this.highestAddress);
    const object = new MemoryObject(address, storage);
    address.pointee = { object, index: undefined, offset: 0 } satisfies Location;
    return object;
  }

  /** Undefined for a label whose function is not known. */
  constant(constant: Constant): Term | FloatValue | undefined {
    switch (constant.kind) {
      case "int":
        return constant.value;
      case "float":
        return new FloatValue(constant.value);
      case "global":
        return this.advance(this.global(constant.global).address, constant.offset);
      case "function": {
        const { callee } = constant;
        return this.byName(`f${callee.key}`, () => this.create({ kind: "function", callee }, 0, isWeak(callee)))
          .address;
      }
      case "string":
        return this.advance(this.string(constant.data).address, constant.offset);
      case "label": {
        const { block } = constant;
        return block < 0 ? undefined : this.byName(`l${block}`, () => this.create({ kind: "label", block })).address;
      }
    }
  }

  global(global: GlobalRef): MemoryObject {
    return this.byName(`g${global.key}`, () =>
      this.create({ kind: "global", global, facts: this.program.global(global) }),
    );
  }

  knownGlobal(key: string): MemoryObject | undefined {
    return this.named.get(`g${key}`);
  }

  /** A summary may name a variable of another unit, which this one does not declare. Nothing is known of it then. */
  globalByKey(key: string, declared: GlobalRef | undefined, { unit, site }: IrFunction): MemoryObject {
    if (declared) return this.global(declared);
    return this.byName(`g${key}`, () => {
      const type = { kind: "void", qualifiers: 0, alias: undefined, alignOverride: 0 } as const;
      const name = key.replace(/@.*/s, "");
      const global = { name, key, type, attributes: [], linkage: "internal", isSystem: false, unit, site } as const;
      const facts = { type, initializer: undefined, neverWritten: false, addressTaken: true };
      return this.create({ kind: "global", global, facts });
    });
  }

  /** `pointer + bytes`. */
  advance(pointer: Term, bytes: number): Term {
    if (bytes === 0) return pointer;
    const { terms, pointerKind } = this;
    return terms.arithmetic("add", pointer, wrap(bytes, pointerKind), pointerKind) ?? pointer;
  }

  /** Where a pointer points, whatever the path. */
  locate(pointer: Term): Location {
    if (typeof pointer !== "object") return { object: this.absolute, index: undefined, offset: Number(pointer) };
    return (pointer.pointee ??= this.decompose(pointer)) as Location;
  }

  private decompose(pointer: Sym): Location {
    const { terms, pointerKind } = this;
    const signed = intKind(pointerKind.bits, true);
    let base: Sym | undefined;
    let rest: Term = 0;
    let offset = 0;
    const collect = (term: Term, sign: 1 | -1): void => {
      if (typeof term !== "object") {
        offset += sign * Number(wrap(term, signed));
      } else if (term.op === "cast" && term.left instanceof Sym && term.left.kind.bits === pointerKind.bits) {
        collect(term.left, sign);
      } else if (
        term.op === "add" ||
        (term.op === "sub" && !(term.right instanceof Sym && term.right.flags & POINTER))
      ) {
        collect(term.left, sign);
        collect(term.right, term.op === "add" ? sign : sign > 0 ? -1 : 1);
      } else if (!base && sign > 0 && term.op === "atom" && term.flags & POINTER) {
        base = term;
      } else {
        rest = terms.arithmetic(sign > 0 ? "add" : "sub", rest, terms.cast(term, pointerKind), pointerKind) ?? pointer;
      }
    };
    collect(pointer, 1);
    if (!base) return { object: this.unknown(typeof rest === "object" ? rest : pointer), index: undefined, offset };
    const object = base === pointer ? this.unknown(base) : this.locate(base).object;
    return typeof rest === "object"
      ? { object, index: rest, offset }
      : { object, index: undefined, offset: offset + Number(wrap(rest, signed)) };
  }

  private unknown(address: Sym): MemoryObject {
    const known = address.pointee as Location | undefined;
    if (known) return known.object;
    const meaning = address.op === "atom" ? meaningOf(address) : undefined;
    const parent = meaning?.kind === "content" ? meaning.origin.object : undefined;
    const object = new MemoryObject(address, { kind: "unknown", parent: withinReach(parent) });
    address.pointee = { object, index: undefined, offset: 0 } satisfies Location;
    return object;
  }

  private string(data: StringData): MemoryObject {
    let object = this.strings.get(data);
    if (!object) this.strings.set(data, (object = this.create({ kind: "string", data })));
    return object;
  }

  private byName(name: string, make: () => MemoryObject): MemoryObject {
    let object = this.named.get(name);
    if (!object) this.named.set(name, (object = make()));
    return object;
  }
}

/** How many links back it is remembered what an object was reached through. */
const MAX_ANCESTORS = 32;

/** The parent itself, or the head of its chain if that has grown long. */
function withinReach(parent: MemoryObject | undefined): MemoryObject | undefined {
  let head = parent;
  let length = 0;
  for (; head?.storage.kind === "unknown" && head.storage.parent; length++) head = head.storage.parent;
  return length < MAX_ANCESTORS ? parent : head;
}

function isWeak(callee: FunctionRef): boolean {
  return callee.attributes.some(({ name }) => name === "weak" || name === "weak_import" || name === "weakref");
}
