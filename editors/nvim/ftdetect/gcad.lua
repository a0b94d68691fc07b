vim.filetype.add({ extension = { gcad = 'gcad' } })
