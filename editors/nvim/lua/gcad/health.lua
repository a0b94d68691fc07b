-- `:checkhealth gcad`.
local M = {}

local function check_binary()
  local binary = require('gcad.binary')
  local path = binary.find()
  if not path then
    return vim.health.error(('cannot find the program `%s`'):format(binary.name()), binary.ADVICE)
  end
  local started, process = pcall(vim.system, { path, '--version' }, { text = true })
  local result = started and process:wait(5000)
  if result and result.code == 0 and result.stdout:match('^gcad ') then
    vim.health.ok(('%s at %s'):format(vim.trim(result.stdout), path))
  else
    vim.health.error(('`%s --version` does not answer as gcad does'):format(path), binary.ADVICE)
  end
end

local function check_server()
  local clients = vim.lsp.get_clients({ name = 'gcad' })
  for _, client in ipairs(clients) do
    local count = vim.tbl_count(client.attached_buffers)
    vim.health.ok(('the language server is running, for %d buffer(s)'):format(count))
  end
  if #clients > 0 then
    return
  end
  if not vim.lsp.is_enabled('gcad') then
    return vim.health.info('the language server is turned off')
  end
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.bo[buffer].filetype == 'gcad' then
      return vim.health.warn('a G-CAD file is open with no language server', 'See ' .. vim.lsp.get_log_path())
    end
  end
  vim.health.info('the language server starts with the first G-CAD file')
end

local function check_debugger()
  local dap = package.loaded.dap
  if type(dap) ~= 'table' then
    vim.health.info('nvim-dap is not loaded; :GcadDebug works without it')
  elseif dap.adapters.gcad then
    vim.health.ok('the debug adapter is registered with nvim-dap')
  else
    vim.health.info('the debug adapter is turned off')
  end
end

function M.check()
  vim.health.start('G-CAD')
  if vim.fn.has('nvim-0.11.2') == 0 then
    return vim.health.error('the language server and the commands need Neovim 0.11.2 or later')
  end
  if vim.filetype.match({ filename = 'plan.gcad' }) == 'gcad' then
    vim.health.ok('*.gcad has the file type gcad')
  else
    vim.health.error('*.gcad is not detected', "Add the plug-in to 'runtimepath' during start-up.")
  end
  check_binary()
  check_server()
  check_debugger()
end

return M
