import { type CallEvent, defineChecker } from "../../engine/checker";
import type { Moment, Path } from "../../engine/path";
import { defineSlot } from "../../engine/tables";
import type { Value } from "../../engine/values/value";
import { forNames } from "../resources/arguments";

interface Privileges {
  /** What `getuid` and `getgid` last returned. */
  readonly user?: Value | undefined;
  readonly group?: Value | undefined;
  /** The call `setuid(getuid())`. */
  readonly dropped?: { readonly at: Moment; readonly status: Value } | undefined;
  /** Whether `setgid(getgid())` came before it. */
  readonly groupWasDropped?: boolean;
}

const privileges = defineSlot<Privileges>(
  "privileges",
  {},
  ({ dropped, groupWasDropped }) => `${!!dropped} ${groupWasDropped}`,
);

function change(path: Path, changes: Privileges): void {
  path.setSlot(privileges, { ...path.getSlot(privileges), ...changes });
}

function afterSetuid(path: Path, { args: [id] }: CallEvent, status: Value | undefined): void {
  const { user, groupWasDropped } = path.getSlot(privileges);
  const drops = id !== undefined && id.value === user && status !== undefined && !groupWasDropped;
  change(path, { dropped: drops ? { at: path.here(), status } : undefined, groupWasDropped: false });
  if (drops) path.note(undefined, () => "`setuid` gives up the user's privileges");
}

function beforeSetgid(path: Path, { args: [id] }: CallEvent): void {
  const { group, dropped } = path.getSlot(privileges);
  const drops = id !== undefined && id.value === group;
  change(path, { dropped: undefined, groupWasDropped: drops && !dropped });
  if (!drops || !dropped || path.truth(dropped.status)) return;
  path.report(
    `\`setgid(getgid())\` comes after \`setuid(getuid())\` on ${path.lineOf(dropped.at)}, which gave up the right to drop the group for good`,
  );
}

export const setgidSetuidOrder = defineChecker({
  name: "security.SetgidSetuidOrder",
  summary: "Privileges are dropped in the wrong order: the user's before the group's.",
  cwe: 696,
  cert: ["POS36-C"],
  severity: "medium",
  profiles: ["sensitive", "security"],
  example: {
    faulty: `#include <unistd.h>
int drop(void) {
  return setuid(getuid()) == 0 && setgid(getgid()) == 0;
}
`,
    repaired: `#include <unistd.h>
int drop(void) {
  return setgid(getgid()) == 0 && setuid(getuid()) == 0;
}
`,
  },
  on: {
    before: { setgid: beforeSetgid },
    after: {
      getuid: (path, _, user) => change(path, { user }),
      getgid: (path, _, group) => change(path, { group }),
      setuid: afterSetuid,
      ...forNames("seteuid setegid setreuid setregid setresuid setresgid", (path: Path) =>
        change(path, { dropped: undefined }),
      ),
    },
  },
});
