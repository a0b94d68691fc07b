-- An editor that dies without a word to its server.
local t = require('support')

vim.cmd.edit('flat.gcad')
t.wait('the server', function()
  return #vim.diagnostic.get(0) > 0
end)
t.record_server()
vim.uv.kill(vim.fn.getpid(), 'sigkill')
