import { basename } from "node:path";
import { intern, type Name, spell } from "../../support/names";
import { lexWords } from "../lexer/lexer";
import { spellWord } from "../lexer/words";
import { SourceFile } from "../source-file";
import { embed } from "./embed";
import { CLANG_FEATURE_TESTS, FEATURE_TESTS } from "./features";
import { parseHeaderName } from "./header-name";
import type { Machine } from "./machine";
import { BUILTIN } from "./macro-table";
import type { PpState } from "./pp-state";
import { runPragma } from "./pragmas";
import { quote } from "./substitution";
import { type TokenList, wordsOf } from "./token-list";

/** See `ExpanderClient.builtin`. */
type Builtin = (machine: Machine) => string | undefined;
type Builtins = Readonly<Record<string, Builtin>>;

const COMMON: Builtins = {
  __FILE__: (machine) => fileName(machine, (path) => path),
  __FILE_NAME__: (machine) => fileName(machine, basename),
  __BASE_FILE__: ({ state }) => {
    state.knowsMainFile = true;
    return quote(state.origins.main.file.source.path);
  },
  __LINE__: ({ state, files, expander }) => {
    state.knowsMainFile ||= files.depth === 0;
    const site = state.origins.writtenFirst(expander.site, expander.context);
    const { file, base } = state.origins.inclusionAt(site);
    return String(file.startOf(site - base).line + files.current.lineShift);
  },
  __INCLUDE_LEVEL__: ({ files }) => String(files.depth),
  __COUNTER__: ({ state }) => String(state.counter++),
  // A result must not depend on when it was computed.
  __DATE__: () => '"Jan  1 1970"',
  __TIME__: () => '"00:00:00"',
  __TIMESTAMP__: () => '"Thu Jan  1 00:00:00 1970"',

  __has_include: withOperand((machine, operand) => hasInclude(machine, operand, false)),
  __has_include_next: withOperand((machine, operand) => hasInclude(machine, operand, true)),
  __has_embed: withOperand(hasEmbed),
  ...featureTests(FEATURE_TESTS),

  _Pragma: pragmaOperator((operand, { expander }) => {
    const literal = /^\w*"(.*)"$/s.exec(wordsOf(expander.expandAll(operand)).map(spellWord).join(""));
    return literal ? lexWords(literal[1]!.replace(/\\(["\\])/g, "$1")) : undefined;
  }),
};
const CLANG = featureTests(CLANG_FEATURE_TESTS);
const MICROSOFT: Builtins = { __pragma: pragmaOperator((operand) => wordsOf(operand)) };

const BY_NAME = new Map(
  Object.entries({ ...COMMON, ...CLANG, ...MICROSOFT }).map(([name, run]) => [intern(name), run]),
);

/** To be called once the compiler's own macros are defined. */
export function defineBuiltins({ macros, options }: PpState): void {
  const builtins = {
    ...COMMON,
    ...(macros.isDefined(intern("__clang__")) && CLANG),
    ...(options.dialect.microsoft && MICROSOFT),
  };
  for (const name of Object.keys(builtins)) macros.set(intern(name), BUILTIN);
}

export function runBuiltin(name: Name, machine: Machine): string | undefined {
  return BY_NAME.get(name)!(machine);
}

function fileName({ state, files }: Machine, shorten: (path: string) => string): string {
  state.knowsMainFile ||= files.depth === 0;
  return files.current.presumedName ?? quote(shorten(files.current.inclusion.file.source.path));
}

/** `run` gives undefined for an operand that is malformed. Without any operand, the name is left as it is. */
function withOperand(run: (machine: Machine, operand: TokenList) => string | undefined): Builtin {
  return (machine) => {
    const { expander } = machine;
    if (!expander.isBeforeParenthesis()) return undefined;
    const { name, site, context } = expander;
    const operand = expander.readOperand();
    const spelling = operand && run(machine, operand);
    if (spelling === undefined) expander.complain(`The operand of \`${spell(name)}\` is malformed`, site, context);
    return spelling ?? "";
  };
}

function featureTests(tests: typeof FEATURE_TESTS): Builtins {
  const entries = Object.entries(tests).map(([name, test]) => {
    return [name, withOperand((_, operand) => String(test(wordsOf(operand).map(spellWord).join(""))))] as const;
  });
  return Object.fromEntries(entries);
}

/** In an argument the operator waits for the rescan, so that it acts where and as often as the argument is used. */
function pragmaOperator(wordsIn: (operand: TokenList, machine: Machine) => number[] | undefined): Builtin {
  const run = withOperand((machine, operand) => {
    const { site, context } = machine.expander;
    const words = wordsIn(operand, machine);
    if (words) runPragma(machine, words, machine.state.origins.writtenFirst(site, context));
    return words && "";
  });
  return (machine) => (machine.expander.nesting > 0 ? undefined : run(machine));
}

function hasInclude({ state, files, expander }: Machine, operand: TokenList, isNext: boolean): string | undefined {
  const parsed = parseHeaderName(operand, expander);
  return parsed && (state.headers.find(parsed.header, files.current.whereabouts, isNext) ? "1" : "0");
}

/** Gives `__STDC_EMBED_NOT_FOUND__`, `__STDC_EMBED_FOUND__` or `__STDC_EMBED_EMPTY__`. */
function hasEmbed({ state, files, expander }: Machine, operand: TokenList): string | undefined {
  const parsed = parseHeaderName(operand, expander);
  if (!parsed) return undefined;
  const file = state.headers.find(parsed.header, files.current.whereabouts, false)?.file;
  const embedding = file instanceof SourceFile ? embed(file, parsed.rest, expander, state) : undefined;
  return !embedding ? "0" : embedding.bytes.length > 0 ? "1" : "2";
}
