-- The G-CAD files that are being edited.
local M = {}

---Writes every changed G-CAD file, since any of them may be included. Tells the user of one that cannot be written.
---@return boolean
function M.save()
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    local options = vim.bo[buffer]
    local name = vim.api.nvim_buf_get_name(buffer)
    if options.filetype == 'gcad' and options.modified and options.buftype == '' and name ~= '' then
      local saved, reason = pcall(vim.api.nvim_buf_call, buffer, vim.cmd.update)
      if not saved then
        vim.notify(('G-CAD: cannot save %s: %s'):format(name, reason), vim.log.levels.ERROR)
        return false
      end
    end
  end
  return true
end

return M
