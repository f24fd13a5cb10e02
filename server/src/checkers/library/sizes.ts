import type { Term } from "../../engine/solver/terms";
import type { Size } from "../../models/model";
import { NAMED_SIZES } from "../strings/copying";
import type { LibraryCall } from "./call";

/** How many characters are touched through the argument at `position`. Undefined if that is not known. */
export function amountOf(call: LibraryCall, size: Size | undefined, position: number): Term | undefined {
  switch (size?.kind) {
    case "product":
      return call.product(size.positions);
    case "fixed":
      return size.count;
    case "storedAt":
      return call.storedSize(size.position);
    case "elements":
      return call.times(amountOf(call, size.count, position), call.pointeeSize(position));
    case "object":
      return call.pointeeSize(position);
    case "named":
      return NAMED_SIZES[size.name](call, position);
    case "unknown":
    case undefined:
      return undefined;
  }
}
