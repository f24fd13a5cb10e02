import type { Node } from "web-tree-sitter";
import type { Repair } from "../../../../shared/report";
import { asOperand, bare, hasSideEffects, operatorOf, sameCode, targetOf, wrapped } from "./expressions";
import { type Draft, replace, type Site, type Splice } from "./site";
import { removeStatement, replaceStatement, textOf } from "./statements";
import { declaredName, field, isField, lineage, parts } from "./tree";
import { variablesOf } from "./variables";

/** Removes a store whose value is never read, and keeps whatever else it did. */
export function dropStore(site: Site, { variable }: Extract<Repair, { kind: "drop-store" }>): Draft | undefined {
  const store = lineage(site.node).find((node) =>
    sameCode((node.type === "init_declarator" ? declaredName(node) : targetOf(node))?.text, variable),
  );
  if (!store || store.parent?.hasError) return undefined;
  const splices =
    store.type === "init_declarator" ? dropInitializer(site, store, variable) : dropAssignment(site, store);
  return splices && { title: `Remove the unused store to \`${variable}\``, splices };
}

function dropInitializer(site: Site, store: Node, variable: string): Splice[] | undefined {
  const [declaration, declarator, value] = [store.parent, field(store, "declarator"), field(store, "value")];
  if (!declaration || !declarator || !value || value.type === "initializer_list") return undefined;
  const variables = variablesOf(declaration);
  const kept = effectsOf(site, value).map((effect) => `${effect};`);
  const isInFor = declaration.parent?.type === "for_statement";
  const uses = site.definition.text.match(new RegExp(`(?<![\\w$])${variable.replaceAll("$", "\\$")}(?![\\w$])`, "g"));
  if (variables.length === 1 && uses?.length === 1 && !isInFor && !field(field(declaration, "type"), "body")) {
    return kept.length > 0 ? replaceStatement(site, declaration, kept) : removeStatement(site, declaration);
  }
  const removal = { start: declarator.endIndex, end: store.endIndex, text: "" };
  if (kept.length === 0) return [removal];
  // The effects move behind the declaration, and must not overtake another initializer.
  if (isInFor || variables.some(({ initializer }) => initializer && initializer.startIndex > store.endIndex))
    return undefined;
  const rest =
    site.source.text.slice(declaration.startIndex, removal.start) +
    site.source.text.slice(removal.end, declaration.endIndex);
  return replaceStatement(site, declaration, [rest, ...kept]);
}

function dropAssignment(site: Site, store: Node): Splice[] | undefined {
  const value = field(store, "right");
  const kept = value ? effectsOf(site, value) : [];
  const whole = wrapped(store);
  const parent = whole.parent;
  if (parent?.type === "expression_statement") {
    const code = kept.map((effect) => `${effect};`);
    return code.length > 0 ? replaceStatement(site, parent, code) : removeStatement(site, parent);
  }
  if (parent?.type === "for_statement" && !isField(parent, "condition", whole))
    return [replace(whole, kept.join(", "))];
  const [left, right] = parent?.type === "comma_expression" ? parts(parent) : [];
  if (parent && left && right && kept.length === 0) {
    if (left.id === whole.id) return [{ start: left.startIndex, end: right.startIndex, text: "" }];
    if (isDiscarded(parent)) return [{ start: left.endIndex, end: right.endIndex, text: "" }];
  }
  return [replace(store, valueOf(site, store))];
}

/** Whether nothing uses the value of a comma expression. */
function isDiscarded(expression: Node): boolean {
  const parent = expression.parent;
  if (parent?.type === "comma_expression") return isDiscarded(parent);
  if (parent?.type === "for_statement") return !isField(parent, "condition", expression);
  return parent?.type === "expression_statement";
}

/** What the store evaluates to, without the storing. */
function valueOf(site: Site, store: Node): string {
  const [target, value, operator = "="] = [targetOf(store)?.text ?? "", field(store, "right"), operatorOf(store)];
  if (value)
    return operator === "="
      ? textOf(site, value)
      : `${target} ${operator.slice(0, -1)} ${asOperand(textOf(site, value))}`;
  return store.firstChild?.type === operator ? `(${target} ${operator.charAt(0)} 1)` : target;
}

/** The parts of an expression that must still be evaluated once its value is not needed. */
function effectsOf(site: Site, expression: Node): string[] {
  const node = bare(expression);
  const whole = [`(void)${asOperand(textOf(site, expression))}`];
  if (readsVolatile(site, node) && node.type !== "call_expression") return whole;
  if (!hasSideEffects(node)) return [];
  if (node.type === "call_expression" || targetOf(node)) return [textOf(site, node)];
  const isConditional = node.type === "conditional_expression" || /^(&&|\|\|)$/.test(operatorOf(node) ?? "");
  return isConditional || !node.type.endsWith("_expression")
    ? whole
    : parts(node).flatMap((part) => effectsOf(site, part));
}

/** Reading a volatile object is a side effect (C17 5.1.2.3p2). Only declarations in this file can be seen. */
function readsVolatile({ source }: Site, expression: Node): boolean {
  const declarations = source.text.match(/\bvolatile\b[^;=){]*/g) ?? [];
  const names = new Set(declarations.flatMap((declaration) => declaration.match(/\w+/g) ?? []));
  return expression
    .descendantsOfType(["identifier", "field_identifier", "type_qualifier"])
    .some(({ text }) => names.has(text));
}
