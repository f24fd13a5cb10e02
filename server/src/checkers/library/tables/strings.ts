/** <string.h>, <strings.h> and their twins in <wchar.h>. */
import {
  appendAtMost,
  appendedAtMostSize,
  appendedSize,
  appendString,
  copiedSize,
  copyMemory,
  copyPadded,
  copyString,
  fillMemory,
  placeTruncated,
} from "../../strings/copying";
import {
  boundedLength,
  compare,
  findCharacter,
  findText,
  measure,
  nextToken,
  separate,
  span,
  unknownMatch,
} from "../../strings/searching";
import type { LibraryCall } from "../call";
import {
  address,
  allocated,
  any,
  argument,
  buffer,
  derived,
  kept,
  object,
  optional,
  orNothing,
  orNull,
  out,
  reads,
  setsErrno,
  string,
  stringBuffer,
  stringUpTo,
  unknown,
  unknownSize,
  wide,
  writes,
} from "../combinators";
import type { Argument, Models, Size } from "../model";

const destination = (size: Size): Argument => ({ ...writes(size), terminates: true });
const extended = (size: Size): Argument => ({ ...destination(size), isString: true });
const match = derived(orNothing(address));
const copy = { disjoint: [1, 2], result: argument(1) } as const;

/** For an effect whose function returns its first argument. */
const only = (effect: (call: LibraryCall) => unknown) => (call: LibraryCall) => void effect(call);
/** For one whose function returns the end of what it wrote. */
const toEnd = (effect: (call: LibraryCall) => ReturnType<Size>) => (call: LibraryCall) => {
  const count = effect(call);
  return count === undefined ? undefined : call.advanced(1, count);
};

// prettier-ignore
export const STRINGS: Models = {
  "memcpy | wmemcpy": { args: [writes(3), reads(3), any], ...copy, effect: copyMemory },
  "mempcpy | wmempcpy": { args: [writes(3), reads(3), any], disjoint: [1, 2], effect: toEnd((call) => (copyMemory(call), call.size(3))) },
  "memmove | wmemmove": { args: [writes(3), reads(3), any], result: argument(1), effect: copyMemory },
  bcopy: { args: [reads(3), writes(3), any], effect: (call) => copyMemory(call, 2, 1) },
  memccpy: { args: [buffer(4), reads(unknownSize), any, any], result: match },
  "memset memset_explicit | wmemset": { args: [writes(3), any, any], result: argument(1), effect: (call) => fillMemory(call, call.term(2), call.size(3)) },
  "bzero explicit_bzero": { args: [writes(2), any], effect: (call) => fillMemory(call, 0, call.size(2)) },
  "memcmp bcmp | wmemcmp": { args: [reads(3), reads(3), any], effect: (call) => compare(call, { limit: 3, isMemory: true }) },
  // The search stops at the first match, so the size may exceed the buffer's.
  "memchr | wmemchr": { args: [{ ...reads(unknownSize), limit: (call) => call.size(3) }, any, any], result: match, effect: unknownMatch },
  memrchr: { args: [reads(3), any, any], result: match, effect: unknownMatch },
  rawmemchr: { args: [reads(unknownSize), any], result: derived(address) },
  memmem: { args: [reads(2), any, reads(4), any], result: match },

  "strlen | wcslen": { args: [string], effect: measure },
  "strnlen | wcsnlen": { args: [stringUpTo(2), any], effect: boundedLength },
  "strcpy | wcscpy": { args: [destination(copiedSize), string], ...copy, effect: only(copyString) },
  "stpcpy | wcpcpy": { args: [destination(copiedSize), string], disjoint: [1, 2], effect: toEnd(copyString) },
  "strncpy | wcsncpy": { args: [destination((call) => call.size(3)), stringUpTo(3), any], ...copy, effect: only(copyPadded) },
  "stpncpy | wcpncpy": { args: [destination((call) => call.size(3)), stringUpTo(3), any], disjoint: [1, 2], effect: toEnd(copyPadded) },
  "strcat | wcscat": { args: [extended(appendedSize), string], ...copy, effect: only(appendString) },
  "strncat | wcsncat": { args: [extended(appendedAtMostSize), stringUpTo(3), any], ...copy, effect: only(appendAtMost) },
  "strlcpy | wcslcpy": { args: [stringBuffer(3), string, any], disjoint: [1, 2], effect: (call) => placeTruncated(call, 0) },
  "strlcat | wcslcat": { args: [stringBuffer(3), string, any], disjoint: [1, 2], effect: (call) => placeTruncated(call, call.length(1)) },
  "strxfrm | wcsxfrm": { args: [buffer(3), string, any] },
  "strdup _strdup | wcsdup _wcsdup": { args: [string], result: derived(orNull(allocated())) },
  strndup: { args: [stringUpTo(2), any], result: derived(orNull(allocated())) },

  "strcmp | wcscmp": { args: [string, string], effect: (call) => compare(call, {}) },
  "strncmp | wcsncmp": { args: [stringUpTo(3), stringUpTo(3), any], effect: (call) => compare(call, { limit: 3 }) },
  "strcasecmp _stricmp | wcscasecmp": { args: [string, string], effect: (call) => compare(call, { ignoresCase: true }) },
  "strncasecmp _strnicmp | wcsncasecmp": { args: [stringUpTo(3), stringUpTo(3), any], effect: (call) => compare(call, { limit: 3, ignoresCase: true }) },
  "strcoll strverscmp | wcscoll": { args: [string, string] },

  "strchr index | wcschr": { args: [string, any], result: match, effect: (call) => findCharacter(call, "start") },
  "strrchr rindex | wcsrchr": { args: [string, any], result: match, effect: (call) => findCharacter(call, "end") },
  strchrnul: { args: [string, any], result: derived(address), effect: unknownMatch },
  "strstr | wcsstr": { args: [string, string], result: match, effect: findText },
  "strpbrk strcasestr | wcspbrk": { args: [string, string], result: match, effect: unknownMatch },
  "strspn | wcsspn": { args: [string, string], effect: (call) => span(call, true) },
  "strcspn | wcscspn": { args: [string, string], effect: (call) => span(call, false) },
  strtok: { args: [optional({ ...string, writes: unknownSize }), string], effect: nextToken },
  "strtok_r | wcstok": { args: [optional({ ...string, writes: unknownSize }), string, out], effect: nextToken },
  strsep: { args: [object, string], effect: separate },

  "strerror strsignal": { args: [any], result: address },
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
