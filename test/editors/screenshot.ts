/** Takes the README's picture: `npm run screenshot`. */
import { expect, onTestFinished, test } from "vitest";
import { lineOf, Scratch } from "./scratch";
import { VsCode } from "./vscode";

const SETTINGS = {
  "workbench.colorTheme": "Default Dark Modern",
  "editor.stickyScroll.enabled": false,
  "editor.lightbulb.enabled": "off",
  "editor.occurrencesHighlight": "off",
  "breadcrumbs.enabled": false,
};

test("docs/images/path.png", async () => {
  const scratch = new Scratch();
  const code = new VsCode(scratch);
  onTestFinished(() => code.stop().then(() => scratch.remove()));
  await code.start({ settings: SETTINGS, trusted: true, viewport: { width: 1240, height: 530 } });
  const { page } = code;
  await code.open("session.c");
  await code.showView("Bug Paths");
  await code.widenSideBar(120);
  await code.rows.filter({ hasText: "Use after free" }).click();
  await expect.poll(() => code.cursorLine()).toBe(lineOf("s->strikes++"));
  await page.locator(".codelens-decoration", { hasText: "Next step" }).waitFor();
  await page.mouse.move(700, 0);
  await page.screenshot({ path: "docs/images/path.png" });
});
