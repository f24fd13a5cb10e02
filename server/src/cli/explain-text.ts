/** An explanation as YAML: the model, below comments that say where it comes from. */
import { Document, Scalar, visit } from "yaml";
import type { PathNames } from "../formats/path-names";
import { Remarked, type Wording } from "../models/wording";
import type { Explanation } from "../project/workspace-interface";
import { printable } from "../support/printable";

export function yamlOf(wording: Wording): string {
  const remarked = (_: unknown, value: unknown) =>
    value instanceof Remarked ? Object.assign(new Scalar(value.words), { comment: ` ${value.remark}` }) : value;
  const document = new Document(wording, remarked, { aliasDuplicateObjects: false });
  visit(document, {
    Pair(_, { key, value }) {
      if (String(key) === "args" && value) Object.assign(value, { flow: true });
    },
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}

function sourceOf({ source, place, isComplete }: Explanation, names: PathNames): string {
  const at = place && `${names.short(place.file)}:${place.line}`;
  switch (source) {
    case "body":
      return `its body at ${at}. The summary is ${isComplete ? "complete" : "not complete: some paths were not followed"}.`;
    case "table":
      return "the table of library functions.";
    case "settings":
      return "the settings.";
    case "habit":
      return `the program's habit. It has no body, and is declared at ${at}.`;
    case "declaration":
      return `its declaration at ${at}. It has no body, no model and no habit.`;
  }
}

export function explanationText(explanation: Explanation, names: PathNames): string {
  const { name, prototype, notes, wording, nearest } = explanation;
  const partly = nearest ? yamlOf(nearest).trimEnd().split("\n") : [];
  const comments = [
    ...(prototype ? [prototype] : []),
    `Source: ${sourceOf(explanation, names)}`,
    ...notes,
    ...(nearest ? ["Only `like` says all of it. Words come this near:", ...partly.map((line) => `  ${line}`)] : []),
  ];
  return comments.map((line) => `# ${printable(line)}\n`).join("") + yamlOf({ [name]: wording });
}
