import type { Node } from "web-tree-sitter";
import type { Repair } from "../../../../shared/report";
import { argumentsOf, bare, calleeOf, hasSideEffects, sameCode, wrapped } from "./expressions";
import { mayReach } from "./flow";
import { includeNull } from "./includes";
import type { Draft, Site } from "./site";
import { insertAfter, removeStatement, textOf } from "./statements";
import { contains, enclosingStatement, lineage } from "./tree";
import { assigns } from "./variables";

/** Removes a second release; or, if other paths need it, makes the pointer null after the first. */
export function removeCall(site: Site, { callee }: Extract<Repair, { kind: "remove-call" }>): Draft | undefined {
  const { definition } = site;
  const call = lineage(site.node).find((node) => calleeOf(node) === callee);
  const statement = call && statementOf(call);
  if (!call || !statement || argumentsOf(call).some(hasSideEffects)) return undefined;

  const [argument] = argumentsOf(call);
  const handle = argument ? textOf(site, bare(argument)) : "";
  const leadsHere = (other: Node) => {
    const from = enclosingStatement(other);
    return from !== undefined && mayReach(definition, from, statement, (code) => assigns(code, handle));
  };
  const earlier = definition
    .descendantsOfType("call_expression")
    .filter((other) => argumentsOf(other).some((each) => sameCode(bare(each).text, handle)) && leadsHere(other));
  const direct = earlier.filter((other) => calleeOf(other) === callee);
  // With no direct call, the first release was in a helper: the last one that was given the handle.
  const firsts = direct.length > 0 ? direct : earlier.slice(-1);
  const isNeeded =
    firsts.length > 0 &&
    mayReach(definition, "start", statement, (code) => firsts.some((first) => contains(code, first)));
  if (!isNeeded) {
    const splices = removeStatement(site, statement);
    return splices && { title: `Remove the second \`${callee}\``, splices };
  }

  // Only `free` is sure to accept a null pointer.
  if (callee !== "free" || direct.length === 0) return undefined;
  const clearings = direct
    .filter((first) => first.id !== call.id || direct.length === 1)
    .map(statementOf)
    .map((first) => first && insertAfter(site, first, [`${handle} = NULL;`]));
  if (!clearings.every((splices) => splices !== undefined)) return undefined;
  return {
    title: `Set \`${handle}\` to NULL once it is freed`,
    splices: [...includeNull(site, "NULL"), ...clearings.flat()],
  };
}

/** The statement that is nothing but this call. */
function statementOf(call: Node): Node | undefined {
  const parent = wrapped(call).parent;
  return parent?.type === "expression_statement" ? parent : undefined;
}
