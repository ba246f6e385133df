import type { LogOutputChannel } from "vscode";
import { LanguageClient, RevealOutputChannelOn } from "vscode-languageclient/node";
import { documentSelector } from "./languages";
import { withoutRepeatedSwatches } from "./swatches";

/** One client serves all workspace folders: the server finds each file's project itself. */
export function createClient(binary: string, trusted: boolean, log: LogOutputChannel): LanguageClient {
  return new LanguageClient(
    "huelint",
    "huelint",
    { command: binary, args: ["lsp"] },
    {
      documentSelector,
      // Only then does the server run the project's own tools, and so its code.
      initializationOptions: { trusted },
      outputChannel: log,
      revealOutputChannelOn: RevealOutputChannelOn.Never,
      middleware: { provideDocumentColors: withoutRepeatedSwatches() },
    },
  );
}
