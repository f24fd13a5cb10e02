// The package works outside the checkout, from `npm pack`'s tarball and from a git URL.
import { execFileSync, spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-jsonrpc/node";
import { sandbox } from "../workflow/sandbox";

const checkout = path.resolve(import.meta.dirname, "../..");
const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "bugpath-install-")));
const clone = path.join(scratch, "clone");
const run = (cwd, program, ...words) => execFileSync(program, words, { cwd, encoding: "utf8", stdio: "pipe" });

const FAULTY = `#include <stdlib.h>
#define DROP(p) drop(p)
static void drop(int *p) { free(p); }
int use(int *p) {
  DROP(p);
  return *p;
}
`;
const REPAIRED = FAULTY.replace("DROP(p);\n  return *p;", "int n = *p;\n  DROP(p);\n  return n;");

// Packing builds, so it is done in a copy: other tests are running the checkout's build.
beforeAll(() => {
  const isSource = (file) => !/^(node_modules|dist|\.git|\.vscode-test|test)$/.test(path.basename(file));
  fs.cpSync(checkout, clone, { recursive: true, filter: (file) => file === checkout || isSource(file) });
  run(clone, "git", "init", "-q");
  run(clone, "git", "add", "-A");
  run(clone, "git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "-qm", "Copy");
  fs.symlinkSync(path.join(checkout, "node_modules"), path.join(clone, "node_modules"));
});
afterAll(() => fs.rmSync(scratch, { recursive: true }));

function install(...source) {
  const project = sandbox({ "package.json": "{}", "a.c": FAULTY });
  run(project.root, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...source);
  return { ...project, command: project.at("node_modules/.bin/bugpath") };
}

async function expectBothDoors(project) {
  expect(project.run(project.command, "check", "a.c")).toMatchObject({
    status: 2,
    stdout: expect.stringContaining("[unix.Malloc]"),
  });
  expect(project.run(project.command, "check", "a.c", "--format", "html").stdout).toContain("<style>");

  const server = spawn(project.command, ["lsp", "--stdio"], { cwd: project.root, env: project.env });
  onTestFinished(() => void server.kill());
  const editor = createMessageConnection(new StreamMessageReader(server.stdout), new StreamMessageWriter(server.stdin));
  let shown;
  editor.onNotification("textDocument/publishDiagnostics", ({ diagnostics }) => (shown = diagnostics));
  editor.listen();
  const uri = pathToFileURL(project.at("a.c")).href;
  const capabilities = { textDocument: { publishDiagnostics: { relatedInformation: true } } };
  await editor.sendRequest("initialize", { processId: null, rootUri: null, capabilities });
  await editor.sendNotification("initialized", {});
  await editor.sendNotification("textDocument/didOpen", {
    textDocument: { uri, languageId: "c", version: 1, text: FAULTY },
  });
  await expect
    .poll(() => shown, { timeout: 60_000 })
    .toMatchObject([{ code: "unix.Malloc", range: { start: { line: 5 } } }]);
  const lines = shown[0].relatedInformation.map(({ location }) => location.range.start.line);
  expect(lines).toEqual(expect.arrayContaining([4, 2]));

  project.write("a.c", REPAIRED);
  await editor.sendNotification("textDocument/didChange", {
    textDocument: { uri, version: 2 },
    contentChanges: [{ text: REPAIRED }],
  });
  await editor.sendNotification("textDocument/didSave", { textDocument: { uri } });
  await expect.poll(() => shown, { timeout: 60_000 }).toEqual([]);
  editor.dispose();
}

test("from the tarball, without the optional Z3: the command, the server, the library and its types", async () => {
  run(clone, "npm", "pack", "--pack-destination", scratch);
  const tarball = fs.readdirSync(scratch).find((name) => name.endsWith(".tgz"));
  const project = install("--omit=optional", path.join(scratch, tarball));
  await expectBothDoors(project);

  const checker = `import { defineChecker, UNDEFINED } from "bugpath";
export const unset = defineChecker({
  name: "mine.Unset", summary: "An unset argument.", cwe: 457, severity: "low", profiles: ["default"],
  on: {
    beforeCall(path, { args: [{ value, type }] }) {
      const at = path.locate(value);
      if (at && type.kind === "pointer" && path.read(at, type.pointee) === UNDEFINED) path.report("Unset");
    },
  },
});
`;
  const source = "void g(int *); void f(void) { int n; g(&n); }";
  project.write("checker.mts", checker);
  project.write(
    "use.mts",
    `import { analyzeCode } from "bugpath";
const { reports } = await analyzeCode(${JSON.stringify(FAULTY)});
console.log(reports.map(({ cwe }) => cwe.toFixed()).join());
// @ts-expect-error: the options are typed.
export const wrong = () => analyzeCode("", { checks: 1 });
`,
  );
  const tsc = path.join(checkout, "node_modules/typescript/bin/tsc");
  const options = ["--strict", "--module", "nodenext", "--target", "es2022", "--skipLibCheck"];
  expect(project.run(process.execPath, tsc, ...options, "use.mts", "checker.mts")).toMatchObject({
    status: 0,
    stdout: "",
  });
  expect(project.run(process.execPath, "use.mjs").stdout).toBe("416\n");
  project.write("unset.c", source);
  expect(project.run(project.command, "check", "unset.c", "--plugin", "checker.mjs").stdout).toContain("[mine.Unset]");
});

// npm installs every development dependency to build it, which takes a while: .ci/run sets the variable.
test.runIf(process.env.BUGPATH_TEST_GIT_INSTALL)("from a git URL", { timeout: 600_000 }, async () => {
  await expectBothDoors(install(`git+${pathToFileURL(clone).href}`));
});
