import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { division, formatted, missingHeader, placeOf, reportAt, SOURCES, useAfterFree } from "./reports";

let browser;
beforeAll(async () => {
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
});
afterAll(() => browser?.close());

const MARKUP = "</script><b id=injected>bold</b><!--";
const [ODD_FILE, ODD_TEXT] = ["/project/<b id=injected>.c", `*p; // ${MARKUP}`];
const odd = reportAt(placeOf(ODD_FILE, ODD_TEXT, "*p"), { message: MARKUP, severity: "low" });

async function open() {
  const findings = {
    reports: [odd, division, useAfterFree],
    problems: [missingHeader],
    sources: { ...SOURCES, [ODD_FILE]: ODD_TEXT },
  };
  const page = await browser.newPage();
  const troubles = [];
  page.on("pageerror", (error) => troubles.push(error.message));
  page.on("console", (message) => troubles.push(message.text()));
  page.on("request", (request) => troubles.push(request.url()));
  await page.setContent(await formatted("html", findings));
  return { page, troubles, checkers: () => page.locator("tbody td:nth-child(4)").allTextContents() };
}

test("the index sorts and filters, and says what was not analyzed", async () => {
  const { page, troubles, checkers } = await open();
  expect(await page.textContent(".problems")).toContain("list.h was not found");
  expect(await checkers()).toEqual(["unix.Malloc", "core.DivideZero", "core.NullDereference"]);
  await page.click("th >> text=Checker");
  expect(await checkers()).toEqual(["core.DivideZero", "core.NullDereference", "unix.Malloc"]);
  await page.click("th >> text=Checker");
  await page.fill("input", "main.c");
  expect(await checkers()).toEqual(["unix.Malloc", "core.DivideZero"]);
  await page.selectOption("select[aria-label=severity]", "medium");
  expect(await checkers()).toEqual(["core.DivideZero"]);
  expect(troubles).toEqual([]);
});

test("the keys walk a path through two files, then the reports, and markup in the sources stays text", async () => {
  const { page, troubles } = await open();
  const marked = async () => (await page.locator("mark").allTextContents()).join("");
  await page.click("text=is used after it was freed");
  await page.waitForSelector(".bubble.current");
  for (const [key, code] of [
    ["ArrowRight", "drop(head)"],
    ["j", "RELEASE(n)"],
    ["End", "head->value"],
    ["j", "head->value"],
    ["k", "RELEASE(n)"],
  ]) {
    await page.keyboard.press(key);
    expect(await marked()).toBe(code);
  }
  expect(await page.textContent(".card:has(.bubble.current) h2")).toBe("src/list.c");

  await page.keyboard.press("n");
  await page.waitForSelector("h1 >> text=Division");
  await page.keyboard.press("n");
  await page.waitForSelector("h1 >> text=bold");
  expect(await page.textContent(".line code")).toBe(ODD_TEXT);
  expect(await page.locator("#injected").count()).toBe(0);
  await page.keyboard.press("Escape");
  await page.waitForSelector("table");
  expect(troubles).toEqual([]);
});
