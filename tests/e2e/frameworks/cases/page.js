/** The page of an application that mounts in `#app`. */
export function page(entry) {
  return `<!doctype html><html><body><div id="app"></div><script type="module" src="/${entry}"></script></body></html>`;
}

/** Neither color is the browser's default, so text that falls back to those is told from text that inherits. */
export const BASE = "body { color: #121212; background: #fafafa }";
