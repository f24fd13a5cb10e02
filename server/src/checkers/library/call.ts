import type { CallEvent } from "../../engine/checker";
import type { Location } from "../../engine/memory/objects";
import type { Path } from "../../engine/path";
import type { Term } from "../../engine/solver/terms";
import { type Expression, flagsOf, INHERITED, isTerm } from "../../engine/values/value";
import type { Target } from "../../frontend/target";
import { sizeOf } from "../../frontend/types";
import type { Argument, Row } from "../../models/model";
import type { CompareOp } from "../../support/int";

const UNDESCRIBED: Argument = {};

export function wideSize({ wcharType, shortSize, intSize, longSize }: Target): number {
  return wcharType.rank === "short" ? shortSize : wcharType.rank === "int" ? intSize : longSize;
}

/** One call of a function that has a model, on one path. Positions count from 1, and sizes have the kind of `size_t`. */
export class LibraryCall {
  readonly args: readonly Expression[];

  constructor(
    readonly path: Path,
    readonly event: CallEvent,
    readonly model: Row,
  ) {
    const { extra } = model;
    this.args = extra ? event.args.filter((_, index) => !extra.includes(index + 1)) : event.args;
  }

  /** A function of the program's own may have a library function's name, and other parameters. */
  get fitsModel(): boolean {
    const { args, model } = this;
    if (args.length < model.args.length || (args.length > model.args.length && !model.rest)) return false;
    return model.args.every(({ pointer, allowed }, index) => {
      const { kind } = args[index]!.type;
      // glibc passes socket addresses as transparent unions.
      return pointer ? kind === "pointer" || kind === "record" : !allowed || kind === "int";
    });
  }

  /** The name that the programmer wrote, in backquotes. */
  get name(): string {
    return `\`${this.event.name.replace(/^__isoc\d\d_|^__(?=\w+_chk$)|_chk$/g, "")}\``;
  }

  on(path: Path): LibraryCall {
    return new LibraryCall(path, this.event, this.model);
  }

  arg(position: number): Expression {
    return this.args[position - 1]!;
  }

  role(position: number): Argument {
    return this.model.args[position - 1] ?? this.model.rest ?? UNDESCRIBED;
  }

  describe(position: number): string {
    return this.path.describe(this.arg(position), `argument ${position}`);
  }

  term(position: number): Term | undefined {
    const value = this.args[position - 1]?.value;
    return value !== undefined && isTerm(value) ? value : undefined;
  }

  /** Undefined for a null pointer too. */
  place(position: number): Location | undefined {
    const pointer = this.term(position);
    return pointer === undefined || this.path.mustBeZero(pointer) ? undefined : this.path.locate(pointer);
  }

  /** The size of one character of the argument. */
  unit(position: number): number {
    return this.role(position).isWide ? wideSize(this.path.target) : 1;
  }

  /** The length of the string, in characters. */
  length(position: number, unit = this.unit(position)): Term {
    const { path } = this;
    const at = this.place(position);
    return at ? this.simplest(path.stringLength(at, unit)) : path.freshInt(path.kinds.size);
  }

  text(position: number, unit = this.unit(position)): string | undefined {
    const at = this.place(position);
    return at && this.path.readText(at, unit);
  }

  /** The taint of the string that the argument points to. */
  stringFlags(position: number, unit = this.unit(position)): number {
    const { path } = this;
    const at = this.place(position);
    if (!at || !(path.flagsAt(at) & INHERITED)) return 0;
    const length = Number(path.max(path.stringLength(at, unit)));
    return length === 0 ? 0 : path.flagsAt(at, length < 2 ** 24 ? length * unit : undefined) & INHERITED;
  }

  /** The taint of all that the function reads. Of a function that takes no pointer, that is its arguments. */
  inputFlags(): number {
    let flags = 0;
    const takesPointers = this.model.args.some((role) => role.pointer);
    this.args.forEach(({ value }, index) => {
      const { isString, reads } = this.role(index + 1);
      const at = reads && this.place(index + 1);
      if (isString) flags |= this.stringFlags(index + 1);
      else if (at) flags |= this.path.flagsAt(at);
      else if (!takesPointers) flags |= flagsOf(value);
    });
    return flags & INHERITED;
  }

  size(position: number): Term | undefined {
    const term = this.term(position);
    return term === undefined ? undefined : this.simplest(this.path.terms.cast(term, this.path.kinds.size));
  }

  product(positions: readonly number[]): Term | undefined {
    return positions.reduce<Term | undefined>((all, position) => this.times(all, this.size(position)), 1);
  }

  storedSize(position: number): Term | undefined {
    const { path } = this;
    const [at, { type }] = [this.place(position), this.arg(position)];
    const value =
      at && type.kind === "pointer" && type.pointee.kind === "int" ? path.read(at, type.pointee) : undefined;
    return value !== undefined && isTerm(value) ? path.terms.cast(value, path.kinds.size) : undefined;
  }

  pointeeSize(position: number): number | undefined {
    const { type } = this.arg(position);
    return type.kind === "pointer" && type.pointee.kind !== "void" ? sizeOf(type.pointee) : undefined;
  }

  times(a: Term | undefined, b: Term | undefined): Term | undefined {
    if (a === 0 || b === 0) return 0;
    if (a === undefined || b === undefined) return undefined;
    return a === 1 ? b : b === 1 ? a : this.path.compute("mul", a, b, this.path.kinds.size);
  }

  plus(a: Term, b: Term): Term {
    return b === 0 ? a : a === 0 ? b : this.path.compute("add", a, b, this.path.kinds.size);
  }

  minus(a: Term, b: Term): Term {
    return b === 0 ? a : this.path.compute("sub", a, b, this.path.kinds.size);
  }

  /** Whether the relation between two sizes is known to hold, or known not to. */
  holds(a: Term, op: CompareOp, b: Term): boolean | undefined {
    return this.path.truth(this.path.compare(op, a, b, this.path.kinds.size));
  }

  /** The lesser of two sizes, without a fork. */
  lesser(a: Term, b: Term): Term {
    if (this.holds(a, "le", b)) return a;
    if (this.holds(b, "le", a)) return b;
    const { path } = this;
    const lower = <T>(x: T, y: T): T => (x < y ? x : y);
    const least = path.freshInt(path.kinds.size, {
      min: lower(path.min(a), path.min(b)),
      max: lower(path.max(a), path.max(b)),
      flags: (flagsOf(a) | flagsOf(b)) & INHERITED,
    });
    for (const bound of [a, b]) path.assume(path.compare("le", least, bound, path.kinds.size), true);
    return least;
  }

  /** The pointer at `position`, moved on by `count` characters. */
  advanced(position: number, count: Term): Term | undefined {
    const pointer = this.term(position);
    return pointer === undefined ? undefined : this.path.advance(pointer, this.times(count, this.unit(position))!);
  }

  private simplest(term: Term): Term {
    return this.path.constant(term) ?? term;
  }
}
