/** The languages that the server knows by name, so that it needs no file name. */
const languages = ["css", "scss", "sass", "less", "html", "vue", "svelte", "astro"];

/** The rest goes by extension: which language a template or a `.css` file has depends on the other extensions. */
const extensions = [
  "css,pcss,postcss,scss,sass,less,html,htm,xhtml",
  "vue,svelte,astro,js,jsx,mjs,cjs,ts,tsx,mts,cts",
  "j2,jinja,jinja2,njk,nunjucks,twig,djhtml,liquid,gohtml,tmpl,gotmpl,hbs,handlebars,mustache,erb,rhtml,ejs,php,phtml",
];

export const documentSelector = [
  ...languages.flatMap((language) => [
    { language, scheme: "file" },
    { language, scheme: "untitled" },
  ]),
  { pattern: `**/*.{${extensions.join()}}`, scheme: "file" },
];
