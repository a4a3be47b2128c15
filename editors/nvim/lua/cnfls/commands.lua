-- The subcommands of :Cnfls.
local client = require("cnfls.client")
local compat = require("cnfls.compat")
local declared = require("cnfls.declared")
local execute = require("cnfls.execute")
local variables = require("cnfls.variables")
local views = require("cnfls.views")

local M = {}

---A command of the server. internal/commands/commands.go explains the fields.
---@class cnfls.Command
---@field name string
---@field subcommand string
---@field position? boolean
---@field selection? boolean
---@field page? boolean
---@field choice? { key: string, prompt: string, options: { value: string, description: string }[] }
---@field file? string
---@field edits? boolean
---@field analysed? boolean
---@field live? boolean
---@field reloads? string

---@class cnfls.Outcome
---@field message? string
---@field text? string
---@field language? "dimacs"|"markdown"|"plaintext"
---@field path? string
---@field version? integer

---@param message string
local function warn(message)
  vim.notify("cnfls: " .. message, vim.log.levels.WARN)
end

---@param buf integer
---@return { line: integer, character: integer }? position of the cursor, if a window shows the buffer
local function cursor(buf)
  local window = vim.api.nvim_get_current_buf() == buf and vim.api.nvim_get_current_win() or vim.fn.bufwinid(buf)
  return window ~= -1 and vim.lsp.util.make_position_params(window, "utf-16").position or nil
end

---@param command cnfls.Command
---@return string[]
local function option_values(command)
  return vim.tbl_map(function(option)
    return option.value
  end, command.choice.options)
end

---@type table<string, fun(buf: integer, arguments: table)> those that have more to do here than to show a result
local own = { ["cnfls.showBackbone"] = variables.show, ["cnfls.assume"] = variables.assume }

---Runs a declared command, and shows its result by its shape.
---@param command cnfls.Command
---@param buf integer
---@param arguments table
local function run(command, buf, arguments)
  if own[command.name] then
    return own[command.name](buf, arguments)
  end
  local choice = command.choice
  if choice and not arguments[choice.key] then
    return vim.ui.select(option_values(command), { prompt = choice.prompt }, function(value)
      if value then
        run(command, buf, vim.tbl_extend("force", arguments, { [choice.key] = value }))
      end
    end)
  end
  arguments.format = command.page and "html" or nil
  execute(buf, command.name, arguments, function(outcome)
    if outcome.path then
      vim.notify(("The %s is in %s"):format(command.subcommand, outcome.path))
      compat.open(outcome.path)
    elseif outcome.language then
      local content = { text = outcome.text or "", language = outcome.language, analysed = command.analysed }
      views.show(buf, command.subcommand, content)
      vim.b[views.find(buf, command.subcommand)].cnfls_arguments = arguments
    end
    for _, other in ipairs(declared) do
      local view = other.name == command.reloads and views.find(buf, other.subcommand)
      if view then
        run(other, buf, vim.b[view].cnfls_arguments)
      end
    end
  end)
end

---@param buf integer
local function preview(buf)
  execute(buf, "cnfls.simplify", { keep = "satisfiability", preview = true }, function(outcome)
    views.preview(buf, outcome.text, outcome.version)
    vim.notify((outcome.message or "") .. "\n:Cnfls apply makes this change, and :tabclose discards it.")
  end)
end

---@type table<string, fun(buf: integer, argument?: string, lines?: integer[])>
local commands = { restart = client.restart }
---@type table<string, string[]> the arguments that a subcommand takes
local choices = { simplify = { "solutions", "satisfiability" } }
---@type table<string, boolean> the subcommands that take a file
local takes_file = {}
---@type table<string, boolean> those that take a range of lines
local takes_range = {}

for _, command in ipairs(declared) do
  takes_file[command.subcommand] = command.file ~= nil
  takes_range[command.subcommand] = command.selection
  choices[command.subcommand] = command.choice and option_values(command) or choices[command.subcommand]
  commands[command.subcommand] = function(buf, word, lines)
    local arguments = { position = command.position and cursor(buf) or nil }
    if lines then
      arguments.range = { start = { line = lines[1] - 1, character = 0 }, ["end"] = { line = lines[2], character = 0 } }
      arguments.position = nil
    end
    if command.choice then
      arguments[command.choice.key] = word
    elseif command.file and word then
      local expanded = vim.fn.expand(word, true)
      arguments.file = vim.fn.fnamemodify(expanded ~= "" and expanded or word, ":p")
    end
    run(command, buf, arguments)
  end
end

-- This replaces the declared one, since its argument may ask for a preview.
function commands.simplify(buf, keep)
  if keep == "satisfiability" then
    preview(buf)
  else
    execute(buf, "cnfls.simplify", { keep = keep })
  end
end

function commands.assume(buf, literals)
  if literals then
    variables.assume(buf, { literals = vim.split(literals, " ") })
  else
    variables.pick(buf)
  end
end

function commands.clear(buf)
  variables.assume(buf, { clear = true })
end

function commands.apply(buf)
  local view = views.find(buf, "simplified")
  if not view then
    return warn("there is no preview to apply; run :Cnfls simplify satisfiability")
  end
  local version = vim.b[view].cnfls_version
  views.close_preview(buf)
  execute(buf, "cnfls.simplify", { keep = "satisfiability", version = version })
end

function commands.log()
  vim.cmd("botright split + " .. vim.fn.fnameescape(compat.log_path()))
end

local names = vim.tbl_keys(commands)
table.sort(names)

---Runs a command that a lens or an action names.
---@param command cnfls.Command
---@param arguments? table
function M.run_named(command, arguments)
  run(command, views.formula(), arguments or {})
end

---@param name string of a declared command
---@param buf integer
---@param arguments table
function M.run_by_name(name, buf, arguments)
  for _, command in ipairs(declared) do
    if command.name == name then
      run(command, buf, arguments)
    end
  end
end

---@param words string[] a subcommand and its argument
---@param lines? integer[] the first and the last of a range
function M.run(words, lines)
  local name = words[1] or "engines"
  if not commands[name] then
    return warn(("there is no command %q; choose one of %s"):format(name, table.concat(names, ", ")))
  end
  if lines and not (takes_range[name] and views.formula() == vim.api.nvim_get_current_buf()) then
    return warn(name .. " takes no range here")
  end
  if (takes_file[name] or name == "assume") and #words > 1 then
    return commands[name](views.formula(), table.concat(words, " ", 2))
  end
  if #words > (choices[name] and 2 or 1) then
    return warn("too many arguments for " .. name)
  end
  commands[name](views.formula(), words[2], lines)
end

---@param lead string the word being typed
---@param line string the command line up to the cursor
---@return string[]
function M.complete(lead, line)
  local name = line:match("Cnf%a*%s+(%S+)%s")
  if takes_file[name] then
    return vim.tbl_map(vim.fn.fnameescape, vim.fn.getcompletion(lead, "file"))
  end
  return vim.tbl_filter(function(word)
    return vim.startswith(word, lead)
  end, name and (choices[name] or {}) or names)
end

return M
