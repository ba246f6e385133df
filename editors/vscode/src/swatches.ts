import { commands, languages, type ColorInformation, type TextDocument } from "vscode";
import type { Middleware } from "vscode-languageclient/node";

/** A question to every color provider, this one included. */
interface Survey {
  colors: Thenable<ColorInformation[]>;
  /** The requests that came in while it ran. One is its own. */
  requests: number;
}

/**
 * Leaves out the swatches that another extension already draws. VS Code shows those of every
 * provider, so next to its own CSS support each plain color would get two.
 */
export function withoutRepeatedSwatches(): Middleware["provideDocumentColors"] {
  const surveys = new Map<TextDocument, Survey>();

  return async (document, token, next) => {
    const running = surveys.get(document);
    if (running) {
      running.requests++;
      return next(document, token);
    }

    const ours = await next(document, token);
    if (!ours?.length) return ours;

    const survey = surveys.get(document) ?? {
      colors: commands.executeCommand<ColorInformation[]>("vscode.executeDocumentColorProvider", document.uri),
      requests: 0,
    };
    surveys.set(document, survey);
    try {
      const repeated = repeatedPlaces(await survey.colors);
      return ours.filter((color) => !repeated.has(place(color)));
    } catch {
      return ours;
    } finally {
      // The editor's requests cannot be told from the survey's own, so they got the full list too.
      if (surveys.delete(document) && survey.requests > 1) askEditorAgain();
    }
  };
}

/** VS Code has no call to refresh swatches, but does so whenever the providers change. */
function askEditorAgain(): void {
  languages.registerColorProvider([], { provideDocumentColors: () => [], provideColorPresentations: () => [] }).dispose();
}

function repeatedPlaces(colors: ColorInformation[]): Set<string> {
  const seen = new Set<string>();
  const repeated = new Set<string>();
  for (const at of colors.map(place)) (seen.has(at) ? repeated : seen).add(at);
  return repeated;
}

function place({ range: { start, end } }: ColorInformation): string {
  return [start.line, start.character, end.line, end.character].join();
}
