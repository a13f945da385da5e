-- Edits a model as a user would, and prints what Neovim made of the server's answers.
local function say(...)
  io.stdout:write(table.concat({ ... }, " "), "\n")
end

local function await(condition)
  assert(vim.wait(200000, condition, 20), "timed out")
end

local function type_keys(keys)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(keys, true, false, true), "xt", false)
end

local function show_diagnostic()
  await(function() return #vim.diagnostic.get(0) > 0 end)
  for _, found in ipairs(vim.diagnostic.get(0)) do
    local marked = vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col)
    say("diagnostic:", found.lnum + 1, marked, found.code or found.user_data.lsp.code)
  end
end

local function go_to_definition()
  local before = vim.fn.getline(".")
  type_keys("gd")
  await(function() return vim.fn.getline(".") ~= before end)
  say("definition:", vim.fn.expand("%:t") .. ":", vim.trim(vim.fn.getline(".")))
end

-- Neovim shows the answer as a list in a window of its own.
local function listed(ask, field)
  local window = vim.api.nvim_get_current_win()
  ask()
  await(function() return vim.bo.buftype == "quickfix" end)
  local items = vim.fn.getwininfo(vim.fn.win_getid())[1].loclist == 1 and vim.fn.getloclist(0) or vim.fn.getqflist()
  vim.cmd("close")
  vim.api.nvim_set_current_win(window)
  return unpack(vim.tbl_map(field, items))
end

vim.cmd("edit models/bank.sim")
say("filetype:", vim.bo.filetype)
show_diagnostic()

type_keys("/Kudne<CR>cwKunde<Esc>")
await(function() return #vim.diagnostic.get(0) == 0 end)
say("mended:", #vim.diagnostic.get(0))

type_keys("wK")
await(function() return #vim.api.nvim_list_wins() == 2 end)
local popup = vim.api.nvim_list_wins()[2]
say("hover:", vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(popup), 0, 1, true)[1])
vim.api.nvim_win_close(popup, true)
go_to_definition()

type_keys("/Kunde<CR>")
say("references:", listed(function() type_keys("gr") end, function(item) return item.lnum end))
say("outline:", listed(function() type_keys("gO") end, function(item) return item.text:match("%S+$") end))

-- A menu needs a screen, so the first of its entries is typed in.
type_keys("12Goacqu<Esc>")
local params = vim.lsp.util.make_position_params()
params.position.character = params.position.character + 1
local _, answer = next(vim.lsp.buf_request_sync(0, "textDocument/completion", params, 200000))
local entries = vim.lsp.util.text_document_completion_list_to_complete_items(answer.result, "acqu")
type_keys("ciw" .. entries[1].word .. " Teller<Esc>^")
say("completed:", vim.trim(vim.fn.getline(".")))
go_to_definition()

vim.cmd("edit stranger.sim")
show_diagnostic()
vim.cmd("qall!")
