/** The languages that the server knows by name, so that it needs no file name. */
const languages = ["css", "scss", "sass", "less", "html", "vue", "svelte", "astro"];

/** The names that other extensions give to CSS. */
const cssDialects = ["postcss", "tailwindcss"];

/** The rest goes by extension: which language a template or a `.css` file has depends on the other extensions. */
const extensions = [
  "css,pcss,postcss,scss,sass,less,html,htm,xhtml",
  "vue,svelte,astro,js,jsx,mjs,cjs,ts,tsx,mts,cts",
  "j2,jinja,jinja2,njk,nunjucks,twig,djhtml,liquid,gohtml,tmpl,gotmpl,hbs,handlebars,mustache,erb,rhtml,ejs,php,phtml",
];

/** Other JSON stays with the editor: it can be large, and holds no colors that the server reads. */
const tokenFiles = [
  "**/*.tokens",
  "**/*.{tokens,resolver}.{json,jsonc,json5}",
  "**/tokens.{json,jsonc,json5}",
  "**/{tokens,design-tokens}/**/*.{json,jsonc,json5}",
];

export const documentSelector = [
  ...[...languages, ...cssDialects].flatMap((language) => [
    { language, scheme: "file" },
    { language, scheme: "untitled" },
  ]),
  { pattern: `**/*.{${extensions.join()}}`, scheme: "file" },
  ...tokenFiles.map((pattern) => ({ pattern, scheme: "file" })),
];
