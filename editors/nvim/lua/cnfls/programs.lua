-- Finds programs so that the folder which Neovim runs in has no say in what is run.
local M = {}

local windows = vim.fn.has("win32") == 1

---Where programs run. Their relative arguments, and the external solver's command, resolve here.
---Whoever can write to this folder decides what Neovim runs anyway.
---@type string
M.directory = vim.fn.fnamemodify(vim.env.VIMRUNTIME, ":p")

---@param path string
---@return boolean
local function is_absolute(path)
  if windows then
    return (path:find("^%a:[/\\]") or path:find("^[/\\][/\\]")) ~= nil
  end
  return vim.startswith(path, "/")
end

---@param name string an absolute path, or a bare name to look for in the absolute entries of PATH
---@return string? path
function M.find(name)
  local candidates = { name }
  if not name:find(windows and "[/\\]" or "/") then
    candidates = vim.tbl_map(function(folder)
      return folder .. "/" .. name
    end, vim.split(vim.env.PATH or "", windows and ";" or ":", { trimempty = true }))
  end
  for _, path in ipairs(candidates) do
    if is_absolute(path) and vim.fn.executable(path) == 1 then
      return vim.fn.exepath(path)
    end
  end
end

return M
