/** The path for an editor with no extension: in hovers, inlay hints and code lenses. */
import { basename } from "node:path";
import type { CodeLens, Command, Hover, InlayHint } from "vscode-languageserver";
import { describeValue } from "../../../shared/known-values";
import { commands, type EditorPosition, type EditorRange, type StepView } from "../../../shared/protocol";
import type { Document } from "./documents";
import { documentationOf } from "./manual";
import { code, link, prose } from "./markdown";
import { covers } from "./positions";
import type { TrackedReport } from "./results";
import type { Session } from "./session";
import { statusOf } from "./status";
import { counted, currentMessage, shownIn, stepsOf } from "./views";

/** The ways to write a hover's parts. */
const MARKDOWN = { prose, code, link, strong: (text: string) => `**${text}**`, rule: "\n\n---\n\n" };
const PLAIN: typeof MARKDOWN = { prose: String, code: String, link: String, strong: String, rule: "\n\n" };

export function hover({ client, results, walk }: Session, document: Document, position: EditorPosition): Hover | null {
  const hits = shownIn(results, document.key)
    .filter(({ at }) => covers(at.range, position))
    .map(({ tracked, at }) => ({ tracked, range: at.range }));
  const walked = walk.tracked();
  const step =
    walked && stepsOf(walked).find(({ location }) => location.uri === document.uri && covers(location.range, position));
  if (walked && step && hits.length === 0) hits.push({ tracked: walked, range: step.location.range });
  if (hits.length === 0) return null;
  const style = client.markdown ? MARKDOWN : PLAIN;
  const isBrief = client.options.briefHover === true;
  const value = hits.map(({ tracked }) => describePath(tracked, document, style, isBrief)).join(style.rule);
  return { contents: { kind: client.markdown ? "markdown" : "plaintext", value }, range: hits[0]?.range };
}

function describePath(tracked: TrackedReport, { uri }: Document, style: typeof MARKDOWN, isBrief: boolean): string {
  const { title, checker, cwe, message, notes, macros, steps } = tracked.report;
  const manual = documentationOf(tracked.report);
  const labels = [
    style.strong(style.prose(title)),
    manual ? style.link(checker, manual) : style.prose(checker),
    ...(cwe ? [`CWE-${cwe}`] : []),
  ];
  const path = stepsOf(tracked).map(({ number, location, message, values, depth }) => {
    const line = location.range.start.line + 1;
    const where = location.uri === uri ? `line ${line}` : `${basename(steps[number - 1]?.place.file ?? "")}:${line}`;
    const known = values.length > 0 ? ` — ${values.map(describeValue).map(style.code).join(", ")}` : "";
    if (isBrief) return known && `Step ${number}${known}`;
    return `${number}. ${"› ".repeat(depth)}${style.link(where, `${location.uri}#L${line}`)}: ${style.prose(message)}${known}`;
  });
  const expansions = macros.map(({ name, expansion }) => `${style.code(name)} expands to ${style.code(expansion)}`);
  if (isBrief) return [labels.join(" · "), ...path.filter(Boolean), ...expansions].join("\n\n");
  return [
    labels.join(" · "),
    style.prose(currentMessage(tracked, message)),
    ...(path.length > 1 ? [path.join("\n")] : []),
    ...notes.map((note) => `Note: ${style.prose(note.message)}`),
    ...expansions,
  ].join("\n\n");
}

/** The selected path, with each step at the end of its line. */
export function inlayHints({ walk }: Session, document: Document, range: EditorRange): InlayHint[] {
  const [tracked, current] = [walk.tracked(), walk.selection()?.step];
  const isInRange = ({ location }: StepView) =>
    location.uri === document.uri &&
    range.start.line <= location.range.start.line &&
    location.range.start.line <= range.end.line;
  return (tracked ? stepsOf(tracked) : []).filter(isInRange).map((step) => ({
    position: document.text.positionAt(document.text.source.line(step.location.range.start.line + 1).end),
    label: `${step.number === current ? "▶ " : ""}${describeStep(step)}`,
    paddingLeft: true,
  }));
}

export function describeStep({ number, message, values }: StepView): string {
  const known = values.map(describeValue).join(", ");
  return `${number}. ${message}${known && ` (${known})`}`;
}

export function codeLenses(session: Session, document: Document): CodeLens[] {
  const { client, results } = session;
  const lenses = shownIn(results, document.key).flatMap(({ tracked, at }) =>
    pathCommands(session, tracked).map((command) => ({ range: at.range, command })),
  );
  // A client that takes the notifications has a better place for the status.
  if (client.options.notifications) return lenses;
  const title = `bugpath: ${statusOf(session, document).summary}`;
  const status = { title, command: commands.showStatus, arguments: [document.uri] };
  return [...lenses, { range: document.text.rangeOf({ start: 0, end: 0 }), command: status }];
}

const WALKING: Command[] = [
  { title: "Previous step", command: commands.previousStep },
  { title: "Next step", command: commands.nextStep },
  { title: "Hide the path", command: commands.hidePath },
];

/** The commands that a report offers for its path. One of a single step has none to show. */
export function pathCommands({ walk }: Session, tracked: TrackedReport): Command[] {
  if (tracked.id === walk.tracked()?.id) return WALKING;
  const { title, steps } = tracked.report;
  if (steps.length < 2) return [];
  return [
    {
      title: `Show the path: ${title} (${counted(steps.length, "step")})`,
      command: commands.showPath,
      arguments: [{ id: tracked.id }],
    },
  ];
}
