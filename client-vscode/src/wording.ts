/** The server's messages, for the places in VS Code that show them. Source text in them stays text. */
import { MarkdownString } from "vscode";
import { describeValue } from "../../shared/known-values";
import type { StepView } from "../../shared/protocol";

export function counted(count: number, noun: string): string {
  return `${count === 0 ? "no" : count} ${noun}${count === 1 ? "" : "s"}`;
}

/** For labels, which have no code style to give the names in backquotes. */
export function plain(message: string): string {
  return message.replace(/`([^`]*)`/g, "‘$1’");
}

export function knownValues({ values }: StepView): string {
  return values.map(describeValue).join(", ");
}

export function tooltip(paragraphs: readonly string[]): MarkdownString {
  const markdown = new MarkdownString();
  for (const text of paragraphs.filter(Boolean)) markdown.appendText(plain(text)).appendMarkdown("\n\n");
  return markdown;
}
