import { posix, win32 } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { code, prose } from "../../server/src/lsp/markdown";
import { Movement } from "../../server/src/lsp/movement";
import { EditorText } from "../../server/src/lsp/positions";
import { pathOf } from "../../server/src/lsp/uris";
import { IndexedText } from "../../server/src/support/indexed-text";

test.each([
  "file:///C:/my%20dir/a.c",
  "file:///c%3A/my%20dir/a.c",
  "file:///c:/my dir/x/../a.c",
  "file:///C:%5Cmy%20dir%5Ca.c",
  "file://c:\\my dir\\a.c",
  "FILE://localhost/c:/my%20dir/%61.c",
])("%s names the one file on Windows", (uri) => {
  expect(pathOf(uri, win32)).toBe("C:\\my dir\\a.c");
});

test("other URIs", () => {
  expect(pathOf("file://server/share/a.c", win32)).toBe("\\\\server\\share\\a.c");
  expect(pathOf("file:///a%20b/%C3%A9%23.c", posix)).toBe("/a b/é#.c");
  expect(pathOf("untitled:Untitled-1")).toBeUndefined();
});

test("Markdown cannot be smuggled in with backquotes", () => {
  expect(prose("`a` ` ![x](y)\n# z")).toBe("`a` \\` \\!\\[x\\]\\(y\\) \\# z");
  expect(prose("`a`` <b>")).toBe("\\`a\\`\\` \\<b\\>");
  expect(code("'`' <b>")).toBe("`` '`' <b> ``");
});

test("positions and offsets are inverse in every encoding", () => {
  const pieces = fc.array(fc.constantFrom("a", "é", "😀", "\n", "\r\n", "\r ", "\t"));
  const encodings = fc.constantFrom("utf-8", "utf-16", "utf-32");
  fc.assert(
    fc.property(fc.constantFrom("", "\uFEFF"), pieces, pieces, encodings, (bom, before, after, encoding) => {
      const text = EditorText.of(bom + before.join("") + after.join(""), encoding);
      expect(text.offsetAt(text.positionAt(before.join("").length))).toBe(before.join("").length);
    }),
    { seed: 1 },
  );
});

test("a statement is found again whatever is edited on other lines", () => {
  const lines = fc.array(fc.constantFrom("  p = 0;\n", "  puts(p);\n", "}\n", "\n", "  p->x = 2;\n"), { maxLength: 4 });
  const filler = Array.from({ length: 9 }, (_, index) => `  f${index}();\n`).join("");
  fc.assert(
    fc.property(lines, lines, lines, lines, fc.constantFrom("\n", "\r\n"), (a, b, c, d, eol) => {
      const from = new IndexedText(`${a.join("")}${filler}  p->y = 1;\n${filler}${b.join("")}`);
      const to = new IndexedText(`${c.join("")}${filler}${d.join("")}\tp->y = 1;\n${filler}`.replaceAll("\n", eol));
      const start = from.text.indexOf("p->y");
      expect(to.slice(Movement.between(from, to).forward({ start, end: start + 4 }))).toBe("p->y");
    }),
    { seed: 1 },
  );
});
