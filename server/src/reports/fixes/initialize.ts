import type { Node } from "web-tree-sitter";
import { namesIn } from "./expressions";
import { include, includeNull } from "./includes";
import { type Draft, insert, type Site } from "./site";
import { insertAfter } from "./statements";
import { closest, contains, field } from "./tree";
import { lookUp, type Variable, variablesOf } from "./variables";

/** Gives a variable a value where it is declared. */
export function initialize(site: Site, repair: { variable: string; value: string }): Draft | undefined {
  const declaration = closest(site.node, "declaration");
  const variable = declaration && variablesOf(declaration).find(({ name }) => name.text === repair.variable);
  if (!variable || variable.initializer || variable.storage !== "automatic") return undefined;
  if (mayBeJumpedOver(site, variable.declaration)) return undefined;

  if (hasVariableLength(site, variable)) {
    // Such an array takes no initializer (C17 6.7.9p3).
    const splices = insertAfter(site, variable.declaration, [
      `memset(${repair.variable}, 0, sizeof ${repair.variable});`,
    ]);
    const title = `Fill \`${repair.variable}\` with zeros`;
    return splices && { title, splices: [...include(site, "string.h", "memset"), ...splices] };
  }
  // The grammar misreads attributes after a declarator, so they are passed over as text.
  const { endIndex } = variable.declarator;
  const rest = site.source.text.slice(endIndex, site.definition.endIndex);
  const attributes = /^(\s*(__attribute__\s*\(\(.*?\)\)+|[A-Z_][\w]*))*(?=\s*(\/\*.*?\*\/\s*)?[,;])/.exec(rest)?.[0];
  if (attributes === undefined) return undefined;
  return {
    title: `Initialize \`${repair.variable}\` to \`${repair.value}\``,
    splices: [...includeNull(site, repair.value), insert(endIndex + attributes.length, ` = ${repair.value}`)],
  };
}

/** A jump into the scope from outside it does not run the initializer (C17 6.2.4p6). */
function mayBeJumpedOver({ definition }: Site, declaration: Node): boolean {
  const block = closest(declaration, "compound_statement", "for_statement") ?? definition;
  const isInScope = (node: Node) => contains(block, node) && node.startIndex >= declaration.endIndex;
  if (block.parent?.type === "switch_statement" && declaration.parent?.id === block.id) return true;
  const labels = block
    .descendantsOfType("labeled_statement")
    .filter(isInScope)
    .map((each) => field(each, "label")?.text);
  return definition
    .descendantsOfType("goto_statement")
    .some((jump) => !isInScope(jump) && labels.includes(field(jump, "label")?.text));
}

function hasVariableLength(site: Site, { declarator, declaration }: Variable): boolean {
  return declarator.descendantsOfType("array_declarator").some((array) => {
    const size = field(array, "size")?.text.replace(/sizeof\s*(\([^()]*\)|\S+)/g, "") ?? "";
    return namesIn(size).some(
      (name) => lookUp(site, name, declaration) !== undefined || (/[a-z]/.test(name) && !isConstant(site, name)),
    );
  });
}

function isConstant({ source, root }: Site, name: string): boolean {
  return (
    new RegExp(`#\\s*define\\s+${name}\\b`).test(source.text) ||
    root.descendantsOfType("enumerator").some((each) => field(each, "name")?.text === name)
  );
}
