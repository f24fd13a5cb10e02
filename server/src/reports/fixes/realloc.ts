import type { Node } from "web-tree-sitter";
import type { Repair } from "../../../../shared/report";
import { bare, hasSideEffects, isNull, operatorOf, sameCode, targetOf, testedForNull, wrapped } from "./expressions";
import { endsProgram, lastStatement } from "./flow";
import { includeNull } from "./includes";
import { type Code, Layout } from "./layout";
import { failureReturn } from "./returns";
import { type Draft, replace, type Site, type Splice, substitute } from "./site";
import { insertAfter, insertBefore, nextStatement, replaceStatement, textOf } from "./statements";
import { closest, enclosingStatement, field, parts } from "./tree";
import { freshName, lookUp, valuesOf } from "./variables";

/** `target = realloc(target, …)`, and the code that its repair is made of. */
interface Resize {
  readonly statement: Node;
  readonly target: string;
  readonly temporary: string;
  readonly declare: string;
  readonly commit: string;
  /** Whether the function's variable is the only pointer to the block, which must then be freed on failure. */
  readonly isOwned: boolean;
}

/** Keeps the old block's address until `realloc` is known to have succeeded. */
export function reallocThroughTemporary(
  site: Site,
  repair: Extract<Repair, { kind: "realloc-temporary" }>,
): Draft | undefined {
  const store = closest(site.node, "assignment_expression");
  const statement = store && enclosingStatement(store);
  const [left, value] = [store && targetOf(store), field(store, "right")];
  if (!store || !statement || !left || !value || operatorOf(store) !== "=" || hasSideEffects(left)) return undefined;
  const target = textOf(site, left);
  // Fixes that are applied together must not declare one name twice.
  const earlier = site.definition.text
    .slice(0, store.startIndex - site.definition.startIndex)
    .match(/\brealloc\w*\s*\(/g);
  const temporary = freshName(site, "resized", earlier?.length);
  const resize: Resize = {
    statement,
    target,
    temporary,
    declare: `void *${temporary} = ${textOf(site, bare(value))};`,
    commit: `${target} = ${substitute(site, value, bare(value), temporary)};`,
    isOwned:
      lookUp(site, target, statement)?.storage === "automatic" &&
      valuesOf(site, target, statement).every((each) => each.type === "call_expression" || isNull(each)),
  };
  const splices =
    wrapped(store).parent?.type === "expression_statement"
      ? rewriteStatement(site, resize, failureReturn(site, repair.returns))
      : rewriteCondition(site, resize, store);
  if (!splices) return undefined;
  return {
    title: `Keep \`${target}\` until \`realloc\` has succeeded`,
    splices: [...includeNull(site, splices.map(({ text }) => text).join()), ...splices],
  };
}

function rewriteStatement(site: Site, resize: Resize, giveUp: string): Splice[] | undefined {
  const { statement, target, temporary, declare, commit } = resize;
  const check = nextStatement(site, statement);
  const tested = check && nullTestOf(check);
  if (check && tested && sameCode(bare(tested).text, target) && statement.parent?.id === check.parent?.id) {
    const exit = exitOf(check);
    const declared = statement.parent?.type === "compound_statement" && replaceStatement(site, statement, [declare]);
    const freed = exit && (mustFree(resize, check, exit) ? insertBefore(site, exit, [`free(${target});`]) : []);
    const committed = check.hasError ? undefined : insertAfter(site, check, [commit]);
    if (declared && freed && committed) return [...declared, replace(tested, temporary), ...freed, ...committed];
  }
  if (isTestedLater(site, resize)) return replaceStatement(site, statement, freeOnFailure(site, resize), true);
  const failure = new Layout(site).withBody(
    `if (${temporary} == NULL)`,
    resize.isOwned ? [`free(${target});`, giveUp] : [giveUp],
  );
  return replaceStatement(site, statement, [declare, ...failure, commit], true);
}

/** Rewrites `if ((p = realloc(p, n)) == NULL) …`. */
function rewriteCondition(site: Site, resize: Resize, store: Node): Splice[] | undefined {
  const { statement, target, temporary, declare, commit } = resize;
  const tested = nullTestOf(statement);
  if (!tested || bare(tested).id !== store.id) return undefined;
  const exit = exitOf(statement);
  const code =
    exit && !mustFree(resize, statement, exit)
      ? [declare, substitute(site, statement, tested, temporary), commit]
      : [...freeOnFailure(site, resize), substitute(site, statement, tested, target)];
  return replaceStatement(site, statement, code, true);
}

/** Leaves the target null on failure, as it was, for the code that handles that; only the old block is now freed. */
function freeOnFailure(site: Site, { target, temporary, declare, commit }: Resize): Code {
  return [declare, ...new Layout(site).withBody(`if (${temporary} == NULL)`, [`free(${target});`]), commit];
}

function nullTestOf(statement: Node): Node | undefined {
  const condition = statement.type === "if_statement" ? field(statement, "condition") : undefined;
  return condition && testedForNull(condition);
}

/** The statement by which an `if` without `else` leaves the function. */
function exitOf(check: Node): Node | undefined {
  const body = field(check, "consequence");
  const last = body && !field(check, "alternative") ? lastStatement(body) : undefined;
  const isConstant = (value: Node) =>
    /^-?\w+$/.test(bare(value).text) && !/^[a-z]/.test(bare(value).text.replace(/^(false|true)$/, ""));
  return last && (endsProgram(last) || (last.type === "return_statement" && parts(last).every(isConstant)))
    ? last
    : undefined;
}

function mustFree({ target, isOwned }: Resize, check: Node, exit: Node): boolean {
  const calls = field(check, "consequence")?.descendantsOfType("call_expression") ?? [];
  return isOwned && !endsProgram(exit) && !calls.some((call) => sameCode(call.text, `free(${target})`));
}

/** Whether the code that follows already deals with a null result, or passes it on to the caller. */
function isTestedLater(site: Site, { statement, target }: Resize): boolean {
  const isTarget = (node: Node | undefined) => node !== undefined && sameCode(bare(node).text, target);
  const next = nextStatement(site, statement);
  if (next?.type === "return_statement" && isTarget(parts(next)[0])) return true;
  return site.definition
    .descendantsOfType(["if_statement", "conditional_expression", "binary_expression", "unary_expression"])
    .filter((node) => node.startIndex >= statement.endIndex)
    .some(
      (node) =>
        isTarget(field(node, "condition")) ||
        (/^(!|[!=]=|&&|\|\|)$/.test(operatorOf(node) ?? "") && parts(node).some(isTarget)),
    );
}
