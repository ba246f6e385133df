import { BASE } from "./page.js";

/** `elements` gives each tag's styles and markup. The page shows `<x-app>`. */
function app(elements, css = "") {
  const definitions = Object.entries(elements).map(
    ([tag, [styles, markup]], index) => `class Element${index} extends LitElement {
      static styles = css\`${styles}\`;
      render() { return html\`${markup}\`; }
    }
    customElements.define("${tag}", Element${index});`,
  );
  const files = {
    "index.html": '<!doctype html><body><x-app></x-app><script type="module" src="/src/main.js"></script></body>',
    "src/app.css": `${BASE} ${css}`,
    "src/main.js": `import { css, html, LitElement } from "lit";
      import { unsafeHTML } from "lit/directives/unsafe-html.js";
      import "./app.css";
      ${definitions.join("\n")}`,
  };
  return { files };
}

export const LIT = {
  "the page's rules stay out, and its custom properties come in": app(
    { "x-app": ["b { color: var(--ink, #000) }", "<p>Inherits</p><b>Token</b>"] },
    ":root { --ink: #456 } p { color: #a55 }",
  ),
  "an important :host beats an important outer rule": app({
    "x-card": [":host { display: block; color: #eef; background: #224 !important }", "<p>Card</p>"],
    "x-app": ["x-card.pale { background: #ccd !important }", '<x-card class="pale"></x-card>'],
  }),
  "slotted content lies on the slot's parent": app({
    "x-card": ["div { background: #123 } ::slotted(b) { color: #567 }", "<div><slot></slot></div>"],
    "x-app": ["p { color: #cde }", "<x-card><p>Own</p><b>Slotted</b></x-card>"],
  }),
  "an outer rule beats ::slotted()": app({
    "x-card": ["::slotted(p.note) { color: #234 }", "<slot></slot>"],
    "x-app": ["p { color: #456 }", '<x-card><p class="note">Note</p></x-card>'],
  }),
  "constant unsafeHTML takes the element's rules": app({
    "x-app": ["div { background: #123 } p { color: #567 }", '<div>${unsafeHTML("<p>Injected</p>")}</div>'],
  }),
};
