// Builds server/dist, which needs nothing beside it but the optional z3-solver. `--types` adds the declarations.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import v8 from "node:v8";
import vm from "node:vm";
import * as esbuild from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
const dist = path.join(root, "server/dist");
const { resolve } = createRequire(import.meta.url);

/** Files that are read at run time: [from, to], both from the repository's root. */
const ASSETS = [
  ["server/src/formats/html/viewer/style.css", "server/dist/html-report/style.css"],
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
const asCommonJs = { format: "cjs", platform: "node", supported: { "dynamic-import": false }, sourcesContent: false };

/** A piece is the text of one function, which server/src/project/running/start-from-bytecode.ts calls. */
function asPiece(needsUrl) {
  const opening = `(function (module, require, __filename, __dirname) {"use strict";${needsUrl ? importMetaUrl : ""}`;
  return { banner: opening, footer: "})" };
}

/**
 * esbuild makes a piece for each set of entries that share some code, which would cut `check` into dozens. If every
 * entry imports all of `check`, that stays one piece.
 */
const checkInOnePiece = {
  name: "check-in-one-piece",
  setup(build) {
    build.onResolve({ filter: /^\./ }, ({ kind, path: written, resolveDir }) =>
      kind === "dynamic-import" && resolveDir.startsWith(path.join(root, "server"))
        ? { namespace: "entry", path: path.relative(root, path.join(resolveDir, written)).replaceAll(path.sep, "/") }
        : undefined,
    );
    build.onLoad({ filter: /./, namespace: "entry" }, (entry) => ({
      contents: `import "./server/src/cli/check"; import "commander"; export * from "./${entry.path}";`,
      resolveDir: root,
    }));
  },
};

/** Commander loads it for subcommands that are programs of their own. We have none, and it is slow to load. */
const noChildProcessInCommander = {
  name: "no-child-process-in-commander",
  setup(build) {
    build.onResolve({ filter: /^node:child_process$/ }, ({ importer }) =>
      /[\\/]commander[\\/]/.test(importer) ? { namespace: "nothing", path: "child_process" } : undefined,
    );
    build.onLoad({ filter: /./, namespace: "nothing" }, () => ({ contents: "" }));
  },
};

/**
 * The command is split at each `import()`, so that a run loads only the code that it needs. esbuild splits only ES
 * modules, but Node starts CommonJS sooner: so each piece is converted.
 */
async function buildCommand() {
  const { outputFiles } = await esbuild.build({
    ...common,
    entryPoints: { "part-main": "server/src/cli/main.ts" },
    format: "esm",
    splitting: true,
    plugins: [checkInOnePiece, noChildProcessInCommander],
    chunkNames: "part-[name]-[hash]",
    sourcemap: "inline",
    sourcesContent: false,
  });
  const pieces = outputFiles.map(async ({ path: file, text }) => {
    const options = { ...asCommonJs, ...asPiece(text.includes("importMetaUrl")), sourcemap: "external" };
    // tree-sitter makes a `require` of its own, which would hide ours from the `import()` that it gets it with.
    const { code, map } = await esbuild.transform(
      text.replace("var require = createRequire(", "var unused = createRequire("),
      options,
    );
    return [
      { path: file, contents: `${code}//# sourceMappingURL=${path.basename(file)}.map\n` },
      { path: `${file}.map`, contents: map },
    ];
  });
  return (await Promise.all(pieces)).flat();
}

/** One file, so that the engine's calls stay direct. */
async function buildWhole(name, entry, { banner, footer = "" }, define = {}) {
  const { outputFiles } = await esbuild.build({
    ...common,
    ...asCommonJs,
    entryPoints: { [name]: entry },
    banner: { js: banner },
    footer: { js: footer },
    define: { ...common.define, ...define },
    sourcemap: true,
  });
  return outputFiles;
}

function buildLauncher(name, piece, banner = "") {
  const define = { "process.env.BUGPATH_ENTRY": JSON.stringify(`./${piece}.js`) };
  return buildWhole(name, "server/src/project/running/start-from-bytecode.ts", { banner }, define);
}

/** The script of the HTML report, which each page holds inline. */
async function buildViewer() {
  const { outputFiles } = await esbuild.build({
    ...common,
    entryPoints: { "html-report/viewer": "server/src/formats/html/viewer/main.ts" },
    platform: "browser",
    target: "es2022",
    format: "esm",
  });
  return outputFiles;
}

/** Compiles every function now, so that none has to be when it is first called. */
function writeBytecode(pieces) {
  const folder = path.join(dist, `bytecode-${process.arch}-${process.version}`);
  v8.setFlagsFromString("--no-lazy");
  const scripts = pieces.map((file) => new vm.Script(fs.readFileSync(file, "utf8"), { filename: file }));
  // Bytecode is refused unless the flags are those under which it was saved.
  v8.setFlagsFromString("--lazy");
  fs.mkdirSync(folder);
  pieces.forEach((file, index) =>
    fs.writeFileSync(path.join(folder, path.basename(file)), scripts[index].createCachedData()),
  );
}

const builds = [
  buildCommand(),
  buildWhole("part-worker", "server/src/project/running/workers/worker.ts", asPiece(true)),
  buildWhole("index", "server/src/index.ts", { banner: `"use strict";${importMetaUrl}` }),
  buildViewer(),
  buildLauncher("bugpath", "part-main", "#!/usr/bin/env node"),
  buildLauncher("worker", "part-worker"),
];
const outputs = (await Promise.all(builds).catch(() => process.exit(1))).flat();
fs.rmSync(dist, { recursive: true, force: true });
fs.mkdirSync(path.join(dist, "html-report"), { recursive: true });
for (const output of outputs) fs.writeFileSync(output.path, output.contents);
fs.chmodSync(path.join(dist, "bugpath.js"), 0o755);
writeBytecode(outputs.map((output) => output.path).filter((file) => /^part-.*\.js$/.test(path.basename(file))));
for (const [from, to] of ASSETS) fs.cpSync(path.resolve(root, from), path.join(root, to), { recursive: true });

if (process.argv.includes("--types")) {
  execFileSync(process.execPath, [resolve("typescript/bin/tsc"), "-p", "server/tsconfig.types.json"], {
    cwd: root,
    stdio: "inherit",
  });
}
