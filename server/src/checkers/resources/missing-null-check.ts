/** The check that holds a project to its own rule on results that can be null. */
import { defineCheck } from "../../engine/checker";

export const missingNullCheck = defineCheck({
  name: "unix.MissingNullCheck",
  summary: "A result that can be null is used with no test, in a project that tests such results as a rule.",
  doc: `The result is that of an allocation or of \`fopen\` and its kin, or of a function whose other callers test it.
A project that as a rule does not test its allocations gets one report that says so. \`unix.UncheckedNull\` lists them
all, and takes over the reports on the library's functions when it is on.`,
  cwe: 690,
  cert: ["ERR33-C", "EXP34-C"],
  severity: "medium",
  profiles: ["default"],
  example: {
    faulty: `struct user { int id; };
struct user *find_user(const char *name);
${["a", "b", "c", "d"].map((name) => `int has_${name}(void) { return find_user("${name}") != 0; }\n`).join("")}int root_id(void) {
  struct user *root = find_user("root");
  return root->id;
}
`,
    repaired: `struct user { int id; };
struct user *find_user(const char *name);
int root_id(void) {
  struct user *root = find_user("root");
  return root ? root->id : -1;
}
`,
  },
});
