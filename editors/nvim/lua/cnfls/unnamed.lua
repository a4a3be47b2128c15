-- A buffer without a name, as after `generator | nvim -`. It keeps having none, so that :write behaves as ever.
-- The server knows it by a URI of ours, which Neovim cannot turn back into the buffer.
local compat = require("cnfls.compat")

local M = {}

local scheme = "untitled:"

---What Neovim calls every unnamed buffer.
M.shared_uri = "file://"

---@param buf integer
---@return string
function M.uri(buf)
  return scheme .. buf
end

---@param uri string
---@return boolean
function M.owns(uri)
  return vim.startswith(uri, scheme)
end

---@param client table
---@param buf integer
---@param diagnostics table[] as the server sent them
function M.set_diagnostics(client, buf, diagnostics)
  vim.diagnostic.set(vim.lsp.diagnostic.get_namespace(client.id), buf, vim.tbl_map(function(diagnostic)
    local from, to = diagnostic.range.start, diagnostic.range["end"]
    return {
      lnum = from.line,
      col = compat.column(buf, from),
      end_lnum = to.line,
      end_col = compat.column(buf, to),
      severity = diagnostic.severity,
      message = diagnostic.message,
      source = diagnostic.source,
      code = diagnostic.code,
      user_data = { lsp = diagnostic },
    }
  end, diagnostics))
end

return M
