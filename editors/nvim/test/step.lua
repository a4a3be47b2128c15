-- Ufuoma's quick algorithm, a step at a time.
local editor = ...

editor.test("a step says what it did, and one answer takes the next", function()
  editor.open("steps.cnf", "c 1 rain\nc 2 wet\nc 3 cold\np cnf 3 4\n1 0\n-1 2 3 0\n-2 -1 0\n-3 -1 0\n", "UNSAT")
  -- Neovim puts the server's question through inputlist, and from 0.10 on it may use vim.ui.select.
  local asked, answers = {}, { 1, 0 }
  local function answer(question)
    asked[#asked + 1] = question
    return table.remove(answers, 1)
  end
  function vim.fn.inputlist(lines)
    return answer(table.concat(lines, " "))
  end
  local function step(title)
    function vim.ui.select(items, options, done)
      if options.kind ~= "codeaction" then
        local at = answer(options.prompt)
        return done(items[at], at > 0 and at or nil)
      end
      for i, item in ipairs(items) do
        if options.format_item(item):find(title, 1, true) then
          return done(item, i)
        end
      end
    end
    vim.fn.cursor(4, 1)
    vim.lsp.buf.code_action()
  end

  step("Next step")
  editor.expect(function()
    return table.concat(asked, "\n")
  end, "Propagating ¬wet by Rule 1")
  assert(asked[1]:find("Propagating rain by Rule 1 removed 1 clause and shortened 3. Next: ", 1, true), asked[1])
  editor.expect(editor.text, "p cnf 3 2\n3 0\n-3 0\n")

  step("Next step")
  editor.expect(editor.said, "left the empty clause. Ufuoma's quick algorithm is done: unsatisfiable")
  editor.messages = {}
  step("is done")
  editor.expect(editor.said, "is done: unsatisfiable")
  vim.fn.inputlist = nil
end)
