-- A stand-in for nvim-dap, which npm, PyPI, Debian and conda-forge lack. It has the part of that plug-in's interface
-- which G-CAD's uses, and talks to the real adapter.
local M = { adapters = {}, configurations = {}, events = {} }

local Session = {}
Session.__index = Session
local current

function Session:request(command, arguments, callback)
  table.insert(self.callbacks, callback or function() end)
  local body = vim.json.encode({ seq = #self.callbacks, type = 'request', command = command, arguments = arguments })
  self.process:write(('Content-Length: %d\r\n\r\n%s'):format(#body, body))
end

function Session:receive(chunk)
  self.unread = self.unread .. chunk
  while true do
    local length, start = self.unread:match('^Content%-Length: (%d+)\r\n\r\n()')
    if not length or #self.unread < start + length - 1 then
      return
    end
    local message = vim.json.decode(self.unread:sub(start, start + length - 1))
    self.unread = self.unread:sub(start + length)
    if message.type == 'event' then
      M.events[message.event] = message.body
    else
      self.callbacks[message.request_seq](not message.success and message or nil, message.body)
    end
  end
end

function M.session()
  return current
end

function M.run(config)
  M.adapters[config.type](function(adapter)
    assert(adapter.type == 'executable')
    local session = setmetatable({ config = vim.deepcopy(config), callbacks = {}, unread = '' }, Session)
    session.config.program = config.program:gsub('${file}', vim.fn.expand('%:p'))
    session.process = vim.system({ adapter.command, unpack(adapter.args) }, {
      stdin = true,
      stdout = vim.schedule_wrap(function(_, chunk)
        session:receive(chunk or '')
      end),
    })
    current = session
    M.events = {}
    session:request('initialize', { adapterID = config.type })
    session:request(config.request, session.config)
    session:request('configurationDone', {})
  end, config)
end

return M
