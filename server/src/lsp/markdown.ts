/** Markdown in which source text and file names stay text. */

/** A message, whose names in backquotes become code. Nothing else in it has any meaning to Markdown. */
export function prose(message: string): string {
  return message
    .replace(/[\r\n]+/g, " ")
    .replace(/`([^`]+)`(?!`)|[!-/:-@[-`{-~]/g, (match, name?: string) => (name ? match : `\\${match}`));
}

export function code(text: string): string {
  const longestRun = Math.max(0, ...(text.match(/`+/g) ?? []).map((run) => run.length));
  const [fence, padding] = ["`".repeat(longestRun + 1), longestRun > 0 ? " " : ""];
  return fence + padding + text.replace(/[\r\n]+/g, " ") + padding + fence;
}

export function link(label: string, target: string): string {
  const escaped = target.replace(
    /[\s()<>\\`]/g,
    (character) => `%${character.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
  return `[${prose(label.replaceAll("`", "'"))}](${escaped})`;
}
