-- Does what a user does, and prints what Neovim shows as JSON.
local seen = {}

local function wait_for(what, condition)
  assert(vim.wait(90000, condition, 20), "Gave up waiting for " .. what)
end

local function reports()
  return vim.diagnostic.get(0)
end

local function visit()
  vim.cmd("edit leak.c")
  wait_for("the report", function()
    return #reports() > 0
  end)
  local report = reports()[1]
  seen.message = report.message
  seen.underlined = vim.fn.getline(report.lnum + 1):sub(report.col + 1, report.end_col)

  vim.cmd("BugPath")
  wait_for("the path", function()
    return #vim.fn.getloclist(0) > 0
  end)
  seen.steps = vim.tbl_map(function(item)
    return item.text
  end, vim.fn.getloclist(0))
  vim.cmd("llast")
  seen.at_last_step = vim.fn.getline("."):sub(vim.fn.col("."))

  vim.ui.select = function(actions, options, choose)
    seen.actions = vim.tbl_map(options.format_item, actions)
    choose(actions[1])
  end
  vim.lsp.buf.code_action()
  wait_for("the repair", function()
    return vim.bo.modified
  end)
  vim.cmd("write")
  wait_for("the report to clear", function()
    return #reports() == 0
  end)
end

local succeeded, failure = pcall(visit)
seen.failure = not succeeded and failure or nil
io.stdout:write(vim.json.encode(seen))
vim.cmd("qall!")
