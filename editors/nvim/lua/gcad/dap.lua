-- Registers `gcad dap` with nvim-dap, and offers the options of a choice.
local M = {}

---@class gcad.Option
---@field number integer
---@field label string
---@field isTaken boolean
---@field refusal string|vim.NIL|nil why it does not fit

---@param message string
local function warn(message)
  vim.notify('G-CAD: ' .. message, vim.log.levels.WARN)
end

---An adapter may be a function, which lets it find the program when a session starts.
---@param start fun(adapter: table)
local function adapter(start)
  local binary = require('gcad.binary')
  local program = binary.find()
  if not program then
    return vim.notify(binary.missing(), vim.log.levels.ERROR)
  elseif require('gcad.sources').save() then
    -- A launch may search for 20 seconds, and nvim-dap would warn after 4.
    start({ type = 'executable', command = program, args = { 'dap' }, options = { initialize_timeout_sec = 30 } })
  end
end

---@param name string
---@param options table further fields of the launch request
---@return table
local function configuration(name, options)
  return vim.tbl_extend('error', { type = 'gcad', request = 'launch', name = name, program = '${file}' }, options)
end

---Leaves alone what the user has set.
---@param dap table nvim-dap's module
local function register(dap)
  dap.adapters.gcad = dap.adapters.gcad or adapter
  dap.configurations.gcad = dap.configurations.gcad
    or {
      configuration('The first option of every choice', {}),
      configuration('The best solution of a short search', { solution = 1 }),
      configuration('The commonest failure of a short search', { failure = 1 }),
    }
end

---Registers with nvim-dap if it is loaded. Otherwise it does so at the moment when something else requires nvim-dap,
---so that a plug-in which is loaded lazily stays lazy, and is still ready for the key that loaded it.
function M.register_when_loaded()
  if type(package.loaded.dap) == 'table' then
    return register(package.loaded.dap)
  end
  -- Lua asks `package.preload` first. This entry hands over to whichever loader would have been asked next.
  local earlier = package.preload.dap
  local function load(...)
    package.preload.dap = earlier
    -- `require` has marked the module as being loaded, and would take a second call for a loop.
    package.loaded.dap = nil
    local found, dap = pcall(require, ...)
    if not found then
      package.preload.dap = load
      error(dap, 0)
    end
    register(dap)
    return dap
  end
  package.preload.dap = load
end

---@return table? session nvim-dap's session, if it debugs G-CAD
local function current_session()
  local session = type(package.loaded.dap) == 'table' and package.loaded.dap.session()
  return session and session.config.type == 'gcad' and session or nil
end

---@param session table
---@param selection { option: integer?, value: number? }
local function take(session, selection)
  session:request('gcad/take', selection, function(failure, answer)
    if failure then
      return warn(failure.message)
    end
    vim.notify(answer.outcome)
  end)
end

---Takes another option of the choice that comes next, or else of the latest.
---@param typed string? a value, or the position of an option that is no number. Without it, a menu asks
function M.take_option(typed)
  local session = current_session()
  if not session then
    return warn('start debugging a G-CAD program first.')
  elseif typed and not tonumber(typed) then
    return warn('a value is a number, such as 350.5.')
  elseif typed then
    return take(session, { value = tonumber(typed) })
  end
  session:request('gcad/options', vim.empty_dict(), function(failure, choice)
    if failure then
      return warn(failure.message)
    end
    local fitting = vim.tbl_filter(function(option)
      return type(option.refusal) ~= 'string'
    end, choice.options)
    ---@param option gcad.Option
    local function label(option)
      return option.label .. (option.isTaken and ' (taken)' or '')
    end
    vim.ui.select(fitting, { prompt = choice.title, format_item = label }, function(option)
      if option then
        take(session, { option = option.number })
      end
    end)
  end)
end

return M
