// Where the functions of a C file lie. This counts braces, which macros confuse less than they do a grammar.
import fs from "node:fs";
import path from "node:path";

export const blanked = (text) => text.replace(/[^\n]/g, " ");

const COMMENT_OR_LITERAL = /\/\*[^]*?\*\/|\/\/(?:\\\r?\n|.)*|"(?:\\[^]|[^"\\\n])*"|'(?:\\[^]|[^'\\\n])*'/g;

/** The text with comments and the insides of literals blanked, and every offset kept. */
export const bareCode = (text) =>
  text.replace(COMMENT_OR_LITERAL, (found) =>
    found[0] === "/" ? blanked(found) : found[0] + found.slice(1, -1).replace(/[^\n]/g, "_") + found[0],
  );

export const DIRECTIVE = /^[ \t]*#[ \t]*(\w*)(?:\\\r?\n|.)*/gm;

/** The name in the text before a body, with its offset: the last word that parameters follow. */
function nameIn(head) {
  let depth = 0;
  let name;
  for (const match of head.matchAll(/(\w+)\s*\((?!\s*\*)|[()]/g)) {
    if (match[1] && !match[1].startsWith("__attribute") && (depth === 0 || !name)) name = match;
    depth += match[0] === ")" ? -1 : 1;
  }
  return name;
}

/** Each definition as { name, first, last } in lines, and { start, body, end } in offsets. */
export function functionsIn(text) {
  const code = bareCode(text);
  const plain = code.replace(DIRECTIVE, blanked);
  const functions = [];
  const depthsAtIf = [];
  let [depth, headStart, line, counted] = [0, 0, 1, 0];
  let open;
  const lineAt = (offset) => {
    for (; counted < offset; counted++) if (code[counted] === "\n") line++;
    return line;
  };
  const tokens = new RegExp(`${DIRECTIVE.source}|extern\\s*"_+"\\s*\\{|[{}]`, "gm");
  for (const { 0: token, 1: directive, index } of code.matchAll(tokens)) {
    // Each branch of a conditional starts at the same depth.
    if (directive?.startsWith("if")) depthsAtIf.push(depth);
    else if (directive?.startsWith("el")) depth = depthsAtIf.at(-1) ?? depth;
    else if (directive === "endif") depthsAtIf.pop();
    else if (token === "{" && depth++ === 0) {
      const head = plain.slice(headStart, index);
      // Old-style parameters are declared between the parenthesis and the brace.
      const from = head.replace(/\)[^()]*;\s*$/, ")").lastIndexOf(";") + 1;
      const name = /[);]\s*$/.test(head) ? nameIn(head.slice(from)) : undefined;
      const start = name && headStart + from + name.index;
      open = name && { name: name[1], first: lineAt(start), start, body: index };
    } else if (token === "}" && depth > 0 && --depth === 0) {
      if (open) functions.push({ ...open, last: lineAt(index), end: index + 1 });
      headStart = index + 1;
    }
  }
  return functions;
}

const known = new Map();

function functionsOf(tree, file) {
  const place = path.resolve(tree.folder, file);
  if (!known.has(place)) known.set(place, fs.existsSync(place) ? functionsIn(fs.readFileSync(place, "latin1")) : []);
  return known.get(place);
}

export const defines = (tree, file, name) => functionsOf(tree, file).some((each) => each.name === name);

export const functionAt = (tree, { file, line }) =>
  functionsOf(tree, file).find(({ first, last }) => first <= line && line <= last)?.name;

/** Whether a report or a step lies in the function that `where` names by its `file` and `function`. */
export const liesIn = (tree, place, where) => place.file === where.file && functionAt(tree, place) === where.function;

export const hasStepIn = (tree, report, where) => [report, ...report.steps].some((place) => liesIn(tree, place, where));
