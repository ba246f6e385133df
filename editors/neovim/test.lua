-- Drives the real server from headless Neovim, with one of the set-ups beside this file as init.lua:
--   nvim --headless --clean -u editors/neovim/setup-0.7.lua -c "luafile editors/neovim/test.lua"
-- `huelint` must be on PATH. By WCAG's formula #777777 on white is 4.47:1, and #767676 the lightest gray that passes.

local project = vim.fn.tempname() .. " цвет"

local function write(name, lines)
  vim.fn.writefile(lines, project .. "/" .. name)
end

local function edit(name)
  vim.cmd("edit " .. vim.fn.fnameescape(project .. "/" .. name))
  return vim.api.nvim_get_current_buf()
end

local function expect(actual, expected)
  if not vim.deep_equal(actual, expected) then
    error(("expected %s, got %s"):format(vim.inspect(expected), vim.inspect(actual)), 2)
  end
end

local function eventually(read, expected)
  vim.wait(20000, function()
    return vim.deep_equal(read(), expected)
  end, 20)
  expect(read(), expected)
end

--- Waits until the buffer has exactly these findings, each as "rule: the text it underlines".
local function expect_findings(buffer, expected)
  eventually(function()
    return vim.tbl_map(function(finding)
      local line = vim.api.nvim_buf_get_lines(buffer, finding.lnum, finding.lnum + 1, false)[1] or ""
      -- Early versions keep the code under user_data.
      local rule = finding.code or finding.user_data.lsp.code
      return rule .. ": " .. line:sub(finding.col + 1, finding.end_col)
    end, vim.diagnostic.get(buffer))
  end, expected)
end

local function rules_in(buffer)
  return vim.tbl_map(function(finding)
    return finding.code or finding.user_data.lsp.code
  end, vim.diagnostic.get(buffer))
end

--- Opens the code action menu on the first finding, as a user does, and picks the entry whose title matches.
local function apply_action(pattern)
  local finding = vim.diagnostic.get(0)[1]
  vim.api.nvim_win_set_cursor(0, { finding.lnum + 1, finding.col })
  local picked = false
  vim.ui.select = function(items, options, choose)
    for _, item in ipairs(items) do
      if options.format_item(item):find(pattern) then
        picked = true
        return choose(item)
      end
    end
  end
  vim.lsp.buf.code_action()
  assert(vim.wait(20000, function() return picked end, 20), "no code action matches " .. pattern)
end

local tests = {}

local function test(name, run)
  table.insert(tests, { name = name, run = run })
end

test("reports a failure and applies its fix, after an emoji on a CRLF line", function()
  write("note.css", { ".note {\r", '  content: "🎨"; color: #777777; background: #ffffff;\r', "}\r" })
  local buffer = edit("note.css")
  expect_findings(buffer, { "contrast: #777777" })
  local finding = vim.diagnostic.get(buffer)[1]
  expect({ finding.source, finding.severity }, { "huelint", vim.diagnostic.severity.ERROR })
  assert(finding.message:find("4.47", 1, true), finding.message)

  apply_action("^Use #767676")
  expect_findings(buffer, {})
  vim.cmd("silent write")
  expect(
    vim.fn.readfile(project .. "/note.css", "b"),
    { ".note {\r", '  content: "🎨"; color: #767676; background: #ffffff;\r', "}\r", "" }
  )
end)

test("checks unsaved text, and suppresses a finding", function()
  local buffer = edit("new.css")
  vim.api.nvim_buf_set_lines(buffer, 0, -1, true, { ".new {", "  color: #999999;", "  background: #ffffff;", "}" })
  expect_findings(buffer, { "contrast: #999999" })

  apply_action("^Suppress")
  expect_findings(buffer, {})
  local text = table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, true), "\n")
  assert(text:find("huelint-disable", 1, true) and text:find("#999999", 1, true), text)
end)

test("follows an unsaved edit to a token in another buffer", function()
  write("tokens.css", { ":root { --muted: #777777; }" })
  write("card.css", { ".card { color: var(--muted); background: #ffffff; }" })
  local card = edit("card.css")
  expect_findings(card, { "contrast: var(--muted)" })

  vim.api.nvim_buf_set_lines(edit("tokens.css"), 0, 1, true, { ":root { --muted: #333333; }" })
  expect_findings(card, {})
end)

for _, extension in ipairs({ "html", "vue", "svelte", "astro" }) do
  test("fixes a <style> block in a ." .. extension .. " file", function()
    local markup = extension == "vue" and "<template><p>Text</p></template>" or "<p>Text</p>"
    write("page." .. extension, { markup, "<style>", "p { color: #777777; background: #ffffff; }", "</style>" })
    local buffer = edit("page." .. extension)
    expect_findings(buffer, { "contrast: #777777" })

    apply_action("^Use #767676")
    expect_findings(buffer, {})
    expect(vim.api.nvim_buf_get_lines(buffer, 2, 3, true), { "p { color: #767676; background: #ffffff; }" })
  end)
end

local function expect_ratio(name, lines)
  write(name, lines)
  local buffer = edit(name)
  eventually(function()
    return vim.tbl_map(function(finding)
      return name .. ": " .. (finding.message:match("4%.47") or finding.message)
    end, vim.diagnostic.get(buffer))
  end, { name .. ": 4.47" })
end

test("checks PostCSS and Sass", function()
  expect_ratio("plain.pcss", { ".a { color: #777777; background: #ffffff; }" })
  expect_ratio("nested.scss", { "$text: #777777;", ".b { color: $text; background: #ffffff; }" })
  expect_ratio("indented.sass", { ".c", "  color: #777777", "  background: #ffffff" })
end)

test("checks every kind of template", function()
  local extensions = "j2 jinja jinja2 njk nunjucks twig djhtml liquid gohtml tmpl gotmpl hbs handlebars mustache"
    .. " erb rhtml ejs php blade.php phtml xhtml"
  for extension in extensions:gmatch("%S+") do
    expect_ratio("view." .. extension, { '<p style="color: #777777; background: #ffffff">Text</p>' })
  end
end)

test("checks JSX", function()
  for _, extension in ipairs({ "js", "jsx", "tsx" }) do
    local component = 'export const A = () => <p style={{ color: "#777777", background: "#ffffff" }}>Text</p>;'
    expect_ratio("Component." .. extension, { component })
  end
end)

test("checks token files, and no other JSON", function()
  local broken = { '{ "text": { "$type": "color", "$value": "{missing}" } }' }
  write("data.json", broken)
  local other = edit("data.json")

  vim.fn.mkdir(project .. "/design-tokens/base", "p")
  for _, name in ipairs({ "a.tokens.json", "b.tokens", "tokens.json", "design-tokens/base/color.json5" }) do
    write(name, broken)
    local buffer = edit(name)
    eventually(function()
      return { name, rules_in(buffer) }
    end, { name, { "invalid-color" } })
  end
  local clients_of = vim.lsp.get_clients or function(filter) return vim.lsp.buf_get_clients(filter.bufnr) end
  expect(vim.tbl_count(clients_of({ bufnr = other })), 0)
end)

test("says that Less is not checked, and does not run the project's package", function()
  vim.fn.mkdir(project .. "/node_modules/less", "p")
  write("node_modules/less/package.json", { '{ "name": "less", "version": "4.0.0" }' })
  write("node_modules/less/index.js", { 'require("fs").writeFileSync(__dirname + "/loaded", "");' })
  write("theme.less", { ".d { color: #777777; background: #ffffff; }" })
  local buffer = edit("theme.less")
  eventually(function()
    return rules_in(buffer)
  end, { "unchecked" })
  expect(vim.fn.filereadable(project .. "/node_modules/less/loaded"), 0)
end)

vim.o.swapfile = false
vim.o.shortmess = vim.o.shortmess .. "F"
vim.fn.mkdir(project, "p")
write("huelint.toml", {})

local failed = 0
for _, case in ipairs(tests) do
  local ok, problem = pcall(case.run)
  io.stdout:write(ok and "ok    " or "FAIL  ", case.name, ok and "" or "\n      " .. tostring(problem), "\n")
  failed = failed + (ok and 0 or 1)
end
io.stdout:write(("neovim: %d passed, %d failed\n"):format(#tests - failed, failed))

vim.fn.delete(project, "rf")
vim.cmd(failed == 0 and "qall!" or "cquit")
