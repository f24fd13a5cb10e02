/** Pointers into storage of the C library, which a later call may move or overwrite. */
import { type CallEvent, type Checker, defineChecker } from "../../engine/checker";
import type { Check } from "../../engine/declaration";
import type { MemoryObject } from "../../engine/memory/objects";
import type { Path } from "../../engine/path";
import { defineSlot } from "../../engine/tables";
import type { Expression, Value } from "../../engine/values/value";
import type { Site } from "../../ir/ir";
import { forNames } from "../resources/arguments";
import { type Deed, deedOf } from "../resources/deeds";

interface Loan {
  readonly object: MemoryObject;
  /** The function that returned it, or `main` for its third parameter. */
  readonly lender: string;
  readonly recalled: Deed | undefined;
}

const NONE: readonly Loan[] = [];
const loans = defineSlot("library storage", NONE, (all) =>
  all.flatMap(({ object, recalled }) => (recalled ? object.id : [])).join(),
);

function lend(path: Path, pointer: Value | undefined, lender: string): void {
  const object = pointer === undefined ? undefined : path.locate(pointer)?.object;
  if (!object || object.storage.kind === "absolute") return;
  const others = path.getSlot(loans).filter((loan) => loan.object !== object);
  path.setSlot(loans, [...others, { object, lender, recalled: undefined }]);
}

function recall(path: Path, call: CallEvent, lenders: readonly string[]): void {
  const recalled = deedOf(path, call);
  const all = path.getSlot(loans).map((loan) => {
    if (loan.recalled || !lenders.includes(loan.lender)) return loan;
    path.note(loan.object.address, () => `\`${call.name}\` may move or overwrite what \`${loan.lender}\` gave`);
    return { ...loan, recalled };
  });
  path.setSlot(loans, all);
}

function checkUse(path: Path, pointer: Expression, site: Site | undefined): void {
  const all = path.getSlot(loans);
  const object = all.length > 0 && pointer.type.kind === "pointer" ? path.locate(pointer.value)?.object : undefined;
  const loan =
    object && all.find((it) => it.recalled && (it.object === object || object.isReachedThrough(new Set([it.object]))));
  if (!loan?.recalled || path.mustBeZero(pointer)) return;
  const { lender, recalled } = loan;
  const source = lender === "main" ? "the environment that `main` was given" : `the result of an earlier \`${lender}\``;
  path.report(
    `${path.describe(site, "A pointer")} points into ${source}, which \`${recalled.by}\` on ${path.lineOf(recalled)} may have invalidated`,
    { track: pointer, subject: loan.object.address },
  );
  path.setSlot(
    loans,
    all.filter((other) => other !== loan),
  );
}

function reusesBuffer(path: Path, call: CallEvent, result: Value | undefined): void {
  const lender = call.model?.name ?? call.name;
  recall(path, call, [lender]);
  lend(path, result, lender);
}

export const invalidPointer: Checker & Check = defineChecker({
  name: "security.cert.env.InvalidPtr",
  aliases: ["alpha.security.cert.env.InvalidPtr"],
  summary: "A pointer from `getenv`, `setlocale`, `strerror` or their kin is used after a call that may invalidate it.",
  doc: "A change to the environment invalidates the results of `getenv`, and the third parameter of `main`.",
  cwe: 825,
  cert: ["ENV31-C", "ENV34-C"],
  severity: "medium",
  profiles: ["sensitive", "security"],
  options: {
    InvalidatingGetEnv: {
      type: "boolean",
      default: false,
      summary: "Take each `getenv` to invalidate the result of the one before, as POSIX allows.",
    },
  },
  example: {
    faulty: `#include <stdio.h>
#include <string.h>
void explain(int a, int b) {
  const char *first = strerror(a);
  const char *second = strerror(b);
  printf("%s, then %s", first, second);
}
`,
    repaired: `#include <stdio.h>
#include <string.h>
void explain(int a, int b) {
  printf("%s", strerror(a));
  printf(", then %s", strerror(b));
}
`,
  },
  on: {
    enterFunction(path, parameters) {
      if (!path.frame.parent && path.frame.fn.ref.name === "main") lend(path, parameters[2], "main");
    },
    after: {
      getenv(path, call, result) {
        if (path.settings.option(invalidPointer, "InvalidatingGetEnv")) recall(path, call, ["getenv"]);
        lend(path, result, "getenv");
      },
      ...forNames("setlocale strerror localeconv asctime", reusesBuffer),
      ...forNames("setenv unsetenv putenv clearenv _putenv_s _wputenv_s", (path: Path, call: CallEvent) =>
        recall(path, call, ["getenv", "main"]),
      ),
    },
    access: (path, { pointer, instruction }) => checkUse(path, pointer, instruction.pointerSite),
    beforeCall(path, { isDefined, args }) {
      if (!isDefined) for (const argument of args) checkUse(path, argument, argument.site);
    },
  },
});
