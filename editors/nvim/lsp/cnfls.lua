-- Read by vim.lsp.enable("cnfls") in Neovim 0.11 and later.
return require("cnfls.client").config()
