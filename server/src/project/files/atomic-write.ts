import fs from "node:fs";
import path from "node:path";
import { causeOf, UsageError } from "../../support/usage-error";
import { canonicalPath } from "./canonical-path";

/**
 * Writes all or nothing: the content goes to a neighbour, which then takes the file's place. A symbolic link is
 * followed, and an existing file's mode and owner stay. `durable` also waits for the disk, for what cannot be made again.
 */
export function writeAtomically(
  file: string,
  content: string | Uint8Array,
  { durable = false, mode = 0o666 } = {},
): void {
  const target = canonicalPath(file);
  const temporary = path.join(
    path.dirname(target),
    `.bugpath-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`,
  );
  try {
    const old = fs.statSync(file, { throwIfNoEntry: false });
    // A device or a pipe, such as /dev/stdout, cannot be replaced.
    if (old && !old.isFile()) return fs.writeFileSync(file, content);
    if (old) fs.accessSync(target, fs.constants.W_OK);
    fs.mkdirSync(path.dirname(target), { recursive: true });
    fs.writeFileSync(temporary, content, { flag: "wx", mode, flush: durable });
    if (old && process.getuid?.() === 0) fs.chownSync(temporary, old.uid, old.gid);
    if (old) fs.chmodSync(temporary, old.mode);
    fs.renameSync(temporary, target);
  } catch (error) {
    if (fs.existsSync(temporary)) fs.rmSync(temporary);
    throw new UsageError(`cannot write ${file}: ${causeOf(error)}`);
  }
}
