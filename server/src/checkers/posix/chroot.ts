import { type CallEvent, defineChecker } from "../../engine/checker";
import type { Moment, Path } from "../../engine/path";
import { defineSlot } from "../../engine/tables";
import type { Value } from "../../engine/values/value";

/** A `chroot` that has left the working directory outside the new root, unless its status is not zero. */
const entered = defineSlot<{ readonly at: Moment; readonly status: Value } | undefined>("chroot", undefined, (root) =>
  root ? "outside" : "",
);

/** The argument of the last `chdir`: `chdir(dir); chroot(dir)` is as good as the other order. */
const directory = defineSlot<Value | undefined>("working directory", undefined, () => "");

function checkCall(path: Path, { name, model }: CallEvent): void {
  const root = path.getSlot(entered);
  if (!root || model?.name === "chdir" || model?.name === "chroot" || name.startsWith("__errno")) return;
  path.setSlot(entered, undefined);
  if (path.truth(root.status)) return;
  path.report(
    `${name ? `\`${name}\`` : "A function"} is called after \`chroot\` on ${path.lineOf(root.at)} and before \`chdir("/")\`, while the working directory is outside the new root`,
  );
}

export const chroot = defineChecker({
  name: "unix.Chroot",
  aliases: ["alpha.unix.Chroot"],
  summary: '`chroot` is not followed by `chdir("/")`, so the working directory stays outside the new root.',
  cwe: 243,
  cert: ["POS05-C"],
  severity: "medium",
  profiles: ["default", "security"],
  example: {
    faulty: `#include <unistd.h>
void serve(void);
void confine(void) {
  if (chroot("/srv/jail") == 0)
    serve();
}
`,
    repaired: `#include <unistd.h>
void serve(void);
void confine(void) {
  if (chroot("/srv/jail") == 0 && chdir("/") == 0)
    serve();
}
`,
  },
  on: {
    after: {
      chroot(path, { args: [root] }, status) {
        const at = root && path.locate(root.value);
        if (!at || status === undefined || path.readText(at, 1) === "." || path.getSlot(directory) === root.value)
          return;
        path.setSlot(entered, { at: path.here(), status });
        path.note(undefined, () => "`chroot` changes the root, but not the working directory");
      },
      chdir(path, { args: [target] }) {
        const at = target && path.locate(target.value);
        const text = at && path.readText(at, 1);
        path.setSlot(directory, target?.value);
        if (text === undefined || text.startsWith("/")) path.setSlot(entered, undefined);
      },
    },
    beforeCall: (path, call) => (call.isDefined ? undefined : checkCall(path, call)),
    // A function with a body may be the program's wrapper around `chdir`, or around `chroot`.
    afterCall(path, call) {
      if (call.isDefined && path.getSlot(entered)?.at.frame === path.frame) checkCall(path, call);
    },
  },
});
