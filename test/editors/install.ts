/** Installs what the editors' tests need and this machine lacks. */
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

/** The last release that runs on Node 20. It holds VS Code 1.100. */
const CODE_SERVER_VERSION = "4.100.3";

/** Debian's package for each program. The last three build code-server's native modules. */
const PACKAGES = {
  nvim: "neovim",
  chromium: "chromium",
  rg: "ripgrep",
  "g++": "g++",
  make: "make",
  python3: "python3",
};

const cacheHome = process.env.XDG_CACHE_HOME || path.join(os.homedir(), ".cache");
const codeServerFolder = path.join(
  cacheHome,
  "bugpath-tests",
  `code-server-${CODE_SERVER_VERSION}-node-${process.versions.modules}`,
);
export const codeServer = path.join(codeServerFolder, "node_modules/code-server/out/node/entry.js");

export function onPath(program: string): string | undefined {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  return folders.map((folder) => path.join(folder, program)).find((file) => fs.existsSync(file));
}

/** Vitest's global set-up. */
export function setup(): void {
  installPackages();
  if (!fs.existsSync(codeServer)) installCodeServer();
}

function installPackages(): void {
  const missing = Object.entries(PACKAGES).flatMap(([program, name]) => (onPath(program) ? [] : [name]));
  if (missing.length === 0) return;
  const sudo = process.getuid?.() === 0 ? [] : ["sudo", ...(process.stdin.isTTY ? [] : ["-n"])];
  const apt = [...sudo, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq", "-o", "DPkg::Lock::Timeout=300"];
  try {
    run([...apt, "update"]);
    run([...apt, "install", "-y", "--no-install-recommends", ...missing]);
  } catch {
    throw new Error(
      `The editors' tests need ${missing.join(", ")}, which could not be installed. ` +
        `Put them on PATH and try again; on Debian: sudo apt-get install ${missing.join(" ")}`,
    );
  }
}

/** Its own install script downloads binaries, so its steps are done here, from source. */
function installCodeServer(): void {
  console.log(`Installing code-server ${CODE_SERVER_VERSION} in ${codeServerFolder}`);
  fs.mkdirSync(path.dirname(codeServerFolder), { recursive: true });
  // It gets its name only when whole, so that an interrupted run is not taken for an installation.
  const draft = fs.mkdtempSync(`${codeServerFolder}-`);
  const vscode = path.join(draft, "node_modules/code-server/lib/vscode");
  const install = ["npm", "install", "--ignore-scripts", "--omit=dev", "--no-audit", "--no-fund", "--loglevel=error"];
  try {
    fs.writeFileSync(path.join(draft, "package.json"), "{}");
    run([...install, "--save-exact", `code-server@${CODE_SERVER_VERSION}`], draft);
    run(["npm", "rebuild", "argon2"], draft);
    run(install, vscode);
    run(["npm", "rebuild", "@vscode/spdlog"], vscode);
    fs.symlinkSync("node_modules", path.join(vscode, "node_modules.asar"));
    const ripgrep = path.join(vscode, "node_modules/@vscode/ripgrep/bin");
    fs.mkdirSync(ripgrep, { recursive: true });
    fs.symlinkSync(onPath("rg")!, path.join(ripgrep, "rg"));
    if (!fs.existsSync(codeServerFolder)) fs.renameSync(draft, codeServerFolder);
  } finally {
    fs.rmSync(draft, { recursive: true, force: true });
  }
}

function run([program, ...args]: string[], cwd?: string): void {
  const env = { ...process.env, npm_config_build_from_source: "true", JOBS: "max" };
  execFileSync(program!, args, { cwd, env, stdio: ["inherit", "ignore", "inherit"] });
}
