// Each repair that a resource check offers is applied, and must leave the file without a report.
import path from "node:path";
import { expect, test } from "vitest";
import { attachFixes } from "../../../server/src/project/syntax/attach-fixes";
import { checkInProcess } from "../in-process";

const file = path.join(import.meta.dirname, "repaired.c");
const HEADERS = ["dirent", "fcntl", "pthread", "stdarg", "stdio", "stdlib", "unistd"];

async function reportsOn(text, args) {
  const { results } = await checkInProcess(file, args, text);
  expect(results[0].problems).toEqual([]);
  return attachFixes(results[0].reports, () => text);
}

function applied(text, edits) {
  const lines = text.split("\n");
  const offset = ({ line, column }) => lines.slice(0, line - 1).join("\n").length + (line > 1 ? 1 : 0) + column - 1;
  return edits
    .map(({ range, text: inserted }) => [offset(range.start), offset(range.end), inserted])
    .sort(([a], [b]) => b - a)
    .reduce((result, [start, end, inserted]) => result.slice(0, start) + inserted + result.slice(end), text);
}

// prettier-ignore
test.each([
  ["a leak", 401, "free(p);", "int f(int n) {\n  char *p = malloc(1);\n  if (n)\n    return 1;\n  free(p);\n  return 0;\n}"],
  ["a double free", 415, "free(p);\n}", "void f(char *p) {\n  free(p);\n  free(p);\n}"],
  ["a realloc", 401, "realloc(p, 8)", "char *f(void) {\n  char *p = malloc(4);\n  p = realloc(p, 8);\n  if (!p)\n    return NULL;\n  return p;\n}"],
  ["a stream", 775, "if (s != NULL)", 'void f(void) {\n  FILE *s = fopen("a", "r");\n  puts("opened");\n}'],
  ["a descriptor", 775, "close(fd);", 'void f(void) {\n  int fd = open("a", O_RDONLY);\n  if (fd < 0)\n    return;\n  fsync(fd);\n}'],
  ["a double close", 675, "closedir(d);\n}", "void f(DIR *d) {\n  closedir(d);\n  closedir(d);\n}"],
  ["a va_list", 664, "va_end(args);", 'void f(int n, ...) {\n  va_list args;\n  va_start(args, n);\n  vprintf("%d", args);\n}'],
  ["a lock", 667, "pthread_mutex_unlock(m);\n    return;", "void f(pthread_mutex_t *m, int n) {\n  pthread_mutex_lock(m);\n  if (n) {\n    return;\n  }\n  pthread_mutex_unlock(m);\n}"],
  ["an unchecked result", 690, "return NULL;", "int *f(void) {\n  int *p = malloc(sizeof *p);\n  *p = 0;\n  return p;\n}"],
])("%s", async (_, cwe, expected, code) => {
  const args = ["-e", "sensitive", "-d", "deadcode", ...(cwe === 690 ? [] : ["-d", "unix.UncheckedNull"])];
  const text = `${HEADERS.map((name) => `#include <${name}.h>\n`).join("")}${code}\n`;
  const reports = await reportsOn(text, args);
  expect(reports.map((report) => [report.cwe, report.fix !== undefined])).toEqual([[cwe, true]]);
  const repaired = applied(text, reports[0].fix.edits);
  expect(repaired).toContain(expected);
  expect((await reportsOn(repaired, args)).map(({ message }) => message)).toEqual([]);
});
