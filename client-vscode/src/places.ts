/** From the protocol's places to VS Code's. */
import { Range, Selection, TextEditorRevealType, Uri, window } from "vscode";
import type { EditorLocation, EditorRange } from "../../shared/protocol";

export function rangeOf({ start, end }: EditorRange): Range {
  return new Range(start.line, start.character, end.line, end.character);
}

/** The server may spell a file that is not open with other escapes, or another case of its drive letter. */
export function normalized(uri: string): string {
  return Uri.parse(uri).toString();
}

export function fileNameOf(uri: string): string {
  return Uri.parse(uri).path.replace(/.*\//, "");
}

/** Puts the cursor there, in an editor that shows the file already if there is one. */
export async function goTo({ uri, range }: EditorLocation, preserveFocus = false): Promise<void> {
  const editors = [window.activeTextEditor, ...window.visibleTextEditors];
  const viewColumn = editors.find((editor) => editor?.document.uri.toString() === normalized(uri))?.viewColumn;
  const editor = await window.showTextDocument(Uri.parse(uri), { viewColumn, preserveFocus });
  const { start } = rangeOf(range);
  editor.selection = new Selection(start, start);
  // The text stays still while the steps are in sight.
  editor.revealRange(editor.selection, TextEditorRevealType.InCenterIfOutsideViewport);
}
