/** Checks what a library function is about to read or write against the size of the memory that is there. */
import type { Check } from "../../engine/declaration";
import type { Location } from "../../engine/memory/objects";
import type { Path } from "../../engine/path";
import { Sym, type Term } from "../../engine/solver/terms";
import { linearForm } from "../../engine/values/linear";
import { TAINTED } from "../../engine/values/value";
import { nameObject, type Side, titleOf, weaknessOf } from "../bounds/access";
import { uncutLength } from "../bounds/cut-lengths";
import { reportSlip } from "../bounds/report-slip";
import { unlimitedInput } from "../bounds/slips";
import type { LibraryCall } from "../library/call";
import { stdCLibraryFunctions } from "../library/checks";
import { isUpToInput } from "../taint/blame";
import { genericTaint } from "../taint/checks";
import { plural } from "../wording";
import { bufferOverlap, memberOverflow, outOfBounds } from "./checks";
import { memberArraySize } from "./members";

/** A `capacity` is a write of as much as the caller says there is room for. */
export type Use = "read" | "write" | "capacity";

function boundsCheck({ model }: LibraryCall): Check {
  return model.isStringFunction ? outOfBounds : stdCLibraryFunctions;
}

/** What one call does through one argument. */
class BufferAccess {
  private readonly path: Path;

  constructor(
    private readonly call: LibraryCall,
    private readonly position: number,
    private readonly at: Location,
    private readonly use: Use,
    private readonly bytes: Term,
  ) {
    this.path = call.path;
  }

  checkStart(before: Term): void {
    const { path, at } = this;
    const start = `before the start of ${nameObject(at.object)}`;
    if (this.happens(before)) {
      const distance = at.index ? "" : `${plural(-at.offset, "byte")} `;
      const access = `${this.use === "read" ? "reads from" : "writes to"} ${this.place}`;
      path.fail(`${this.call.name} ${access}, which points ${distance}${start}`, this.details("before", before));
    } else {
      this.checkInput("before", before, start);
    }
  }

  checkEnd(after: Term, unit: number): void {
    const { path, at, bytes } = this;
    if (this.restsOnWrapping()) return;
    const exceeds = (size: Term) => path.overrun(at, size).after;
    // A size that is a sum of unknowns has no simple condition, but its least value has. One that wraps is huge.
    const certain = this.happens(after) ? after : typeof bytes === "object" ? exceeds(path.min(bytes)) : 0;
    if (path.truth(certain)) return path.fail(this.overflow(), this.details("after", certain));
    const most = path.max(bytes);
    // A test that misses the buffer's size by one character was surely meant to guard it.
    if (typeof most === "number" && exceeds(most) === 1 && exceeds(most - unit) === 0 && path.wasTested(bytes)) {
      const reach = `${this.call.name} may ${this.verb} ${plural(most, "byte")} ${this.preposition} ${this.place}`;
      path.report(`${reach}${this.room()}: the test before it allows one too many`, this.details("after"));
      return void path.assume(after, false);
    }
    this.checkMember();
    this.checkSign();
    if (!path.hasFinished) this.checkInput("after", after, `past the end of ${this.place}${this.room()}`);
    if (!path.hasFinished) this.checkSlips(after);
  }

  /** Reports a fault that is not certain, but that a length or a limit of the wrong kind lets happen. */
  private checkSlips(after: Term): void {
    const { path, at, bytes, call } = this;
    // A start and a size that both hold unknowns have no simple condition.
    const fault = after === 0 && at.index ? path.overrun(at, 1).after : after;
    // What a function takes of a string by itself, as `strcpy` does, is left to the taint checks.
    const isGiven = call.args.some((_, index) => call.size(index + 1) === bytes);
    const isUnsized = path.extent(at.object) === undefined;
    const slip =
      (isUnsized || fault !== 0 ? uncutLength(path, at, bytes) : undefined) ??
      (isGiven && after !== 0 ? unlimitedInput(path, after) : undefined);
    if (!slip) return;
    const reach = `${call.name} may ${this.verb} past the end of ${this.place}${this.room()}`;
    reportSlip(path, slip, isUnsized ? undefined : fault, reach, this.details("after"));
  }

  /**
   * After `if (n > end - used) n = end - used`, the path may hold that the difference has wrapped. That is how a
   * minimum is taken, and no sign that it can.
   */
  private restsOnWrapping(): boolean {
    const { path, at, bytes } = this;
    return [bytes, at.index ?? 0].some((term) => {
      const { core } = linearForm(term);
      if (!core || core.op === "atom" || core.flags & TAINTED) return false;
      const isReversed = core.op === "add" && core.left instanceof Sym && core.left.op === "mul";
      return (core.op === "sub" || isReversed) && (path.max(core) < 0 || !core.kind.signed) && path.wasTested(core);
    });
  }

  private checkMember(): void {
    const { path, call, position } = this;
    const size = this.use === "read" ? undefined : memberArraySize(call.arg(position));
    if (size === undefined) return;
    const after = path.compare("gt", this.bytes, size, path.kinds.size);
    const room = `a member that has room for ${plural(size, "byte")}`;
    if (!path.truth(after)) return this.checkInput("after", after, `past the end of ${this.place}, ${room}`);
    const check = call.role(position).terminates ? boundsCheck(call) : memberOverflow;
    path.report(`${this.action()}, ${room}`, { ...this.details("after", after), check });
  }

  /** A signed size passes a test against an upper limit if it is negative, and is then huge. */
  private checkSign(): void {
    const { core, scale, constant } = linearForm(this.bytes);
    if (!core?.kind.signed || scale <= 0 || constant !== 0 || this.path.hasFinished) return;
    if (this.path.extent(this.at.object) === undefined && !this.path.wasTested(core)) return;
    const place = `far past the end of ${this.place}, with a negative size`;
    this.checkInput("after", this.path.compare("lt", core, 0), place);
  }

  /** Reports a fault that is not certain, but that input can bring about. */
  private checkInput(side: Side, fault: Term, where: string): void {
    const { path, call } = this;
    if (!isUpToInput(path, fault)) return;
    const message = `Input from outside can make ${call.name} ${this.verb} ${where}`;
    path.report(message, { ...this.details(side), check: genericTaint, track: call.args });
    path.assume(fault, false);
  }

  /** Whether the fault is certain, if only in some round of a loop. It is then assumed. */
  private happens(fault: Term): boolean {
    const { path } = this;
    return fault !== 0 && (path.truth(fault) ?? (path.holdsInSomeRound(fault) && path.assume(fault, true)));
  }

  private details(side: Side, because?: Term) {
    const { call, position, at } = this;
    const isWrite = this.use !== "read";
    return {
      check: boundsCheck(call),
      title: titleOf(side, isWrite),
      cwe: side === "after" && !isWrite ? 126 : weaknessOf(at.object, side, isWrite),
      track: call.args.filter(({ type }, index) => index + 1 === position || type.kind === "int"),
      ...(because !== undefined && { because }),
    };
  }

  private get place(): string {
    return this.call.describe(this.position);
  }

  private get verb(): string {
    return this.use === "read" ? "read" : "write";
  }

  private get preposition(): string {
    return this.use === "read" ? "from" : "to";
  }

  /** "`memcpy` writes 9 bytes to `name`" */
  private action(): string {
    const { path, bytes, place } = this;
    const { name } = this.call;
    const least = path.min(bytes);
    const amount =
      least === path.max(bytes) ? plural(least, "byte") : least > 4 ? `at least ${least} bytes` : undefined;
    if (this.use === "capacity") return `${name} is told that it may write ${amount ?? "more than fits"} to ${place}`;
    return `${name} ${this.verb}s ${amount ? `${amount} ${this.preposition}` : "past the end of"} ${place}`;
  }

  private overflow(): string {
    const [action, room] = [this.action(), this.room()];
    return room || / past the end | more than fits /.test(action)
      ? action + room
      : `${action}, past the end of its buffer`;
  }

  /** ", which has room for 8 bytes" */
  private room(): string {
    const { path, at } = this;
    const extent = at.index ? undefined : path.extent(at.object);
    const size = extent === undefined ? undefined : path.constant(extent);
    if (size === undefined) return "";
    const left = plural(Math.max(0, Number(size) - at.offset), "byte");
    const rest = at.offset > 0 ? ` before the end of ${nameObject(at.object)}` : "";
    return `, which ${this.use === "read" ? "holds only" : "has room for"} ${left}${rest}`;
  }
}

/** `count` is in characters of `unit` bytes. */
export function checkBuffer(call: LibraryCall, position: number, use: Use, count: Term, unit: number): void {
  const { path } = call;
  const at = call.place(position);
  if (!at || path.mustBeZero(count)) return;
  const bytes = call.times(count, unit)!;
  const { before, after } = path.overrun(at, bytes);
  const access = new BufferAccess(call, position, at, use, bytes);
  if (before !== 0) access.checkStart(before);
  if (!path.hasFinished) access.checkEnd(after, unit);
}

export function checkWritable(call: LibraryCall, position: number): void {
  if (call.place(position)?.object.storage.kind !== "string") return;
  call.path.report(`${call.name} writes to ${call.describe(position)}, which points to a string literal`, {
    check: stdCLibraryFunctions,
    title: "Write to a string literal",
    cwe: 758,
    track: call.arg(position),
  });
}

/** The sizes are in bytes. */
export function checkOverlap(call: LibraryCall, to: number, written: Term, from: number, read: Term): void {
  const { path } = call;
  const [a, b] = [call.place(to), call.place(from)];
  if (!a || !b || a.object !== b.object || a.index !== b.index) return;
  if (path.mustBeZero(written) || path.mustBeZero(read)) return;
  const distance = Math.abs(a.offset - b.offset);
  if (distance > 0 && path.min(a.offset < b.offset ? written : read) <= distance) return;
  const relation = distance === 0 ? "are the same address" : `overlap, being only ${plural(distance, "byte")} apart`;
  path.report(`${call.name} copies from ${call.describe(from)} to ${call.describe(to)}, which ${relation}`, {
    check: bufferOverlap,
    track: [call.arg(to), call.arg(from)],
  });
}
