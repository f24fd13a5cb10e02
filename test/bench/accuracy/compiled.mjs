// A project's functions as the compiler sees them: preprocessed by `cc -E`, and then read by tree-sitter. So macros are
// expanded, code that is not compiled is gone, and bugpath has no part in choosing its own test.
import { createRequire } from "node:module";
import path from "node:path";
import { Language, Parser } from "web-tree-sitter";
import { functionsIn } from "./functions.mjs";
import { run } from "./programs.mjs";
import { Unavailable } from "./trees.mjs";

let grammar;

async function newParser() {
  const wasm = createRequire(import.meta.url).resolve("tree-sitter-c/tree-sitter-c.wasm");
  grammar ??= Parser.init().then(() => Language.load(wasm));
  const language = await grammar;
  return new Parser().setLanguage(language);
}

/** The lines that come from the project's own files, each as { text, file, line }. */
async function preprocess(tree, unit) {
  const { status, stdout, stderr } = await run("cc", ["-E", ...tree.flags, unit], { cwd: tree.folder });
  if (status !== 0) throw new Unavailable(`cc cannot preprocess ${unit}: ${/^.*error.*$/m.exec(stderr) ?? stderr}`);
  const lines = [];
  let [file, line] = ["", 0];
  for (const text of stdout.split("\n")) {
    const marker = /^# (\d+) "(.*)"/.exec(text);
    if (marker) [file, line] = [path.normalize(marker[2]), Number(marker[1])];
    else if (path.isAbsolute(file)) line++;
    else lines.push({ text, file, line: line++ });
  }
  return lines;
}

/** An expression without the casts and parentheses around it. */
export function bare(node) {
  if (node?.type === "parenthesized_expression") return bare(node.firstNamedChild);
  return node?.type === "cast_expression" ? bare(node.childForFieldName("value")) : node;
}

export const spelling = (node) => bare(node)?.text.replace(/\s+/g, "");

function declaredName(node) {
  if (!node || node.type === "identifier") return node?.text;
  return declaredName(node.childForFieldName("declarator") ?? node.firstNamedChild);
}

/** { node, name, isIndirect, args }. A call through a member has the member's name. */
export function callOf(node) {
  const callee = bare(node.childForFieldName("function"));
  return {
    node,
    name: (callee.childForFieldName("field") ?? callee).text,
    isIndirect: callee.type !== "identifier",
    args: node.childForFieldName("arguments").namedChildren,
  };
}

/** Each assignment and initialization under `node`, as { node, target, value }. */
export function storesIn(node) {
  return node.descendantsOfType(["assignment_expression", "init_declarator"]).flatMap((each) => {
    const field = (name) => each.childForFieldName(name);
    if (each.type === "init_declarator") {
      return [{ node: each, target: declaredName(field("declarator")), value: bare(field("value")) }];
    }
    if (field("operator").text !== "=") return [];
    return [{ node: each, target: spelling(field("left")), value: bare(field("right")) }];
  });
}

function describe(definition, lines) {
  const body = definition.childForFieldName("body");
  const parameters = definition.descendantsOfType("parameter_list")[0]?.namedChildren ?? [];
  const locals = body
    .descendantsOfType("declaration")
    .filter(({ text }) => !/^(static|extern)\b/.test(text))
    .flatMap((declaration) => declaration.childrenForFieldName("declarator").map(declaredName));
  return {
    body,
    parameters: parameters.map((each) => declaredName(each.childForFieldName("declarator"))),
    locals: new Set(locals),
    calls: body.descendantsOfType("call_expression").map(callOf),
    stores: storesIn(body),
    lineOf: (node) => lines[node.startPosition.row].line,
  };
}

/** Gives `use` each function as { name, file, body, parameters, locals, calls, stores, lineOf }. */
export async function withFunctions(tree, use) {
  const parser = await newParser();
  const functions = new Map();
  const parsed = [];
  try {
    for (const unit of tree.files) {
      const lines = await preprocess(tree, unit);
      const text = lines.map((line) => line.text).join("\n");
      for (const { name, first, last, start, end } of functionsIn(text)) {
        const { file } = lines[first - 1];
        if (functions.has(`${file} ${name}`)) continue;
        parsed.push(parser.parse(`int ${text.slice(start, end)}`));
        const definition = parsed.at(-1).rootNode.firstNamedChild;
        if (definition.type !== "function_definition") continue;
        functions.set(`${file} ${name}`, { name, file, ...describe(definition, lines.slice(first - 1, last)) });
      }
    }
    return use([...functions.values()]);
  } finally {
    for (const each of [...parsed, parser]) each.delete();
  }
}
