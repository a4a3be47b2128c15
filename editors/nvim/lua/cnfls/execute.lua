-- Runs a command of the server, which shows its own messages and makes its own edits.
local compat = require("cnfls.compat")
local documents = require("cnfls.documents")
local edits = require("cnfls.edits")

local content_modified = -32801

---@param message string
local function warn(message)
  vim.notify("cnfls: " .. message, vim.log.levels.WARN)
end

---@param buf integer
---@param command string
---@param arguments? table
---@param done? fun(result: table)
---@param failed? fun(message: string, stale?: boolean) takes the place of a warning
return function(buf, command, arguments, done, failed)
  failed = failed or warn
  if not vim.api.nvim_buf_is_loaded(buf) or vim.bo[buf].filetype ~= "dimacs" then
    return failed("open a DIMACS file first")
  end
  local server = compat.client()
  if not server then
    return failed("the server is not running; see :checkhealth cnfls")
  end
  -- Hovers are plain text, but a view shows Markdown with its links.
  local argument = vim.tbl_extend("force", arguments or {}, { uri = documents.uri(buf), markdown = true })
  local params = { command = command, arguments = { argument } }
  local function answered(err, result)
    if err then
      local stale = err.code == content_modified
      failed(stale and edits.stale or err.message, stale)
    elseif done and vim.api.nvim_buf_is_loaded(buf) then
      done(result)
    end
  end
  compat.call(server, "request", "workspace/executeCommand", params, answered, buf)
end
