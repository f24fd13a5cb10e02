/**
 * Starts a bundle from the bytecode that the build left beside it, which saves a quarter of a short run. The build makes
 * `bugpath.js` and `worker.js` from this file; `BUGPATH_ENTRY` is the piece that each one runs.
 */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

/** The build wraps each piece in a function of this form. */
type Piece = (module: { exports: unknown }, require: (id: string) => unknown, file: string, folder: string) => void;

const modules = new Map<string, { exports: unknown }>();

/** Bytecode serves only the Node that made it. Any other finds none, and compiles the source. */
function bytecodeOf(name: string): Buffer | undefined {
  try {
    return readFileSync(join(__dirname, `bytecode-${process.arch}-${process.version}`, name));
  } catch {
    return undefined;
  }
}

function load(id: string): unknown {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  if (!id.startsWith("./")) return require(id);
  let piece = modules.get(id);
  if (!piece) {
    modules.set(id, (piece = { exports: {} }));
    const filename = join(__dirname, id);
    const script = new Script(readFileSync(filename, "utf8"), { filename, cachedData: bytecodeOf(id) });
    (script.runInThisContext() as Piece)(piece, load, filename, __dirname);
  }
  return piece.exports;
}

load(process.env.BUGPATH_ENTRY!);
