-- The subcommands of :Cnfls.
local client = require("cnfls.client")
local compat = require("cnfls.compat")
local documents = require("cnfls.documents")
local edits = require("cnfls.edits")
local views = require("cnfls.views")

local M = {}

---@class cnfls.Outcome
---@field message? string
---@field text? string
---@field path? string
---@field version? integer

local content_modified = -32801

---@param message string
local function warn(message)
  vim.notify("cnfls: " .. message, vim.log.levels.WARN)
end

---Runs a command of the server, which shows its own messages and makes its own edits.
---@param buf integer
---@param command string
---@param arguments? table
---@param done? fun(outcome: cnfls.Outcome)
local function execute(buf, command, arguments, done)
  if not vim.api.nvim_buf_is_loaded(buf) or vim.bo[buf].filetype ~= "dimacs" then
    return warn("open a DIMACS file first")
  end
  local server = compat.client()
  if not server then
    return warn("the server is not running; see :checkhealth cnfls")
  end
  local argument = vim.tbl_extend("error", arguments or {}, { uri = documents.uri(buf) })
  local params = { command = "cnfls." .. command, arguments = { argument } }
  local function answered(err, outcome)
    if err then
      warn(err.code == content_modified and edits.stale or err.message)
    elseif done and vim.api.nvim_buf_is_loaded(buf) then
      done(outcome)
    end
  end
  compat.call(server, "request", "workspace/executeCommand", params, answered, buf)
end

---@param command string
---@param kind cnfls.View
---@return fun(buf: integer)
local function shown(command, kind)
  return function(buf)
    execute(buf, command, nil, function(outcome)
      views.show(buf, kind, outcome.text)
    end)
  end
end

---@param buf integer
local function preview(buf)
  execute(buf, "simplify", { keep = "satisfiability", preview = true }, function(outcome)
    views.preview(buf, outcome.text, outcome.version)
    vim.notify((outcome.message or "") .. "\n:Cnfls apply makes this change, and :tabclose discards it.")
  end)
end

---@type table<string, fun(buf: integer, argument?: string)>
local commands = {
  solution = shown("showSolution", "solution"),
  core = shown("showCore", "core"),
  engines = shown("showEngines", "engines"),
  restart = client.restart,
}

function commands.simplify(buf, keep)
  if keep == "satisfiability" then
    preview(buf)
  else
    execute(buf, "simplify", { keep = keep })
  end
end

function commands.apply(buf)
  local view = views.find(buf, "simplified")
  if not view then
    return warn("there is no preview to apply; run :Cnfls simplify satisfiability")
  end
  local version = vim.b[view].cnfls_version
  views.close_preview(buf)
  execute(buf, "simplify", { keep = "satisfiability", version = version })
end

function commands.repair(buf)
  execute(buf, "repair")
end

function commands.next(buf)
  execute(buf, "nextSolution", nil, function()
    if views.find(buf, "solution") then
      commands.solution(buf)
    end
  end)
end

function commands.matrix(buf)
  execute(buf, "showMatrix", nil, function(outcome)
    vim.notify("The compatibility matrix is in " .. outcome.path)
    compat.open(outcome.path)
  end)
end

local engines = {
  "cdcl", "gubin", "gubin-lex", "gubin-triangle", "ufuoma", "ufuoma-elim", "barron", "dumitrescu", "schoening",
  "dumitrescu-climb", "dumitrescu-sparrow", "tsukimoto", "tsukimoto-grid", "external",
}

function commands.run(buf, engine)
  if engine then
    return execute(buf, "runEngine", { engine = engine })
  end
  vim.ui.select(engines, { prompt = "The engine to run" }, function(choice)
    if choice then
      commands.run(buf, choice)
    end
  end)
end

function commands.values(buf)
  execute(buf, "toggleValueHints")
end

function commands.log()
  vim.cmd("botright split + " .. vim.fn.fnameescape(vim.lsp.get_log_path()))
end

local names = vim.tbl_keys(commands)
table.sort(names)
local choices = { simplify = { "solutions", "satisfiability" }, run = engines }

---@param words string[] a subcommand and its argument
function M.run(words)
  local name = words[1] or "engines"
  if not commands[name] then
    return warn(("there is no command %q; choose one of %s"):format(name, table.concat(names, ", ")))
  end
  if #words > (choices[name] and 2 or 1) then
    return warn("too many arguments for " .. name)
  end
  commands[name](views.formula(), words[2])
end

---@param lead string the word being typed
---@param line string the command line up to the cursor
---@return string[]
function M.complete(lead, line)
  local name = line:match("Cnf%a*%s+(%S+)%s")
  return vim.tbl_filter(function(word)
    return vim.startswith(word, lead)
  end, name and (choices[name] or {}) or names)
end

return M
