if vim.b.did_indent then
  return
end
vim.b.did_indent = true

vim.bo.indentexpr = "v:lua.require'gcad.indent'.of_line(v:lnum)"
vim.bo.indentkeys = '!^F,o,O,0('
vim.b.undo_indent = 'setlocal indentexpr< indentkeys<'
