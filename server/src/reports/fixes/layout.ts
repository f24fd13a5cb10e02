/** Writes new code as the file writes its own: indentation, line ends and the place of braces. */
import type { Node } from "web-tree-sitter";
import type { Site } from "./site";
import { field, parts } from "./tree";

/** Lines of code. A nested list lies one level deeper. */
export type Code = readonly (string | Code)[];

export class Layout {
  readonly eol: string;
  /** One level of indentation. */
  readonly unit: string;
  /** Whether the opening brace of a body has a line of its own. */
  readonly braceOnOwnLine: boolean;

  constructor(private readonly site: Site) {
    const { source, definition } = site;
    this.eol = source.eol;
    this.unit = this.measureUnit(definition) ?? /^[ \t]+(?=[a-z_])/im.exec(source.text)?.[0] ?? "    ";
    const nearestBrace = /^[ \t]+(?:if|for|while)\s*\(.*\)([ \t]*[\r\n]\s*|[ \t]*)\{/m;
    this.braceOnOwnLine = /[\r\n]/.test(
      (nearestBrace.exec(definition.text) ?? nearestBrace.exec(source.text))?.[1] ?? "",
    );
  }

  indentOf(node: Node): string {
    return this.site.source.indentAt(node.startIndex);
  }

  startsLine(node: Node): boolean {
    const { source } = this.site;
    return source.lineAround(node.startIndex).start + this.indentOf(node).length === node.startIndex;
  }

  /** Where the line ends, if nothing but a comment follows the node on it. */
  endOfLineAfter(node: Node): number | undefined {
    const { source } = this.site;
    const { end } = source.lineAround(node.endIndex);
    return /^\s*(\/\*((?!\*\/).)*\*\/\s*)?(\/\/.*)?$/.test(source.text.slice(node.endIndex, end)) ? end : undefined;
  }

  /** A statement such as `if (…)`, with braces around its body if that needs them. */
  withBody(head: string, body: Code): Code {
    if (body.length === 1) return [head, body];
    return this.braceOnOwnLine ? [head, "{", body, "}"] : [`${head} {`, body, "}"];
  }

  /** The code on lines of its own. The first is not indented, since it goes where other code began. */
  lines(code: Code, indent: string): string {
    const render = (lines: Code, prefix: string): string[] =>
      lines.flatMap((line) => (typeof line === "string" ? [prefix + line] : render(line, prefix + this.unit)));
    return render(code, indent).join(this.eol).slice(indent.length);
  }

  inline(code: Code): string {
    return code.map((line) => (typeof line === "string" ? line : this.inline(line))).join(" ");
  }

  /** Moves the later lines of each piece of old code one level deeper, except where a string is continued. */
  deepen(code: Code): Code {
    return code.map((line) =>
      typeof line === "string"
        ? line.replace(/(?<![\\\r])(\r\n?|\n)(?![\r\n#])/g, `$1${this.unit}`)
        : this.deepen(line),
    );
  }

  private measureUnit(definition: Node): string | undefined {
    const body = field(definition, "body");
    const first = parts(body).find((part) => this.startsLine(part) && this.indentOf(part) !== "");
    return first && this.indentOf(first);
  }
}
