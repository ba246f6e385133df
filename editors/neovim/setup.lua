-- Neovim has no file type for these.
vim.filetype.add({
  extension = {
    pcss = "css", postcss = "css", j2 = "jinja", jinja2 = "jinja", njk = "jinja", nunjucks = "jinja",
    djhtml = "htmldjango", gohtml = "gotmpl", gotmpl = "gotmpl", handlebars = "handlebars", ejs = "ejs", tokens = "json",
  },
})

vim.lsp.config("huelint", {
  cmd = { "huelint", "lsp" },
  filetypes = {
    "css", "scss", "sass", "less", "html", "xhtml", "vue", "svelte", "astro",
    "javascript", "javascriptreact", "typescript", "typescriptreact", "htmlangular",
    "htmldjango", "jinja", "twig", "liquid", "gotmpl", "template", "handlebars", "mustache", "eruby", "ejs", "php", "blade",
    -- The server tells token files from other JSON by their names.
    "json", "jsonc", "json5",
  },
  root_markers = { "huelint.toml", ".git" },
  -- true lets the server run the Less and Tailwind of any project that you open, and so its code.
  init_options = { trusted = false },
})
vim.lsp.enable("huelint")
