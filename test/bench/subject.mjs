import { spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { timed } from "./figures.mjs";

export const BUGPATH = fileURLToPath(new URL("../../server/dist/bugpath.js", import.meta.url));

function run(program, args, options) {
  return new Promise((resolve, reject) => {
    const output = { stdout: "", stderr: "" };
    const child = spawn(program, args, options).on("error", reject);
    child.stdout.setEncoding("utf8").on("data", (text) => (output.stdout += text));
    child.stderr.setEncoding("utf8").on("data", (text) => (output.stderr += text));
    child.on("close", (status) => resolve({ ...output, status }));
  });
}

/** A folder of C files with a compilation database, and the two tools to run on it. */
export class Subject {
  constructor(folder, scratch, options) {
    Object.assign(this, { folder, scratch, options });
    const names = fs.readdirSync(folder).filter((name) => name.endsWith(".c") && !options.exclude.includes(name));
    if (names.length === 0) throw new Error("there is no C file directly in the folder");
    /** The largest first. */
    this.files = names.map((name) => path.join(folder, name)).sort((a, b) => fs.statSync(b).size - fs.statSync(a).size);
    const commands = this.files.map((file) => ({ directory: folder, file, arguments: ["cc", ...options.flags, file] }));
    fs.writeFileSync(path.join(folder, "compile_commands.json"), JSON.stringify(commands));
  }

  static copyOf(source, scratch, options) {
    const folder = fs.mkdtempSync(path.join(scratch, "sources-"));
    fs.cpSync(source, folder, { recursive: true, dereference: true, filter: (file) => path.basename(file) !== ".git" });
    return new Subject(folder, scratch, options);
  }

  /** Another subject, of generated files. */
  generated(texts) {
    const folder = fs.mkdtempSync(path.join(this.scratch, "generated-"));
    texts.forEach((text, index) => fs.writeFileSync(path.join(folder, `file${index}.c`), text));
    return new Subject(folder, this.scratch, { ...this.options, flags: [] });
  }

  /** An environment with an empty cache, and none of the user's settings. */
  freshEnvironment() {
    const home = fs.mkdtempSync(path.join(this.scratch, "home-"));
    // Node reads these certificates at each start, although bugpath uses no network.
    return { ...process.env, NODE_EXTRA_CA_CERTS: undefined, BUGPATH_CACHE_DIR: home, XDG_CONFIG_HOME: home };
  }

  /** Fails unless every file was analyzed whole. */
  async check(args, { env = this.freshEnvironment(), nodeArgs = [] } = {}) {
    const words = [...nodeArgs, BUGPATH, "check", "-p", ".", "-j", String(this.options.jobs), ...args];
    const result = await run(process.execPath, words, { cwd: this.folder, env });
    if (result.status !== 0 && result.status !== 2) throw new Error(`bugpath failed:\n${result.stderr}`);
    return result;
  }

  async clang(file, args = []) {
    const words = ["--analyze", "-o", os.devNull, ...args, ...this.options.flags, file];
    const result = await run(this.options.clang, words, { cwd: this.folder });
    if (result.status !== 0) throw new Error(`clang failed:\n${result.stderr}`);
    return result;
  }

  /** Runs `work` on each file, on as many cores as bugpath gets. */
  async inParallel(work) {
    const waiting = [...this.files];
    const lane = async () => {
      while (waiting.length > 0) await work(waiting.shift());
    };
    await Promise.all(Array.from({ length: this.options.jobs }, lane));
  }

  /** Each figure of clang's is taken once, and with `--clang-times` kept for later runs. */
  async ofClang(what, measure) {
    const { clangTimes: file, clang, flags, jobs } = this.options;
    const key = JSON.stringify([what, clang, flags, jobs, this.files.map((each) => path.basename(each))]);
    this.figures ??= file && fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, "utf8")) : {};
    this.figures[key] ??= await measure();
    if (file) fs.writeFileSync(file, JSON.stringify(this.figures));
    return this.figures[key];
  }

  clangTimeOf(file) {
    return this.ofClang(path.basename(file), async () => (await timed(() => this.clang(file))).ms);
  }

  clangProjectTime() {
    return this.ofClang("project", async () => (await timed(() => this.inParallel((file) => this.clang(file)))).ms);
  }
}
