import { commands, window, workspace, type ExtensionContext } from "vscode";
import { fixAll } from "./fix-all";
import { Server } from "./server";

let running: Server | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const log = window.createOutputChannel("huelint", { log: true });
  const server = new Server(log);
  running = server;

  context.subscriptions.push(
    log,
    commands.registerCommand("huelint.fixAll", fixAll),
    commands.registerCommand("huelint.restart", () => server.restart()),
    commands.registerCommand("huelint.showLog", () => {
      log.show();
    }),
    workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("huelint.path")) await server.refresh();
    }),
    workspace.onDidChangeWorkspaceFolders(() => server.refresh()),
    workspace.onDidGrantWorkspaceTrust(() => server.restart()),
  );

  await server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
