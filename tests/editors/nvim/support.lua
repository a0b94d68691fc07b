local M = {}

local passed = 0

-- The steps of a script build on each other, so the first failure ends it.
function M.step(name, body)
  local ok, reason = xpcall(body, debug.traceback)
  io.stdout:write(('%s %s\n'):format(ok and 'ok' or 'FAILED', name))
  if not ok then
    io.stdout:write(reason, '\n', M.text(), '\n')
    vim.cmd('cquit 1')
  end
  passed = passed + 1
end

function M.finish()
  io.stdout:write(('neovim: %d passed, 0 failed\n'):format(passed))
  vim.cmd('qall!')
end

function M.equal(actual, expected)
  assert(vim.deep_equal(actual, expected), vim.inspect({ actual = actual, expected = expected }))
end

function M.wait(what, holds)
  assert(vim.wait(90000, holds, 20), 'gave up waiting for ' .. what)
end

function M.text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, false), '\n')
end

function M.has(text, buffer)
  return M.text(buffer):find(text, 1, true) ~= nil
end

function M.keys(keys)
  vim.api.nvim_feedkeys(vim.keycode(keys), 'tx', false)
end

-- Puts the cursor on the first place that has this text.
function M.go(text)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search('\\V' .. text, 'cW') > 0, 'no ' .. text)
end

-- Answers the next menu with the entry that matches.
function M.choose(pattern)
  vim.ui.select = function(items, options, on_choice)
    on_choice(assert(vim.iter(items):find(function(item)
      return options.format_item(item):match(pattern)
    end)))
  end
end

-- Collects what the plug-in tells the user.
function M.notices()
  local notices = {}
  vim.notify = function(message)
    table.insert(notices, message)
  end
  return notices
end

function M.health()
  vim.cmd('silent checkhealth gcad')
  local report = M.text()
  vim.cmd('bwipeout!')
  return report
end

-- Notes the one server's process, so that the caller can see it end with the editor.
function M.record_server()
  local servers = vim.tbl_filter(function(child)
    return (vim.api.nvim_get_proc(child) or {}).name == 'gcad'
  end, vim.api.nvim_get_proc_children(vim.fn.getpid()))
  M.equal(#servers, 1)
  vim.fn.writefile({ tostring(servers[1]) }, 'server.pid')
end

return M
