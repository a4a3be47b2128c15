-- Semantic tokens, which mark the backbone from 0.9 on. The server has no full set for a large file, so there
-- Neovim gets those in view in its place.
local compat = require("cnfls.compat")
local viewport = require("cnfls.viewport")

local M = {}

M.method = "textDocument/semanticTokens/full"

local refresh_method = "workspace/semanticTokens/refresh"

---A token is five numbers, and the first is how many lines it is below the token before.
---@param results { data?: integer[] }[] for lines that do not overlap, in order
---@return integer[]
local function join(results)
  local joined, line = {}, 0
  for _, result in ipairs(results) do
    local first = #joined + 1
    vim.list_extend(joined, result.data or {})
    if joined[first] then
      joined[first] = joined[first] - line
    end
    for i = first, #joined, 5 do
      line = line + joined[i]
    end
  end
  return joined
end

---@param client? table
local function refresh(client)
  if client and compat.runs(client) then
    vim.lsp.handlers[refresh_method](nil, nil, { client_id = client.id, method = refresh_method })
  end
end

---Wraps the handler of a request for all tokens.
---@param client table
---@param handler fun(err?: table, result?: table, context: table)
---@return fun(err?: table, result?: table, context: table)
function M.or_in_view(client, handler)
  return function(err, result, context)
    -- Neovim's handler fails on a buffer that has gone meanwhile.
    if not vim.api.nvim_buf_is_loaded(context.bufnr) then
      return
    elseif err or result then
      return handler(err, result, context)
    end
    viewport.ask(client, context.bufnr, "textDocument/semanticTokens/range", function(results)
      handler(nil, { data = join(results) }, context)
    end, function()
      refresh(client)
    end)
  end
end

---Adds what tokens need to a client's configuration.
---@param config table
function M.extend(config)
  if vim.lsp.handlers[refresh_method] then
    -- Neovim's own handler fails if the server has exited since it asked.
    config.handlers[refresh_method] = function(_, _, context)
      refresh(vim.lsp.get_client_by_id(context.client_id))
      return vim.NIL
    end
  end
end

return M
