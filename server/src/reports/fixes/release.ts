import type { Node } from "web-tree-sitter";
import type { Release, Repair } from "../../../../shared/report";
import { argumentsOf, bare, calleeOf, mentions, namesIn, operatorOf, sameCode, targetOf } from "./expressions";
import { include, includeNull } from "./includes";
import { type Code, Layout } from "./layout";
import { isOwnedOnEveryPath, releaser } from "./ownership";
import { declareAs } from "./returns";
import type { Draft, Site, Splice } from "./site";
import { appendToBlock, insertBefore, replaceStatement, textOf } from "./statements";
import { contains, enclosingStatement, field, parts } from "./tree";
import { declareLike, freshName, lookUp } from "./variables";

type Leak = Extract<Repair, { kind: "release" }>;

/** Library functions whose result may point into an argument, or take its place. */
const RETURNS_ARGUMENT =
  /^(realloc(array)?|f(re|d)open|fgets|mem(r?chr|cpy|move|set)|(str|wcs)(r?chr|str|pbrk|tok|n?cpy|n?cat))$/;

/** Releases what would leak, as the last thing before the handle is lost. */
export function release(site: Site, repair: Leak): Draft | undefined {
  const place = site.node.type === "}" ? site.node : enclosingStatement(site.node);
  if (!place || !isOwnedOnEveryPath(site, repair, place)) return undefined;
  const splices = placeRelease(site, repair, place, codeOf(site, repair));
  if (!splices) return undefined;
  return {
    title: `Release \`${repair.variable}\` with \`${repair.call}\``,
    splices: [...include(site, repair.header, releaser(repair)), ...includeNull(site, repair.guard ?? ""), ...splices],
  };
}

export function codeOf(site: Site, { call, guard }: Release): Code {
  return guard ? new Layout(site).withBody(`if (${guard})`, [`${call};`]) : [`${call};`];
}

function placeRelease(site: Site, repair: Leak, place: Node, code: Code): Splice[] | undefined {
  const [expression] = parts(place);
  switch (place.type) {
    case "}": {
      // The last statement of a `switch` belongs to one case alone, and that of `({ … })` is its value.
      const owner = place.parent?.parent?.type;
      return owner === "switch_statement" || owner === "parenthesized_expression"
        ? undefined
        : appendToBlock(site, place, code);
    }
    case "return_statement":
      return expression && mayUseResource(site, repair, expression)
        ? releaseAfterResult(site, repair, place, expression, code)
        : insertBefore(site, place, code);
    case "expression_statement":
      return expression && releaseBeforeOverwrite(site, repair, place, expression, code);
    case "break_statement":
    case "continue_statement":
    case "goto_statement":
      return insertBefore(site, place, code);
    default:
      return undefined;
  }
}

/** Any call or read of memory may: through an alias, or because a lock protects it, or since it is `errno`. */
function mayUseResource(site: Site, { variable }: Release, expression: Node): boolean {
  const reads = ["call_expression", "pointer_expression", "subscript_expression", "field_expression", "ERROR"];
  if (expression.descendantsOfType(reads).length > 0) return true;
  return expression.descendantsOfType("identifier").some(({ text }) => {
    if (namesIn(variable).includes(text)) return true;
    const local = lookUp(site, text, expression);
    if (local) return local.storage === "static";
    const macro = new RegExp(`#\\s*define\\s+${text}\\b(.*)`).exec(site.source.text);
    return !/^[A-Z][A-Z\d_]+$/.test(text) || /[a-z]{2}|\b[a-z]\b/.test(macro?.[1]?.replace(/\/[/*].*/, "") ?? "");
  });
}

function releaseAfterResult(site: Site, repair: Leak, place: Node, value: Node, code: Code): Splice[] | undefined {
  const { returns } = repair;
  if (returns.kind === "void") return replaceStatement(site, place, [`${textOf(site, value)};`, ...code, "return;"]);
  if (mayHandOver(value, repair.variable, returns.kind === "pointer")) return undefined;
  const result = freshName(site, "result");
  const initializer = value.type === "comma_expression" ? `(${textOf(site, value)})` : textOf(site, value);
  const declaration = `${declareAs(returns, result)} = ${initializer};`;
  return replaceStatement(site, place, [declaration, ...code, `return ${result};`], true);
}

/** Whether, on some other path than the reported one, the value may be the resource or point into it. */
function mayHandOver(value: Node | undefined, variable: string, isPointer: boolean): boolean {
  if (!value) return false;
  const node = bare(value);
  const through = (...nodes: (Node | undefined)[]) => nodes.some((each) => mayHandOver(each, variable, isPointer));
  if (sameCode(node.text, variable)) return true;
  if (node.type === "conditional_expression") {
    return through(field(node, "consequence") ?? field(node, "condition"), field(node, "alternative"));
  }
  if (node.type === "comma_expression" || node.type === "assignment_expression") return through(field(node, "right"));
  if (!isPointer) return false;
  if (operatorOf(node) === "+" || operatorOf(node) === "-") return through(...parts(node));
  if (node.type === "pointer_expression") return operatorOf(node) === "&" && mentions(node, variable);
  return RETURNS_ARGUMENT.test(calleeOf(node) ?? "") && through(...argumentsOf(node));
}

function releaseBeforeOverwrite(site: Site, repair: Leak, place: Node, store: Node, code: Code): Splice[] | undefined {
  const { variable } = repair;
  const value = field(store, "right");
  if (!value || operatorOf(store) !== "=" || !sameCode(targetOf(store)?.text, variable)) {
    // A call that is given the variable's address, to fill it anew.
    const uses = store
      .descendantsOfType(["identifier", "field_expression"])
      .filter((use) => sameCode(use.text, variable));
    const refills = uses.length === 1 && uses.every(({ parent }) => parent && operatorOf(parent) === "&");
    return refills && store.type === "call_expression" ? insertBefore(site, place, code) : undefined;
  }
  const reads = value.descendantsOfType("identifier").filter((name) => !isUnevaluated(value, name));
  if (!reads.some(({ text }) => namesIn(variable).includes(text))) return insertBefore(site, place, code);

  const declared = lookUp(site, variable, place);
  if (!declared || mayHandOver(value, variable, true)) return undefined;
  const next = freshName(site, "replacement");
  const declaration = `${declareLike(site, declared, next)} = ${textOf(site, value)};`;
  return replaceStatement(site, place, [declaration, ...code, `${variable} = ${next};`], true);
}

function isUnevaluated(expression: Node, node: Node): boolean {
  return expression.descendantsOfType("sizeof_expression").some((operand) => contains(operand, node));
}
