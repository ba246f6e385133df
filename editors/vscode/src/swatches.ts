import { commands, type ColorInformation, type TextDocument } from "vscode";
import type { Middleware } from "vscode-languageclient/node";

/**
 * Leaves out the swatches that another extension already draws. VS Code shows those of every
 * provider, so next to its own CSS support each plain color would get two.
 */
export function withoutRepeatedSwatches(): Middleware["provideDocumentColors"] {
  const surveys = new Map<TextDocument, Thenable<ColorInformation[]>>();

  return async (document, token, next) => {
    // A survey asks every provider, so it comes back here. It cannot be told from a request
    // of the editor's, and gets the full answer: at worst a swatch is doubled, never lost.
    if (surveys.has(document)) return next(document, token);

    const ours = await next(document, token);
    if (!ours?.length) return ours;

    const survey =
      surveys.get(document) ??
      commands.executeCommand<ColorInformation[]>("vscode.executeDocumentColorProvider", document.uri);
    surveys.set(document, survey);
    try {
      const repeated = repeatedPlaces(await survey);
      return ours.filter((color) => !repeated.has(place(color)));
    } catch {
      return ours;
    } finally {
      surveys.delete(document);
    }
  };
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
