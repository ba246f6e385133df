local group = vim.api.nvim_create_augroup("huelint", {})
local client_id

-- Neovim 0.7 does not know Astro files.
vim.api.nvim_create_autocmd({ "BufNewFile", "BufRead" }, {
  group = group,
  pattern = "*.astro",
  command = "setfiletype astro",
})

vim.api.nvim_create_autocmd("FileType", {
  group = group,
  pattern = { "css", "html", "vue", "svelte", "astro" },
  callback = function(event)
    -- One server is enough: it finds each file's project itself.
    if not (client_id and vim.lsp.get_client_by_id(client_id)) then
      client_id = vim.lsp.start_client({ name = "huelint", cmd = { "huelint", "lsp" } })
    end
    if client_id then
      vim.lsp.buf_attach_client(event.buf, client_id)
    end
  end,
})
