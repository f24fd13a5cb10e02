import type { ReturnShape } from "../../../../shared/report";
import { testedForNull } from "./expressions";
import { lastStatement } from "./flow";
import type { Site } from "./site";
import { declaredName, field, parts } from "./tree";

/** The statement by which the function gives up. */
export function failureReturn(site: Site, returns: ReturnShape): string {
  return returns.kind === "void" ? "return;" : `return ${customaryFailure(site) ?? failureValue(site, returns)};`;
}

export function declareAs({ spelling }: ReturnShape, name: string): string {
  // In a pointer to a function or an array, the name goes inside: `int (*name)(void)`.
  if (/\(\*+\)/.test(spelling)) return spelling.replace(/\((\*+)\)/, `($1${name})`);
  return spelling.endsWith("*") ? spelling + name : `${spelling} ${name}`;
}

/** The constant that the function already returns when it finds a null pointer, such as `-ENOMEM`. */
function customaryFailure({ definition }: Site): string | undefined {
  for (const check of definition.descendantsOfType("if_statement")) {
    const [condition, body] = [field(check, "condition"), field(check, "consequence")];
    const exit = condition && body && testedForNull(condition) ? lastStatement(body) : undefined;
    const value = exit?.type === "return_statement" ? parts(exit)[0]?.text : undefined;
    if (value !== undefined && /^(-\s*\w+|\w*(ERR|FAIL|INVAL|NOMEM)\w*)$/.test(value) && !/[a-z]/.test(value))
      return value;
  }
  return undefined;
}

function failureValue({ definition }: Site, { kind, spelling }: ReturnShape): string {
  if (declaredName(field(definition, "declarator"))?.text === "main") return "1";
  if (kind === "pointer") return "NULL";
  if (kind === "signed") return "-1";
  if (kind === "other") return `(${spelling}){0}`;
  return kind === "bool" && field(definition, "type")?.text === "bool" ? "false" : "0";
}
