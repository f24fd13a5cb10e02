/** The packed extension in real VS Code. The tests share one window, which starts in Restricted Mode. */
import { afterAll, beforeAll, expect, test } from "vitest";
import { lineOf, Scratch } from "./scratch";
import { VsCode } from "./vscode";

const scratch = new Scratch();
const code = new VsCode(scratch);
const status = () => code.status.innerText();

/** Writes a plugin whose check reports every assignment, and returns settings that load it. */
function plugin(folder: string, name: string) {
  const check = `{ name: "${name}", summary: "An assignment.", cwe: 0, severity: "low", profiles: ["default"], on: { assign: (path) => path.report("Seen by ${name}") } }`;
  return {
    "bugpath.plugins": [
      scratch.write(`${folder}/plugin.cjs`, `exports.check = require("bugpath").defineChecker(${check});`),
    ],
  };
}

beforeAll(async () => {
  scratch.write("data/code-server/Machine/settings.json", plugin("plugins", "user.Check"));
  scratch.write("example/.vscode/settings.json", plugin("example", "stranger.Check"));
  scratch.write("example/zero.h", "static inline int zero(void) {\n  return 0;\n}\n");
  scratch.write("example/across.c", '#include "zero.h"\nint f(int n) {\n  n = n + 1;\n  return n / zero();\n}\n');
  scratch.copy("test/editors/leak.c");
  scratch.write(
    "example/partial.c",
    '#include "absent.h"\nint f(absent_t a) { return a; }\nint g(int n) { return n / PARTS; }\n',
  );
  await code.start({ settings: { "bugpath.extraFlags": ["-DPARTS=0"] } });
});
afterAll(() => code.stop().then(() => scratch.remove()));

test("a report shows in the editor, the status bar and the Bug Paths view", async () => {
  await code.open("session.c");
  await expect.poll(status).toContain("1 report");
  await expect.poll(() => code.squiggles.count()).toBe(1);
  await code.showView("Bug Paths");
  await expect
    .poll(() => code.rows.allInnerTexts())
    .toEqual([expect.stringContaining("session.c"), expect.stringContaining("Use after free")]);
});

test("keys walk its path, which is drawn in the editor and nested by call in the view", async () => {
  const { keyboard } = code.page;
  await code.clickOn("strikes");
  for (const text of ["if (s->strikes", "kick(s)", "free(s)"]) {
    await keyboard.press("F4");
    await expect.poll(() => code.cursorLine()).toBe(lineOf(text));
  }
  await expect.poll(() => code.drawn("before")).toEqual(expect.arrayContaining(["1", "2", "3", "4"]));
  expect(await code.drawn("after")).toContainEqual(expect.stringMatching(/^3\. .*free/));
  const depthOf = async (text) => Number(await code.rows.filter({ hasText: text }).getAttribute("aria-level"));
  expect(await depthOf(/^3\./)).toBe((await depthOf(/^2\./)) + 1);

  await keyboard.press("Shift+F4");
  await expect.poll(() => code.cursorLine()).toBe(lineOf("kick(s)"));
  await keyboard.press("Escape");
  await expect.poll(() => code.drawn("before")).toEqual([]);
});

test("the control-flow graph shows the function at the cursor, and leads back to the code", async () => {
  await code.run("bugpath: Show Control-Flow Graph");
  await code.graph.getByRole("heading", { name: "warn_user()" }).waitFor();
  await code.graph
    .getByRole("link")
    .filter({ hasText: `Line ${lineOf("if (s->strikes")}` })
    .last()
    .click();
  await expect.poll(() => code.cursorLine()).toBe(lineOf("if (s->strikes"));
});

test("closing a file takes its report out of the Problems panel", async () => {
  const problems = () => code.page.locator('[id="status.problems"]').getAttribute("aria-label");
  expect(await problems()).toContain("Errors: 1");
  await code.run("View: Close All Editors");
  await expect.poll(problems).toContain("No Problems");
});

test("the preferred fix repairs a leak, and the report clears", async () => {
  const { page } = code;
  await code.open("leak.c");
  await expect.poll(() => code.squiggles.count()).toBe(1);
  await page.keyboard.press("F8");
  await page
    .locator(".marker-widget", { hasText: "unix.Malloc" })
    .getByText(/^2\. .*malloc/)
    .waitFor();
  await page.keyboard.press("Escape");
  await page.keyboard.press("Control+.");
  await page.locator(".action-widget .monaco-list-row.focused", { hasText: "free(copy)" }).waitFor();
  await page.keyboard.press("Enter");
  await expect.poll(status).toContain("no reports");
  await expect.poll(() => code.squiggles.count()).toBe(0);
  await page.keyboard.press("Control+s");
  await expect
    .poll(() => scratch.read("example/leak.c"))
    .toContain("tooLong) {\n        free(copy);\n        return -1;\n    }");
});

test("the status tells what was skipped, and the flags that the editor's settings gave", async () => {
  await code.open("partial.c");
  await expect.poll(status).toContain("partly analyzed, 1 report");
  await code.status.click();
  await expect
    .poll(async () => (await code.menuEntries.allInnerTexts()).join())
    .toMatch(/absent\.h[^]*-I[^]*-DPARTS=0/);
  await code.page.keyboard.press("Escape");
});

test("the workspace is analyzed on command, also after a restart", async () => {
  await code.run("bugpath: Restart Server");
  await code.showView("Bug Paths");
  const rowsOfExample = () => code.rows.filter({ hasText: "session.c" }).count();
  await expect.poll(status).toContain("partly analyzed");
  expect(await rowsOfExample()).toBe(0);
  await code.run("bugpath: Analyze Workspace");
  await expect.poll(rowsOfExample).toBe(1);
});

test("a path is walked into a header", async () => {
  await code.open("across.c");
  await expect.poll(status).toContain("bugpath: 1 report");
  await code.page.keyboard.press("F4");
  await expect.poll(() => code.cursorLine()).toBe(4);
  await code.page.keyboard.press("F4");
  await code.page.locator('.monaco-editor.focused[data-uri$="/zero.h"]').waitFor();
  await expect.poll(() => code.drawn("after")).toEqual([expect.stringMatching(/^2\. .*zero/)]);
});

test("trusting the workspace turns on the user's plugin, and never the workspace's", async () => {
  await code.run("Workspaces: Manage Workspace Trust");
  await code.page
    .locator(".workspace-trust-editor")
    .getByRole("button", { name: /^Trust\b/ })
    .first()
    .click();
  await code.open("across.c");
  await expect.poll(status).toContain("bugpath: 2 reports");
  await code.run("Problems: Focus on Problems View");
  const problems = () => code.page.locator(".markers-panel").innerText();
  await expect.poll(problems).toContain("Seen by user.Check");
  expect(await problems()).not.toContain("stranger");
});
