/** What a model's words say that a call writes. */
import { TAINTED } from "../../engine/values/value";
import { freshLength, terminate, writeUnknown } from "../strings/writing";
import type { LibraryCall } from "./call";
import { amountOf } from "./sizes";

export function writeArguments(call: LibraryCall): void {
  const { path } = call;
  let inherited: number | undefined;
  // All sizes are taken first, since one may be stored where another argument is written.
  const counts = call.args.map((_, index) => amountOf(call, call.role(index + 1).writes, index + 1));
  counts.forEach((count, index) => {
    const position = index + 1;
    const { writes, terminates, isInput } = call.role(position);
    if (!writes || count === 0) return;
    const flags = isInput ? TAINTED : (inherited ??= call.inputFlags());
    writeUnknown(call, position, count, flags);
    if (terminates && count !== undefined && path.min(count) > 0) {
      const length = freshLength(call, 0, Number(path.max(count)) - 1, flags);
      if (typeof count === "object") path.assume(path.compare("lt", length, count, path.kinds.size), true);
      terminate(call, position, length);
    }
  });
}
