/** What the reports on memory, streams and descriptors have in common. */
import type { Repair } from "../../../../shared/report";
import type { CallEvent } from "../../engine/checker";
import type { Check } from "../../engine/declaration";
import type { Loss, Moment, Path } from "../../engine/path";
import type { Sym } from "../../engine/solver/terms";
import { returnShapeOf } from "../repairs";

/** A call that acquired or released a resource. */
export interface Deed extends Moment {
  readonly by: string;
}

export function deedOf(path: Path, call: CallEvent): Deed {
  const { frame, site } = path.here();
  return { frame, site, by: call.name };
}

/** A function that releases, and the header that declares it. */
export interface Releaser {
  readonly name: string;
  readonly header?: string;
}

export interface Leak {
  readonly check: Check;
  readonly title: string;
  readonly cwe: number;
  /** The start of a sentence: "The memory that `malloc` allocated on line 3". */
  readonly what: string;
  readonly origin: Moment;
  readonly releaser: Releaser | undefined;
  /** The test under which alone the release is safe, given the variable. */
  readonly guard?: ((variable: string) => string) | undefined;
}

function circumstance({ how, variable, place }: Loss): string {
  switch (how) {
    case "return":
      return variable
        ? `the function returns while only \`${variable}\` refers to it`
        : "nothing refers to it once the function returns";
    case "scope":
      return variable ? `\`${variable}\` goes out of scope` : "what refers to it goes out of scope";
    case "overwrite": {
      const overwritten = place ?? variable;
      return `${overwritten ? `\`${overwritten}\`` : "the last reference to it"} is overwritten`;
    }
    case "call":
      return "the last reference to it is lost in this call";
  }
}

function releaseRepair(path: Path, loss: Loss, { releaser, guard, origin }: Leak): Repair | undefined {
  const variable = loss.how === "overwrite" ? (loss.place ?? loss.variable) : loss.variable;
  const at = path.rangeOf(loss.site);
  // What a caller passed in is not this function's to release: other callers may keep theirs.
  if (!releaser || !variable || !at || !path.frame.encloses(origin.frame)) return undefined;
  return {
    kind: "release",
    at,
    call: `${releaser.name}(${variable})`,
    variable,
    returns: returnShapeOf(path.frame.fn),
    ...(releaser.header && { header: releaser.header }),
    ...(guard && { guard: guard(variable) }),
  };
}

export function reportLeak(path: Path, handle: Sym, loss: Loss, leak: Leak): void {
  const { check, title, cwe, origin } = leak;
  path.report(`${leak.what} is leaked: ${circumstance(loss)}`, {
    check,
    title,
    cwe,
    origin,
    site: loss.site,
    subject: handle,
    unlessExiting: true,
    repair: releaseRepair(path, loss, leak),
  });
}

/** Removes a second release, if that is a statement of the function that made the first: a helper has other callers. */
export function removeCallRepair(path: Path, call: CallEvent, first: Moment): Repair | undefined {
  const { site, result, isCleanup } = call.instruction;
  const at = path.rangeOf(site);
  const isRemovable = result !== "used" && !isCleanup && path.frame.encloses(first.frame) && first.site !== site;
  return at && isRemovable ? { kind: "remove-call", at, callee: call.name } : undefined;
}
