vim.lsp.config("huelint", {
  cmd = { "huelint", "lsp" },
  filetypes = { "css", "html", "vue", "svelte", "astro" },
  root_markers = { "huelint.toml", ".git" },
})
vim.lsp.enable("huelint")
