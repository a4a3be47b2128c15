-- What the server last said is assumed in each buffer.
local documents = require("cnfls.documents")

local M = {}

local words = { satisfiable = "possible", unsatisfiable = "impossible", undecided = "undecided", solving = "solving…" }

---@type table<integer, { client: integer, label: string }>
local assumed = {}

---@param buf integer
---@return string? label such as "assuming rain: possible", if anything is assumed
function M.label(buf)
  local known = assumed[buf == 0 and vim.api.nvim_get_current_buf() or buf]
  return known and vim.lsp.get_client_by_id(known.client) and known.label or nil
end

---Handles cnfls/variablesChanged.
---@param result { uri: string, assumptions?: { literals: string, state: string } }
---@param context { client_id: integer }
function M.on_changed(_, result, context)
  local client = vim.lsp.get_client_by_id(context.client_id)
  local buf = client and documents.buffer(client, result.uri)
  if not buf then
    return
  end
  local now = result.assumptions
  assumed[buf] = now and { client = client.id, label = ("assuming %s: %s"):format(now.literals, words[now.state]) }
  require("cnfls.variables").refresh(buf)
  vim.cmd("redrawstatus!")
end

return M
