import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type * as TreeSitter from "web-tree-sitter";
import { installedFile } from "../files/installed-file";

export type QueryName = "symbols" | "folds";

/** tree-sitter with the grammar of C. What it makes lives in WebAssembly's memory until it is deleted. */
export class Grammar {
  private static loading: Promise<Grammar> | undefined;
  private readonly queries = new Map<QueryName, TreeSitter.Query>();

  private constructor(
    readonly library: typeof TreeSitter,
    private readonly language: TreeSitter.Language,
    private readonly folder: string,
  ) {}

  static load(): Promise<Grammar> {
    return (Grammar.loading ??= (async () => {
      const wasm = installedFile("grammars/tree-sitter-c.wasm");
      if (!wasm) throw new Error("grammars/tree-sitter-c.wasm is missing: build or install bugpath again");
      const folder = dirname(wasm);
      const library = await import("web-tree-sitter");
      await library.Parser.init({ locateFile: () => join(folder, "web-tree-sitter.wasm") });
      return new Grammar(library, await library.Language.load(readFileSync(wasm)), folder);
    })());
  }

  newParser(): TreeSitter.Parser {
    return new this.library.Parser().setLanguage(this.language);
  }

  query(name: QueryName): TreeSitter.Query {
    let query = this.queries.get(name);
    if (!query) {
      query = new this.library.Query(this.language, readFileSync(join(this.folder, `${name}.scm`), "utf8"));
      this.queries.set(name, query);
    }
    return query;
  }
}
