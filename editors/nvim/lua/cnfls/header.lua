-- Asks the server to keep the header right, while typing and before writing. The server decides whether to.
local compat = require("cnfls.compat")
local documents = require("cnfls.documents")

local M = {}

local group = vim.api.nvim_create_augroup("cnfls_header", {})

---@param buf integer
---@return table? client the server, if it has the buffer
local function client_of(buf)
  local client = compat.client()
  return client and client.initialized and vim.lsp.buf_is_attached(buf, client.id) and client or nil
end

---Applies edits as a part of the user's last change, so that one undo takes back both.
---@param client table
---@param buf integer
---@param tick integer the b:changedtick that they are for
---@param edits? table[]
local function apply(client, buf, tick, edits)
  if edits and #edits > 0 and vim.api.nvim_get_current_buf() == buf and vim.b[buf].changedtick == tick then
    pcall(vim.cmd, "undojoin") -- It fails after an undo, when there is nothing to join.
    vim.lsp.util.apply_text_edits(edits, buf, client.offset_encoding)
    -- Insert mode adds lines without a word to undo, and counts on the newest undo entry being the cursor's
    -- line. This empty change makes it so again. Without it, an undo would lose lines.
    local row = vim.api.nvim_win_get_cursor(0)[1] - 1
    local last = #vim.api.nvim_get_current_line()
    vim.api.nvim_buf_set_text(buf, row, last, row, last, { "" })
  end
end

---@param buf integer
---@param key string
local function typed(buf, key)
  local client, tick = client_of(buf), vim.b[buf].changedtick
  if not client then
    return
  end
  local params = vim.lsp.util.make_position_params(0, client.offset_encoding)
  params.ch, params.options = key, { tabSize = vim.bo[buf].tabstop, insertSpaces = true }
  compat.call(client, "request", "textDocument/onTypeFormatting", params, function(_, edits)
    apply(client, buf, tick, edits)
  end, buf)
end

---@param buf integer
local function will_save(buf)
  local client, tick = client_of(buf), vim.b[buf].changedtick
  if client then
    local params = { textDocument = { uri = documents.uri(buf) }, reason = 1 }
    local response = compat.call(client, "request_sync", "textDocument/willSaveWaitUntil", params, 1000, buf)
    apply(client, buf, tick, response and response.result)
  end
end

---@param buf integer
function M.attach(buf)
  vim.api.nvim_clear_autocmds({ group = group, buffer = buf })
  local function on(event, callback)
    vim.api.nvim_create_autocmd(event, { group = group, buffer = buf, callback = callback })
  end
  on("TextChangedI", function()
    local before = vim.api.nvim_get_current_line():sub(1, vim.api.nvim_win_get_cursor(0)[2])
    if before:sub(-1) == "0" then
      typed(buf, "0")
    elseif not before:find("%S") then
      typed(buf, "\n")
    end
  end)
  -- Keys that come in a burst, as from a macro, bring no TextChangedI.
  local entered
  on("InsertEnter", function()
    entered = vim.b[buf].changedtick
  end)
  on("InsertLeave", function()
    if vim.b[buf].changedtick ~= entered then
      typed(buf, "\n")
    end
  end)
  -- From 0.9 on, Neovim asks this by itself.
  if vim.fn.has("nvim-0.9") == 0 then
    on("BufWritePre", function()
      will_save(buf)
    end)
  end
end

return M
