-- The overall verdict is the diagnostic with one of these codes.
local labels = {
  satisfiable = "SAT",
  unsatisfiable = "UNSAT",
  undecided = "undecided",
  solving = "solving…",
  typing = "typing…",
}

local M = {}

---@param diagnostic table
---@return boolean
function M.is(diagnostic)
  return diagnostic.source == "cnfls" and labels[diagnostic.code] ~= nil
end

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

return M
