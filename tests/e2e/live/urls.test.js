// `huelint check URL`: what it finds, and its flags.
import assert from "node:assert/strict";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { test } from "node:test";
import { launchChromium, REPOSITORY, scratchFolder } from "../support.js";
import { check, huelint, textsOf } from "./command.js";
import { DARK, FAINT, html, photo, serve, serveFolder } from "./site.js";

const faint = (text) => `<p style="color: ${FAINT}">${text}</p>`;

test("it judges what scripts render, in shadow roots, frames and sheets of every kind", async (t) => {
  const other = await serve(t, { "/a.css": '@import "b.css";', "/b.css": `.foreign { color: ${FAINT} }` });
  const { origin } = await serve(t, {
    "/": html(
      `<p>Fine</p><p class="foreign">Foreign</p><p class="imported">Imported</p><div id="host"></div><iframe src="/frame"></iframe>
       <script>
         document.querySelector("style").sheet.insertRule(".inserted { color: ${FAINT} }");
         document.body.insertAdjacentHTML("beforeend", '<p class="inserted">Inserted</p>');
         const sheet = new CSSStyleSheet();
         sheet.replaceSync("p:last-child { color: ${FAINT} }");
         Object.assign(host.attachShadow({ mode: "open" }), { innerHTML: "<p>Adopted</p>", adoptedStyleSheets: [sheet] });
       </script>`,
      `<style></style><link rel="stylesheet" href="${other.origin}/a.css"><link rel="stylesheet" href="a.css">`,
    ),
    "/a.css": '@import "b.css";',
    "/b.css": `.imported { color: ${FAINT} }`,
    "/frame": html(faint("Framed")),
  });
  const { errors, status } = await check([origin]);
  assert.equal(status, 1);
  assert.deepEqual(textsOf(errors), ["Adopted", "Foreign", "Framed", "Imported", "Inserted"]);
  for (const { foreground, background, ratio } of errors)
    assert.deepEqual([foreground, background, ratio], [FAINT, "#ffffff", 2.84]);
});

test("a theme that a script picks is checked, and so is hover", async (t) => {
  const { origin } = await serve(t, {
    "/": html(
      `<p>Themed</p><button>Hovered</button>
       <script>if (matchMedia("(prefers-color-scheme: dark)").matches) document.querySelector("p").style.background = "#000"</script>`,
      `<style>body, button { color: ${DARK}; background: #fff } button:hover { color: ${FAINT} }</style>`,
    ),
  });
  const { diagnostics } = await check([origin]);
  const situations = diagnostics.map((found) => [textsOf([found])[0], found.theme, /hover/.test(found.state)]).sort();
  assert.deepEqual(situations, [
    ["Hovered", undefined, true],
    ["Themed", "prefers-color-scheme: dark", false],
  ]);
});

test("a page with a clock and a spinner passes", async (t) => {
  const { origin } = await serve(t, {
    "/": html(`<p></p><b>Busy</b><script>
      setInterval(() => (document.querySelector("p").textContent = Date.now()), 50);
      document.querySelector("b").animate({ rotate: ["0deg", "360deg"] }, { duration: 500, iterations: Infinity });
    </script>`),
  });
  const { status, summary } = await check([origin]);
  assert.equal(status, 0);
  assert.ok(summary.passed > 0);
});

test("it waits for a slow request", async (t) => {
  const { origin } = await serve(t, {
    "/": html(`<script>onload = async () => (document.body.innerHTML = await (await fetch("/data")).text())</script>`),
    "/data": (_request, response) => setTimeout(() => response.end(faint("Fetched")), 1200),
  });
  assert.deepEqual(textsOf((await check([origin])).errors), ["Fetched"]);
});

test("--wait-for waits for what comes after a silence", async (t) => {
  const { origin } = await serve(t, {
    "/": html(`<script>setTimeout(() => (document.body.innerHTML = '${faint("Late")}'), 2000)</script>`),
  });
  assert.deepEqual(textsOf((await check([origin, "--wait-for", "p"])).errors), ["Late"]);
});

test("--storage-state logs in, and no cookie or typed value reaches a report or the baseline", async (t) => {
  const account =
    html(`<p id="name" style="color: ${FAINT}"></p><input style="color: #aaa"><textarea style="color: #bbb"></textarea>
    <div contenteditable style="color: #ccc"></div><script>
      document.querySelector("#name").textContent = localStorage.greeting;
      for (const field of document.querySelectorAll("input, textarea")) field.value = localStorage.draft;
      document.querySelector("div").textContent = localStorage.draft;
    </script>`);
  const { origin } = await serve(t, {
    "/login": (_request, response) =>
      response
        .writeHead(200, { "Content-Type": "text/html", "Set-Cookie": "session=SECRET-cookie; HttpOnly" })
        .end(html('<script>localStorage.greeting = "Welcome"; localStorage.draft = "SECRET draft"</script>')),
    "/": ({ headers }, response) =>
      headers.cookie === "session=SECRET-cookie"
        ? response.writeHead(200, { "Content-Type": "text/html" }).end(account)
        : response.writeHead(401).end("Log in"),
  });
  const cwd = scratchFolder({ "huelint.toml": "" });
  const browser = await launchChromium();
  t.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto(`${origin}/login`);
  await page.context().storageState({ path: path.join(cwd, "state.json") });

  const flags = [origin, "--storage-state", "state.json"];
  const report = await check([...flags, "--all"], { cwd });
  assert.ok(textsOf(report.errors).includes("Welcome"));
  assert.deepEqual(
    new Set(report.errors.map(({ foreground }) => foreground)),
    new Set([FAINT, "#aaaaaa", "#bbbbbb", "#cccccc"]),
  );
  const outputs = [report.output];
  for (const flag of ["--format=html", "--format=pretty", "--update-baseline"]) {
    outputs.push((await huelint(["check", ...flags, flag], { cwd })).output);
  }
  const baseline = fs.readFileSync(path.join(cwd, "huelint-baseline.json"), "utf8");
  assert.match(baseline, new RegExp(FAINT));
  for (const output of [...outputs, baseline]) assert.doesNotMatch(output, /SECRET/);
});

test("the baseline holds on another port, and lets a new color through", async (t) => {
  const cwd = scratchFolder({ "huelint.toml": "" });
  const before = await serve(t, { "/": html(faint("Old")) });
  assert.equal((await check([before.origin, "--update-baseline"], { cwd })).status, 0);
  const after = await serve(t, { "/": html(`<h6 style="color: #aaa">New</h6>${faint("Old")}`) });
  assert.deepEqual(textsOf((await check([after.origin], { cwd })).errors), ["New"]);
});

test("--crawl follows links within the origin, up to its limit", async (t) => {
  const other = await serve(t, { "/": html(faint("Foreign")) });
  const link = (href, more = "") => `<a href="${href}" ${more}>Link</a>`;
  const { origin, requests } = await serve(t, {
    "/": html(faint("Home") + link("/a") + link("/a#part") + link(other.origin) + link("/file", "download")),
    "/a": html(faint("A") + link("/") + link("/b")),
    "/b": html(faint("B") + link("/c")),
    "/c": html(faint("C")),
  });
  const { errors } = await check([origin, "--crawl", "3"]);
  assert.deepEqual(textsOf(errors), ["A", "B", "Home"]);
  const elements = errors.flatMap(({ elements }) => elements);
  assert.equal(elements.find(({ text }) => text === "B").url, `${origin}/b`);
  assert.deepEqual([other.requests, requests.filter((name) => ["/c", "/file"].includes(name))], [[], []]);
});

test("each selector finds its element", async (t) => {
  const list = `<ul><li>One</li><li class="css-1x2y3z">Two</li><li>Three</li></ul><main id="main"><p>Four</p><p class="a:b">Five</p></main>`;
  const { origin } = await serve(t, { "/": html(list, `<style>.css-1x2y3z, p + p { color: ${FAINT} }</style>`) });
  const elements = (await check([origin])).errors.flatMap(({ elements }) => elements);
  assert.deepEqual(elements.map(({ text }) => text).sort(), ["Five", "Two"]);
  const browser = await launchChromium();
  t.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto(origin);
  for (const { selector, text } of elements)
    assert.ok((await page.locator(selector).allTextContents()).includes(text), selector);
});

test("a finding follows Sass's source map to the line that sets the color", async (t) => {
  const cwd = scratchFolder({
    "huelint.toml": "",
    "styles/app.scss": `// Notes\n.card {\n  padding: 0;\n\n  .note {\n    color: ${FAINT};\n  }\n}\n`,
    "index.html": html('<div class="card"><p class="note">Note</p></div>', '<link rel="stylesheet" href="app.css">'),
  });
  const sass = createRequire(path.join(REPOSITORY, "tests/tools/live/"))("sass");
  const { css, sourceMap } = sass.compile(path.join(cwd, "styles/app.scss"), { style: "compressed", sourceMap: true });
  fs.writeFileSync(path.join(cwd, "app.css"), `${css}\n/*# sourceMappingURL=app.css.map */`);
  fs.writeFileSync(path.join(cwd, "app.css.map"), JSON.stringify({ ...sourceMap, sources: ["styles/app.scss"] }));
  const { errors } = await check([(await serveFolder(t, cwd)).origin], { cwd });
  assert.deepEqual(
    errors.map(({ file, span }) => [file, span.line]),
    [["styles/app.scss", 6]],
  );
});

test("text over a photo and under an overlay gets the verdict of its pixels", async (t) => {
  const veiled = (text, veil) =>
    `<div style="position: relative"><p>${text}</p><div style="position: absolute; inset: 0; background: ${veil}"></div></div>`;
  const { origin } = await serve(t, {
    // White has at least 11:1 on the first, and at most 1.7:1 on the second.
    "/night.bmp": photo(0, 60),
    "/snow.bmp": photo(200, 255),
    "/": html(
      `<p style="color: #fff; background: url(night.bmp)">On night</p><p style="color: #fff; background: url(snow.bmp)">On snow</p>
       ${veiled("Thin veil", "rgb(255 255 255 / 0.2)")}${veiled("Thick veil", "rgb(255 255 255 / 0.8)")}
       <p style="margin-top: 2000px; color: #fff; background: url(snow.bmp)">Far below</p>`,
    ),
  });
  const { errors, diagnostics, summary } = await check([origin, "--all"]);
  assert.deepEqual(textsOf(errors), ["Far below", "On snow", "Thick veil"]);
  assert.deepEqual(textsOf(diagnostics.filter(({ severity }) => severity === "pass")), ["On night", "Thin veil"]);
  assert.equal(errors.find((error) => textsOf([error]).includes("Thick veil")).foreground, "#cccccc");
  assert.equal(summary.undecided, 0);
});

test("a background whose variable the browser no longer tells is not taken for none", async (t) => {
  const rule = (name, color) => `.${name} { --a: ${color}; color: #fff; background: var(--a); background-size: cover }`;
  const { origin } = await serve(t, {
    "/": html(
      `<p class="dark">Dark</p><p class="faint">Faint</p><script>
         document.styleSheets[0].insertRule("${rule("dark", DARK)}");
         document.styleSheets[0].insertRule("${rule("faint", FAINT)}");
       </script>`,
      "<style></style>",
    ),
  });
  const { errors } = await check([origin]);
  assert.deepEqual([textsOf(errors), errors[0].background], [["Faint"], FAINT]);
});
