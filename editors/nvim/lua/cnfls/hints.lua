-- Names and values of literals. Neovim draws inlay hints from 0.10 on; before
-- that, they go at the end of each visible line.
local compat = require("cnfls.compat")

local M = {}

local namespace = vim.api.nvim_create_namespace("cnfls_hints")

---@param buf integer
---@param hints { position: { line: integer }, label: string }[]
local function draw(buf, hints)
  local labels = {}
  for _, hint in ipairs(hints) do
    local line = hint.position.line
    labels[line] = (labels[line] and labels[line] .. ", " or " ") .. hint.label
  end
  vim.api.nvim_buf_clear_namespace(buf, namespace, 0, -1)
  for line, label in pairs(labels) do
    vim.api.nvim_buf_set_extmark(buf, namespace, line, 0, { virt_text = { { label, "Comment" } }, priority = 1 })
  end
end

---@param client table
---@param buf integer
---@param windows integer[] those that show it
local function request(client, buf, windows)
  local tick, pending, hints = vim.b[buf].changedtick, #windows, {}
  local seen = {}
  for _, window in ipairs(windows) do
    local first, last = vim.fn.line("w0", window) - 1, vim.fn.line("w$", window)
    local range = { start = { line = first, character = 0 }, ["end"] = { line = last, character = 0 } }
    local params = { textDocument = { uri = vim.uri_from_bufnr(buf) }, range = range }
    compat.call(client, "request", "textDocument/inlayHint", params, function(_, result)
      for _, hint in ipairs(result or {}) do
        local place = hint.position.line .. ":" .. hint.position.character
        hints[#hints + 1] = not seen[place] and hint or nil
        seen[place] = true
      end
      pending = pending - 1
      if pending == 0 and vim.api.nvim_buf_is_loaded(buf) and vim.b[buf].changedtick == tick then
        draw(buf, hints)
      end
    end, buf)
  end
end

function M.refresh()
  local client = not vim.lsp.inlay_hint and compat.client()
  for _, buf in ipairs(client and vim.lsp.get_buffers_by_client_id(client.id) or {}) do
    local windows = vim.fn.win_findbuf(buf)
    if #windows > 0 then
      request(client, buf, windows)
    end
  end
end

---Adds what hints need to a client's configuration.
---@param config table
function M.extend(config)
  if vim.lsp.inlay_hint then
    config.on_attach = function(_, buf)
      vim.lsp.inlay_hint.enable(true, { bufnr = buf })
    end
    return
  end
  config.capabilities.workspace.inlayHint = { refreshSupport = true }
  config.handlers["workspace/inlayHint/refresh"] = function()
    M.refresh()
    return vim.NIL
  end
  vim.api.nvim_create_autocmd({ "WinScrolled", "BufWinEnter" }, {
    group = vim.api.nvim_create_augroup("cnfls_hints", {}),
    callback = vim.schedule_wrap(M.refresh),
  })
end

return M
