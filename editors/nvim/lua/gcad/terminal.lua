-- Runs `gcad` on a buffer's file, in a terminal window.
local M = {}

---@alias gcad.Verb 'run'|'explore'|'debug'

---The window of the last `gcad run`, which the next one takes over.
---@type { window: integer, buffer: integer }?
local last_run

---@param message string
local function complain(message)
  vim.notify(message, vim.log.levels.ERROR)
end

local function open_run_window()
  local window = last_run and last_run.window
  if window and vim.api.nvim_win_is_valid(window) and vim.api.nvim_win_get_buf(window) == last_run.buffer then
    vim.api.nvim_set_current_win(window)
    vim.cmd('enew!')
  else
    vim.cmd('botright new')
  end
  last_run = { window = vim.api.nvim_get_current_win(), buffer = vim.api.nvim_get_current_buf() }
end

---@param verb gcad.Verb
---@param source integer the buffer of the program
---@param arguments string[] further options for `gcad`
function M.launch(verb, source, arguments)
  local file = vim.api.nvim_buf_get_name(source)
  if vim.bo[source].filetype ~= 'gcad' then
    return complain('G-CAD: this buffer is not a G-CAD file.')
  elseif file == '' then
    return complain('G-CAD: write this buffer to a file first.')
  end
  local binary = require('gcad.binary')
  local program = binary.find()
  if not program then
    return complain(binary.missing())
  elseif not require('gcad.sources').save() then
    return
  end
  local folder = vim.fs.dirname(file)
  if vim.fn.isdirectory(folder) == 0 then
    return complain(('G-CAD: there is no folder %s.'):format(folder))
  end

  -- The explorer needs the whole screen.
  local is_explorer = verb ~= 'run'
  if is_explorer then
    vim.cmd.tabnew()
  else
    open_run_window()
  end
  local terminal = vim.api.nvim_get_current_buf()
  vim.fn.jobstart({ program, verb, file, unpack(arguments) }, {
    term = true,
    cwd = folder,
    on_exit = function(_, status)
      -- After a failure the window stays, with its message.
      if is_explorer and status == 0 and vim.api.nvim_buf_is_valid(terminal) then
        vim.api.nvim_buf_delete(terminal, { force = true })
      end
    end,
  })
  vim.bo[terminal].bufhidden = 'wipe'
  if is_explorer then
    vim.cmd.startinsert()
  else
    -- A terminal follows its output while the cursor is on the last line.
    vim.cmd('normal! G')
  end
end

return M
