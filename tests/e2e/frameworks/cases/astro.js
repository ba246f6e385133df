import { BASE } from "./page.js";

function site(script, markup) {
  const files = {
    "package.json": '{ "type": "module", "dependencies": { "astro": "5" } }',
    "src/layouts/Page.astro": `<html><head></head><body><slot /></body></html>
      <style is:global>${BASE} .navy { color: #eee; background: #123 } .dim { color: #567 }</style>`,
    "src/pages/index.astro": `---\nimport Page from "../layouts/Page.astro";\n${script}\n---\n${markup}`,
  };
  return { files };
}

export const ASTRO = {
  "every compound gains weight": site(
    "",
    `<Page><nav><p class="link">Link</p></nav></Page><style>nav p { color: #99a } .link { color: #234 }</style>`,
  ),
  "a rule reaches a child only with :global()": {
    files: {
      ...site(
        'import Card from "../components/Card.astro";',
        `<Page><main><Card><p>Slotted</p></Card></main></Page>
        <style>p { color: #a55 } main :global(b) { color: #55a }</style>`,
      ).files,
      "src/components/Card.astro": '<div class="navy"><p>Child</p><b>Global</b><slot /></div>',
    },
  },
  "constant set:html takes no scoped rules": site(
    `const notice = '<p class="dim">Injected</p>';`,
    `<Page><div class="navy" set:html={notice} /></Page><style>p { color: #fff }</style>`,
  ),
};
