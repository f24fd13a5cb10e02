/** The check of the kinds of resource that have none of their own, and the way from a kind to its check. */
import { defineCheck } from "../../engine/checker";
import type { Check } from "../../engine/declaration";
import { GENERAL_CHECK, type ResourceKind } from "../../models/resource-kinds";
import { mallocCheck } from "../heap/checks";
import { descriptorCheck } from "./descriptor-check";
import { c11LockCheck, pthreadLockCheck } from "./lock-checks";
import { streamCheck } from "./stream-check";

const mapping = (early: string) => `#include <sys/mman.h>
int starts_with_zero(int fd) {
  char *view = mmap(0, 4096, PROT_READ, MAP_PRIVATE, fd, 0);
  if (view == MAP_FAILED)
    return -1;
  if (view[0] != 0) {${early}
    return 0;
  }
  munmap(view, 4096);
  return 1;
}
`;

export const resourceCheck = defineCheck({
  name: GENERAL_CHECK,
  summary:
    "A mapping, a reference or a resource of the project's own is leaked, released twice or used after its release.",
  doc: `Also reported is a release by a function of another kind. Declare kinds of your own under
[\`resources\`](library-models.md#your-own-resources) in the settings. A \`munmap\` of a part of a mapping ends its checking.`,
  cwe: 772,
  cert: ["FIO42-C"],
  severity: "medium",
  profiles: ["default", "security"],
  example: { faulty: mapping(""), repaired: mapping("\n    munmap(view, 4096);") },
});

const CHECKS = new Map(
  [mallocCheck, streamCheck, descriptorCheck, pthreadLockCheck, c11LockCheck].map((check) => [check.name, check]),
);

export function checkOf(kind: ResourceKind): Check {
  return CHECKS.get(kind.check) ?? resourceCheck;
}
