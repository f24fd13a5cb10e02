/** Apple's property list, in its XML form, as plain values. */
import { XMLParser, XMLValidator } from "fast-xml-parser";

/** The parser gives an element as an object whose one key is its tag. */
type XmlNode = Readonly<Record<string, unknown>>;

const parser = new XMLParser({
  preserveOrder: true,
  parseTagValue: false,
  trimValues: false,
  // A document's own entities are never expanded.
  processEntities: false,
});

const ENTITIES: Readonly<Record<string, string>> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };

function unescape(text: string): string {
  return text.replace(/&(?:(lt|gt|amp|quot|apos)|#(\d+|x[\da-f]+));/gi, (whole, name?: string, code?: string) =>
    name ? (ENTITIES[name] ?? whole) : String.fromCodePoint(Number(`0${code}`)),
  );
}

const tagOf = (node: XmlNode) => Object.keys(node)[0] ?? "";
const contentOf = (node: XmlNode) => node[tagOf(node)] as readonly XmlNode[];
const elementsOf = (node: XmlNode) => contentOf(node).filter((child) => tagOf(child) !== "#text");
const textOf = (node: XmlNode) => unescape(contentOf(node).reduce((text, child) => text + (child["#text"] ?? ""), ""));

function valueOf(node: XmlNode): unknown {
  switch (tagOf(node)) {
    case "dict": {
      const children = elementsOf(node);
      const entries = children.flatMap((child, index) =>
        index % 2 === 1 ? [[textOf(children[index - 1]!), valueOf(child)] as const] : [],
      );
      return Object.fromEntries(entries);
    }
    case "array":
      return elementsOf(node).map(valueOf);
    case "integer":
    case "real":
      return Number(textOf(node));
    case "true":
    case "false":
      return tagOf(node) === "true";
    default:
      return textOf(node);
  }
}

export function parsePlist(xml: string): unknown {
  const verdict = XMLValidator.validate(xml);
  if (verdict !== true && xml.includes("<plist") && !xml.includes("</plist>")) throw new SyntaxError("it is cut short");
  if (verdict !== true) throw new SyntaxError(`line ${verdict.err.line} is not well-formed XML: ${verdict.err.msg}`);
  const root = (parser.parse(xml) as XmlNode[]).find((node) => tagOf(node) === "plist");
  const [top] = root ? elementsOf(root) : [];
  if (!top) throw new SyntaxError("it is not a property list");
  return valueOf(top);
}
