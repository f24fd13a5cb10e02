import type { Check } from "../../engine/declaration";

/** Ten calls that make a habit, and then one more. */
function habitExample(declaration: string, careful: string, careless: string): NonNullable<Check["example"]> {
  const callers = Array.from({ length: 10 }, (_, index) => `int step${index}(void) { ${careful} }\n`).join("");
  const ending = (body: string) => `${declaration}\n${callers}int last(void) { ${body} }\n`;
  return { faulty: ending(careless), repaired: ending(careful) };
}

export const UNCHECKED_RESULT: Check = {
  name: "statisticsbased.UncheckedReturnValue",
  summary: "A call whose result is ignored, although the project almost always uses that function's result.",
  doc: "Turned on by `--stats`. A cast to `void` says that ignoring the result is meant.",
  cwe: 252,
  cert: ["EXP12-C"],
  severity: "medium",
  profiles: [],
  example: habitExample("int save(void);", "return save() ? 1 : 0;", "save(); return 0;"),
};

export const SPECIAL_RESULT: Check = {
  name: "statisticsbased.SpecialReturnValue",
  summary: "A result that is not compared with null, or with a negative value, as the project almost always does.",
  doc: "Turned on by `--stats`. A result that the caller only returns is left to the caller's callers.",
  cwe: 252,
  cert: ["ERR33-C"],
  severity: "medium",
  profiles: [],
  example: habitExample("int *find(void);", "int *p = find(); return p ? *p : 0;", "int *p = find(); return *p;"),
};

export const STATISTICAL_CHECKS: readonly Check[] = [UNCHECKED_RESULT, SPECIAL_RESULT];

/** Whether the calls of every unit have to be sampled. */
export function needsCalls({ enabled }: { readonly enabled: readonly string[] }): boolean {
  return STATISTICAL_CHECKS.some(({ name }) => enabled.includes(name));
}
