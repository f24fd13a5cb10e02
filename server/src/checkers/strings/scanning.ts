/** The scanf family: what its conversions write. */
import type { Term } from "../../engine/solver/terms";
import { TAINTED, type Value } from "../../engine/values/value";
import { isScalar } from "../../frontend/types";
import type { LibraryCall } from "../library/call";
import type { Conversion } from "../library/format-string";
import { noteTaint } from "../taint/notes";
import { checkBuffer } from "./buffers";
import { characterSize, formatOf } from "./formats";
import { confined, freshLength, terminate } from "./writing";

/** The format is the last described argument, and `sscanf`'s text is the string before it. */
function readsText({ model }: LibraryCall): boolean {
  return model.args.length > 1 && model.args[0]!.isString === true;
}

function targetsOf(call: LibraryCall): [position: number, conversion: Conversion][] | undefined {
  const format = call.model.args.length;
  return formatOf(call, format, "scanf")?.pieces.flatMap((piece): [number, Conversion][] =>
    piece.kind === "conversion" && piece.argument !== undefined ? [[format + 1 + piece.argument, piece]] : [],
  );
}

function flagsOfInput(call: LibraryCall): number {
  return readsText(call) ? call.stringFlags(1) : TAINTED;
}

function isWord({ converts, allocates }: Conversion): boolean {
  return (converts === "string" || converts === "set") && !allocates;
}

function wordLength(call: LibraryCall, { width = Infinity }: Conversion): Term {
  const longest = readsText(call) ? Number(call.path.max(call.length(1))) : Infinity;
  return freshLength(call, 0, Math.min(width, longest), flagsOfInput(call));
}

export function checkScanned(call: LibraryCall): void {
  for (const [position, piece] of targetsOf(call) ?? []) {
    if (call.path.hasFinished || piece.allocates) continue;
    const unit = characterSize(call, call.model.args.length, piece);
    if (piece.converts === "char") checkBuffer(call, position, "write", piece.width ?? 1, unit);
    else if (!isWord(piece)) continue;
    else if (piece.width !== undefined && !readsText(call))
      checkBuffer(call, position, "capacity", piece.width + 1, unit);
    else checkBuffer(call, position, "write", call.plus(wordLength(call, piece), 1), unit);
  }
}

/** Every target counts as written: a program that goes on after a failed match seldom looks at the rest. */
export function scan(call: LibraryCall): Term {
  const { path } = call;
  const flags = flagsOfInput(call);
  const format = call.model.args.length;
  const targets = new Map(targetsOf(call));
  for (let position = format + 1; position <= call.args.length; position++) {
    const [at, { type }, piece] = [call.place(position), call.arg(position), targets.get(position)];
    if (!at || type.kind !== "pointer") continue;
    const unit = piece ? characterSize(call, format, piece) : 1;
    let written: Value | undefined;
    if (piece && isWord(piece)) {
      const length = wordLength(call, piece);
      path.overwrite(at, confined(call, position, call.times(call.plus(length, 1), unit)), flags);
      terminate(call, position, length, unit);
    } else if (piece?.converts === "char" && !piece.allocates) {
      path.overwrite(at, (piece.width ?? 1) * unit, flags);
    } else if (isScalar(type.pointee) && (piece || type.pointee.size > 1)) {
      written = path.fresh(type.pointee, piece?.converts === "count" ? { min: 0 } : { flags });
      path.write(at, type.pointee, written);
    } else {
      path.overwrite(at, confined(call, position, undefined), flags);
    }
    if (flags & TAINTED) noteTaint(call, position, written);
  }
  return path.freshInt(path.kinds.int, { min: -1, max: call.args.length - format });
}
