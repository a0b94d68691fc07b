-- The plug-in with a stand-in for nvim-dap, and the real `gcad dap`.
local t = require('support')

local notices = t.notices()

t.step('without nvim-dap, requiring it fails as it always does', function()
  vim.cmd.edit('bedroom.gcad')
  for _ = 1, 2 do
    local found, reason = pcall(require, 'dap')
    assert(not found and reason:match("module 'dap' not found"), reason)
  end
  vim.cmd.GcadTakeOption()
  assert(notices[#notices]:match('start debugging'))
end)

t.step('the adapter is registered as soon as nvim-dap is loaded', function()
  vim.opt.runtimepath:append(vim.env.GCAD_REPOSITORY .. '/tests/editors/nvim/stand-in')
  t.equal(#require('dap').configurations.gcad, 3)
  assert(t.health():match('registered with nvim%-dap'))
end)

local dap = require('dap')

t.step('the commonest failure opens at the bed', function()
  dap.run(dap.configurations.gcad[3])
  t.wait('the stop', function()
    return dap.events.stopped
  end)
  t.equal(dap.events.stopped.description, 'BED does not fit')
end)

t.step('another option is taken from a menu', function()
  t.choose('^at .*[^)]$')
  vim.cmd.GcadTakeOption()
  t.wait('the outcome', function()
    return notices[#notices]:match('This branch fails: needs 290')
  end)
  vim.cmd.GcadTakeOption('99')
  t.wait('the refusal', function()
    return notices[#notices]:match('counted from 1')
  end)
end)

t.step("if nvim-dap was loaded first, the user's own configurations stay", function()
  local own = { { name = 'mine' } }
  dap.adapters.gcad = nil
  dap.configurations.gcad = own
  require('gcad.dap').register_when_loaded()
  assert(dap.adapters.gcad and dap.configurations.gcad == own)
end)

t.finish()
