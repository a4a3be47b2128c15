-- :Cnfls matrix hands a page to the system's opener.
local editor = ...

---Runs an Ex command, and waits for the opener to get a page with a text.
local function opens(command, wanted)
  local copy, path = editor.folder .. "/seen.html", vim.env.PATH
  vim.fn.delete(copy)
  for _, viewer in ipairs({ "/xdg-open", "/open" }) do
    local script = 'case "$1" in *.html) cp "$1" ' .. vim.fn.shellescape(copy) .. "; esac"
    vim.fn.writefile({ "#!/bin/sh", script }, editor.folder .. viewer)
    vim.fn.setfperm(editor.folder .. viewer, "rwx------")
  end
  vim.env.PATH = editor.folder .. ":" .. path
  vim.cmd(command)
  editor.expect(function()
    return vim.fn.filereadable(copy) == 1 and table.concat(vim.fn.readfile(copy)):match('id="data">[^<]*') or ""
  end, wanted)
  vim.env.PATH = path
end

editor.test("the matrix opens in the browser, for the cursor or a range", function()
  editor.open("matrix.cnf", "c 1 rain\nc 2 wet\np cnf 3 3\n-1 2 0\n1 2 0\n2 3 0\n", "SAT")
  vim.fn.cursor(4, 1)
  opens("Cnfls matrix", '"title":"matrix.cnf","refuted":false,"lit":-1,')
  editor.expect(editor.said, "The matrix is in ")
  opens("5,6Cnfls matrix", '"parts":[{"label":"The selection","note":"2 clauses of 3, from lines 5 to 6."')
  vim.cmd("5,6Cnfls simplify")
  editor.expect(editor.said, "simplify takes no range")
end)
