import { SourceFile } from "../source-file";
import { FREESTANDING_HEADERS } from "./freestanding";
import { ISO_HEADERS } from "./iso";
import { MATH_HEADERS, TGMATH_HEADER } from "./math";
import { NETWORK_HEADERS } from "./network";
import { POSIX_HEADERS } from "./posix";
import { THREAD_HEADERS } from "./threads";

/** Paths below this are in no file system. */
const ROOT = "/<bugpath>/";

/** The headers that belong to a compiler rather than to its library. */
export const FREESTANDING_FOLDER = `${ROOT}include`;
/** Declarations of ISO C and common POSIX, for a machine that has no C library's headers. */
export const LIBRARY_FOLDER = `${ROOT}libc`;

const FOLDERS = new Map([
  [FREESTANDING_FOLDER, { ...FREESTANDING_HEADERS, ...TGMATH_HEADER }],
  [LIBRARY_FOLDER, { ...ISO_HEADERS, ...MATH_HEADERS, ...POSIX_HEADERS, ...NETWORK_HEADERS, ...THREAD_HEADERS }],
]);
/** What these define depends on the macros that stand before each `#include` of them. */
const UNGUARDED = new Set(["assert.h", "stddef.h", "stdarg.h"]);

const headers = new Map<string, SourceFile>();
const generated = new Map<string, SourceFile>();

export function isBundledPath(path: string): boolean {
  return path.startsWith(ROOT);
}

export function bundledHeader(path: string): SourceFile | undefined {
  const known = headers.get(path);
  if (known) return known;
  const slash = path.indexOf("/", ROOT.length);
  const texts: Readonly<Record<string, string>> | undefined = FOLDERS.get(path.slice(0, slash));
  const name = path.slice(slash + 1);
  if (!texts || !Object.hasOwn(texts, name)) return undefined;
  const guard = `_${path.replace(/\W+/g, "_")}`;
  const text = UNGUARDED.has(name) ? texts[name]! : `#ifndef ${guard}\n#define ${guard}\n${texts[name]}\n#endif\n`;
  const header = new SourceFile(path, text);
  headers.set(path, header);
  return header;
}

/** The path of every bundled header. */
export function bundledPaths(): string[] {
  return [...FOLDERS].flatMap(([folder, texts]) => Object.keys(texts).map((name) => `${folder}/${name}`));
}

/** A file for text that comes of the options. The last one of each name is kept, so that it is lexed only once. */
export function generatedFile(name: string, text: string): SourceFile {
  let file = generated.get(name);
  if (file?.text !== text) generated.set(name, (file = new SourceFile(ROOT + name, text)));
  return file;
}
