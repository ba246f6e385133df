import { BASE } from "./page.js";

const HEAD = '<!doctype html><link rel="stylesheet" href="/site.css">';
const CSS = `${BASE} .navy { color: #eee; background: #123 } .sand { color: #321; background: #edc }
  .dim { color: #567 } .faint { color: #aab }`;

/** The engine renders the view `index`. */
function site(views) {
  const entries = Object.entries(views).map(([name, text]) => [`views/${name}`, text]);
  return { files: { "public/site.css": CSS, ...Object.fromEntries(entries) } };
}

export const NUNJUCKS = {
  "a page fills its layout's block": site({
    "base.njk": `${HEAD}<main class="navy">{% block body %}{% endblock %}</main>`,
    "index.njk": '{% extends "base.njk" %}{% block body %}<p class="dim">Page</p>{% endblock %}',
  }),
  "a macro with a default and a caller": site({
    "ui.njk": '{% macro panel(tone="sand") %}<div class="{{ tone }}">{{ caller() }}</div>{% endmacro %}',
    "index.njk": `${HEAD}{% import "ui.njk" as ui %}
      {% call ui.panel() %}<p class="faint">Default</p>{% endcall %}{% call ui.panel(tone="navy") %}Named{% endcall %}`,
  }),
  "default keeps an empty string": site({
    "index.njk": `${HEAD}{% set tone = "" %}<div class="{{ tone | default('navy') }}"><p class="faint">Text</p></div>`,
  }),
  "set in a loop changes an outer variable, unlike Jinja's": site({
    "index.njk": `${HEAD}{% set tone = "sand" %}{% for step in [1] %}{% set tone = "navy" %}{% endfor %}
      <p class="{{ tone }}">Text</p>`,
  }),
  "constant safe text": site({
    "index.njk": `${HEAD}{% set notice = '<p class="dim">Injected</p>' %}<div class="navy">{{ notice | safe }}</div>`,
  }),
};

export const LIQUID = {
  "a layout and its block": site({
    "base.liquid": `${HEAD}<main class="navy">{% block body %}{% endblock %}</main>`,
    "index.liquid": '{% layout "base" %}{% block body %}<p class="dim">Page</p>{% endblock %}',
  }),
  "render sees only what it is passed": site({
    "tag.liquid": '<div class="{% if dark %}navy{% else %}sand{% endif %}"><p class="{{ ink }}">Tag</p></div>',
    "index.liquid": `${HEAD}{% assign dark = true %}{% render "tag", ink: "faint" %}`,
  }),
  "an empty string is true": site({
    "index.liquid": `${HEAD}{% assign title = "" %}<p class="{% if title %}navy{% else %}sand{% endif %}">Text</p>`,
  }),
  "default replaces false": site({
    "index.liquid": `${HEAD}{% assign tone = false %}<p class="{{ tone | default: 'navy' }}">Text</p>`,
  }),
  "and and or go from right to left": site({
    "index.liquid": `${HEAD}<p class="{% if false and false or true %}navy{% else %}sand{% endif %}">Text</p>`,
  }),
};

export const HANDLEBARS = {
  "a partial block with an argument": site({
    "partials/panel.hbs": '<div class="{{tone}}">{{> @partial-block}}</div>',
    "index.hbs": `${HEAD}{{#> panel tone="navy"}}<p class="dim">Inside</p>{{/panel}}`,
  }),
  "an inline partial fills a layout": site({
    "partials/shell.hbs": `${HEAD}<main class="sand">{{> content}}</main>`,
    "index.hbs": '{{#> shell}}{{#*inline "content"}}<p class="faint">Page</p>{{/inline}}{{/shell}}',
  }),
  "../ reads the outer context": site({
    "partials/tag.hbs": '{{#with label}}<p class="{{../tone}}">{{this}}</p>{{/with}}',
    "index.hbs": `${HEAD}{{> tag label="New" tone="navy"}}`,
  }),
};

export const EJS = {
  "an include with arguments": site({
    "tag.ejs": `<p class="<%= quiet ? 'faint' : 'dim' %>">Tag</p>`,
    "index.ejs": `${HEAD}<div class="navy"><%- include("tag", { quiet: false }) %></div><%- include("tag", { quiet: true }) %>`,
  }),
  "a header opens what a footer closes": site({
    "header.ejs": `${HEAD}<main class="navy">`,
    "footer.ejs": "</main><footer>Footer</footer>",
    "index.ejs": '<%- include("header") %><p class="dim">Page</p><%- include("footer") %>',
  }),
  "constant unescaped output is markup": site({
    "index.ejs": `${HEAD}<% const notice = '<p class="dim">Notice</p>'; %><div class="navy"><%- notice %></div>`,
  }),
};
