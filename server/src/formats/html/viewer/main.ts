/** The script of the HTML report. It shows the view that the address names, and hands it the keys. */
import type { View } from "./dom";
import { indexView } from "./index-view";
import { linkedReport } from "./labels";
import { reportView } from "./report-view";

let view: View | undefined;

function route(): void {
  const report = linkedReport(location.hash);
  view?.node.remove();
  view = report ? reportView(report) : indexView();
  document.body.append(view.node);
  view.shown?.();
}

addEventListener("hashchange", route);
addEventListener("keydown", (event) => {
  const action = view?.keys[event.key];
  const isTyping = event.target instanceof Element && event.target.matches("input, select");
  if (!action || event.ctrlKey || event.metaKey || event.altKey || isTyping) return;
  event.preventDefault();
  action();
});
route();
