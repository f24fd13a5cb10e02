/** A model names a static variable with its file, `global("count@src/list.c")`, which the analysis wants absolute. */
import path from "node:path";
import { quoted } from "../../../models/summary-words/scanner";
import { canonicalPath } from "../../files/canonical-path";

/** The file follows the `@`, up to the name of a static local. */
const FILE_IN_KEY = /(?<=^[^@]*@).+?(?=::|$)/s;

export function relativeKey(folder: string, key: string): string {
  return key.replace(FILE_IN_KEY, (file) => path.relative(canonicalPath(folder), file).replaceAll(path.sep, "/"));
}

/** The same model, with the file of each static variable taken from `folder`. */
export function anchorKeys(folder: string, model: unknown): unknown {
  const anchor = (key: string) => key.replace(FILE_IN_KEY, (file) => canonicalPath(path.resolve(folder, file)));
  if (typeof model === "string")
    return model.replace(/(?<=\bglobal\(\s*)"([^"]+)"/g, (_, key: string) => quoted(anchor(key)));
  if (Array.isArray(model)) return model.map((item) => anchorKeys(folder, item));
  if (typeof model !== "object" || model === null) return model;
  return Object.fromEntries(Object.entries(model).map(([name, inner]) => [name, anchorKeys(folder, inner)]));
}
