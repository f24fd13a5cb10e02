/** Reads into the buffers that an array of `struct iovec` lists. */
import { isTerm, TAINTED, type Value } from "../../engine/values/value";
import type { CType } from "../../frontend/types";
import type { LibraryCall } from "./call";

/** With a longer or an unknown vector, all that it leads to becomes unknown. */
const MAX_BUFFERS = 8;

/** A member of the element `index` of the array of structs that `pointer` points to. */
function member({ path }: LibraryCall, pointer: { value: Value; type: CType }, name: string, index = 0) {
  const { type } = pointer;
  const record = type.kind === "pointer" && type.pointee.kind === "record" ? type.pointee.record : undefined;
  const field = record?.fields.find((each) => each.name === name);
  const at = record && field && path.locate(pointer.value, index * record.size + field.offset);
  return at && { value: path.read(at, field.type), type: field.type };
}

function fillBuffers(call: LibraryCall, vector: { value: Value; type: CType } | undefined, count: Value | undefined) {
  const { path } = call;
  const known = count === undefined ? undefined : path.constant(count);
  const length = typeof known === "number" && known <= MAX_BUFFERS ? known : 0;
  const buffers = Array.from({ length }, (_, index) =>
    ["iov_base", "iov_len"].map((name) => vector && member(call, vector, name, index)?.value),
  );
  if (length === 0 || call.role(2).writes) path.invalidate([call.arg(2).value], false);
  for (const [base, size] of buffers) {
    const at = base === undefined ? undefined : path.locate(base);
    if (!at || size === undefined || !isTerm(size)) continue;
    path.overwrite(at, size, TAINTED);
    const { name } = call;
    path.note(base, () => `${name} reads input from outside into the buffer`);
  }
}

export function readVector(call: LibraryCall): void {
  fillBuffers(call, call.arg(2), call.arg(3).value);
}

export function readMessage(call: LibraryCall): void {
  const message = call.arg(2);
  fillBuffers(call, member(call, message, "msg_iov"), member(call, message, "msg_iovlen")?.value);
}
