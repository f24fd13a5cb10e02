import { intern, type Name } from "../../support/names";
import type { Lexed } from "../lexer/lexer";
import { ENDS_TEXT, nameOf, spellWord, spellWords, STARTS_LINE } from "../lexer/words";

/** What a file's directives say before any of them is run. Directives are known by the index of their `#`. */
export interface DirectiveMap {
  /** From each `#if`, `#elif` and `#else` to the next directive of its group, or else to the end of the file. */
  readonly nextBranch: ReadonlyMap<number, number>;
  /** Conditional directives that do not pair up. */
  readonly faults: readonly { readonly index: number; readonly message: string }[];
  /** The macro that, while it is defined, makes the whole file empty. */
  readonly guard: Name | undefined;
  /** How many tokens the leading directives have, up to the last one that includes a file and the `#endif`s round it. */
  readonly preambleLength: number;
}

type Role = "if" | "elif" | "else" | "endif" | "include";

// prettier-ignore
const ROLES = new Map(Object.entries<Role>({
  if: "if", ifdef: "if", ifndef: "if", elif: "elif", elifdef: "elif", elifndef: "elif", else: "else", endif: "endif",
  include: "include",
}).map(([spelling, role]) => [intern(spelling), role]));

/** The index of the first token after the line that holds the token at `index`. */
export function endOfLine(words: Int32Array, index: number): number {
  let end = index + 1;
  while (!(words[end]! & STARTS_LINE)) end++;
  return end;
}

export function roleAt(words: Int32Array, hash: number): Role | undefined {
  const word = words[hash + 1];
  return word === undefined || word & STARTS_LINE ? undefined : ROLES.get(nameOf(word));
}

const LEFT_PAREN = intern("(");
const RIGHT_PAREN = intern(")");

/** Whether `depth` open parentheses can be closed from `index` on. One that a conditional branch leaves open is forgiven. */
export function mayClose(words: Int32Array, index: number, depth: number): boolean {
  const atBranches: number[] = [];
  while (depth > 0 && index < words.length - 1) {
    if (words[index]! & ENDS_TEXT) {
      const role = roleAt(words, index);
      if (role === "if") atBranches.push(depth);
      else if (role !== undefined && role !== "include") depth = Math.min(depth, atBranches.at(-1) ?? 1);
      if (role === "endif") atBranches.pop();
      index = endOfLine(words, index);
    } else {
      const name = nameOf(words[index++]!);
      depth += name === LEFT_PAREN ? 1 : name === RIGHT_PAREN ? -1 : 0;
    }
  }
  return depth === 0;
}

export function mapDirectives(lexed: Lexed): DirectiveMap {
  const { words } = lexed;
  const end = words.length - 1;
  const nextBranch = new Map<number, number>();
  const faults: { index: number; message: string }[] = [];
  const fault = (index: number, rest: string) => {
    faults.push({ index, message: `\`#${spellWord(words[index + 1]!)}\` ${rest}` });
  };
  for (const index of pairBranches(lexed, nextBranch, fault)) {
    fault(index, "has no `#endif`");
    nextBranch.set(index, end);
  }
  if (lexed.endsInComment) faults.push({ index: end, message: "This comment is never closed" });
  return { nextBranch, faults, guard: findGuard(words, nextBranch.get(0)), preambleLength: measurePreamble(words) };
}

/** Gives the branches that stay open. Nothing follows the loop, since V8 would leave optimized code for it. */
function pairBranches(
  { words, directives }: Lexed,
  nextBranch: Map<number, number>,
  fault: (index: number, rest: string) => void,
): number[] {
  const open: number[] = [];
  for (const index of directives) {
    const role = roleAt(words, index);
    if (role === undefined || role === "include") continue;
    if (role !== "if") {
      const previous = open.pop();
      if (previous === undefined) {
        fault(index, "belongs to no `#if`");
        continue;
      }
      if (role !== "endif" && roleAt(words, previous) === "else") fault(index, "comes after the `#else` of its group");
      nextBranch.set(previous, index);
    }
    if (role !== "endif") open.push(index);
  }
  return open;
}

function findGuard(words: Int32Array, close: number | undefined): Name | undefined {
  if (close === undefined || roleAt(words, close) !== "endif") return undefined;
  if (endOfLine(words, close) !== words.length - 1) return undefined;
  const test = spellWords(words.subarray(1, endOfLine(words, 0)));
  const guard = /^(?:ifndef |if ?! ?defined(?: |(?= ?\()))(?:(\w+)|\( ?(\w+) ?\))$/.exec(test);
  return guard ? intern(guard[1] ?? guard[2]!) : undefined;
}

function measurePreamble(words: Int32Array): number {
  let length = 0;
  let depth = 0;
  let includes = false;
  for (let index = 0; index < words.length - 1 && words[index]! & ENDS_TEXT;) {
    const role = roleAt(words, index);
    index = endOfLine(words, index);
    if (role === "if") depth++;
    else if (role === "endif" && --depth < 0) break;
    else if (role === "include") includes = true;
    if (depth === 0 && includes) {
      length = index;
      includes = false;
    }
  }
  return length;
}
