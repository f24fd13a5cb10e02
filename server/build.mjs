// Builds server/dist, which needs nothing beside it but the optional z3-solver. `--types` adds the declarations.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import * as esbuild from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
const dist = path.join(root, "server/dist");
const { resolve } = createRequire(import.meta.url);

/** Each of these is one file, so that the engine's calls stay direct. */
const WHOLE_BUNDLES = { worker: "server/src/project/workers/worker.ts", index: "server/src/index.ts" };

/** Files that are read at run time: [from, to], both from the repository's root. */
const ASSETS = [
  ["server/src/formats/html/html-report", "server/dist/html-report"],
  [resolve("tree-sitter-c/tree-sitter-c.wasm"), "grammars/tree-sitter-c.wasm"],
  [resolve("web-tree-sitter/web-tree-sitter.wasm"), "grammars/web-tree-sitter.wasm"],
];

/** Cached results hold only for the code that made them. */
function buildId() {
  const hash = createHash("sha256");
  for (const folder of ["server/src", "shared"]) {
    const names = fs.readdirSync(path.join(root, folder), { recursive: true }).sort();
    for (const file of names.map((name) => path.join(root, folder, name))) {
      if (fs.statSync(file).isFile()) hash.update(fs.readFileSync(file));
    }
  }
  return hash.digest("hex").slice(0, 16);
}

const common = {
  absWorkingDir: root,
  outdir: dist,
  bundle: true,
  write: false,
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  external: ["z3-solver"],
  logLevel: "warning",
  define: { "process.env.BUGPATH_BUILD": JSON.stringify(buildId()), "import.meta.url": "importMetaUrl" },
};
const importMetaUrl = 'const importMetaUrl = require("node:url").pathToFileURL(__filename).href;';
const asCommonJs = { format: "cjs", platform: "node", supported: { "dynamic-import": false }, sourcemap: "external" };

/**
 * The command is split at each `import()`, so that a run parses only the code that it needs. esbuild splits only ES
 * modules, but Node starts CommonJS sooner: so each piece is converted.
 */
async function buildCommand() {
  const { outputFiles } = await esbuild.build({
    ...common,
    entryPoints: { bugpath: "server/src/cli/main.ts" },
    format: "esm",
    splitting: true,
    chunkNames: "part-[name]-[hash]",
    sourcemap: "inline",
    sourcesContent: false,
  });
  const pieces = outputFiles.map(async ({ path: file, text }) => {
    const name = path.basename(file);
    const banner = [name === "bugpath.js" && "#!/usr/bin/env node", '"use strict";'];
    if (text.includes("importMetaUrl")) banner.push(importMetaUrl);
    const options = { ...asCommonJs, sourcesContent: false, banner: banner.filter(Boolean).join("\n") };
    const { code, map } = await esbuild.transform(text, options);
    return [
      { path: file, contents: `${code}//# sourceMappingURL=${name}.map\n` },
      { path: `${file}.map`, contents: map },
    ];
  });
  return (await Promise.all(pieces)).flat();
}

async function buildWholeBundles() {
  const { outputFiles } = await esbuild.build({
    ...common,
    ...asCommonJs,
    entryPoints: WHOLE_BUNDLES,
    banner: { js: `"use strict";\n${importMetaUrl}` },
    sourcemap: true,
    sourcesContent: false,
  });
  return outputFiles;
}

const outputs = (await Promise.all([buildCommand(), buildWholeBundles()]).catch(() => process.exit(1))).flat();
fs.rmSync(dist, { recursive: true, force: true });
fs.mkdirSync(dist, { recursive: true });
for (const output of outputs) fs.writeFileSync(output.path, output.contents);
fs.chmodSync(path.join(dist, "bugpath.js"), 0o755);
for (const [from, to] of ASSETS) fs.cpSync(path.resolve(root, from), path.join(root, to), { recursive: true });

if (process.argv.includes("--types")) {
  execFileSync(process.execPath, [resolve("typescript/bin/tsc"), "-p", "server/tsconfig.types.json"], {
    cwd: root,
    stdio: "inherit",
  });
}
