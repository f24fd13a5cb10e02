import fs from "node:fs";
import type { Unreadable } from "../../frontend/source-file";
import { messageOf } from "../../support/usage-error";
import { decode, type DecodedText } from "./encoding";

export interface TextFile extends DecodedText {
  readonly bytes: Buffer;
}

const MEBIBYTE = 2 ** 20;
/** About the longest string that V8 can hold. */
const MAX_TEXT_BYTES = 500 * MEBIBYTE;
const ABSENT = new Set(["ENOENT", "ENOTDIR", "ENAMETOOLONG", "ERR_INVALID_ARG_VALUE"]);

/** Reads a file in any encoding. Undefined if there is none, or a folder. A device or a pipe is never opened. */
export function readTextFile(path: string, maxBytes = MAX_TEXT_BYTES): TextFile | Unreadable | undefined {
  const stats = statFile(path);
  if (!(stats instanceof fs.Stats)) return stats;
  if (stats.size > maxBytes)
    return { kind: "limit", reason: `it is past the size limit of ${maxBytes / MEBIBYTE} MiB` };
  try {
    const bytes = readBytes(path, stats.size);
    return { ...decode(bytes), bytes };
  } catch (error) {
    return failure(error);
  }
}

/** The status of a regular file, or else what `readTextFile` would say. */
export function statFile(path: string): fs.Stats | Unreadable | undefined {
  try {
    const stats = fs.statSync(path, { throwIfNoEntry: false });
    if (!stats || stats.isDirectory()) return undefined;
    return stats.isFile() ? stats : { kind: "unreadable", reason: "it is a device, a pipe or a socket" };
  } catch (error) {
    return failure(error);
  }
}

/** It takes no more than `size`, and does not wait: some files of /proc claim to be regular and empty, but never end. */
function readBytes(path: string, size: number): Buffer {
  const descriptor = fs.openSync(path, fs.constants.O_RDONLY | (fs.constants.O_NONBLOCK ?? 0));
  try {
    const bytes = Buffer.allocUnsafe(size);
    let filled = 0;
    for (let count = 1; count > 0 && filled < size; filled += count) {
      count = fs.readSync(descriptor, bytes, filled, size - filled, null);
    }
    return bytes.subarray(0, filled);
  } finally {
    fs.closeSync(descriptor);
  }
}

function failure(error: unknown): Unreadable | undefined {
  if (ABSENT.has((error as NodeJS.ErrnoException).code ?? "")) return undefined;
  // Node says "EACCES: permission denied, open '/a.c'".
  return { kind: "unreadable", reason: /^\w+: ([^,]+),/.exec(messageOf(error))?.[1] ?? messageOf(error) };
}
