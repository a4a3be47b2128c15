-- A folder must have no say in which programs run. Each of its programs here only leaves a mark.
local editor = ...

local folder = editor.folder .. "/untrusted"
local mark = folder .. "/mark"
vim.fn.mkdir(folder .. "/bin", "p")
vim.fn.mkdir(folder .. "/.git", "p")
vim.fn.mkdir(folder .. "/lsp", "p")
for _, name in ipairs({ "cnfls", "bin/cnfls", "solver" }) do
  vim.fn.writefile({ "#!/bin/sh", 'echo "$0" >> ' .. vim.fn.shellescape(mark) }, folder .. "/" .. name)
  vim.fn.setfperm(folder .. "/" .. name, "rwx------")
end
for _, name in ipairs({ ".nvim.lua", "lsp/cnfls.lua" }) do
  vim.fn.writefile({ ("vim.fn.writefile({ %q }, %q)"):format(name, mark) }, folder .. "/" .. name)
end
vim.fn.writefile({ "p cnf 1 1", "1 0", "c vim: set ft=dimacs path=. shell=./solver :" }, folder .. "/modeline")
vim.fn.writefile({ "p cnf 1 1", "1 0" }, folder .. "/a.cnf")

---Opens a file of the folder from within it, with each way to start the server.
local function visit(options, code)
  local starts = { "" }
  if vim.fn.has("nvim-0.11.2") == 1 then
    starts[2] = 'vim.lsp.enable("cnfls")'
    starts[3] = options.config and ('vim.lsp.config("cnfls", %s) %s'):format(options.config, starts[2])
  end
  for _, start in ipairs(starts) do
    vim.fn.delete(mark)
    local ok, problem = pcall(editor.child, {
      cwd = folder,
      env = { PATH = options.path or vim.env.PATH },
      before = ("vim.o.modeline = true require('cnfls').setup(%s) %s"):format(options.setup or "", start),
    }, ("vim.cmd('silent! edit %s')\n%s"):format(options.file or "a.cnf", code))
    editor.equal(vim.fn.filereadable(mark) == 1 and vim.fn.readfile(mark) or {}, {})
    assert(ok, problem)
  end
end

local health = ' vim.cmd("silent checkhealth cnfls")'
local works = 'editor.verdict("SAT")' .. health
local refused = 'editor.expect(editor.said, "A relative path does not count")' .. health

editor.test("relative entries of PATH are passed over", function()
  for _, entry in ipairs({ ".", "", "bin" }) do
    visit({ path = entry .. ":" .. vim.env.PATH, config = "{ cmd = { 'cnfls', 'serve' } }" }, works)
  end
  visit({ path = "." }, refused)
end)

editor.test("a relative server is refused", function()
  visit({ setup = "{ cmd = { './cnfls' } }" }, refused)
  visit({ setup = "{ cmd = { 'bin/cnfls' } }" }, refused)
end)

editor.test("the server's command line does not resolve in the folder", function()
  visit({ path = ".:" .. vim.env.PATH, setup = "{ cmd = { 'sh', '-c', 'exec cnfls serve' } }" }, works)
end)

editor.test("the external solver does not resolve in the folder", function()
  for _, command in ipairs({ "'./solver'", "'solver'", "'sh', 'solver'" }) do
    local setup = ("{ settings = { external = { command = { %s } } } }"):format(command)
    visit({ path = vim.env.PATH .. ":.", setup = setup }, [[
      editor.verdict("SAT")
      vim.cmd("Cnfls run external")
      editor.expect(editor.said, "xternal")
    ]])
  end
end)

editor.test("a modeline and the folder's own configuration run nothing", function()
  visit({ file = "modeline" }, works)
end)
