-- Neovim has no file type for these.
vim.filetype.add({
  extension = {
    pcss = "css", postcss = "css", j2 = "jinja", jinja2 = "jinja", njk = "jinja", nunjucks = "jinja",
    djhtml = "htmldjango", gohtml = "gotmpl", gotmpl = "gotmpl", handlebars = "handlebars", ejs = "ejs", tokens = "json",
  },
})

-- Of all JSON, the server reads only design tokens.
local token_files = vim.regex([[\v\.tokens$|\.resolver\.json|[./]tokens\.json|/(design-)?tokens/]])

vim.lsp.config("huelint", {
  cmd = { "huelint", "lsp" },
  filetypes = {
    "css", "scss", "sass", "less", "html", "xhtml", "vue", "svelte", "astro",
    "javascript", "javascriptreact", "typescript", "typescriptreact", "htmlangular",
    "htmldjango", "jinja", "twig", "liquid", "gotmpl", "template", "handlebars", "mustache", "eruby", "ejs", "php", "blade",
    "json", "jsonc", "json5",
  },
  root_dir = function(buffer, start_in)
    local is_json = vim.startswith(vim.bo[buffer].filetype, "json")
    if is_json and not token_files:match_str(vim.api.nvim_buf_get_name(buffer)) then
      return
    end
    start_in(vim.fs.root(buffer, { "huelint.toml", ".git" }))
  end,
  -- true lets the server run the Less and Tailwind of any project that you open, and so its code.
  init_options = { trusted = false },
})
vim.lsp.enable("huelint")
