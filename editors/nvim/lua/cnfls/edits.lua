-- Applies an edit of the server only to the version of the buffer that it was made for.
local documents = require("cnfls.documents")

local M = {}

M.stale = "the file has changed since; run the command again"

---A command of the client, whose argument is a workspace edit.
M.command = "cnfls.applyEdit"

function M.warn_stale()
  vim.notify("cnfls: " .. M.stale, vim.log.levels.WARN)
end

---@param edit table a workspace edit; the server's have one document
---@param context { client_id: integer }
---@return boolean applied
local function apply(edit, context)
  local client, change = vim.lsp.get_client_by_id(context.client_id), edit.documentChanges[1]
  local buf = client and documents.buffer(client, change.textDocument.uri, change.textDocument.version)
  if buf then
    vim.lsp.util.apply_text_edits(change.edits, buf, client.offset_encoding)
  end
  return buf ~= nil
end

---Answers workspace/applyEdit. The server tells the user of a refusal.
---@param params { edit: table }
---@param context { client_id: integer }
---@return { applied: boolean, failureReason?: string }
function M.on_apply_edit(_, params, context)
  local ok, applied = pcall(apply, params.edit, context)
  if not ok then
    return { applied = false, failureReason = tostring(applied) }
  end
  return { applied = applied }
end

---@param err? { message: string }
---@param edit? table
---@param context { client_id: integer }
function M.on_rename(err, edit, context)
  if err then
    vim.notify("cnfls: " .. err.message, vim.log.levels.WARN)
  elseif edit and not apply(edit, context) then
    M.warn_stale()
  end
end

---@param command { arguments: table[] }
---@param context { client_id: integer }
function M.on_command(command, context)
  if not apply(command.arguments[1], context) then
    M.warn_stale()
  end
end

return M
