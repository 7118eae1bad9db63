-- Gives .clpzinc, .mzn and .dzn files a file type, and attaches `clpzinc lsp` to them.

local M = {}

local function bind_keys(_, buffer)
  vim.bo[buffer].omnifunc = "v:lua.vim.lsp.omnifunc"
  vim.bo[buffer].tagfunc = "v:lua.vim.lsp.tagfunc"
  vim.keymap.set("n", "K", vim.lsp.buf.hover, { buffer = buffer })
  vim.keymap.set("n", "gO", vim.lsp.buf.document_symbol, { buffer = buffer })
end

--- @param options? table fields of a client's configuration, such as `cmd` and `on_attach`
function M.setup(options)
  local defaults = { name = "clpzinc", cmd = { "clpzinc", "lsp" }, root_dir = vim.fn.getcwd(), on_attach = bind_keys }
  local config = vim.tbl_extend("force", defaults, options or {})
  local group = vim.api.nvim_create_augroup("clpzinc", {})
  local client

  -- One server has all the buffers, so that it sees the unsaved text of included files.
  local function attach(buffer)
    if vim.lsp.start then
      return vim.lsp.start(config)
    end
    if not (client and vim.lsp.get_client_by_id(client)) then
      client = vim.lsp.start_client(config)
    end
    return client and vim.lsp.buf_attach_client(buffer, client)
  end

  vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
    group = group,
    pattern = { "*.clpzinc", "*.mzn", "*.dzn" },
    command = "setlocal filetype=clpzinc",
  })
  vim.api.nvim_create_autocmd("FileType", {
    group = group,
    pattern = "clpzinc",
    callback = function(event)
      vim.bo[event.buf].commentstring = "% %s"
      attach(event.buf)
    end,
  })
end

return M
