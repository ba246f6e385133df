import type { LogOutputChannel } from "vscode";
import { LanguageClient, RevealOutputChannelOn } from "vscode-languageclient/node";
import { withoutRepeatedSwatches } from "./swatches";

const languages = ["css", "html", "vue", "svelte", "astro"];

const documentSelector = [
  ...languages.flatMap((language) => [
    { language, scheme: "file" },
    { language, scheme: "untitled" },
  ]),
  // The PostCSS and Tailwind extensions give .css files a language of their own.
  { pattern: "**/*.css", scheme: "file" },
];

/** One client serves all workspace folders: the server finds each file's project itself. */
export function createClient(binary: string, log: LogOutputChannel): LanguageClient {
  return new LanguageClient(
    "huelint",
    "huelint",
    { command: binary, args: ["lsp"] },
    {
      documentSelector,
      outputChannel: log,
      revealOutputChannelOn: RevealOutputChannelOn.Never,
      middleware: { provideDocumentColors: withoutRepeatedSwatches() },
    },
  );
}
