import { defineChecker } from "../../engine/checker";
import type { Moment, Path } from "../../engine/path";
import { defineSlot } from "../../engine/tables";
import { FALLIBLE } from "../../engine/values/value";
import type { Move, Store } from "../../ir/ir";

interface Child {
  readonly at: Moment;
  /** The one variable that the child may write: that which took the result. */
  readonly variable: string | undefined;
}

const child = defineSlot<Child | undefined>("vfork", undefined, (it) => (it ? "child" : ""));

const ALLOWED = /^(_exit|_Exit|f?exec(l[ep]?|v(e|p|pe|P)?))$/;

function forbid(path: Path, { at }: Child, deed: string): void {
  path.fail(
    `The child of \`vfork\` on ${path.lineOf(at)} ${deed}, but it shares its parent's memory and may only call \`_exit\` or \`exec\``,
  );
}

function targetOf(path: Path, write: Move | Store): string | undefined {
  return write.op === "store" ? path.spell(write.placeSite) : path.frame.fn.registerLocals[write.target]?.name;
}

export const vfork = defineChecker({
  name: "unix.Vfork",
  summary: "The child of `vfork` writes a variable, returns, or calls something other than `_exit` or `exec`.",
  cwe: 758,
  cert: ["POS33-C"],
  severity: "medium",
  profiles: ["default", "security"],
  example: {
    faulty: `#include <stdlib.h>
#include <unistd.h>
void run(char **argv) {
  if (vfork() == 0) {
    execv(argv[0], argv);
    exit(127);
  }
}
`,
    repaired: `#include <unistd.h>
void run(char **argv) {
  if (vfork() == 0) {
    execv(argv[0], argv);
    _exit(127);
  }
}
`,
  },
  on: {
    evaluate: {
      vfork(path, { instruction: { type } }) {
        if (type.kind !== "int") return false;
        const inChild = path.fork();
        inChild.setSlot(child, { at: path.here(), variable: undefined });
        inChild.note(undefined, () => "`vfork` returns 0 in the child");
        inChild.returns(0);
        const pid = path.freshInt(type.int, { min: type.int.signed ? -1 : 1, flags: FALLIBLE });
        path.assume(pid, true);
        return path.returns(pid);
      },
    },
    assign(path, { instruction }) {
      const state = path.getSlot(child);
      if (!state || instruction.write === "internal") return;
      const variable = targetOf(path, instruction);
      if (instruction.valueSite === state.at.site) path.setSlot(child, { ...state, variable });
      else if (variable !== state.variable || !variable)
        forbid(path, state, `writes ${variable ? `\`${variable}\`` : "memory"}`);
    },
    beforeCall(path, { name, model }) {
      const state = path.getSlot(child);
      if (state && !ALLOWED.test(model?.name ?? name))
        forbid(path, state, `calls ${name ? `\`${name}\`` : "a function"}`);
    },
    return(path) {
      const state = path.getSlot(child);
      if (state) forbid(path, state, "returns");
    },
  },
});
