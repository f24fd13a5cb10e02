// Lays the whole extension out in client-vscode/dist, from the built server. `--package` also packs it as bugpath.vsix.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import * as esbuild from "esbuild";

const root = fileURLToPath(new URL("..", import.meta.url));
const dist = path.join(root, "client-vscode/dist");
const isForRelease = process.argv.includes("--package");
const readJson = (file) => JSON.parse(fs.readFileSync(path.join(root, file), "utf8"));

/** [from the repository's root, to the extension's]. The server finds grammars/ and docs/ above its own folder. */
const COPIES = [
  ["server/dist", "server/dist"],
  ["grammars", "grammars"],
  ["docs/checkers.md", "docs/checkers.md"],
  ["docs/bugpath.schema.json", "docs/bugpath.schema.json"],
  ["client-vscode/media", "media"],
  ["client-vscode/README.md", "README.md"],
];

/** The project's settings, as `npm run generate` describes them, are also the editor's. */
function manifest() {
  const result = { ...readJson("client-vscode/package.json"), version: readJson("package.json").version };
  const { version, ...settings } = readJson("docs/bugpath.schema.json").properties;
  for (const [name, { description, ...schema }] of Object.entries(settings)) {
    // The Settings page has a form only for a setting of one type.
    const [type] = [schema.type ?? "string"].flat();
    const setting = { markdownDescription: description, ...schema, type };
    result.contributes.configuration.properties[`bugpath.${name}`] = setting;
  }
  return result;
}

/** Leaves out the library, and the bytecode, which the Node inside VS Code would not accept. */
function copy(from, to) {
  const filter = (file) => !/\.(map|d\.ts)$|[\\/]dist[\\/](types|index\.js|bytecode-.*)$/.test(file);
  fs.cpSync(path.join(root, from), path.join(dist, to), { recursive: true, dereference: true, filter });
}

/** An optional package that the server loads at run time, with those that it needs in turn. */
function copyPackage(name) {
  const folder = `node_modules/${name}`;
  if (!fs.existsSync(path.join(root, folder))) return console.warn(`${name} is not installed, and is left out.`);
  copy(folder, `server/${folder}`);
  Object.keys(readJson(`${folder}/package.json`).dependencies ?? {}).forEach(copyPackage);
}

function bundle(entry, options) {
  const common = { absWorkingDir: root, outdir: dist, bundle: true, minify: isForRelease, sourcemap: !isForRelease };
  return esbuild.build({ ...common, entryPoints: [entry], logLevel: "warning", ...options });
}

fs.rmSync(dist, { recursive: true, force: true });
await Promise.all([
  bundle("client-vscode/src/extension.ts", { platform: "node", target: "node20", external: ["vscode"] }),
  bundle("client-vscode/webview/graph.ts", { platform: "browser", target: "es2022" }),
]).catch(() => process.exit(1));
for (const [from, to] of COPIES) copy(from, to);
Object.keys(readJson("package.json").optionalDependencies).forEach(copyPackage);
fs.writeFileSync(path.join(dist, "package.json"), JSON.stringify(manifest(), undefined, 2));

if (isForRelease) {
  const { createVSIX } = await import("@vscode/vsce");
  fs.writeFileSync(path.join(dist, ".vscodeignore"), ".vscodeignore\n");
  await createVSIX({
    cwd: dist,
    packagePath: path.join(root, "bugpath.vsix"),
    dependencies: false,
    allowMissingRepository: true,
    skipLicense: true,
  });
}
