import { defineChecker } from "../../engine/checker";
import { objectAt } from "../resources/arguments";

export const putenvStackArray = defineChecker({
  name: "security.PutenvStackArray",
  aliases: ["alpha.security.cert.pos.34c"],
  summary: "`putenv` is given an array on the stack, which the environment then outlives.",
  cwe: 686,
  cert: ["POS34-C"],
  severity: "high",
  profiles: ["sensitive", "security"],
  example: {
    faulty: `#include <stdlib.h>
int plain_locale(void) {
  char setting[] = "LANG=C";
  return putenv(setting);
}
`,
    repaired: `#include <stdlib.h>
int plain_locale(void) {
  static char setting[] = "LANG=C";
  return putenv(setting);
}
`,
  },
  on: {
    before: {
      putenv(path, call) {
        const array = objectAt(path, call, 0);
        const owner = array?.frame?.fn.ref.name;
        if (!owner || owner === "main") return;
        const name = array.name ? `\`${array.name}\`` : "an array";
        path.report(`\`putenv\` keeps a pointer to ${name}, which is on the stack and ends when \`${owner}\` returns`, {
          track: call.args[0]!,
        });
      },
    },
  },
});
