/** The steps that lead a report's reader from a source of input to its sink. */
import { flagsOf, TAINTED, type Value } from "../../engine/values/value";
import type { LibraryCall } from "../library/call";

/** The arguments that are input from outside, or point to some. */
export function taintedArguments(call: LibraryCall): Value[] {
  return call.args.flatMap(({ value, type }, index) => {
    const at = type.kind === "pointer" ? call.place(index + 1) : undefined;
    return (at ? call.path.flagsAt(at) : flagsOf(value)) & TAINTED ? [value] : [];
  });
}

/** Says that the call has written input through an argument. `subject` is what it wrote, if that is one value. */
export function noteTaint(call: LibraryCall, position: number, subject = call.arg(position).value): void {
  const [name, place] = [call.name, call.describe(position).replace(/^`&/, "`")];
  if (call.role(position).isInput) call.path.note(subject, () => `${name} reads input from outside into ${place}`);
  else call.path.note(subject, () => `${name} carries that input into ${place}`, { from: taintedArguments(call) });
}
