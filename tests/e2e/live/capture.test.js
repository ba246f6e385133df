// What the capture script makes of a page, in Chromium and in jsdom.
import assert from "node:assert/strict";
import { createRequire } from "node:module";
import path from "node:path";
import { test } from "node:test";
import { pageScript } from "../../../npm/scripts/testing-entry.js";
import { REPOSITORY } from "../support.js";
import { attribute, byId, openPage } from "./script-host.js";
import { html, serve } from "./site.js";

const { JSDOM } = createRequire(path.join(REPOSITORY, "tests/tools/live/"))("jsdom");

const HOSTS = {
  Chromium: async (t, body, head) => (await openPage(t, body, { head })).call("capture"),
  jsdom(t, body, head) {
    const { window } = new JSDOM(html(body, head), { runScripts: "dangerously", url: "http://127.0.0.1/" });
    t.after(() => window.close());
    return new Function("document", pageScript())(window.document).capture();
  },
};

const sheetOf = (capture, id) => capture.sheets[byId(capture, id).sheet];

for (const [host, capturePage] of Object.entries(HOSTS)) {
  test(`${host}: elements come in tree order, with a shadow root first in its host`, async (t) => {
    const { nodes, quirks } = await capturePage(
      t,
      `<p id="host"> One\n <b onclick="go()">two</b> three </p><svg> </svg><template><i></i></template>` +
        `<script id="s">document.querySelector("p").attachShadow({ mode: "open" }).innerHTML = "<slot></slot>"</script>`,
    );
    assert.equal(quirks, false);
    assert.deepEqual(nodes.slice(3), [
      { parent: 0, name: "body" },
      { parent: 3, name: "p", text: "One three", attributes: [["id", "host"]] },
      { parent: 4, name: "#shadow-root" },
      { parent: 5, name: "slot" },
      { parent: 4, name: "b", text: "two" },
      { parent: 3, name: "svg", foreign: true, text: " " },
      { parent: 3, name: "template" },
      { parent: 3, name: "script" },
    ]);
  });

  test(`${host}: long text is cut between characters`, async (t) => {
    const long = "a".repeat(300);
    const capture = await capturePage(
      t,
      `<p id="p" class="${long}" title="${long}">a${"🎨".repeat(80)}</p><p id="half"></p><script>half.append("\\ud83c")</script>`,
    );
    assert.equal(byId(capture, "p").text, `a${"🎨".repeat(59)}`);
    assert.deepEqual(
      ["class", "title"].map((name) => attribute(byId(capture, "p"), name).length),
      [300, 200],
    );
    assert.equal(byId(capture, "half").text, "\ufffd");
  });

  test(`${host}: form state is kept, and what was typed is not`, async (t) => {
    const capture = await capturePage(
      t,
      `<form><input id="typed" name="children"><input id="cleared" value="old"><input type="hidden" value="SECRET-token">
       <input id="box" type="checkbox"><input id="send" type="submit" value="Send"><textarea id="area">SECRET old</textarea>
       <select id="menu"><option id="first" selected>1<option id="second">2</select></form>
       <div id="edited" contenteditable>SECRET <a href="/SECRET">SECRET note</a></div>
       <x-field value="SECRET" data-value="SECRET name"></x-field><i id="tone" data-value="danger"></i>
       <p id="echo"></p><p id="session"></p>
       <script>
         typed.value = "SECRET name"; cleared.value = ""; area.value = "SECRET new"; box.checked = true; menu.value = "2";
         echo.textContent = "Hello, " + typed.value;
         document.cookie = "id=SECRET-0123456789abcdef";
         session.textContent = session.title = document.cookie;
       </script>`,
      '<meta name="csrf-token" content="SECRET">',
    );
    assert.doesNotMatch(JSON.stringify(capture), /SECRET/);
    const values = (name, ...ids) => ids.map((id) => attribute(byId(capture, id), name));
    assert.deepEqual(values("value", "typed", "cleared", "send"), ["x", undefined, "Send"]);
    assert.deepEqual(values("data-value", "tone"), ["danger"]);
    assert.deepEqual(values("checked", "box"), [""]);
    assert.deepEqual(values("selected", "first", "second"), [undefined, ""]);
    for (const id of ["area", "edited", "echo"])
      assert.deepEqual([byId(capture, id).text, byId(capture, id).private], ["x", true]);
  });

  test(`${host}: a style keeps its authored text while that applies`, async (t) => {
    const authored = "/* Note */\n\n.a {\n  color: OKLCH(.5 .1 20);\n}\n";
    const capture = await capturePage(
      t,
      `<script>
         filled.sheet.insertRule(".b { color: red }");
         extended.sheet.insertRule(".c { color: blue }", 1);
         changed.sheet.cssRules[0].style.color = "green";
         off.sheet.disabled = true;
       </script>`,
      `<style id="plain" data-vite-dev-id="/app/a.css">${authored}</style><style id="filled"></style>
       <style id="extended">${authored}</style><style id="changed">${authored}</style><style id="off">p {}</style>`,
    );
    assert.deepEqual(sheetOf(capture, "plain"), { text: authored, file: "/app/a.css" });
    assert.equal(sheetOf(capture, "filled").text, ".b { color: red; }");
    assert.equal(sheetOf(capture, "extended").text, `${authored}\n.c { color: blue; }`);
    assert.equal(sheetOf(capture, "changed").text, ".a { color: green; }");
    assert.equal(byId(capture, "off").sheet, undefined);
  });
}

test("linked sheets come with their imports and source maps", async (t) => {
  const other = await serve(t, { "/far.css": "p { color: red }", "/far.map": "{}" });
  const inlineMap = '{"sources":["é.scss"]}';
  const routes = {
    "/css/a.css": '@import "b.css";\n\np{color:#111}\n/*# sourceMappingURL=a.map */',
    "/css/a.map": '{"version":3}',
    "/css/b.css": `@import "../c.css"; @import "a.css"; b{top:0}/*# sourceMappingURL=data:application/json;base64,${Buffer.from(inlineMap).toString("base64")} */`,
    "/c.css": `i{top:0}/*# sourceMappingURL=${other.origin}/far.map */`,
    "/other.css": "u{top:0}",
  };
  const head = `<link rel="stylesheet" href="css/a.css"><link rel="stylesheet" href="${other.origin}/far.css">
    <link rel="alternate stylesheet" title="Other" href="other.css"><link rel="preload" as="style" href="other.css">`;
  const { call, origin } = await openPage(t, "", { head, routes });
  const sheet = (name, map) => ({ url: origin + name, text: routes[name], ...(map && { map }) });
  assert.deepEqual((await call("capture")).sheets, [
    sheet("/css/a.css", { url: `${origin}/css/a.map`, text: routes["/css/a.map"] }),
    sheet("/css/b.css", { url: `${origin}/css/b.css`, text: inlineMap }),
    sheet("/c.css"),
    { url: `${other.origin}/far.css`, text: null },
  ]);
  assert.deepEqual(other.requests, ["/far.css"]);
});

test("adopted sheets come last in their roots, and once in the list", async (t) => {
  const { call } = await openPage(
    t,
    `<p></p><script>
       const sheet = new CSSStyleSheet();
       sheet.replaceSync("b { color: red }");
       const root = document.querySelector("p").attachShadow({ mode: "open" });
       root.innerHTML = "<b></b>";
       root.adoptedStyleSheets = document.adoptedStyleSheets = [sheet];
     </script>`,
  );
  const { nodes, sheets } = await call("capture");
  assert.deepEqual(sheets, [{ text: "b { color: red; }" }]);
  assert.deepEqual(
    nodes.slice(5).map(({ name, parent, sheet }) => [name, parent, sheet]),
    [
      ["#shadow-root", 4, undefined],
      ["b", 5, undefined],
      ["style", 5, 0],
      ["script", 3, undefined],
      ["style", 0, 0],
    ],
  );
});

test("visible frames are read or counted", async (t) => {
  const other = await serve(t, { "/": html("Far") });
  const { call } = await openPage(
    t,
    `<iframe id="near" srcdoc="<p id=inner>Near</p>"></iframe><iframe hidden srcdoc="Hidden"></iframe>
     <iframe src="${other.origin}"></iframe><iframe src="${other.origin}" width="1" height="1" style="border: 0"></iframe>`,
    { colorScheme: "dark" },
  );
  const capture = await call("capture");
  assert.deepEqual([capture.scheme, capture.width, capture.frames.length, capture.unreadFrames], ["dark", 1280, 1, 1]);
  assert.equal(capture.nodes[capture.frames[0].element], byId(capture, "near"));
  assert.equal(byId(capture.frames[0], "inner").text, "Near");
});

test("states that no attribute shows are marked", async (t) => {
  const { call } = await openPage(
    t,
    `<dialog id="a"></dialog><p popover id="b"></p><p popover id="c"></p><x-lazy id="d"></x-lazy>
     <script>a.showModal(); b.showPopover()</script>`,
  );
  const capture = await call("capture");
  const states = ["a", "b", "c", "d"].map((id) => attribute(byId(capture, id), "data-huelint-is"));
  assert.deepEqual(states, ["modal", "popover-open", undefined, "undefined"]);
});

test("an element is the scope of its document's capture", async (t) => {
  const { script } = await openPage(t, '<p>One</p><p id="two">Two</p>');
  const capture = await script.evaluate((script) => script.capture(document.querySelector("#two")));
  assert.equal(capture.nodes[capture.scope].text, "Two");
});

test("a deep and wide tree is captured, and no global is left", async (t) => {
  const { page, script } = await openPage(
    t,
    `<div hidden></div><script>{
       let parent = document.querySelector("div");
       parent.innerHTML = "<i>Wide</i>".repeat(30000);
       for (let depth = 0; depth < 2000; depth++) parent = parent.appendChild(document.createElement("b"));
     }</script>`,
  );
  const globals = () => page.evaluate(() => Reflect.ownKeys(window).map(String));
  const before = await globals();
  const count = await script.evaluate(async (script) => (await script.capture()).nodes.length);
  assert.equal(count, await page.evaluate(() => document.querySelectorAll("*").length));
  assert.deepEqual(await globals(), before);
});

test("links are absolute, and only those that lead to pages", async (t) => {
  const { call, origin } = await openPage(
    t,
    `<a href="a?b#c"></a><a href="/file" download></a><a href="mailto:a@example.invalid"></a><a></a><a href="http://["></a>
     <svg><a href="/drawn"></a></svg><p><template shadowrootmode="open"><a href="/inner"></a></template></p>`,
  );
  assert.deepEqual(
    await call("links"),
    ["/a?b#c", "/drawn", "/inner"].map((name) => origin + name),
  );
});
