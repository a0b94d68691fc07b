-- An older Neovim still gets highlighting, and `:checkhealth gcad` says what is missing.
if vim.g.loaded_gcad or vim.fn.has('nvim-0.11.2') == 0 then
  return
end
vim.g.loaded_gcad = true

if vim.g.gcad_server ~= false and vim.g.gcad_server ~= 0 then
  vim.lsp.enable('gcad')
end

for command, verb in pairs({ GcadRun = 'run', GcadExplore = 'explore', GcadDebug = 'debug' }) do
  vim.api.nvim_create_user_command(command, function(call)
    require('gcad.terminal').launch(verb, vim.api.nvim_get_current_buf(), call.fargs)
  end, { nargs = '*', desc = ('`gcad %s` on this file, in a terminal'):format(verb) })
end

if vim.g.gcad_dap ~= false and vim.g.gcad_dap ~= 0 then
  require('gcad.dap').register_when_loaded()
end

vim.api.nvim_create_user_command('GcadTakeOption', function(call)
  require('gcad.dap').take_option(call.fargs[1])
end, { nargs = '?', desc = 'Take another option at a choice, in an nvim-dap session' })

-- Not in `on_attach`, which a user's own configuration would replace.
vim.api.nvim_create_autocmd('LspAttach', {
  group = vim.api.nvim_create_augroup('gcad', {}),
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if client and client.name == 'gcad' then
      require('gcad.lenses').attach(event.buf)
      -- Without this, Neovim's own completion inserts the first word of a snippet and stops.
      vim.lsp.completion.enable(true, client.id, event.buf)
    end
  end,
})
