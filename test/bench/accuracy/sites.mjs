// The places in a project where a slip can be planted. Each is found in the preprocessed code, and then looked for on
// the same line of the source. No edit adds or removes a line.
import fs from "node:fs";
import path from "node:path";
import { bare, spelling, withFunctions } from "./compiled.mjs";
import { bareCode } from "./functions.mjs";
import { inferRoles, SAYS_RELEASE } from "./roles.mjs";

export const SLIP_KINDS = ["leak", "twice", "after-free", "null"];

/** A variable or a chain of members, which can be evaluated again. */
const PLAIN = /^\w+((->|\.)\w+)*$/;
const PARENTHESIZED = String.raw`\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)`;
const CALL_STATEMENT = new RegExp(
  String.raw`(?<=(?:^|[;{}):]|\belse)\s*)\b(?!(?:if|for|while|return)\b)(\w+)\s*${PARENTHESIZED}\s*;`,
  "g",
);
const CONDITION = new RegExp(String.raw`(?<=\bif\s*)${PARENTHESIZED}`, "g");

const mentions = (text, variable) =>
  new RegExp(String.raw`(?<![\w>.])${variable.replaceAll(".", "\\.")}(?![\w.[]|->)`).test(text.replace(/\s+/g, ""));

/** A function that gives the one match of a pattern on a line of the file, as { start, end, was, name }. */
function openSource(tree, file) {
  const text = fs.readFileSync(path.join(tree.folder, file), "latin1");
  const lines = bareCode(text).split("\n");
  const starts = [0];
  for (const line of lines) starts.push(starts.at(-1) + line.length + 1);
  return (line, pattern, variable) => {
    const matches = [...(lines[line - 1] ?? "").matchAll(pattern)].filter((match) => mentions(match[0], variable));
    if (matches.length !== 1) return undefined;
    const start = starts[line - 1] + matches[0].index;
    const end = start + matches[0][0].length;
    return { start, end, was: text.slice(start, end), name: matches[0][1] };
  };
}

/** Whether the program ends in the rest of the statement's block, which makes a leak harmless. */
function exitFollows(statement) {
  for (let next = statement.nextNamedSibling; next; next = next.nextNamedSibling) {
    if (/^(exit|_exit|abort)\s*\(/.test(next.text)) return true;
  }
  return false;
}

function* releaseSites(each, roles, find) {
  const acquired = roles.acquiredIn(each).filter(({ target }) => each.locals.has(target));
  for (const call of each.calls) {
    const release = call.node.parent.type === "expression_statement" && roles.released(call);
    const variable = release && spelling(release.argument);
    if (!release || !PLAIN.test(variable)) continue;
    const line = each.lineOf(call.node);
    const source = find(line, CALL_STATEMENT, variable);
    if (!source || !(source.name === call.name || SAYS_RELEASE.test(source.name))) continue;
    const site = (kind, text, slip) => ({ kind, line, slip, start: source.start, end: source.end, text });
    const { was } = source;
    const isOwn = acquired.some(({ target, node }) => target === variable && node.startIndex < call.node.startIndex);
    if (isOwn && !exitFollows(call.node.parent)) yield site("leak", "{}", `\`${was}\` is removed`);
    // A macro that also clears the variable makes a second release harmless.
    if (each.stores.some(({ target, node }) => target === variable && each.lineOf(node) === line)) continue;
    if (isOwn) yield site("twice", `{ ${was} ${was} }`, `\`${was}\` is doubled`);
    const isStream = call.name === "fclose" || call.name === "pclose";
    const read = `char slip_byte = ${isStream ? `fgetc(${variable})` : `*(const char *)${variable}`}; (void)slip_byte;`;
    if (release.isPointer) yield site("after-free", `{ ${was} ${read} }`, `\`${variable}\` is read after \`${was}\``);
  }
}

/** The pointer that the condition holds to be null. */
function testedForNull(condition) {
  const field = (name) => bare(condition).childForFieldName(name);
  if (field("operator")?.text === "!") return spelling(field("argument"));
  if (field("operator")?.text !== "==") return undefined;
  const sides = [spelling(field("left")), spelling(field("right"))];
  return sides.includes("0") ? sides.find((side) => side !== "0") : undefined;
}

function endsInReturn(statement) {
  if (statement?.type === "compound_statement") return endsInReturn(statement.lastNamedChild);
  if (statement?.type === "do_statement") return endsInReturn(statement.childForFieldName("body"));
  return statement?.type === "return_statement";
}

function isDereference(node, pointer) {
  const through = node.type === "subscript_expression" || /^(->|\*)$/.test(node.childForFieldName("operator").text);
  if (!through || spelling(node.childForFieldName("argument")) !== pointer) return false;
  for (let outer = node; outer; outer = outer.parent) if (outer.type === "sizeof_expression") return false;
  return true;
}

function* nullSites(each, find) {
  const accesses = each.body.descendantsOfType(["field_expression", "pointer_expression", "subscript_expression"]);
  for (const test of each.body.descendantsOfType("if_statement")) {
    const pointer = testedForNull(test.childForFieldName("condition"));
    const before = test.previousNamedSibling;
    if (!pointer || !PLAIN.test(pointer) || !before || !endsInReturn(test.childForFieldName("consequence"))) continue;
    const isResult = each.stores.some(
      ({ node, target, value }) =>
        target === pointer && value.type === "call_expression" && node.parent.id === before.id,
    );
    const isUsed = () => accesses.some((node) => node.startIndex > test.endIndex && isDereference(node, pointer));
    const line = each.lineOf(test);
    const source = isResult && isUsed() && find(line, CONDITION, pointer);
    if (!source) continue;
    const slip = `\`if ${source.was}\` is made false`;
    yield { kind: "null", line, slip, start: source.start, end: source.end, text: "(0)" };
  }
}

/**
 * { sites, callees }. A site is { kind, file, function, line, slip } and an edit, { start, end, text }.
 * `callees` lists for each function those of the project that it calls.
 */
export function findSites(tree) {
  return withFunctions(tree, (functions) => {
    const roles = inferRoles(functions);
    const sites = tree.files.flatMap((file) => {
      const find = openSource(tree, file);
      return functions
        .filter((each) => each.file === file)
        .flatMap((each) =>
          [...releaseSites(each, roles, find), ...nullSites(each, find)].map((site) => ({
            file,
            function: each.name,
            ...site,
          })),
        );
    });
    const callees = new Map(functions.map(({ name }) => [name, new Set()]));
    for (const { name, calls } of functions) {
      for (const call of calls) if (callees.has(call.name)) callees.get(name).add(call.name);
    }
    return { sites, callees: [...callees].map(([name, called]) => [name, [...called]]) };
  });
}
