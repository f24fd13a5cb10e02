/** <string.h>, <strings.h> and their twins in <wchar.h>. */
import type { Argument, Rows, Size } from "../model";
import {
  address,
  any,
  argument,
  buffer,
  derived,
  kept,
  named,
  object,
  optional,
  orNothing,
  out,
  product,
  reads,
  setsErrno,
  string,
  stringBuffer,
  stringUpTo,
  unknown,
  unknownSize,
  wide,
  writes,
} from "../words";

const destination = (size: Size): Argument => ({ ...writes(size), terminates: true });
const extended = (size: Size): Argument => ({ ...destination(size), isString: true });
const match = derived(orNothing(address));
const copy = { disjoint: [1, 2], result: argument(1) } as const;

const finds = { result: match, traits: ["finds"] } as const;

// prettier-ignore
export const STRINGS: Rows = {
  "memcpy | wmemcpy": { args: [writes(3), reads(3), any], ...copy, effect: "copyMemory" },
  "mempcpy | wmempcpy": { args: [writes(3), reads(3), any], disjoint: [1, 2], effect: "copyMemoryToEnd" },
  "memmove | wmemmove": { args: [writes(3), reads(3), any], result: argument(1), effect: "copyMemory" },
  bcopy: { args: [reads(3), writes(3), any], effect: "copyMemoryBackward" },
  memccpy: { args: [buffer(4), reads(unknownSize), any, any], result: match },
  "memset memset_explicit | wmemset": { args: [writes(3), any, any], result: argument(1), effect: "fillMemory" },
  "bzero explicit_bzero": { args: [writes(2), any], effect: "zeroMemory" },
  "memcmp bcmp | wmemcmp": { args: [reads(3), reads(3), any], effect: "compareMemory" },
  // The search stops at the first match, so the size may exceed the buffer's.
  "memchr | wmemchr": { args: [{ ...reads(unknownSize), limit: product(3) }, any, any], ...finds, effect: "findSomething" },
  memrchr: { args: [reads(3), any, any], result: match, effect: "findSomething" },
  rawmemchr: { args: [reads(unknownSize), any], result: derived(address) },
  memmem: { args: [reads(2), any, reads(4), any], result: match },

  "strlen | wcslen": { args: [string], effect: "measure" },
  "strnlen | wcsnlen": { args: [stringUpTo(2), any], effect: "measureAtMost" },
  "strcpy | wcscpy": { args: [destination(named("copied")), string], ...copy, effect: "copyString" },
  "stpcpy | wcpcpy": { args: [destination(named("copied")), string], disjoint: [1, 2], effect: "copyStringToEnd" },
  "strncpy | wcsncpy": { args: [destination(product(3)), stringUpTo(3), any], ...copy, effect: "copyPadded" },
  "stpncpy | wcpncpy": { args: [destination(product(3)), stringUpTo(3), any], disjoint: [1, 2], effect: "copyPaddedToEnd" },
  "strcat | wcscat": { args: [extended(named("appended")), string], ...copy, effect: "appendString" },
  "strncat | wcsncat": { args: [extended(named("appendedAtMost")), stringUpTo(3), any], ...copy, effect: "appendAtMost" },
  "strlcpy | wcslcpy": { args: [stringBuffer(3), string, any], disjoint: [1, 2], effect: "copyTruncated" },
  "strlcat | wcslcat": { args: [stringBuffer(3), string, any], disjoint: [1, 2], effect: "appendTruncated" },
  "strxfrm | wcsxfrm": { args: [buffer(3), string, any] },
  "strcmp | wcscmp": { args: [string, string], effect: "compareStrings" },
  "strncmp | wcsncmp": { args: [stringUpTo(3), stringUpTo(3), any], effect: "compareAtMost" },
  "strcasecmp _stricmp | wcscasecmp": { args: [string, string], effect: "compareFolded" },
  "strncasecmp _strnicmp | wcsncasecmp": { args: [stringUpTo(3), stringUpTo(3), any], effect: "compareFoldedAtMost" },
  "strcoll strverscmp | wcscoll": { args: [string, string] },

  "strchr index | wcschr": { args: [string, any], ...finds, effect: "findFirst" },
  "strrchr rindex | wcsrchr": { args: [string, any], ...finds, effect: "findLast" },
  strchrnul: { args: [string, any], result: derived(address), effect: "findSomething" },
  "strstr | wcsstr": { args: [string, string], ...finds, effect: "findText" },
  "strpbrk strcasestr | wcspbrk": { args: [string, string], ...finds, effect: "findSomething" },
  "strspn | wcsspn": { args: [string, string], effect: "spanOf" },
  "strcspn | wcscspn": { args: [string, string], effect: "spanWithout" },
  strtok: { args: [optional({ ...string, writes: unknownSize }), string], effect: "nextToken", traits: ["finds"] },
  "strtok_r | wcstok": { args: [optional({ ...string, writes: unknownSize }), string, out], effect: "nextToken", traits: ["finds"] },
  strsep: { args: [object, string], effect: "separate" },

  "strerror strsignal": { args: [any], result: address, traits: ["lends"] },
  "strerror_r __xpg_strerror_r": { args: [any, stringBuffer(3), any], result: setsErrno(unknown) },
  mbstowcs: { args: [optional(wide(buffer(3))), string, any], result: setsErrno(unknown) },
  wcstombs: { args: [optional(buffer(3)), wide(string), any], result: setsErrno(unknown) },
  mbsrtowcs: { args: [optional(wide(buffer(3))), out, any, kept], result: setsErrno(unknown) },
  wcsrtombs: { args: [optional(buffer(3)), out, any, kept], result: setsErrno(unknown) },
  mbtowc: { args: [optional(out), optional(reads(unknownSize)), any], result: setsErrno(unknown) },
  mbrtowc: { args: [optional(out), optional(reads(unknownSize)), any, kept], result: setsErrno(unknown) },
  wctomb: { args: [optional(writes(unknownSize)), any], result: setsErrno(unknown) },
  wcrtomb: { args: [optional(writes(unknownSize)), any, kept], result: setsErrno(unknown) },
};
