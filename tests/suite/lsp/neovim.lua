-- Edits a strategy with the keys that a user would press, and prints what the editor then shows.

local function say(...)
  io.stdout:write(string.format(...), "\n")
end

local function await(what, condition)
  assert(vim.wait(60000, condition, 10), "no " .. what)
end

local function popup_lines()
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    if vim.api.nvim_win_get_config(window).relative ~= "" then
      return vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, true)
    end
  end
end

local function session()
  vim.opt.runtimepath:append(vim.env.PLUGIN)
  require("clpzinc").setup({ cmd = { vim.env.CLPZINC, "lsp" } })
  vim.cmd("edit project/search.clpzinc")
  await("server", function() return vim.fn.maparg("gO", "n", false, true).buffer == 1 end)
  say("colour: %s", vim.fn.synIDattr(vim.fn.synID(1, 1, true), "name"))

  vim.cmd("normal 2Gfdx")
  await("error", function() return #vim.diagnostic.get(0) > 0 end)
  local shown = vim.diagnostic.get(0)[1]
  say("error at %d:%d: %s", shown.lnum, shown.col, shown.message:match("[^\n]*"))

  vim.cmd("undo")
  await("end of the error", function() return #vim.diagnostic.get(0) == 0 end)
  say("errors after undo: %d", #vim.diagnostic.get(0))

  vim.cmd("normal 2G0fqK")
  await("hover", popup_lines)
  say("hover: %s", table.concat(popup_lines(), "\n"):match("array[^\n]*"))

  vim.cmd("normal 2G0fl\29") -- Ctrl-]
  await("jump", function() return vim.fn.expand("%:t") ~= "search.clpzinc" end)
  say("jump to %s: %s", vim.fn.expand("%:t"), vim.api.nvim_get_current_line())
end

local has_passed, fault = pcall(session)
io.stderr:write(fault or "")
vim.cmd(has_passed and "qall!" or "cquit")
