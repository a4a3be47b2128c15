-- Spells out the verdict at the end of its line, or else what stands in its way. Neovim's own virtual text is
-- off by default from 0.11 on, goes away in Insert mode, and has room for one diagnostic a line.
local verdict = require("cnfls.verdict")

local M = {}

local namespace = vim.api.nvim_create_namespace("cnfls_headline")

-- By severity.
local highlights = {
  "DiagnosticVirtualTextError",
  "DiagnosticVirtualTextWarn",
  "DiagnosticVirtualTextInfo",
  "DiagnosticVirtualTextHint",
}

---@param diagnostics table[] of a buffer
---@return table? diagnostic the verdict, or without one the first of the gravest
local function headline(diagnostics)
  local gravest
  for _, d in ipairs(diagnostics) do
    if verdict.is(d) then
      return d
    end
    local rival = gravest or { severity = math.huge }
    local graver = d.severity < rival.severity or d.severity == rival.severity and d.lnum < rival.lnum
    if d.source == "cnfls" and graver then
      gravest = d
    end
  end
  return gravest
end

---Shows what a buffer's diagnostics say.
---@param buf integer
function M.draw(buf)
  if not vim.api.nvim_buf_is_loaded(buf) then
    return
  end
  vim.api.nvim_buf_clear_namespace(buf, namespace, 0, -1)
  local d = headline(vim.diagnostic.get(buf))
  if not d then
    return
  end
  local text = (verdict.is(d) and "" or "No verdict: ") .. d.message:match("[^\n]*")
  local function put(line, words)
    local mark = { virt_text = { { " " }, { words, highlights[d.severity] } }, hl_mode = "combine", priority = 100 }
    vim.api.nvim_buf_set_extmark(buf, namespace, line, 0, mark)
  end
  local line = math.min(d.lnum, vim.api.nvim_buf_line_count(buf) - 1)
  put(line, text)
  -- A feature model has thousands of names above its header.
  if line >= vim.o.lines - 2 then
    put(0, ("%s (line %d)"):format(text, line + 1))
  end
end

-- Where Neovim's virtual text is on, it leaves out the headline, and the engines' results that share its line.
local virtual_text = vim.diagnostic.handlers.virtual_text
local show = virtual_text.show
function virtual_text.show(diagnostics_namespace, buf, diagnostics, ...)
  if diagnostics[1] and diagnostics[1].source == "cnfls" then
    local drawn = headline(diagnostics)
    diagnostics = vim.tbl_filter(function(d)
      return d ~= drawn and not vim.startswith(tostring(d.code), "engine/")
    end, diagnostics)
  end
  return show(diagnostics_namespace, buf, diagnostics, ...)
end

return M
