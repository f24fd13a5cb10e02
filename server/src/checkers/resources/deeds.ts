import type { CallEvent } from "../../engine/checker";
import type { Moment, Path } from "../../engine/path";

/** A call that acquired or released a resource. */
export interface Deed extends Moment {
  readonly by: string;
}

export function deedOf(path: Path, call: CallEvent): Deed {
  const { frame, site } = path.here();
  return { frame, site, by: call.name || (path.spell(call.instruction.calleeSite) ?? "") };
}

/** The callee as a message names it. A call that may go to any of several functions has no name. */
export function calleeInWords({ name }: CallEvent): string {
  return name ? `\`${name}\`` : "a function";
}
