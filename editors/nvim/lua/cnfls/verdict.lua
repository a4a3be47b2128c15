-- The overall verdict is the diagnostic with one of these codes.
local labels = {
  satisfiable = "SAT",
  unsatisfiable = "UNSAT",
  undecided = "undecided",
  solving = "solving…",
  typing = "typing…",
}

local M = {}

---@param buf integer
---@return string
function M.label(buf)
  local label = ""
  for _, diagnostic in ipairs(vim.diagnostic.get(buf)) do
    if diagnostic.source == "cnfls" then
      if labels[diagnostic.code] then
        return labels[diagnostic.code]
      end
      label = "no verdict"
    end
  end
  return label
end

---Of a line's diagnostics Neovim spells out only the last, and the engines share the verdict's line.
---@param diagnostics table[] as the server sent them
function M.move_last(diagnostics)
  for i, diagnostic in ipairs(diagnostics) do
    if labels[diagnostic.code] then
      table.insert(diagnostics, (table.remove(diagnostics, i)))
      return
    end
  end
end

return M
