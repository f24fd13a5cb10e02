import type { Node } from "web-tree-sitter";
import type { Release } from "../../../../shared/report";
import { argumentsOf, bare, calleeOf, namesIn, operatorOf, sameCode, storesIn, targetOf } from "./expressions";
import { mayReach } from "./flow";
import type { Site } from "./site";
import { contains, enclosingStatement, field, parts } from "./tree";
import { assigns, lookUp, valuesOf, variablesOf } from "./variables";

/** The text does not show what a helper or a macro does, but its name may. */
const MAY_RELEASE = /free|close|release|destroy|dispose|delete|unref|unlock|cleanup/i;

/** The name of the function that releases. */
export function releaser({ call }: Release): string {
  return namesIn(call)[0] ?? call;
}

/** Whether no path is in sight on which the resource is, at `place`, not yet there, gone already or someone else's. */
export function isOwnedOnEveryPath(site: Site, repair: Release, place: Node): boolean {
  const { definition } = site;
  const { variable } = repair;
  const isVariable = (node: Node | undefined) => node !== undefined && sameCode(bare(node).text, variable);
  const isRelease = (call: Node) =>
    sameCode(call.text, repair.call) ||
    ((calleeOf(call) === releaser(repair) || MAY_RELEASE.test(calleeOf(call) ?? "")) &&
      argumentsOf(call).some(isVariable));
  const isLock = /unlock/.test(releaser(repair));
  const locks = (call: Node) => /(?<!un)lock/.test(calleeOf(call) ?? "") && call.text.includes(variable);
  const starts = (call: Node) => /^va_(start|copy)$/.test(calleeOf(call) ?? "") && isVariable(argumentsOf(call)[0]);
  const acquires = (code: Node) =>
    code.descendantsOfType("call_expression").some(isLock ? locks : starts) || (!isLock && assigns(code, variable));
  const holdsUntilHere = (node: Node) => {
    const from = enclosingStatement(node);
    return from !== undefined && mayReach(definition, from, place, acquires);
  };
  // What lies on every path to here also lies on the reported one, where the resource survived it.
  const isAvoidable = (node: Node) => mayReach(definition, "start", place, (code) => contains(code, node));

  const declared = lookUp(site, variable, place);
  const locals = definition.descendantsOfType("declaration").flatMap(variablesOf);
  if (!declared && locals.some(({ name }) => name.text === variable)) return false;
  if (!mayReach(definition, "start", place, () => false)) return false;
  const startsEmpty = isLock ? acquires(definition) : declared?.storage === "automatic";
  if (startsEmpty && mayReach(definition, "start", place, acquires)) return false;

  const released = definition.descendantsOfType("call_expression").filter(isRelease);
  const handedOver = storesIn(definition).filter(
    (store) => isVariable(field(store, "right")) && !lookUp(site, targetOf(store)?.text ?? "", store),
  );
  if ([...released, ...handedOver].some((node) => holdsUntilHere(node) && isAvoidable(node))) return false;
  return !valuesOf(site, variable, place).some((value) => isBorrowed(site, value) && holdsUntilHere(value));
}

/** A value that is not this function's to release: a literal, an address, an array, a parameter, a standard stream. */
function isBorrowed(site: Site, value: Node): boolean {
  if (value.type === "conditional_expression")
    return parts(value)
      .slice(1)
      .some((arm) => isBorrowed(site, bare(arm)));
  if (value.type === "string_literal" || (value.type === "pointer_expression" && operatorOf(value) === "&"))
    return true;
  if (value.type !== "identifier") return false;
  const variable = lookUp(site, value.text, value);
  if (!variable) return /^(std(in|out|err)|STD(IN|OUT|ERR)_FILENO)$/.test(value.text);
  return variable.storage === "parameter" || variable.declarator.type === "array_declarator";
}
