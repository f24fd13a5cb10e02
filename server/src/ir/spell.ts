/** Expressions as short C text, for messages. */
import type { Expression } from "../frontend/ast";
import type { SourceMap, Span } from "../frontend/source-map";
import { spellType } from "../frontend/type-spelling";
import type { ArithmeticOp, CompareOp } from "../support/int";
import type { Site } from "./ir";
import { expressionAt } from "./syntax";

/** A message that quoted more would be harder to read than the line that it points to. */
const LONGEST_TEXT = 80;
const LONGEST_ARGUMENTS = 32;
const DEEPEST = 16;

// How tightly each form binds.
const [COMMA, ASSIGNMENT, CONDITIONAL, PREFIX, POSTFIX] = [0, 1, 2, 13, 14];

// prettier-ignore
const BINARY: Readonly<Record<ArithmeticOp | CompareOp, readonly [string, number]>> = {
  or: ["|", 5], xor: ["^", 6], and: ["&", 7], eq: ["==", 8], ne: ["!=", 8],
  lt: ["<", 9], le: ["<=", 9], gt: [">", 9], ge: [">=", 9], shl: ["<<", 10], shr: [">>", 10],
  add: ["+", 11], sub: ["-", 11], mul: ["*", 12], div: ["/", 12], rem: ["%", 12],
};

// prettier-ignore
const UNARY = {
  dereference: "*", address: "&", plus: "+", negate: "-", complement: "~", not: "!", real: "__real__ ", imaginary: "__imag__ ",
};

type Spelled = readonly [text: string, binding: number];
/** Stands for a part that has no short text. */
const ELIDED: Spelled = ["...", POSTFIX];

export function spellSite(sources: SourceMap, site: Site): string | undefined {
  const expression = expressionAt(site);
  if (!expression) return site.first === site.last ? /^[\w$']+$/.exec(sources.spelling(site.at))?.[0] : undefined;
  const text = spell(sources, expression, COMMA, 0);
  return text.length > LONGEST_TEXT || text === ELIDED[0] ? undefined : text;
}

function spell(sources: SourceMap, expression: Expression, binding: number, depth: number): string {
  if (depth > DEEPEST) return ELIDED[0];
  const [text, own] = macroUse(sources, expression) ?? compose(sources, expression, depth + 1);
  return own < binding ? `(${text})` : text;
}

/** What is the whole of a macro's expansion, as `errno` or `MAX(a, b)`, is known to the reader by the macro. */
function macroUse(sources: SourceMap, { first, last }: Span): Spelled | undefined {
  if (!sources.isFromMacro(first) || !sources.isFromMacro(last)) return undefined;
  if (!sources.isInMacroBody(first) && !sources.isInMacroBody(last)) return undefined;
  const use = sources.expansionAt(first)?.place;
  const isInUse = (loc: number) => {
    if (loc < 0 || !sources.isFromMacro(loc)) return false;
    const { file, start } = sources.expansionAt(loc)!.place;
    return file === use?.file && start.line === use.start.line && start.column === use.start.column;
  };
  if (!isInUse(last)) return undefined;
  for (; isInUse(first - 1) || isInUse(last + 1); first--, last++) {
    if (sources.spelling(first - 1) !== "(" || sources.spelling(last + 1) !== ")") return undefined;
  }
  const text = sources.text({ first, last, at: first }).replace(/\s+/g, " ");
  return [text.length > LONGEST_ARGUMENTS ? text.replace(/\(.*/, "(...)") : text, POSTFIX];
}

/** A constant by its tokens, which may be a name or a call such as `offsetof`. */
function tokens(sources: SourceMap, { first, last }: Span): Spelled {
  let text = "";
  for (let loc = first; loc <= last; loc++) {
    const token = sources.spelling(loc);
    text += /[\w",]$/.test(text) && /^[\w"*]/.test(token) ? ` ${token}` : token;
    if (text.length > LONGEST_TEXT) return ELIDED;
  }
  return [text, POSTFIX];
}

function compose(sources: SourceMap, node: Expression, depth: number): Spelled {
  const part = (operand: Expression, binding: number) => spell(sources, operand, binding, depth);
  const infix = (left: Expression, sign: string, right: Expression, binding: number): Spelled => [
    `${part(left, binding)} ${sign} ${part(right, binding + 1)}`,
    binding,
  ];
  switch (node.kind) {
    case "variable":
      return [node.variable.name, POSTFIX];
    case "function":
      return [node.symbol.name, POSTFIX];
    case "integer":
    case "float":
    case "string":
    case "sizeof":
    case "label-address":
    case "compound-literal":
    case "opaque":
      return tokens(sources, node);
    case "member": {
      let { base, arrow } = node;
      while (base.kind === "member" && base.field.name === undefined) ({ base, arrow } = base);
      return [`${part(base, POSTFIX)}${arrow ? "->" : "."}${node.field.name ?? ELIDED[0]}`, POSTFIX];
    }
    case "subscript":
      return [`${part(node.base, POSTFIX)}[${part(node.index, COMMA)}]`, POSTFIX];
    case "cast":
      if (node.explicit) return [`(${spellType(node.type)})${part(node.operand, PREFIX)}`, PREFIX];
      return macroUse(sources, node.operand) ?? compose(sources, node.operand, depth);
    case "decay":
    case "bounded":
      return compose(sources, node.operand, depth);
    case "dereference":
    case "address":
    case "plus":
    case "negate":
    case "complement":
    case "not":
    case "real":
    case "imaginary":
      return [UNARY[node.kind] + part(node.operand, PREFIX), PREFIX];
    case "arithmetic":
    case "compare":
      return infix(node.left, BINARY[node.operator][0], node.right, BINARY[node.operator][1]);
    case "or":
      return infix(node.left, "||", node.right, 3);
    case "and":
      return infix(node.left, "&&", node.right, 4);
    case "comma":
      return [`${part(node.left, COMMA)}, ${part(node.right, ASSIGNMENT)}`, COMMA];
    case "assign":
    case "compound": {
      const sign = node.kind === "compound" ? BINARY[node.operator][0] : "";
      return [`${part(node.left, PREFIX)} ${sign}= ${part(node.right, ASSIGNMENT)}`, ASSIGNMENT];
    }
    case "step": {
      const sign = node.operator === "add" ? "++" : "--";
      return node.prefix ? [sign + part(node.operand, PREFIX), PREFIX] : [part(node.operand, POSTFIX) + sign, POSTFIX];
    }
    case "conditional": {
      const then = node.then ? ` ${part(node.then, COMMA)} ` : "";
      return [`${part(node.condition, CONDITIONAL + 1)} ?${then}: ${part(node.otherwise, CONDITIONAL)}`, CONDITIONAL];
    }
    case "call": {
      const args = node.args.map((argument) => part(argument, ASSIGNMENT)).join(", ");
      return [`${part(node.callee, POSTFIX)}(${args.length > LONGEST_ARGUMENTS ? ELIDED[0] : args})`, POSTFIX];
    }
    case "va-arg":
      return [`va_arg(${part(node.list, ASSIGNMENT)}, ${spellType(node.type)})`, POSTFIX];
    case "statements":
      return ELIDED;
  }
}
