// Generated projects in each kind of source. Every file has colors of its own, and one in fifty fails.
import { dark, faint, light, lines } from "./inputs.js";

/** @typedef {import('./inputs.js').Files} Files */
/** @typedef {(count: number) => Files} Generator */

/** @param {number} n */
const ink = (n) => (n % 50 === 49 ? faint : dark)(n);

/** @type {(count: number, shared: Files, numbered: (n: number) => Files) => Files} */
const project = (count, shared, numbered) =>
  Object.assign({ "huelint.toml": "" }, shared, ...Array.from({ length: count }, (_, n) => numbered(n)));

/** @type {Generator} */
export const scss = (count) =>
  project(
    count,
    {
      "_tokens.scss": `$link: ${dark(0)};\n@mixin panel($text, $surface) { padding: 1rem; color: $text; background: $surface; }\n`,
      "app.scss": lines(count, (n) => `@use "parts/p${n}";`),
    },
    (n) => ({
      [`parts/_p${n}.scss`]: `@use "../tokens";\n$ink: ${ink(n)};\n.p${n} {\n  @include tokens.panel($ink, ${light(n)});\n  a { color: tokens.$link; }\n}\n`,
    }),
  );

/** @type {Generator} */
export const indentedSass = (count) =>
  project(
    count,
    {
      "_tokens.sass": `$link: ${dark(0)}\n`,
      "app.sass": lines(count, (n) => `@use "parts/p${n}"`),
    },
    (n) => ({
      [`parts/_p${n}.sass`]: `@use "../tokens"\n$ink: ${ink(n)}\n.p${n}\n  color: $ink\n  background: ${light(n)}\n  a\n    color: tokens.$link\n`,
    }),
  );

/** @type {Generator} */
export const less = (count) =>
  project(
    count,
    {
      "app.less": `@link: ${dark(0)};\n${lines(count, (n) => `@import "parts/p${n}";`)}`,
    },
    (n) => ({
      [`parts/p${n}.less`]: `@ink-${n}: ${ink(n)};\n.p${n} {\n  color: @ink-${n};\n  background: ${light(n)};\n  a { color: @link; }\n}\n`,
    }),
  );

/** @type {Generator} */
export const cssModules = (count) =>
  project(
    count,
    {
      "base.module.css": `@value link: ${dark(0)};\n.panel { padding: 1rem; color: link; background: ${light(0)}; }\n`,
    },
    (n) => ({
      [`parts/p${n}.module.css`]:
        `@value link from "../base.module.css";\n.root { composes: panel from "../base.module.css"; color: ${ink(n)}; }\n` +
        `.rootAction { color: link; background: ${light(n)}; }\n`,
    }),
  );

const SHARED_CSS = `body { color: ${dark(0)}; background: #fff; }\n.bar { color: #fff; background: ${dark(9)}; }\n.card { background: ${light(0)}; }\n`;
const HEAD =
  '<!doctype html>\n<html lang="en">\n<head><title>Site</title><link rel="stylesheet" href="/site.css"></head>\n';

/**
 * Pages that share a header and a stylesheet, each with a branch and a hole. `page` joins the header to a page's own markup.
 * @type {(dialect: {header: Files, file: (n: number) => string, page: (body: string) => string, branch: string[], hole: string}) => Generator}
 */
const templates =
  ({ header, file, page, branch: [open, otherwise, close], hole }) =>
  (count) =>
    project(
      count,
      {
        ...header,
        "site.css": SHARED_CSS + lines(count, (n) => `.note-${n} { color: ${ink(n)}; }`),
      },
      (n) => ({
        [file(n)]: page(
          `<main class="${open}card${otherwise}plain${close}">\n<h1>Page ${n}</h1>\n<p class="note-${n}">${hole}</p>\n</main>\n`,
        ),
      }),
    );

const BAR = `${HEAD}<body>\n<nav class="bar">Home</nav>\n`;

/** @type {Record<string, Generator>} */
export const TEMPLATES = {
  Jinja: templates({
    header: { "templates/base.html": `${BAR}{% block main %}{% endblock %}\n` },
    file: (n) => `templates/p${n}.html`,
    page: (body) => `{% extends "base.html" %}\n{% block main %}${body}{% endblock %}\n`,
    branch: ["{% if boxed %}", "{% else %}", "{% endif %}"],
    hole: "{{ note }}",
  }),
  Liquid: templates({
    header: { "_layouts/base.liquid": `${BAR}{{ content }}\n` },
    file: (n) => `p${n}.liquid`,
    page: (body) => `---\nlayout: base\n---\n${body}`,
    branch: ["{% if boxed %}", "{% else %}", "{% endif %}"],
    hole: "{{ note }}",
  }),
  Go: templates({
    header: { "layouts/partials/header.gohtml": BAR },
    file: (n) => `layouts/p${n}.gohtml`,
    page: (body) => `{{ partial "header.gohtml" . }}\n${body}`,
    branch: ["{{ if .Boxed }}", "{{ else }}", "{{ end }}"],
    hole: "{{ .Note }}",
  }),
  Handlebars: templates({
    header: { "views/partials/header.hbs": BAR },
    file: (n) => `views/p${n}.hbs`,
    page: (body) => `{{> header}}\n${body}`,
    branch: ["{{#if boxed}}", "{{else}}", "{{/if}}"],
    hole: "{{note}}",
  }),
  ERB: templates({
    header: { "app/views/layouts/application.html.erb": `${BAR}<%= yield %>\n` },
    file: (n) => `app/views/pages/p${n}.html.erb`,
    page: (body) => body,
    branch: ["<% if @boxed %>", "<% else %>", "<% end %>"],
    hole: "<%= @note %>",
  }),
  EJS: templates({
    header: { "views/header.ejs": BAR },
    file: (n) => `views/p${n}.ejs`,
    page: (body) => `<%- include('header') %>\n${body}`,
    branch: ["<% if (boxed) { %>", "<% } else { %>", "<% } %>"],
    hole: "<%= note %>",
  }),
  PHP: templates({
    header: { "header.php": BAR },
    file: (n) => `p${n}.php`,
    page: (body) => `<?php include 'header.php'; ?>\n${body}`,
    branch: ["<?php if ($boxed): ?>", "<?php else: ?>", "<?php endif; ?>"],
    hole: "<?= htmlspecialchars($note) ?>",
  }),
  Blade: templates({
    header: { "resources/views/base.blade.php": `${BAR}@yield('main')\n` },
    file: (n) => `resources/views/p${n}.blade.php`,
    page: (body) => `@extends('base')\n@section('main')\n${body}@endsection\n`,
    branch: ["@if ($boxed) ", " @else ", " @endif"],
    hole: "{{ $note }}",
  }),
};

const CARD_CSS = `.card { background: ${light(0)}; }`;

/** @param {number} n */
const ownCss = (n) => `.note { color: ${ink(n)}; } .open { background: ${light(n)}; }`;

/**
 * Components that put their text into one shared card.
 * @type {(extension: string, card: string, component: (n: number) => string, beside?: (n: number) => Files) => Generator}
 */
const components = (extension, card, component, beside) => (count) =>
  project(
    count,
    {
      "package.json": '{ "private": true }\n',
      "src/card.css": CARD_CSS,
      [`src/Card.${extension}`]: card,
    },
    (n) => ({ [`src/P${n}.${extension}`]: component(n), ...beside?.(n) }),
  );

/** @type {Record<string, Generator>} */
export const COMPONENTS = {
  JSX: components(
    "jsx",
    `import './card.css';\nexport const Card = ({ children }) => <section className="card">{children}</section>;\n`,
    (n) =>
      `import { Card } from './Card';\nimport styles from './P${n}.module.css';\n` +
      `export const P${n} = ({ open }) => <Card><p className={\`\${styles.note} \${open ? styles.open : ''}\`}>Note ${n}</p></Card>;\n`,
    (n) => ({ [`src/P${n}.module.css`]: ownCss(n) }),
  ),
  Vue: components(
    "vue",
    `<template><section class="card"><slot /></section></template>\n<style scoped>${CARD_CSS}</style>\n`,
    (n) =>
      `<script setup>\nimport Card from './Card.vue';\ndefineProps(['open']);\n</script>\n` +
      `<template><Card><p class="note" :class="{ open }">Note ${n}</p></Card></template>\n<style scoped>${ownCss(n)}</style>\n`,
  ),
  Svelte: components(
    "svelte",
    `<section class="card"><slot /></section>\n<style>${CARD_CSS}</style>\n`,
    (n) =>
      `<script>\nimport Card from './Card.svelte';\nexport let open;\n</script>\n` +
      `<Card><p class="note" class:open>Note ${n}</p></Card>\n<style>${ownCss(n)}</style>\n`,
  ),
  Astro: components(
    "astro",
    `<section class="card"><slot /></section>\n<style>${CARD_CSS}</style>\n`,
    (n) =>
      `---\nimport Card from './Card.astro';\nconst { open } = Astro.props;\n---\n` +
      `<Card><p class:list={['note', { open }]}>Note ${n}</p></Card>\n<style>${ownCss(n)}</style>\n`,
  ),
  Angular: components(
    "ts",
    `import { Component } from '@angular/core';\n` +
      `@Component({ selector: 'app-card', template: '<section class="card"><ng-content /></section>', styleUrl: './card.css' })\nexport class Card {}\n`,
    (n) =>
      `import { Component, Input } from '@angular/core';\nimport { Card } from './Card';\n@Component({\n  selector: 'app-p${n}',\n  imports: [Card],\n` +
      `  template: '<app-card><p class="note" [class.open]="open">Note ${n}</p></app-card>',\n  styles: ['${ownCss(n)}'],\n})\n` +
      `export class P${n} { @Input() open = false; }\n`,
  ),
  Lit: components(
    "js",
    `import { LitElement, css, html } from 'lit';\nexport class Card extends LitElement {\n  static styles = css\`section { background: ${light(0)}; }\`;\n` +
      `  render() { return html\`<section><slot></slot></section>\`; }\n}\ncustomElements.define('x-card', Card);\n`,
    (n) =>
      `import { LitElement, css, html } from 'lit';\nimport './Card.js';\nexport class P${n} extends LitElement {\n  static styles = css\`${ownCss(n)}\`;\n` +
      `  render() { return html\`<x-card><p class="note \${this.open ? 'open' : ''}">Note ${n}</p></x-card>\`; }\n}\ncustomElements.define('x-p${n}', P${n});\n`,
  ),
  styled: components(
    "jsx",
    `import styled from 'styled-components';\nexport const Card = styled.section\`background: ${light(0)};\`;\n`,
    (n) =>
      `import styled from 'styled-components';\nimport { Card } from './Card';\n` +
      `const Note = styled.p\`color: ${ink(n)}; &:hover { background: ${light(n)}; }\`;\nexport const P${n} = () => <Card><Note>Note ${n}</Note></Card>;\n`,
  ),
};
