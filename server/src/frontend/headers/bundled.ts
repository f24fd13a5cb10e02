import { SourceFile } from "../source-file";
import { BUNDLED_ROOT, FREESTANDING_FOLDER, LIBRARY_FOLDER } from "./folders";
import { FREESTANDING_HEADERS } from "./freestanding";
import { ISO_HEADERS } from "./iso";
import { MATH_HEADERS, TGMATH_HEADER } from "./math";
import { NETWORK_HEADERS } from "./network";
import { POSIX_HEADERS } from "./posix";
import { THREAD_HEADERS } from "./threads";

const FOLDERS = new Map([
  [FREESTANDING_FOLDER, { ...FREESTANDING_HEADERS, ...TGMATH_HEADER }],
  [LIBRARY_FOLDER, { ...ISO_HEADERS, ...MATH_HEADERS, ...POSIX_HEADERS, ...NETWORK_HEADERS, ...THREAD_HEADERS }],
]);
/** What these define depends on the macros that stand before each `#include` of them. */
const UNGUARDED = new Set(["assert.h", "stddef.h", "stdarg.h"]);

const headers = new Map<string, SourceFile>();
const generated = new Map<string, SourceFile>();

export function bundledHeader(path: string): SourceFile | undefined {
  const known = headers.get(path);
  if (known) return known;
  const slash = path.indexOf("/", BUNDLED_ROOT.length);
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
  if (file?.text !== text) generated.set(name, (file = new SourceFile(BUNDLED_ROOT + name, text)));
  return file;
}
