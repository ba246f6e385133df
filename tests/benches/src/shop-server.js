// Serves a Bootstrap shop on loopback, and prints its URL. A script fetches each page's data, renders it and picks the theme.
// Usage: node shop-server.js BOOTSTRAP_CSS PAGES
import fs from "node:fs";
import http from "node:http";

const [stylesheet, pages] = [fs.readFileSync(process.argv[2]), Number(process.argv[3])];
const PRODUCTS = 24;
const TONES = ["primary", "secondary", "success", "danger", "warning", "info"];

const SHELL = `<!doctype html><html lang="en"><title>Shop</title><link rel="icon" href="data:,">
<link rel="stylesheet" href="/bootstrap.css"><main class="container"></main><script type="module" src="/shop.js"></script>`;

const SCRIPT = `
document.documentElement.dataset.bsTheme = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
const { links, products } = await (await fetch("/data" + location.pathname)).json();
const link = (page) => \`<a class="nav-link" href="/\${page}">Aisle \${page}</a>\`;
const card = ({ name, tone }) => \`<div class="col-3"><div class="card"><div class="card-body">
  <h2 class="card-title h5">\${name} <span class="badge text-bg-\${tone}">New</span></h2>
  <p class="text-body-secondary">In stock</p><p class="text-\${tone}">Free delivery</p>
  <input class="form-control" placeholder="Amount"><button class="btn btn-outline-\${tone}">Buy</button></div></div></div>\`;
document.querySelector("main").innerHTML =
  \`<nav class="nav">\${links.map(link).join("")}</nav><div class="row g-3">\${products.map(card).join("")}</div>\`;`;

/** @param {number} page */
function dataOf(page) {
  const products = Array.from({ length: PRODUCTS }, (_, index) => ({
    name: `Product ${page}.${index}`,
    tone: TONES[(page + index) % TONES.length],
  }));
  return JSON.stringify({ links: [1, 2, 3, 4, 5].map((step) => (page + step) % pages), products });
}

/** @param {string} url @returns {[string, string | Buffer]} */
function answer(url) {
  if (url === "/bootstrap.css") return ["text/css", stylesheet];
  if (url === "/shop.js") return ["text/javascript", SCRIPT];
  if (url.startsWith("/data/")) return ["application/json", dataOf(Number(url.slice("/data/".length)))];
  return ["text/html", SHELL];
}

const server = http.createServer(({ url = "/" }, response) => {
  if (url.endsWith(".map")) return void response.writeHead(404).end();
  const [type, content] = answer(url);
  response.writeHead(200, { "Content-Type": `${type}; charset=utf-8`, "Cache-Control": "max-age=600" }).end(content);
});
server.listen(0, "127.0.0.1", () => {
  console.log(`http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}/0`);
});
