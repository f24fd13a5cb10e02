import { commands, type ExtensionContext } from "vscode";
import { userCommands } from "./commands";
import { GraphPanel } from "./graph-panel";
import { PathDrawing } from "./path-drawing";
import { PathsView } from "./paths-view";
import { Server } from "./server";
import { StatusItem } from "./status-item";

let server: Server | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  server = new Server(context);
  const graph = new GraphPanel(server, context.extensionUri);
  context.subscriptions.push(
    graph,
    new PathsView(server),
    new PathDrawing(server),
    new StatusItem(server),
    ...Object.entries(userCommands(server, graph)).map(([name, run]) => commands.registerCommand(name, run)),
  );
  await server.restart();
}

export function deactivate(): Promise<void> | undefined {
  return server?.stop();
}
