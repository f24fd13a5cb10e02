import { intern, type Name } from "../../support/names";
import { kindOf } from "../lexer/vocabulary";
import { END, nameOf, SPACED, spellWord, spellWords, wordOf } from "../lexer/words";
import { SourceFile } from "../source-file";
import { Tok } from "../tokens";
import { evaluate } from "./condition";
import { endOfLine, roleAt } from "./directive-map";
import { embed } from "./embed";
import { parseHeaderName, spellHeaderName } from "./header-name";
import type { Found, HeaderName } from "./header-search";
import { LimitExceeded, LIMITS } from "./limits";
import type { Machine } from "./machine";
import { UNDEFINED } from "./macro-table";
import type { Cursor } from "./open-files";
import { IN_FILE, type Site } from "./origins";
import { runPragma } from "./pragmas";
import { STRIDE, type TokenList, tokensOf, wordsOf } from "./token-list";

/** One directive's line. Taking it moves the cursor to the next. */
class Line {
  readonly hash: number;
  readonly end: number;

  constructor(readonly cursor: Cursor) {
    this.hash = cursor.index;
    this.end = cursor.index = endOfLine(cursor.words, this.hash);
  }

  /** The directive's name; empty for a lone `#`. */
  get keyword(): string {
    return this.hash + 1 < this.end ? spellWord(this.cursor.words[this.hash + 1]!) : "";
  }

  get operands(): TokenList {
    return tokensOf(this.cursor, this.hash + 2, this.end);
  }

  get first(): Site {
    return this.cursor.inclusion.base + this.hash;
  }

  get firstOperand(): Site {
    return Math.min(this.first + 2, this.last);
  }

  get last(): Site {
    return this.cursor.inclusion.base + this.end - 1;
  }
}

/** Runs the directive at the cursor (C23 6.10). */
export function runDirective(machine: Machine): void {
  const line = new Line(machine.files.current);
  const { keyword } = line;
  switch (keyword) {
    case "define":
    case "undef": {
      const name = macroName(machine, line);
      if (name !== undefined) machine.state.macros.set(name, keyword === "define" ? line.firstOperand : UNDEFINED);
      return;
    }
    case "if":
    case "ifdef":
    case "ifndef":
      return chooseBranch(machine, line);
    case "elif":
    case "elifdef":
    case "elifndef":
    case "else":
      return skipOtherBranches(line);
    case "include":
    case "include_next":
    case "import":
      return include(machine, line);
    case "embed":
      return embedFile(machine, line);
    case "pragma":
      return runPragma(machine, wordsOf(line.operands), line.first);
    case "line":
      return renumber(machine, line, machine.expander.expandAll(line.operands));
    case "error":
      return complain(machine, line, `Reached \`#error ${spellWords(wordsOf(line.operands))}\`; are the flags right?`);
    case "":
    case "endif":
    case "warning":
    case "ident":
    case "sccs":
    case "assert":
    case "unassert":
      return;
    default:
      // Preprocessed files have lines such as `# 12 "a.c"`.
      if (/^\d+$/.test(keyword)) return renumber(machine, line, tokensOf(line.cursor, line.hash + 1, line.end));
      return complain(machine, line, `\`#${keyword}\` is not a directive`);
  }
}

function complain({ state }: Machine, line: Line, message: string): void {
  state.output.complain("syntax", message, line.first, line.last);
}

function macroName(machine: Machine, line: Line): Name | undefined {
  const name = nameOf(line.hash + 2 < line.end ? line.cursor.words[line.hash + 2]! : END);
  if (kindOf(name) === Tok.Identifier) return name;
  complain(machine, line, `\`#${line.keyword}\` should be followed by a macro's name`);
  return undefined;
}

/** Takes the next directive of the line's group. If the file ends first, the cursor is left there. */
function nextBranch({ cursor, hash }: Line): Line | undefined {
  const next = cursor.inclusion.file.directives.nextBranch.get(hash);
  if (next === undefined) return undefined;
  cursor.index = next;
  return cursor.words[next] === END ? undefined : new Line(cursor);
}

function chooseBranch(machine: Machine, first: Line): void {
  let line: Line | undefined = first;
  while (line && !isTaken(machine, line)) line = nextBranch(line);
}

function skipOtherBranches(first: Line): void {
  let line: Line | undefined = first;
  while (line && roleAt(line.cursor.words, line.hash) !== "endif") line = nextBranch(line);
}

function isTaken(machine: Machine, line: Line): boolean {
  const { keyword } = line;
  if (keyword === "else" || keyword === "endif") return true;
  if (keyword.endsWith("def")) {
    const name = macroName(machine, line);
    return name !== undefined && machine.state.macros.isDefined(name) !== keyword.endsWith("ndef");
  }
  const { operands } = line;
  if (operands.length > 0) return Boolean(evaluate(operands, machine.expander, machine.state));
  complain(machine, line, `\`#${keyword}\` has no condition`);
  return false;
}

/** Gives the file if it can be read, and otherwise reports why not. */
export function usableFile(
  { state }: Machine,
  header: HeaderName,
  found: Found | undefined,
  first: Site,
  last = first,
): SourceFile | undefined {
  if (found?.file instanceof SourceFile) return found.file;
  const name = spellHeaderName(header);
  if (found) state.output.complain(found.file.kind, `${name} cannot be read: ${found.file.reason}`, first, last);
  else {
    const advice = "add `-I` with its folder after `--`, in compile_commands.json or in compile_flags.txt";
    state.output.complain("missing-header", `The header ${name} was not found: ${advice}`, first, last);
  }
  return undefined;
}

function findOperand(machine: Machine, line: Line): { file: SourceFile; found: Found; rest: TokenList } | undefined {
  const parsed = parseHeaderName(line.operands, machine.expander);
  if (!parsed) {
    complain(machine, line, `\`#${line.keyword}\` should be followed by "file" or <file>`);
    return undefined;
  }
  const isNext = line.keyword === "include_next" && machine.files.depth > 0;
  const found = machine.state.headers.find(parsed.header, line.cursor.whereabouts, isNext);
  const file = usableFile(machine, parsed.header, found, line.firstOperand, line.last);
  return file && found && { file, found, rest: parsed.rest };
}

function include(machine: Machine, line: Line): void {
  const operand = findOperand(machine, line);
  if (!operand) return;
  machine.files.enter(operand.file, operand.found);
  if (line.keyword === "import") machine.state.pragmas.once.add(operand.file.path);
}

function embedFile(machine: Machine, line: Line): void {
  const { state, expander } = machine;
  const operand = findOperand(machine, line);
  if (!operand) return;
  const embedding = embed(operand.file, operand.rest, expander, state);
  if (!embedding) return complain(machine, line, "`#embed` has a parameter that is malformed or unknown");
  if (state.output.count + 2 * embedding.bytes.length > LIMITS.unitTokens) {
    throw new LimitExceeded("The number of tokens in this unit", LIMITS.unitTokens);
  }
  const emit = (word: number) => state.output.push(word, line.firstOperand, IN_FILE);
  const comma = wordOf(intern(","));
  wordsOf(embedding.before).forEach(emit);
  embedding.bytes.forEach((byte, index) => {
    if (index > 0) emit(comma);
    emit(wordOf(intern(String(byte)), SPACED));
  });
  wordsOf(embedding.after).forEach(emit);
}

/** This changes only `__LINE__` and `__FILE__`: reports are always placed in the text that was read. */
function renumber(machine: Machine, line: Line, operands: TokenList): void {
  const [number = "", name] = wordsOf(operands.slice(0, 2 * STRIDE)).map(spellWord);
  if (!/^\d{1,10}$/.test(number)) return complain(machine, line, "`#line` should be followed by a line number");
  const { cursor } = line;
  machine.state.knowsMainFile ||= machine.files.depth === 0;
  cursor.lineShift = Number(number) - (cursor.inclusion.file.endOf(line.end - 1).line + 1);
  if (name?.startsWith('"') && name.length > 1) cursor.presumedName = name;
}
