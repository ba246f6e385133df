// Pages on loopback, and the colors that the tests plant in them.
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import path from "node:path";

/** By WCAG 2's formula, these have 2.85:1 and 12.63:1 on white. */
export const FAINT = "#999999";
export const DARK = "#333333";

const TYPES = {
  ".css": "text/css",
  ".js": "text/javascript",
  ".json": "application/json",
  ".map": "application/json",
  ".bmp": "image/bmp",
};

export function html(body, head = "") {
  return `<!doctype html><html lang="en"><head><meta charset="utf-8">${head}</head><body>${body}</body></html>`;
}

function send(response, name, content) {
  if (content === undefined) return response.writeHead(404, { "Content-Type": "text/html" }).end(html("Not found"));
  response.writeHead(200, { "Content-Type": TYPES[path.extname(name)] ?? "text/html" }).end(content);
}

/**
 * Serves texts, or handlers, by path until the test ends. `requests` lists the paths that were asked for.
 * `fallback` handles the other paths.
 */
export async function serve(t, routes, fallback = (name, response) => send(response, name, undefined)) {
  const requests = [];
  const server = http.createServer((request, response) => {
    const { pathname } = new URL(request.url, "http://127.0.0.1");
    requests.push(pathname);
    const route = routes[pathname];
    if (route === undefined) fallback(pathname, response);
    else if (typeof route === "function") route(request, response);
    else send(response, pathname, route);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = () => {
    server.close();
    server.closeAllConnections();
  };
  t.after(close);
  return { origin: `http://127.0.0.1:${server.address().port}`, requests, close };
}

export function serveFolder(t, folder) {
  return serve(t, {}, (name, response) => {
    const file = path.join(folder, name.replace(/\/$/, "/index.html"));
    fs.readFile(file, (_error, content) => send(response, file, content));
  });
}

/** A 64 by 64 bitmap of colored noise, with every channel from `least` to `most`. */
export function photo(least, most) {
  const header = Buffer.alloc(54);
  const pixels = Buffer.alloc(64 * 64 * 3);
  header.write("BM");
  for (const [at, value] of Object.entries({ 2: 54 + pixels.length, 10: 54, 14: 40, 18: 64, 22: 64, 26: 0x180001 })) {
    header.writeUInt32LE(value, Number(at));
  }
  for (let index = 0, seed = 1; index < pixels.length; index++) {
    seed = (seed * 48271) % 2147483647;
    pixels[index] = least + (seed % (most - least + 1));
  }
  return Buffer.concat([header, pixels]);
}
