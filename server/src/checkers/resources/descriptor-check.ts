import { defineCheck } from "../../engine/checker";

export const descriptorCheck = defineCheck({
  name: "unix.Descriptor",
  summary: "A file descriptor, socket or `DIR` that is leaked, closed twice, or used after it was closed.",
  doc: `A report carries the exact CWE: 775 for a leak, 675 for a second close and 910 for a use after close. A descriptor
may stay open if it holds a file lock, is watched by \`epoll\`, or is known to be one of the standard three.`,
  cwe: 775,
  cert: ["FIO42-C", "FIO46-C"],
  severity: "medium",
  profiles: ["default", "security"],
  example: {
    faulty: `#include <fcntl.h>
#include <unistd.h>
int first_byte(const char *name) {
  unsigned char byte;
  int fd = open(name, O_RDONLY);
  if (fd < 0 || read(fd, &byte, 1) != 1)
    return -1;
  close(fd);
  return byte;
}
`,
    repaired: `#include <fcntl.h>
#include <unistd.h>
int first_byte(const char *name) {
  unsigned char byte;
  int fd = open(name, O_RDONLY);
  if (fd < 0)
    return -1;
  int result = read(fd, &byte, 1) == 1 ? byte : -1;
  close(fd);
  return result;
}
`,
  },
});
