vim.api.nvim_create_user_command("Cnfls", function(command)
  require("cnfls.commands").run(vim.split(command.args, "%s+", { trimempty = true }))
end, {
  nargs = "*",
  desc = "Run a command of the DIMACS language server",
  complete = function(lead, line, column)
    return require("cnfls.commands").complete(lead, line:sub(1, column))
  end,
})
