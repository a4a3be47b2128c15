local client = require("cnfls.client")
local compat = require("cnfls.compat")

local M = {}

---@param kind "start"|"ok"|"info"|"error"
local function report(kind, ...)
  local health = vim.health or require("health")
  local say = health[kind] or health["report_" .. kind]
  say(...)
end

function M.check()
  report("start", "cnfls")
  local program = client.cmd()[1]
  if vim.fn.executable(program) == 0 then
    return report("error", ("the server %q was not found"):format(program), { client.advice })
  end
  local version = vim.trim(vim.fn.system({ program, "version" }))
  if vim.v.shell_error ~= 0 or not vim.startswith(version, "cnfls ") then
    return report("error", ("%s does not answer as cnfls: %s"):format(program, version), { client.advice })
  end
  report("ok", ("%s, at %s"):format(version, vim.fn.exepath(program)))
  if compat.client() then
    report("ok", "the server is running")
  else
    report("info", "the server is not running; it starts with a DIMACS buffer, or with :Cnfls restart")
  end
  report("info", "the log is " .. vim.lsp.get_log_path())
end

return M
