import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";

const root = path.resolve(import.meta.dirname, "../..");
const pages = ["README.md", ...fs.readdirSync(path.join(root, "docs")).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith(".md"),
);
// A path starts at the repository's root, or at a layer.
const bases = [root, path.join(root, "server/src")];
const ourFolders = new Set(bases.flatMap((base) => fs.readdirSync(base)));

/** The links to files, and the paths in backquotes of any TypeScript file, or of a file or folder under one of ours. */
function missingPaths(page, text) {
  const prose = text.replace(/^```[^]*?^```/gm, "");
  const links = [...prose.matchAll(/\]\(([\w./-]+)(?:#[^)]*)?\)/g)].map(([, link]) => link);
  const named = [...prose.matchAll(/`([\w.-]+\/[\w./-]*)`/g)]
    .map(([, name]) => name)
    .filter((name) => name.endsWith(".ts") || (ourFolders.has(name.split("/")[0]) && /(\.\w+|\/)$/.test(name)));
  return [
    ...links.filter((link) => !fs.existsSync(path.join(root, path.dirname(page), link))),
    ...named.filter((name) => !bases.some((base) => fs.existsSync(path.join(base, name)))),
  ];
}

test.each(pages)("every path that %s names exists", (page) => {
  expect(missingPaths(page, fs.readFileSync(path.join(root, page), "utf8"))).toEqual([]);
});

test("a path that leads nowhere is noticed", () => {
  const text = "`engine/run.ts`, `engine/gone/`, `gone/run.ts`, `src/main.c`, [here](ir.md#blocks), [gone](gone.md)";
  expect(missingPaths("docs/page.md", text)).toEqual(["gone.md", "engine/gone/", "gone/run.ts"]);
});
