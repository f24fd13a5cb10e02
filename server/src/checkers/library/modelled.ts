/** The calls that the library's checker takes. */
import type { CallEvent } from "../../engine/checker";
import type { Path } from "../../engine/path";
import type { Expression } from "../../engine/values/value";
import { countOf } from "./arguments";
import { LibraryCall } from "./call";

/** Undefined if the callee has no full model, or is a function of the program's that only shares a name with one. */
export function libraryCall(path: Path, event: CallEvent): LibraryCall | undefined {
  const { model } = event;
  if (!model || model.isPartial) return undefined;
  const call = new LibraryCall(path, event, model);
  return (model.source === "settings" ? call.args.length >= model.args.length : call.fitsModel) ? call : undefined;
}

/** The arguments that a library function is about to follow, so that they must not be null. */
export function dereferencedArguments(path: Path, event: CallEvent): Expression[] {
  const call = libraryCall(path, event);
  const isFollowed = (position: number) =>
    call!.role(position).pointer === "required" && countOf(call!, position) !== 0;
  return call?.args.filter((_, index) => isFollowed(index + 1)) ?? [];
}
