vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile", "StdinReadPost" }, {
  group = vim.api.nvim_create_augroup("cnfls_filetype", {}),
  callback = function(event)
    if require("cnfls.detect").is_dimacs(event.buf) then
      vim.bo[event.buf].filetype = "dimacs"
    end
  end,
})
