/** The declarations of a function's own variables. */
import type { Node } from "web-tree-sitter";
import { bare, sameCode, storesIn, targetOf } from "./expressions";
import { type Site, substitute } from "./site";
import { closest, contains, declaredName, field, parts } from "./tree";

export interface Variable {
  readonly declaration: Node;
  /** Without the initializer. */
  readonly declarator: Node;
  readonly name: Node;
  readonly initializer: Node | undefined;
  readonly storage: "parameter" | "automatic" | "static";
}

/** The variables of one declaration. */
export function variablesOf(declaration: Node): Variable[] {
  const isStatic = parts(declaration).some(({ text }) => text === "static" || text === "extern");
  const isParameter =
    declaration.type === "parameter_declaration" || declaration.parent?.type === "function_definition";
  const storage = isParameter ? "parameter" : isStatic ? "static" : "automatic";
  return declaration.childrenForFieldName("declarator").flatMap((whole) => {
    const declarator = whole.type === "init_declarator" ? field(whole, "declarator") : whole;
    const name = declaredName(declarator);
    return declarator && name ? [{ declaration, declarator, name, initializer: field(whole, "value"), storage }] : [];
  });
}

/** The parameter or local variable that `name` means at `place`. */
export function lookUp({ definition }: Site, name: string, place: Node): Variable | undefined {
  const inScope = (declaration: Node) =>
    contains(closest(declaration, "compound_statement", "for_statement") ?? definition, place);
  return definition
    .descendantsOfType(["declaration", "parameter_declaration"])
    .filter((declaration) => declaration.startIndex <= place.startIndex && declaration.text.includes(name))
    .flatMap(variablesOf)
    .findLast((variable) => variable.name.text === name && inScope(variable.declaration));
}

/** Declares `name` with the type of `variable`. */
export function declareLike(site: Site, variable: Variable, name: string): string {
  const specifiers = parts(variable.declaration)
    .filter((part) =>
      /^(type_qualifier|primitive_type|type_identifier|(sized_type|struct|union|enum)_specifier)$/.test(part.type),
    )
    .map((part) => part.text);
  return [...specifiers, substitute(site, variable.declarator, variable.name, name)].join(" ");
}

/** The values that the function gives to `target`, by initializer or assignment, without their casts. */
export function valuesOf(site: Site, target: string, place: Node): Node[] {
  const assigned = storesIn(site.definition)
    .filter((store) => sameCode(targetOf(store)?.text, target))
    .map((store) => field(store, "right"));
  return [lookUp(site, target, place)?.initializer, ...assigned].filter((value) => value !== undefined).map(bare);
}

/** A name that means nothing else in the function, and is no macro of the file. It is numbered past `skipped`. */
export function freshName({ source, definition }: Site, wanted: string, skipped = 0): string {
  const taken = new Set(definition.descendantsOfType(["identifier", "type_identifier"]).map((node) => node.text));
  for (let number = skipped + 1; ; number++) {
    const name = number === 1 ? wanted : `${wanted}${number}`;
    if (!taken.has(name) && !new RegExp(`#\\s*define\\s+${name}\\b`).test(source.text)) return name;
  }
}

/** Whether the code gives `target` a value: by initializer, by assignment, or perhaps through its address. */
export function assigns(code: Node, target: string): boolean {
  return (
    storesIn(code).some((store) => sameCode(targetOf(store)?.text, target)) ||
    code.descendantsOfType("init_declarator").some((each) => declaredName(each)?.text === target) ||
    code.descendantsOfType("pointer_expression").some((each) => sameCode(each.text, `&${target}`))
  );
}
