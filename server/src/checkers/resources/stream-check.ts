import { defineCheck } from "../../engine/checker";
import type { Settings } from "../../engine/inspection";

export const streamCheck = defineCheck({
  name: "unix.Stream",
  aliases: ["alpha.unix.Stream", "alpha.unix.SimpleStream"],
  summary:
    "A `FILE` that is leaked, closed twice, used after it was closed, or used in a state that does not allow it.",
  doc: `A report carries the exact CWE: 775 for a leak, 675 for a second close and 910 for a use after close. Also reported
are a null stream, a wrong \`whence\` for \`fseek\`, \`fclose\` on the result of \`popen\` and the reverse, a read once \`feof\`
is true, and a read or write once \`ferror\` is true, after which the position in the file is indeterminate. An unchecked
result of \`fopen\` belongs to \`unix.UncheckedNull\`.`,
  cwe: 775,
  cert: ["FIO42-C", "FIO46-C", "ERR33-C"],
  severity: "medium",
  profiles: ["default", "security"],
  options: {
    Pedantic: {
      type: "boolean",
      default: false,
      summary: "Assume that opening, reading, writing and seeking fail wherever the code has not ruled it out.",
    },
  },
  example: {
    faulty: `#include <stdio.h>
int save(const char *name, const char *text) {
  FILE *out = fopen(name, "w");
  if (!out || fputs(text, out) < 0)
    return -1;
  return fclose(out);
}
`,
    repaired: `#include <stdio.h>
int save(const char *name, const char *text) {
  FILE *out = fopen(name, "w");
  if (!out)
    return -1;
  int failed = fputs(text, out) < 0;
  return fclose(out) || failed ? -1 : 0;
}
`,
  },
});

export function isPedantic(settings: Settings): boolean {
  return settings.isEnabled(streamCheck) && settings.option(streamCheck, "Pedantic") === true;
}
