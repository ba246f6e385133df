import { BASE, page } from "./page.js";

function app(source, files = {}) {
  const shell = {
    "index.html": page("src/main.js"),
    "src/main.js": `import { mount } from "svelte";
      import "./app.css";
      import App from "./App.svelte";
      mount(App, { target: document.getElementById("app") });`,
    "src/app.css": `${BASE} .navy { color: #eee; background: #123 } .dim { color: #567 }`,
  };
  return { files: { ...shell, "src/App.svelte": source, ...files } };
}

const USES_CARD = '<script>import Card from "./Card.svelte";</script>';

export const SVELTE = {
  "a rule reaches a child only with :global()": app(
    `${USES_CARD}<main><p>Own</p><Card /></main><style>p { color: #a55 } main :global(b) { color: #55a }</style>`,
    { "src/Card.svelte": "<p>Child</p><b>Global</b>" },
  ),
  "a selector gains weight only once": app(
    `<nav><p class="link">Link</p></nav><style>.link { color: #234 } nav p { color: #99a }</style>`,
  ),
  "a body rule is dropped": app(`<p>Text</p><style>body { background: #112 } p { color: #aab }</style>`),
  ":global(body) paints the page": app(
    `<p>Text</p><style>:global(body) { background: #112 } p { color: #556 }</style>`,
  ),
  "--name on a component sets a custom property": app(`${USES_CARD}<Card --ink="#aab" /><Card />`, {
    "src/Card.svelte": "<p>Card</p><style>p { color: var(--ink, #334) }</style>",
  }),
  "a false class: directive removes a static class": app(
    `<div class="navy" class:navy={false}><p class="dim">Text</p></div>`,
  ),
  "a snippet keeps its scope where it is rendered": app(
    `${USES_CARD}<Card><p>Handed in</p></Card><style>p { color: #a55 }</style>`,
    { "src/Card.svelte": '<script>let { children } = $props();</script><div class="navy">{@render children()}</div>' },
  ),
  "an action that moves its element is a portal": app(
    `<script>function portal(node) { document.body.appendChild(node); }</script>
    <div class="navy">Stays<p class="dim" use:portal>Leaves</p></div>`,
  ),
  "constant {@html} takes no scoped rules": app(
    `<script>const notice = '<p class="dim">Injected</p>';</script>
    <div class="navy"><p>Own</p>{@html notice}</div><style>p { color: #cde }</style>`,
  ),
};
