import type { Node } from "web-tree-sitter";
import type { Repair } from "../../../../shared/report";
import {
  asOperand,
  hasSideEffects,
  namesIn,
  operatorOf,
  sameCode,
  storesIn,
  targetOf,
  textHasSideEffects,
} from "./expressions";
import { include, includeNull } from "./includes";
import { initialize } from "./initialize";
import { Layout } from "./layout";
import { isOwnedOnEveryPath, releaser } from "./ownership";
import { codeOf } from "./release";
import { failureReturn } from "./returns";
import type { Draft, Site, Splice } from "./site";
import { insertBefore, textOf } from "./statements";
import { contains, enclosingStatement, field, isField, isLoop, lineage } from "./tree";
import { assigns, lookUp, variablesOf } from "./variables";

/** Leaves the function before a statement that would use a null pointer or divide by zero. */
export function guard(site: Site, repair: Extract<Repair, { kind: "guard" }>): Draft | undefined {
  const { subject, against, cleanup = [] } = repair;
  const statement = enclosingStatement(site.node);
  if (!statement || textHasSideEffects(subject) || namesIn(subject).length === 0) return undefined;
  const conditions = conditionsOf(site, statement);
  if (!conditions || [subject, ...conditions].some((code) => changesWithin(site, statement, code))) return undefined;
  if (!cleanup.every((release) => isOwnedOnEveryPath(site, release, statement))) return undefined;

  const test = [...conditions, `${asOperand(subject)} == ${against === "zero" ? "0" : "NULL"}`].join(" && ");
  const body = [...cleanup.flatMap((release) => codeOf(site, release)), failureReturn(site, repair.returns)];
  const splices = insertBefore(site, statement, new Layout(site).withBody(`if (${test})`, body));
  const prepared = against === "uninitialized" ? startAsNull(site, subject, statement) : [];
  if (!splices || !prepared) return undefined;
  const before = [
    ...cleanup.flatMap((release) => include(site, release.header, releaser(release))),
    ...includeNull(site, [test, ...body].join()),
    ...prepared,
  ];
  return {
    title:
      against === "uninitialized"
        ? `Initialize \`${subject}\` to \`NULL\`, and return early if it still is`
        : `Return early if \`${subject}\` is ${against}`,
    // Several parts may need one header.
    splices: [...new Map(before.map((splice) => [splice.text, splice])).values(), ...splices],
  };
}

function startAsNull(site: Site, variable: string, statement: Node): readonly Splice[] | undefined {
  const node = lookUp(site, variable, statement)?.name;
  return node && initialize({ ...site, node }, { variable, value: "NULL" })?.splices;
}

/** What must hold for the statement to evaluate the faulty part at all. Undefined if that cannot be tested twice. */
function conditionsOf(site: Site, statement: Node): string[] | undefined {
  const conditions: string[] = [];
  const nodes = lineage(site.node).filter((node) => contains(statement, node));
  for (const [index, node] of nodes.entries()) {
    const parent = nodes[index + 1];
    const [test, holds] = (parent && testBefore(parent, node)) ?? [];
    if (!test) continue;
    if (hasSideEffects(test)) return undefined;
    const text = textOf(site, test);
    const bindsTighter = test.type === "binary_expression" && operatorOf(test) !== "||";
    conditions.unshift(!holds ? `!${asOperand(text)}` : bindsTighter ? text : asOperand(text));
  }
  return conditions;
}

/** The test that decides whether `parent` evaluates `child`, and the outcome for which it does. */
function testBefore(parent: Node, child: Node): [Node | undefined, boolean] | undefined {
  if (parent.type === "conditional_expression" && !isField(parent, "condition", child)) {
    return [field(parent, "condition"), isField(parent, "consequence", child)];
  }
  if (parent.type === "for_statement" && isField(parent, "update", child)) return [field(parent, "condition"), true];
  const operator = operatorOf(parent);
  const isShortCircuit = (operator === "&&" || operator === "||") && isField(parent, "right", child);
  return isShortCircuit ? [field(parent, "left"), operator === "&&"] : undefined;
}

/** Whether `code` may mean something else at the fault than it does before the statement. */
function changesWithin({ at, node }: Site, statement: Node, code: string): boolean {
  const names = namesIn(code);
  const start = field(statement, "initializer");
  if (isLoop(statement) && !(start && contains(start, node))) {
    return [code, ...names].some((name) => assigns(statement, name));
  }
  const declared = statement.descendantsOfType("declaration").flatMap(variablesOf);
  if (declared.some(({ name }) => name.startIndex < at.start && names.includes(name.text))) return true;
  // An increment inside the faulty expression, as in `*p++`, changes nothing about null.
  return storesIn(statement).some((store) => {
    const target = targetOf(store)?.text ?? "";
    const comesFirst =
      store.endIndex <= at.start ||
      (store.type === "assignment_expression" && store.endIndex <= at.end && store.startIndex >= at.start);
    return comesFirst && (names.includes(target) || sameCode(target, code));
  });
}
