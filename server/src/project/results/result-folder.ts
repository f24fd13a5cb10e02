/** The folder that `analyze` fills: one plist for each source file, and a marker with the format's version. */
import fs from "node:fs";
import path from "node:path";
import { causeOf, messageOf, UsageError } from "../../support/usage-error";
import { writeAtomically } from "../files/atomic-write";
import { STORED_VERSION, textDigest } from "./stored";

export const MARKER = "bugpath.json";
export const MAKEFILE = "Makefile";
const OUR_PLIST = /_bugpath_[0-9a-f]{16}\.plist$/;

/** The same for a file in every run, and safe in a shell and a Makefile. */
export function resultName(source: string): string {
  const stem = path
    .basename(source)
    .replace(/^[.-]|[^\w.-]/g, "_")
    .slice(0, 100);
  return `${stem}_bugpath_${textDigest(source).slice(0, 16)}.plist`;
}

/** Refuses a folder that a later release wrote. */
export function checkMarker(folder: string): void {
  const file = path.join(folder, MARKER);
  if (!fs.existsSync(file)) return;
  let version: unknown;
  try {
    version = (JSON.parse(fs.readFileSync(file, "utf8")) as { version?: unknown }).version;
  } catch (error) {
    throw new UsageError(`${file} is damaged (${messageOf(error)}); \`analyze --clean\` starts afresh`);
  }
  if (version === STORED_VERSION) return;
  const known = `this release of bugpath reads version ${STORED_VERSION}`;
  throw new UsageError(`${folder} has version ${JSON.stringify(version)} of the result format, and ${known}`);
}

/** Several processes may fill one folder at once, as long as each has source files of its own. */
export class ResultFolder {
  /** `clean` removes the earlier results, and nothing else. */
  constructor(
    readonly folder: string,
    clean: boolean,
  ) {
    try {
      fs.mkdirSync(folder, { recursive: true });
      if (clean) for (const name of [...this.results(), MARKER]) fs.rmSync(path.join(folder, name), { force: true });
    } catch (error) {
      throw new UsageError(`cannot use ${folder} for results: ${causeOf(error)}`);
    }
    checkMarker(folder);
    this.write(MARKER, `${JSON.stringify({ format: "bugpath results", version: STORED_VERSION })}\n`);
  }

  /** The names of the plists that we wrote. */
  results(): string[] {
    return fs.readdirSync(this.folder).filter((name) => OUR_PLIST.test(name));
  }

  read(name: string): string | undefined {
    try {
      return fs.readFileSync(path.join(this.folder, name), "utf8");
    } catch {
      return undefined;
    }
  }

  /** Leaves a file alone that has this content, unless one of `inputs` is newer: CodeChecker would take it for stale. */
  write(name: string, content: string, inputs: readonly string[] = []): void {
    const file = path.join(this.folder, name);
    const timeOf = (other: string) => fs.statSync(other, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    if (this.read(name) === content && inputs.every((input) => timeOf(input) <= timeOf(file))) return;
    writeAtomically(file, content);
  }

  remove(name: string): void {
    fs.rmSync(path.join(this.folder, name), { force: true });
  }
}
