/** Which locals are alive at each point of a function, and what must happen on the way from one point to another. */
import type { FunctionSymbol } from "../../frontend/ast";
import { NO_REGISTER, type Local, type Site } from "../ir";
import { UNNUMBERED } from "./builder";
import { emitCall } from "./calls";
import type { Lowering } from "./context";
import { addressOfLocal, declare } from "./memory";

/** A point of the function, as the list of all that has been opened or declared on the way to it. */
export interface Point {
  readonly previous: Point | undefined;
  readonly depth: number;
  /** Undefined for the opening of a block. */
  readonly local: Local | undefined;
  readonly cleanup: FunctionSymbol | undefined;
}

const OUTSIDE: Point = { previous: undefined, depth: 0, local: undefined, cleanup: undefined };

/** What lies between each point and the last one that they share, the latest first. */
function parting(from: Point, to: Point): { left: Point[]; entered: Point[] } {
  const left: Point[] = [];
  const entered: Point[] = [];
  while (from !== to) {
    if (from.depth >= to.depth) {
      left.push(from);
      from = from.previous!;
    } else {
      entered.push(to);
      to = to.previous!;
    }
  }
  return { left, entered };
}

export class Scopes {
  here = OUTSIDE;
  private hasCleanups = false;

  constructor(private readonly lowering: Lowering) {}

  add(local: Local | undefined, cleanup: FunctionSymbol | undefined): void {
    this.here = { previous: this.here, depth: this.here.depth + 1, local, cleanup };
    this.hasCleanups ||= cleanup !== undefined;
  }

  /** Lowers the inside of a block, whose last token is that of `site`. */
  within<T>(site: Site, lower: () => T): T {
    const outside = this.here;
    this.add(undefined, undefined);
    const result = lower();
    this.travel(this.here, outside, lastTokenOf(site));
    this.here = outside;
    return result;
  }

  /** Runs the cleanups and ends the lifetimes that a jump leaves behind, and starts those whose declarations it skips. */
  travel(from: Point, to: Point, site: Site): void {
    const { left, entered } = parting(from, to);
    for (const point of left) this.cleanUp(point, site);
    // A jump back within a block leaves that block's objects alive (C17 6.2.4p6).
    const closed = left.slice(0, left.findLastIndex(({ local }) => !local) + 1);
    const locals = closed.flatMap(({ local }) => local ?? []);
    if (locals.length > 0) this.lowering.builder.emit({ op: "end-scope", id: UNNUMBERED, site, locals });
    for (const { local } of entered.reverse()) {
      if (local?.name) declare(this.lowering, local, undefined, false, local.site);
    }
  }

  beforeReturn(site: Site): void {
    if (!this.hasCleanups) return;
    for (let point = this.here; point.previous; point = point.previous) this.cleanUp(point, site);
  }

  private cleanUp({ local, cleanup }: Point, site: Site): void {
    if (!local || !cleanup) return;
    const { builder, symbols } = this.lowering;
    const callee = symbols.functionRef(cleanup);
    const type = symbols.pointerTo(local.type);
    const value = addressOfLocal(this.lowering, local, site);
    const { returns } = callee.type;
    emitCall(this.lowering, {
      site,
      target: returns.kind === "void" ? NO_REGISTER : builder.temporary(),
      callee: builder.constant({ kind: "function", callee }, callee),
      calleeType: callee.type,
      args: [{ value, type, writtenType: type, site: local.site }],
      type: returns,
      result: "voided",
      isCleanup: true,
      calleeSite: site,
    });
  }
}

export function lastTokenOf({ last }: Site): Site {
  return { first: last, last, at: last };
}
