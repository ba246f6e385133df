import { BASE, page } from "./page.js";

const MAIN = `import { createApp } from "vue";
  import "./app.css";
  import App from "./App.vue";`;

function app(source, files = {}, routes = undefined) {
  const shell = {
    "package.json": '{ "type": "module", "dependencies": { "vue": "3" } }',
    "index.html": page("src/main.js"),
    "src/main.js": `${MAIN} createApp(App).mount("#app");`,
    "src/app.css": `${BASE} .navy { color: #eee; background: #123 } .sand { background: #edc } .dim { color: #567 }`,
  };
  return { files: { ...shell, "src/App.vue": source, ...files }, routes };
}

const USES_CARD = '<script setup>import Card from "./Card.vue";</script>';

export const VUE = {
  "a scoped rule reaches a child's root, and with :deep() its inside": app(
    `${USES_CARD}<template><main><Card /></main></template>
    <style scoped>div { color: #a55 } p { color: #5a5 } main :deep(b) { color: #55a }</style>`,
    { "src/Card.vue": "<template><div>Root<section class='sand'><p>Inside</p></section><b>Deep</b></div></template>" },
  ),
  "only the last compound gains weight": app(
    `<template><nav><p class="link">Link</p></nav></template>
    <style scoped>.link { color: #234 } nav p { color: #99a }</style>`,
  ),
  "slot content is its parent's, except for :slotted()": app(
    `${USES_CARD}<template><Card><p>Parent's</p><b>Slotted</b></Card></template><style scoped>p { color: #a55 }</style>`,
    {
      "src/Card.vue": `<template><div class="sand"><slot /></div></template>
        <style scoped>div p { color: #5a5 } :slotted(b) { color: #55a }</style>`,
    },
  ),
  ":global() replaces the whole selector": app(
    `<template><div class="dusk"><p class="card">Card</p></div></template>
    <style scoped>.card { background: #eef } :global(.dusk) .card { color: #dde; background: #224 }</style>`,
  ),
  "<style scoped src>": app(
    `${USES_CARD}<template><p>Own</p><Card /></template><style scoped src="./own.css"></style>`,
    { "src/own.css": "p { color: #99a }", "src/Card.vue": "<template><div><p>Child</p></div></template>" },
  ),
  "an empty attribute makes a Boolean prop true": app(`${USES_CARD}<template><Card dark="" /></template>`, {
    "src/Card.vue": `<script setup>defineProps({ dark: Boolean });</script>
      <template><p :class="{ navy: dark }">Card</p></template>`,
  }),
  "a theme class that nothing sets gives no error": app("<template><p class='dim'>Text</p></template>", {
    "src/app.css": `${BASE} .night { color: #eee; background: #123 } .dim { color: #567 }`,
  }),
  "<Teleport> leaves its parent": app(
    `<template><div class="navy">Stays<Teleport to="body"><p class="dim">Leaves</p></Teleport></div></template>`,
  ),
  "constant v-html takes no scoped rules": app(
    `<script setup>const notice = '<p class="dim">Injected</p>';</script>
    <template><div class="navy" v-html="notice" /></template><style scoped>p.dim { color: #fff }</style>`,
  ),
  "nested routes, one of them lazy": app(
    `<template><main class="navy"><RouterView /></main></template>`,
    {
      "src/main.js": `${MAIN}
        import { createRouter, createWebHistory } from "vue-router";
        import Account from "./Account.vue";
        import Home from "./Home.vue";
        const routes = [
          { path: "/", component: Home },
          { path: "/account", component: Account, children: [{ path: "billing", component: () => import("./Billing.vue") }] },
        ];
        createApp(App).use(createRouter({ history: createWebHistory(), routes })).mount("#app");`,
      "src/Home.vue": '<template><p class="dim">Home</p></template>',
      "src/Account.vue": '<template><div class="sand"><router-view /></div></template>',
      "src/Billing.vue": "<template><p>Billing</p></template>",
    },
    ["/", "/account/billing"],
  ),
};
