import { defineCheck } from "../../engine/checker";

const example = (body: (variant: string) => string, faulty: string, repaired: string) => ({
  faulty: `#include <string.h>\n\n${body(faulty)}\n`,
  repaired: `#include <string.h>\n\n${body(repaired)}\n`,
});

const measure = (length: string) =>
  `#include <stddef.h>\n\nsize_t strlen(const char *);\n\nsize_t measure(const char *text) {\n  return ${length};\n}\n`;

export const nullArg = defineCheck({
  name: "unix.cstring.NullArg",
  summary: "A null pointer is passed to a string or memory function.",
  doc: "Where the header declares the parameter `nonnull`, as glibc's do, `core.NonNullParamChecker` reports it first.",
  cwe: 476,
  cert: ["EXP34-C"],
  severity: "medium",
  profiles: ["default", "security"],
  example: {
    faulty: measure("text ? 0 : strlen(text)"),
    repaired: measure("text ? strlen(text) : 0"),
  },
});

export const nullPrinted = defineCheck({
  name: "optin.cstring.NullPrinted",
  summary: "A null pointer is printed with `%s`.",
  doc: "That is undefined, though most C libraries print `(null)`.",
  cwe: 476,
  cert: ["EXP34-C"],
  severity: "medium",
  profiles: ["sensitive"],
  example: {
    faulty: '#include <stdio.h>\n\nvoid greet(const char *name) {\n  if (!name)\n    printf("Hello, %s", name);\n}\n',
    repaired: '#include <stdio.h>\n\nvoid greet(const char *name) {\n  if (name)\n    printf("Hello, %s", name);\n}\n',
  },
});

export const notNullTerminated = defineCheck({
  name: "unix.cstring.NotNullTerminated",
  aliases: ["alpha.unix.cstring.NotNullTerminated"],
  summary: "Something that has no terminator is read as a string.",
  doc: "The buffer is full of characters, or they run into bytes that were never written, as after a `strncpy` that truncates. The address of a function or of a label is no string either.",
  cwe: 126,
  cert: ["STR32-C"],
  severity: "medium",
  profiles: ["default", "security"],
  example: example(
    (line) => `size_t prefix(void) {\n  char head[4];\n  strncpy(head, "abcdef", 3);\n${line}  return strlen(head);\n}`,
    "",
    "  head[3] = 0;\n",
  ),
});

export const outOfBounds = defineCheck({
  name: "alpha.unix.cstring.OutOfBounds",
  aliases: ["unix.cstring.OutOfBounds"],
  summary: "A string, memory or formatting function surely reads or writes outside a buffer.",
  doc: "The lengths of narrow and wide strings are followed through copies, concatenation and formatting. The CWE is the exact one: 121 and 122 for a write past the end on the stack and the heap, 124 for one before the start, 126 and 127 for reads.",
  cwe: 787,
  cert: ["ARR38-C", "STR31-C"],
  severity: "high",
  profiles: ["default", "security"],
  example: example(
    (size) => `size_t greet(void) {\n  char text[${size}] = "hello";\n  return strlen(strcat(text, " you"));\n}`,
    "8",
    "10",
  ),
});

export const memberOverflow = defineCheck({
  name: "optin.cstring.MemberOverflow",
  summary: "A memory function is given an array that is a member of a struct, and writes on into the next members.",
  doc: "Some programs clear or copy several members at once in this way, so the check is not on by default. Such an overflow by a string function is always reported, by `alpha.unix.cstring.OutOfBounds`.",
  cwe: 787,
  cert: ["ARR38-C"],
  severity: "high",
  profiles: ["sensitive", "security"],
  example: example(
    (size) =>
      `struct user {\n  char name[16];\n  int is_admin;\n};\n\nvoid rename_user(struct user *user, const char *name) {\n  memcpy(user->name, name, sizeof ${size});\n}`,
    "*user",
    "user->name",
  ),
});

export const bufferOverlap = defineCheck({
  name: "alpha.unix.cstring.BufferOverlap",
  aliases: ["unix.cstring.BufferOverlap"],
  summary: "The source and the destination of a copy overlap.",
  cwe: 475,
  cert: ["EXP43-C"],
  severity: "high",
  profiles: ["sensitive", "security"],
  example: example((name) => `void shift(char *text) {\n  ${name}(text, text + 1, 8);\n}`, "memcpy", "memmove"),
});

export const uninitializedRead = defineCheck({
  name: "alpha.unix.cstring.UninitializedRead",
  aliases: ["unix.cstring.UninitializedRead"],
  summary: "A library function reads a buffer that has not been written.",
  doc: "Copying a struct or an array of which only a part is set is not reported.",
  cwe: 457,
  cert: ["EXP33-C"],
  severity: "medium",
  profiles: ["default", "security"],
  example: example(
    (initializer) => `size_t join(void) {\n  char path[64]${initializer};\n  return strlen(strcat(path, "/tmp"));\n}`,
    "",
    ' = ""',
  ),
});

export const stringChecks = [
  nullArg,
  nullPrinted,
  notNullTerminated,
  outOfBounds,
  memberOverflow,
  bufferOverlap,
  uninitializedRead,
];
