import { spellWord, spellWords } from "../lexer/words";
import type { Expander } from "./expander";
import type { HeaderName } from "./header-search";
import { STRIDE, type TokenList, wordsOf } from "./token-list";

/** Reads the header's name that `tokens` start with, as written or by way of macros, and gives the tokens after it. */
export function parseHeaderName(
  tokens: TokenList,
  expander: Expander,
): { readonly header: HeaderName; readonly rest: TokenList } | undefined {
  const isWritten = tokens.length > 0 && /^["<]/.test(spellWord(tokens[0]!));
  const operand = isWritten ? tokens : expander.expandAll(tokens);
  const words = wordsOf(operand);
  const isAngled = words.length > 0 && spellWord(words[0]!).startsWith("<");
  const length = isAngled ? words.findIndex((word) => spellWord(word).endsWith(">")) + 1 : 1;
  const name = /^(?:"(.+)"|< ?(.*[^ ]) ?>)$/.exec(spellWords(words.slice(0, length)));
  if (!name) return undefined;
  return { header: { name: name[1] ?? name[2]!, isAngled }, rest: operand.slice(length * STRIDE) };
}

export function spellHeaderName({ name, isAngled }: HeaderName): string {
  return isAngled ? `<${name}>` : `"${name}"`;
}
