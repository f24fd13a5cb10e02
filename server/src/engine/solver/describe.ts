/** Facts and terms as text, for debugging. */
import type { Int } from "../../support/int";
import type { Domain } from "./domain";
import type { Facts, Relation } from "./facts";
import { isSym } from "./operators";
import type { Sym, Term } from "./terms";

type NameOf = (atom: Sym) => string;

// prettier-ignore
const SIGNS = {
  add: "+", sub: "-", mul: "*", div: "/", rem: "%", shl: "<<", shr: ">>", and: "&", or: "|", xor: "^",
  eq: "==", ne: "!=", lt: "<", le: "<=", gt: ">", ge: ">=",
} as const;

export function describeFacts(facts: Facts, nameOf: NameOf): string[] {
  const lines: string[] = [];
  facts.forEach(({ term, domain, relations }) => {
    if (domain) lines.push(`${describeTerm(term, nameOf)} in ${describeDomain(domain)}`);
    for (const relation of relations)
      if (relation.form.terms[0] === term) lines.push(describeRelation(relation, nameOf));
  });
  return lines.sort();
}

export function describeTerm(term: Term, nameOf: NameOf): string {
  if (!isSym(term)) return String(term);
  if (term.op === "atom") return nameOf(term);
  const left = describeTerm(term.left, nameOf);
  if (term.op === "cast") return `(${term.kind.signed ? "i" : "u"}${term.kind.bits})${left}`;
  return `(${left} ${SIGNS[term.op]} ${describeTerm(term.right, nameOf)})`;
}

function describeDomain({ kind, ranges, zeros, ones }: Domain): string {
  const intervals: string[] = [];
  for (let i = 0; i < ranges.length; i += 2) {
    intervals.push(ranges[i] === ranges[i + 1] ? `${ranges[i]}` : `${ranges[i]}..${ranges[i + 1]}`);
  }
  const bits = (mask: Int, state: string): string =>
    mask === 0 ? "" : `, bits 0x${BigInt.asUintN(kind.bits, BigInt(mask)).toString(16)} ${state}`;
  return `{${intervals.join(", ")}}${bits(zeros, "clear")}${bits(ones, "set")}`;
}

function describeRelation({ op, form }: Relation, nameOf: NameOf): string {
  const parts = form.terms.map((term, i) => {
    const factor = form.factors[i]!;
    const scale = Math.abs(factor) === 1 ? "" : `${Math.abs(factor)}*`;
    return `${factor < 0 ? "- " : i > 0 ? "+ " : ""}${scale}${describeTerm(term, nameOf)}`;
  });
  return `${parts.join(" ")} ${SIGNS[op]} ${-BigInt(form.constant)}`;
}
