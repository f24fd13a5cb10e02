import { type CallEvent, defineChecker } from "../../engine/checker";
import type { Path } from "../../engine/path";
import { byTrait, constantAt } from "../resources/arguments";

/** `PROT_WRITE | PROT_EXEC` on Linux, the BSDs and macOS. */
const WRITE_AND_EXECUTE = 2 | 4;

function checkProtection(path: Path, call: CallEvent): void {
  if (((constantAt(path, call, 2) ?? 0) & WRITE_AND_EXECUTE) !== WRITE_AND_EXECUTE) return;
  path.report(
    `\`${call.name}\` makes memory both writable and executable, so that whoever can write to it can run code`,
    {
      track: call.args[2]!,
    },
  );
}

export const mmapWriteExec = defineChecker({
  name: "security.MmapWriteExec",
  aliases: ["alpha.security.MmapWriteExec"],
  summary: "Memory is mapped with both `PROT_WRITE` and `PROT_EXEC`.",
  cwe: 732,
  severity: "medium",
  profiles: ["sensitive", "security"],
  example: {
    faulty: `#include <sys/mman.h>
int seal(void *code, size_t size) {
  return mprotect(code, size, PROT_READ | PROT_WRITE | PROT_EXEC);
}
`,
    repaired: `#include <sys/mman.h>
int seal(void *code, size_t size) {
  return mprotect(code, size, PROT_READ | PROT_EXEC);
}
`,
  },
  on: { modelled: byTrait({ protects: { before: checkProtection } }) },
});
