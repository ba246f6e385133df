// Made-up report data that reaches every part of the page, and the page filled with it.
import { repositoryFile } from "../support.js";

const part = (name) => repositoryFile(`src/report/html/${name}`);

// In the order in which the binary joins them.
const SCRIPT = [...part("mod.rs").matchAll(/include_str!\("(script\/.+?)"\)/g)].map(([, name]) => part(name)).join("");

export function pageOf(diagnostics, level = "aa", notes = [], summary = { files: 3 }) {
  const data = JSON.stringify({ version: 1, level, diagnostics, summary, notes }).replaceAll("<", "\\u003c");
  const parts = { STYLE: part("style.css"), SCRIPT, DATA: data };
  return part("page.html").replace(/\/\*(STYLE|SCRIPT|DATA)\*\//g, (_, name) => parts[name]);
}

const at = (line, column = 3) => ({ line, column });

export const pair = (severity, selector, foreground, background, ratio, more = {}) => ({
  rule: "contrast",
  severity,
  selector,
  foreground,
  background,
  ratio,
  required: 4.5,
  message: `contrast is ${ratio}:1`,
  file: "app.css",
  span: at(1),
  excerpt: { before: `${selector} { color: `, text: foreground, after: " }" },
  ...more,
});

export const MIXED = [
  pair("pass", ".body", "#000000", "#ffffff", 21, { span: at(2) }),
  pair("error", ".note", "#777777", "#ffffff", 4.47, {
    span: at(10),
    suggestion: { foreground: "#767676", background: "#ffffff", ratio: 4.54 },
    fix: { file: "tokens.css", span: at(3, 12), text: "#767676" },
    related: [{ file: "tokens.css", span: at(3, 12), label: "--muted is set here" }],
    original: { file: "app.scss", line: 40, column: 5 },
    selectors: [".note", ".hint"],
    elements: Array.from({ length: 130 }, (_, index) => ({ file: "index.html", ...at(index + 1) })),
  }),
  pair("error", ".link:hover", "#0000ff", "#000000", 2.44, {
    span: at(9),
    theme: "dark",
    state: ":hover",
    help: "lighten the text",
  }),
  pair("warning", ".title", "#999999", "#ffffff", 2.84, {
    file: "print.css",
    required: 3,
    assumption: "the page is white",
  }),
  pair("pass", ".panel", "#ffffff", "#000000", 21, { span: at(30), theme: "dark" }),
  {
    rule: "contrast",
    severity: "undecided",
    selector: ".hero",
    message: "cannot be decided",
    reason: "background image",
    help: "check the running page",
    file: "app.css",
    span: at(20),
  },
  {
    rule: "invalid-color",
    severity: "error",
    message: "rgb() takes three channels, found two",
    file: "print.css",
    span: at(7),
    excerpt: { before: "a { color: ", text: "rgb(1 2)", after: " }" },
  },
];

/** A design system with long token names, whose button fails in every other accent. */
export const manyThemes = (count) =>
  Array.from({ length: count }, (_, index) => {
    const common = {
      theme: `[data-accent-color=accent-${index}]`,
      foregroundToken: "--acme-global--text--color--on-brand--default",
      backgroundToken: "--acme-component-button--primary--BackgroundColor",
    };
    if (index % 2) return pair("pass", ".button", "#ffffff", "#000000", 21, common);
    return pair("error", ".button", "#ffffff", "#777777", 4.47, {
      ...common,
      suggestion: { foreground: "#ffffff", background: "#767676", ratio: 4.54 },
      fix: { file: "tokens.css", span: at(index + 1), text: "#767676", token: "--acme-palette--accent--9" },
    });
  });

/** Each pair has its own colors, the worst case for the palette. */
export const manyPairs = (count) =>
  Array.from({ length: count }, (_, index) => {
    const hex = (value) => `#${value.toString(16).padStart(6, "0")}`;
    return pair("error", `.item-${index}`, hex(0x900000 + index), hex(index), 2, { span: at(index + 1) });
  });
