import assert from "node:assert/strict";
import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { after, test } from "node:test";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import vue from "@vitejs/plugin-vue";
import huelint from "huelint/vite";
import { createServer } from "vite";
import { launchChromium } from "../support.js";
import { eventually, FAILING, MIX, PASSING, positionOf } from "./support.js";
import { app, viteConfig } from "./vite-support.js";

const browser = await launchChromium();
after(() => browser.close());

async function serve(t, at, options) {
  // The watcher drops a change that follows another closely, and tests save faster than people do.
  const watch = { usePolling: true, interval: 100 };
  const { config, warnings } = viteConfig(at, {
    plugins: [vue(), huelint(options)],
    server: { host: "127.0.0.1", port: 0, watch },
  });
  const server = await createServer(config);
  const page = await browser.newPage();
  t.after(async () => {
    await page.close();
    await server.close();
  });
  await server.listen();
  const connected = page.waitForEvent("console", (message) => message.text().includes("[vite] connected"));
  await page.goto(server.resolvedUrls.local[0]);
  await connected;

  const overlayText = () =>
    page.evaluate(
      () => document.querySelector("vite-error-overlay")?.shadowRoot.querySelector(".window").innerText ?? "",
    );
  const color = () => page.evaluate(() => getComputedStyle(document.querySelector(".note")).color);
  return {
    page,
    warnings,
    overlayText,
    expectOverlay: (pattern) => eventually(async () => assert.match(await overlayText(), pattern)),
    expectColor: (expected) => eventually(async () => assert.equal(await color(), expected)),
  };
}

test("mix() in an imported file is painted, and an edit to it is a hot update", async (t) => {
  const at = app(["a.css"], { "a.css": '@import "./b.css";', "b.css": `.note { color: ${MIX} }` });
  const { page, expectColor } = await serve(t, at);
  await expectColor("rgb(64, 96, 128)");

  await page.evaluate(() => (window.sameDocument = true));
  writeFileSync(at("b.css"), ".note { color: mix(in srgb, #000000, #204060) }");
  await expectColor("rgb(16, 32, 48)");
  assert.ok(await page.evaluate(() => window.sameDocument));
});

test("a failing pair is painted and shown in the overlay, after a reload too, until it is mended", async (t) => {
  const at = app(["a.css"], { "a.css": '@import "./b.css";', "b.css": FAILING });
  const { page, warnings, expectOverlay, expectColor, overlayText } = await serve(t, at);
  await expectOverlay(/plugin:huelint[^]*b\.css:2:10: .*4\.47[^]*color: #777777/);
  await expectColor("rgb(119, 119, 119)");
  assert.match(warnings.join(), /b\.css:2:10/);

  await page.reload();
  await expectOverlay(/4\.47/);

  writeFileSync(at("b.css"), PASSING);
  await expectColor("rgb(51, 51, 51)");
  assert.equal(await overlayText(), "");
});

test("mending one file leaves the other's finding in the overlay", async (t) => {
  const at = app(["a.css", "b.css"], { "a.css": FAILING, "b.css": FAILING.replace("note", "other") });
  const { expectOverlay } = await serve(t, at);
  await expectOverlay(/1 more/);
  writeFileSync(at("a.css"), PASSING);
  await expectOverlay(/^(?![^]*a\.css)[^]*b\.css:2:10/);
});

test("a stylesheet that is no longer imported takes its finding along", async (t) => {
  const at = app(["a.css", "b.css"], { "a.css": FAILING, "b.css": FAILING.replace("note", "other") });
  const { expectOverlay } = await serve(t, at);
  await expectOverlay(/1 more/);
  writeFileSync(at("main.js"), 'import "./b.css";');
  await expectOverlay(/^(?![^]*a\.css)[^]*b\.css:2:10/);
});

test("a change to a token file or the settings brings up the finding that it causes elsewhere", async (t) => {
  const at = app(["tokens.css", "a.css"], {
    "tokens.css": ":root { --text: #333333 }",
    "a.css": ".note { color: var(--text); background: #fff }",
  });
  const { expectOverlay, expectColor } = await serve(t, at);
  await expectColor("rgb(51, 51, 51)");
  writeFileSync(at("tokens.css"), ":root { --text: #777777 }");
  await expectOverlay(/a\.css:1:16: .*4\.47/);
  writeFileSync(at("huelint.toml"), '[rules]\ncontrast = "off"');
  await expectOverlay(/^$/);
});

test("a linked stylesheet is checked, and editing the page still reloads it", async (t) => {
  const at = app([], {
    "index.html": '<!doctype html><link rel="stylesheet" href="/a.css"><p class="note">Before</p>',
    "a.css": FAILING,
  });
  const { page, expectOverlay } = await serve(t, at);
  await expectOverlay(/a\.css:2:10/);
  await page.keyboard.press("Escape");
  writeFileSync(at("index.html"), readFileSync(at("index.html"), "utf8").replace("Before", "After"));
  await eventually(async () => assert.equal(await page.textContent(".note"), "After"));
});

test("a finding in Sass points at the Sass", async (t) => {
  const at = app(["a.scss"], { "a.scss": "$text: #777777;\n\n.note {\n  background: #fff;\n  color: $text;\n}\n" });
  await (await serve(t, at)).expectOverlay(/a\.scss:5:10: .*4\.47[^]*color: \$text/);
});

const appWithToken = (color) =>
  app(["tokens.css", "Note.vue"], {
    "tokens.css": `:root { --text: ${color} }`,
    "Note.vue":
      '<template><p style="color: var(--text); background: #fff">Text</p></template>\n<style>b { top: 0 }</style>',
  });

test("a component's finding is shown once, and follows its token", async (t) => {
  const at = appWithToken("#777777");
  const { warnings, expectOverlay } = await serve(t, at);
  await expectOverlay(/Note\.vue:1:\d+: .*4\.47/);
  writeFileSync(at("tokens.css"), ":root { --text: #999999 }");
  await expectOverlay(/^(?![^]*4\.47)[^]*2\.84/);
  assert.equal(warnings.filter((warning) => warning.includes("4.47")).length, 1);
  writeFileSync(at("tokens.css"), ":root { --text: #333333 }");
  await expectOverlay(/^$/);
});

// It starts with no overlay, under which Vite itself would reload at the first update.
test("a token's change costs no reload, and a change of the entry still brings one", async (t) => {
  const at = appWithToken("#333333");
  const { page, expectOverlay } = await serve(t, at);
  await page.evaluate(() => (window.sameDocument = true));
  writeFileSync(at("tokens.css"), ":root { --text: #888888 }");
  await expectOverlay(/3\.54/);
  assert.ok(await page.evaluate(() => window.sameDocument));

  appendFileSync(at("main.js"), "\nwindow.isNewEntry = true;");
  await eventually(async () => assert.ok(await page.evaluate(() => window.isNewEntry)));
});

test("a broken color is shown, and the server recovers", async (t) => {
  const at = app(["a.css"], { "a.css": PASSING });
  const { expectOverlay, expectColor } = await serve(t, at);
  await expectColor("rgb(51, 51, 51)");
  writeFileSync(at("a.css"), ".note { color: mix(red, nope) }");
  await expectOverlay(/a\.css:1:\d+: .*invalid-color/);
  writeFileSync(at("a.css"), `.note { color: ${MIX} }`);
  await expectColor("rgb(64, 96, 128)");
  await expectOverlay(/^$/);
});

test("markup in a stylesheet stays text in the overlay", async (t) => {
  const at = app(["a.css"], { "a.css": '[title="<b id=mark>"] { color: #777777; background: #fff }' });
  const { page, expectOverlay } = await serve(t, at);
  await expectOverlay(/<b id=mark>/);
  assert.equal(await page.locator("#mark").count(), 0);
});

test("with overlay: false, findings go to the terminal only", async (t) => {
  const { warnings, expectColor, overlayText } = await serve(t, app(["a.css"], { "a.css": FAILING }), {
    overlay: false,
  });
  await expectColor("rgb(119, 119, 119)");
  assert.match(warnings.join(), /a\.css:2:10/);
  assert.equal(await overlayText(), "");
});

test("the page's source map leads past a rewritten color to the imported file", async (t) => {
  const imported = ".note {\n  color: mix(\n    in srgb, #204060, #6080a0\n  );\n  top: 1px;\n}\n";
  const { page, expectColor } = await serve(t, app(["a.css"], { "a.css": '@import "./b.css";', "b.css": imported }));
  await expectColor("rgb(64, 96, 128)");
  const css = await page.textContent("style[data-vite-dev-id]");
  const map = new TraceMap(Buffer.from(css.match(/base64,(\S+)/)[1], "base64").toString());
  const { source, line, column } = originalPositionFor(map, positionOf(css, "top"));
  assert.match(source, /b\.css$/);
  assert.deepEqual({ line, column }, positionOf(imported, "top"));
});
