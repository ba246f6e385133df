import { commands, Range, window, workspace, type CodeAction } from "vscode";

/** Applies the server's fix-all action to the active editor. */
export async function fixAll(): Promise<void> {
  const document = window.activeTextEditor?.document;
  if (!document) return;

  const [action] = await commands.executeCommand<CodeAction[]>(
    "vscode.executeCodeActionProvider",
    document.uri,
    document.validateRange(new Range(0, 0, document.lineCount, 0)),
    "source.fixAll.huelint",
  );
  if (action?.edit) await workspace.applyEdit(action.edit);
  else void window.showInformationMessage("huelint has no fixes for this file.");
}
