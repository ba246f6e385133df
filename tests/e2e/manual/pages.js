// Reads the manual's pages: their code blocks, headings and links.
import fs from "node:fs";
import path from "node:path";
import { REPOSITORY } from "../support.js";

const docs = fs.readdirSync(path.join(REPOSITORY, "docs")).filter((name) => name.endsWith(".md"));

/** Paths from the repository's root. */
export const PAGES = ["README.md", "CHANGELOG.md", ...docs.sort().map((name) => `docs/${name}`)];

const FENCE = /^```(\w*)\n(.*?)^```$/dgms;
const NAMES_A_FILE = /`([\w./+-]+\.\w+)`:\n\n$/;

/**
 * The code blocks, each with the offsets of its text. `file` is the file that a block shows, if the paragraph before it
 * ends with a file's name and a colon.
 */
export function blocks(markdown) {
  return [...markdown.matchAll(FENCE)].map((fence) => {
    const [, language, text] = fence;
    const [start, end] = fence.indices[2];
    const file = NAMES_A_FILE.exec(markdown.slice(0, fence.index))?.[1];
    return { language, text, start, end, file };
  });
}

/** The first group of each match. */
export function captures(text, pattern) {
  return [...text.matchAll(pattern)].map((match) => match[1]);
}

const prose = (markdown) => markdown.replace(FENCE, "");

/** As GitHub makes them from the headings. */
export function anchors(markdown) {
  return captures(prose(markdown), /^#+ (.*)$/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-"),
  );
}

export function localLinks(markdown) {
  const withoutCode = prose(markdown).replace(/`[^`\n]*`/g, "");
  return captures(withoutCode, /\]\(([^)\s]+)\)/g).filter((target) => !target.includes("://"));
}
