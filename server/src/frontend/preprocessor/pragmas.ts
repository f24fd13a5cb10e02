import { intern } from "../../support/names";
import { spellWord, spellWords, type Word } from "../lexer/words";
import type { Machine } from "./machine";
import { IN_FILE, type Site } from "./origins";
import type { PpState } from "./pp-state";
import { wordsOf } from "./token-list";

/** Acts on the words after `#pragma`. Most pragmas mean nothing to the analysis, and are dropped. */
export function runPragma(machine: Machine, words: readonly Word[], site: Site): void {
  const { state, files } = machine;
  const [first, second, third] = words.slice(0, 3).map(spellWord);
  switch (first) {
    case "once":
      state.knowsMainFile ||= files.depth === 0;
      state.pragmas.once.add(files.current.inclusion.file.source.path);
      return;
    case "pack":
      return pack(state, packOperands(machine, words.slice(1), site));
    case "push_macro":
    case "pop_macro":
      if (second === "(" && third?.startsWith('"'))
        saveOrRestoreMacro(state, third.slice(1, -1), first === "push_macro");
      return;
    case "GCC":
    case "clang":
      if (second === "system_header" && files.depth > 0) {
        files.current.inclusion.isSystem = true;
        files.current.whereabouts = { ...files.current.whereabouts, isSystem: true };
      }
      return;
    case "bugpath":
      return diagnostic(state, spellWords(words.slice(1)), site);
  }
}

/** gcc takes the operands as they are written; clang and Microsoft's compiler replace macros in them. */
function packOperands({ state, expander }: Machine, words: readonly Word[], site: Site): string[] {
  const expands = ["__clang__", "_MSC_VER"].some((name) => state.macros.isDefined(intern(name)));
  const operands = expands ? wordsOf(expander.expandAll(words.flatMap((word) => [word, site, IN_FILE]))) : words;
  return operands.map(spellWord).filter((spelling) => !"(,)".includes(spelling));
}

/** `pack()`, `pack(n)`, `pack(push, label, n)` and `pack(pop, label, n)`, where label and n may be left out. */
function pack({ pragmas, output }: PpState, operands: readonly string[]): void {
  const [action] = operands;
  const number = operands.find((operand) => /^\d/.test(operand));
  const label = operands.slice(1).find((operand) => operand !== number);
  let alignment = pragmas.packChanges.at(-1)?.alignment ?? 0;
  if (number !== undefined && ![0, 1, 2, 4, 8, 16].includes(Number(number))) return;
  if (action === "push") pragmas.packStack = { top: { label, alignment }, rest: pragmas.packStack };
  else if (action === "pop") {
    let labelled = pragmas.packStack;
    while (labelled && label !== undefined && labelled.top.label !== label) labelled = labelled.rest;
    const popped = labelled ?? pragmas.packStack;
    alignment = popped?.top.alignment ?? alignment;
    pragmas.packStack = popped?.rest;
  } else if (action === undefined) alignment = 0;
  pragmas.packChanges.push({ loc: output.count, alignment: number === undefined ? alignment : Number(number) });
}

function saveOrRestoreMacro({ pragmas, macros }: PpState, spelling: string, isSave: boolean): void {
  const name = intern(spelling);
  const saved = pragmas.savedMacros.get(name);
  if (isSave) pragmas.savedMacros.set(name, { top: macros.meaningOf(name), rest: saved });
  else if (saved) {
    macros.set(name, saved.top);
    pragmas.savedMacros.set(name, saved.rest);
  }
}

function diagnostic({ pragmas, output }: PpState, text: string, site: Site): void {
  const checkers = /^diagnostic ignored ?("[^"]+"[ ,]*)+$/.test(text) ? text.match(/"[^"]+"/g) : null;
  if (checkers) {
    for (const checker of checkers) {
      pragmas.openIgnored = { top: pragmas.ignored.length, rest: pragmas.openIgnored };
      pragmas.ignored.push({ checker: checker.slice(1, -1), from: site, to: undefined });
    }
  } else if (text === "diagnostic push") {
    pragmas.diagnosticStack = { top: pragmas.openIgnored, rest: pragmas.diagnosticStack };
  } else if (text !== "diagnostic pop") {
    const forms = '`diagnostic push`, `diagnostic pop` or `diagnostic ignored "checker"`';
    output.complain("warning", `\`#pragma bugpath\` should be followed by ${forms}`, site);
  } else if (pragmas.diagnosticStack) {
    const { top: atPush, rest } = pragmas.diagnosticStack;
    for (let open = pragmas.openIgnored; open && open !== atPush; open = open.rest) {
      pragmas.ignored[open.top] = { ...pragmas.ignored[open.top]!, to: site };
    }
    pragmas.openIgnored = atPush;
    pragmas.diagnosticStack = rest;
  } else output.complain("warning", "This `#pragma bugpath diagnostic pop` has no `push`", site);
}
