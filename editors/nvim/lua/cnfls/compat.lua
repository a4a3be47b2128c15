-- What differs between versions of Neovim.
local programs = require("cnfls.programs")

local M = {}

-- Before 0.11 a client that was told to stop counts as running until it exits.
local stopping = {}

---@return table? client the running server
function M.client()
  for _, client in pairs((vim.lsp.get_clients or vim.lsp.get_active_clients)()) do
    if client.name == "cnfls" and not stopping[client.id] and not M.call(client, "is_stopped") then
      return client
    end
  end
end

---Calls a client's function, which is a method from 0.11 on.
---@param client table
---@param name string
function M.call(client, name, ...)
  if vim.fn.has("nvim-0.11") == 1 then
    return client[name](client, ...)
  end
  return client[name](...)
end

---Starts a server without attaching it.
---@param config table
---@return integer? id
function M.start(config)
  if vim.fn.has("nvim-0.11") == 1 then
    return vim.lsp.start(config, { attach = false })
  end
  return vim.lsp.start_client(config)
end

---@param client table
function M.stop(client)
  stopping[client.id] = true
  M.call(client, "stop")
end

---Opens a file in the system's viewer, if there is one.
---@param path string
function M.open(path)
  if vim.ui.open then
    vim.ui.open(path)
    return
  end
  local viewer = vim.fn.has("mac") == 1 and "open" or vim.fn.has("win32") == 1 and "explorer" or "xdg-open"
  local program = programs.find(viewer)
  if program then
    vim.fn.jobstart({ program, path }, { detach = true, cwd = programs.directory })
  end
end

return M
