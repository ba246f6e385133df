// The Vite plugin's notes of where tags are, with the real React, Vue and dev server.
import assert from "node:assert/strict";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { test } from "node:test";
import { BINARY } from "../support.js";
import { check } from "./command.js";
import { positionOf, project, runTool } from "./project.js";
import { openTab } from "./script-host.js";
import { FAINT, html } from "./site.js";

const JSX = `import { Fragment, memo } from "react";
import { createRoot } from "react-dom/client";
import { ReactBadge } from "kit";

const Item = memo((props) => <li {...props} />);

createRoot(document.querySelector("#react")).render(
  <Fragment>
    <h1>React title</h1><ReactBadge label="React kit" />
    <ul>{["React item"].map((text) => <Item key={text}>{text}</Item>)}</ul>
  </Fragment>,
);
`;

const SFC = `<script setup>
import { ref } from "vue";
import { VueBadge } from "kit";
const shown = ref(true);
</script>

<template>
  <h1>Vue title</h1>
  <Transition><p v-if="shown">Vue branch</p></Transition>
  <VueBadge label="Vue kit" />
  <ol><li v-for="n in 1" :key="n">Vue item</li></ol>
</template>
`;

/** Its Vue component has two roots, so Vue would warn of any attribute that it was given. */
const KIT = `import { createElement } from "react";
import { h } from "vue";
const style = { color: "${FAINT}" };
export const ReactBadge = ({ label, ...rest }) => createElement("div", rest, createElement("b", { style }, label));
export const VueBadge = { props: ["label"], render: (self) => [h("hr"), h("div", h("b", { style }, self.label))] };
`;

const application = () =>
  project({
    "index.html": html(
      '<div id="react"></div><div id="vue"></div><script type="module" src="main.js"></script>',
      '<link rel="icon" href="data:,">',
    ),
    "main.js": `
      import "./App.jsx";
      import { createApp, createSSRApp } from "vue";
      import App from "./App.vue";
      createApp(App).mount("#vue");
      window.hydrate = (element) => void createSSRApp(App).mount(element);`,
    "App.jsx": JSX,
    "App.vue": SFC,
    "node_modules/kit/package.json": '{ "name": "kit", "type": "module", "main": "index.js" }',
    "node_modules/kit/index.js": KIT,
    "vite.config.js": `
      import react from "@vitejs/plugin-react";
      import vue from "@vitejs/plugin-vue";
      import huelint from "huelint/vite";
      export default ({ mode }) => ({
        plugins: [react(), vue(), mode !== "plain" && huelint({ overlay: false, failOnError: false })],
      });`,
  });

async function startVite(t, root, mode) {
  const { createServer } = await import(createRequire(`${root}/`).resolve("vite"));
  const server = await createServer({ root, mode, logLevel: "silent", server: { host: "127.0.0.1", port: 0 } });
  t.after(() => server.close());
  await server.listen();
  return { server, url: server.resolvedUrls.local[0] };
}

async function render(t, url) {
  const tab = await openTab(t, url);
  for (const text of ["React kit", "Vue kit"]) await tab.page.getByText(text).waitFor();
  return { ...tab, markup: await tab.page.innerHTML("body"), logged: await loggedBy(tab.page) };
}

async function loggedBy(page) {
  const messages = await page.consoleMessages();
  return messages.filter((message) => message.type() !== "debug").map((message) => message.text());
}

test("text leads to the user's tag, and the page does not change", async (t) => {
  process.env.HUELINT_BINARY = BINARY;
  const root = application();
  const { server, url } = await startVite(t, root);
  const marked = await render(t, url);

  await t.test("in a capture", async () => {
    const { nodes } = await marked.call("capture");
    const places = nodes
      .filter(({ text }) => /^(React|Vue) /.test(text))
      .map(({ text, source }) => [text, source && `${source.file}:${source.line}:${source.column}`]);
    assert.deepEqual(Object.fromEntries(places), {
      "React title": `${root}/App.jsx:${positionOf(JSX, "<h1>")}`,
      "React kit": `${root}/App.jsx:${positionOf(JSX, "<ReactBadge")}`,
      "React item": `${root}/App.jsx:${positionOf(JSX, "<li")}`,
      "Vue title": `${root}/App.vue:${positionOf(SFC, "<h1>")}`,
      "Vue branch": `${root}/App.vue:${positionOf(SFC, "<p ")}`,
      "Vue kit": `${root}/App.vue:${positionOf(SFC, "<VueBadge")}`,
      "Vue item": `${root}/App.vue:${positionOf(SFC, "<li")}`,
    });
  });

  await t.test("in a report", async () => {
    const elements = (await check([url], { cwd: root })).errors.flatMap(({ elements }) => elements);
    assert.deepEqual(elements.map(({ file, line, column }) => `${file}:${line}:${column}`).sort(), [
      `App.jsx:${positionOf(JSX, "<ReactBadge")}`,
      `App.vue:${positionOf(SFC, "<VueBadge")}`,
    ]);
  });

  await t.test("the markup and the console are as without the plugin", async (t) => {
    const plain = await render(t, (await startVite(t, application(), "plain")).url);
    assert.deepEqual([marked.markup, marked.logged], [plain.markup, plain.logged]);
  });

  await t.test("Vue's server renders no mark, and its markup hydrates without a word", async () => {
    const require = createRequire(`${root}/`);
    const { default: App } = await server.ssrLoadModule("/App.vue");
    const markup = await require("vue/server-renderer").renderToString(require("vue").createSSRApp(App));
    assert.match(markup, /<h1>Vue title<\/h1>/);
    assert.doesNotMatch(markup, /huelint:/);

    await marked.page.evaluate(
      (markup) => window.hydrate(Object.assign(document.createElement("div"), { innerHTML: markup })),
      markup,
    );
    assert.deepEqual(await loggedBy(marked.page), marked.logged);
  });
});

test("a build has no marks, even in development mode", async () => {
  const root = application();
  const { status, output } = await runTool(root, ["vite", "build", "--mode=development"], { NODE_ENV: "development" });
  assert.equal(status, 0, output);
  const assets = path.join(root, "dist/assets");
  const code = fs
    .readdirSync(assets)
    .map((name) => fs.readFileSync(path.join(assets, name), "utf8"))
    .join("");
  assert.ok(code.includes("Vue title") && code.includes("React title"));
  assert.ok(!/huelint(\.sources|:\d)/.test(code));
});
