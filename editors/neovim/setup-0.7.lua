local client_id

vim.api.nvim_create_autocmd({ "BufNewFile", "BufRead" }, {
  group = vim.api.nvim_create_augroup("huelint", {}),
  -- By name, as these versions have no file type for many of them.
  pattern = {
    "*.{css,pcss,postcss,scss,sass,less,html,htm,xhtml}",
    "*.{vue,svelte,astro,js,jsx,mjs,cjs,ts,tsx,mts,cts}",
    "*.{j2,jinja,jinja2,njk,nunjucks,twig,djhtml,liquid,gohtml,tmpl,gotmpl}",
    "*.{hbs,handlebars,mustache,erb,rhtml,ejs,php,phtml}",
    "*.tokens", "*.{tokens,resolver}.{json,jsonc,json5}", "tokens.{json,jsonc,json5}",
    "*/{tokens,design-tokens}/*.{json,jsonc,json5}",
  },
  callback = function(event)
    -- One server is enough: it finds each file's project itself.
    if not (client_id and vim.lsp.get_client_by_id(client_id)) then
      client_id = vim.lsp.start_client({
        name = "huelint",
        cmd = { "huelint", "lsp" },
        -- true lets the server run the Less and Tailwind of any project that you open, and so its code.
        init_options = { trusted = false },
      })
    end
    if client_id then
      vim.lsp.buf_attach_client(event.buf, client_id)
    end
  end,
})
