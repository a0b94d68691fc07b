-- Finds the `gcad` program.
local M = {}

M.ADVICE = 'Install it with `cargo install --locked --path gcad-tui` in the G-CAD sources, or set vim.g.gcad_path.'

---@return string
function M.name()
  return vim.fs.normalize(vim.g.gcad_path or 'gcad')
end

---@return string? path nil if there is no such program
function M.find()
  local path = vim.fn.exepath(M.name())
  return path ~= '' and vim.fs.abspath(path) or nil
end

---@return string
function M.missing()
  return ('G-CAD: cannot find the program `%s`. %s'):format(M.name(), M.ADVICE)
end

return M
