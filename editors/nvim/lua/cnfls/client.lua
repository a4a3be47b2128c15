-- Runs one server for all DIMACS buffers.
local assumptions = require("cnfls.assumptions")
local compat = require("cnfls.compat")
local declared = require("cnfls.declared")
local documents = require("cnfls.documents")
local edits = require("cnfls.edits")
local hints = require("cnfls.hints")
local lenses = require("cnfls.lenses")
local programs = require("cnfls.programs")
local unnamed = require("cnfls.unnamed")
local verdict = require("cnfls.verdict")
local wire = require("cnfls.wire")

local M = {}

---@type cnfls.Options
local options = {}
---@type integer? the server that we started, from before it is initialized until it exits
local started
local complained = false

---@return string[]
function M.cmd()
  return options.cmd or { "cnfls", "serve" }
end

M.advice = 'Put cnfls on PATH, or name it with require("cnfls").setup({ cmd = { "/path/to/cnfls", "serve" } }).'
  .. " A relative path does not count, there or on PATH."

---@return string
local function not_found()
  return ("cnfls: the server %q was not found. %s"):format(M.cmd()[1], M.advice)
end

local function on_diagnostics(err, result, context, config)
  -- A late message would bring back a dead server's verdict, a wiped buffer, or the verdict of an older text.
  local client = vim.lsp.get_client_by_id(context.client_id)
  if not client then
    return
  end
  -- The user's vim.lsp.config() may have replaced our on_init.
  wire.take_over(client)
  local buf = documents.buffer(client, result.uri, result.version)
  if not buf then
    return
  end
  verdict.move_last(result.diagnostics)
  if unnamed.owns(result.uri) then
    unnamed.set_diagnostics(client, buf, result.diagnostics)
  else
    vim.lsp.handlers["textDocument/publishDiagnostics"](err, result, context, config)
  end
  hints.refresh()
  lenses.refresh()
  vim.cmd("redrawstatus!")
end

local function on_message(_, result)
  local levels = { vim.log.levels.ERROR, vim.log.levels.WARN }
  vim.notify(result.message, levels[result.type] or vim.log.levels.INFO)
end

local function on_exit(code, signal, id)
  for _, buf in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_is_loaded(buf) then
      vim.diagnostic.reset(vim.lsp.diagnostic.get_namespace(id), buf)
    end
  end
  lenses.reset()
  if id ~= started then
    return
  end
  started = nil
  if code ~= 0 or (signal ~= 0 and signal ~= 15) then
    vim.notify("cnfls: the server stopped. See :Cnfls log for the cause, then :Cnfls restart.", vim.log.levels.ERROR)
  end
end

---@return table<string, function> handlers for the commands that lenses and actions name
local function command_handlers()
  local handlers = { [edits.command] = edits.on_command }
  for _, command in ipairs(declared) do
    handlers[command.name] = function(named)
      require("cnfls.commands").run_named(command, (named.arguments or {})[1])
    end
  end
  return handlers
end

---@return table config for vim.lsp
function M.config()
  local capabilities = vim.lsp.protocol.make_client_capabilities()
  capabilities.workspace.workspaceEdit.documentChanges = true
  capabilities.experimental = { cnflsShowsResults = true }
  -- A floating window shows Markdown's links and tables as their source.
  capabilities.textDocument.hover.contentFormat = { "plaintext" }
  local program = programs.find(M.cmd()[1])
  local config = {
    name = "cnfls",
    cmd = program and { program, unpack(M.cmd(), 2) } or function()
      error(not_found(), 0)
    end,
    cmd_cwd = programs.directory,
    filetypes = { "dimacs" },
    capabilities = capabilities,
    init_options = options.settings,
    handlers = {
      ["textDocument/publishDiagnostics"] = on_diagnostics,
      ["cnfls/variablesChanged"] = assumptions.on_changed,
      ["window/showMessage"] = on_message,
      ["workspace/applyEdit"] = edits.on_apply_edit,
      ["textDocument/rename"] = edits.on_rename,
    },
    commands = command_handlers(),
    on_init = wire.take_over,
    on_exit = vim.schedule_wrap(on_exit),
  }
  hints.extend(config)
  lenses.extend(config)
  return config
end

---@return integer? id
local function start()
  if programs.find(M.cmd()[1]) then
    return compat.start(M.config())
  end
  if not complained then
    complained = true
    vim.notify(not_found(), vim.log.levels.ERROR)
  end
end

---Attaches a buffer, and starts the server if it is not running.
---@param buf integer
function M.attach(buf)
  -- Waiting lets a setup() call that follows the first file's opening still count.
  vim.schedule(function()
    local wanted = vim.api.nvim_buf_is_loaded(buf) and vim.bo[buf].filetype == "dimacs"
    if not wanted or (vim.bo[buf].buftype ~= "" and not vim.b[buf].cnfls_analysed) then
      return
    end
    if vim.lsp.is_enabled and vim.lsp.is_enabled("cnfls") then
      return
    end
    started = started or start()
    if started then
      vim.lsp.buf_attach_client(buf, started)
    end
  end)
end

function M.restart()
  local running = started and vim.lsp.get_client_by_id(started) or compat.client()
  started, complained = nil, false
  if running then
    compat.stop(running)
  end
  if vim.lsp.is_enabled and vim.lsp.is_enabled("cnfls") then
    vim.lsp.enable("cnfls")
  end
  for _, buf in ipairs(vim.api.nvim_list_bufs()) do
    M.attach(buf)
  end
end

---@param chosen cnfls.Options
function M.configure(chosen)
  if not vim.deep_equal(chosen, options) then
    options = vim.deepcopy(chosen)
    M.restart()
  end
end

return M
