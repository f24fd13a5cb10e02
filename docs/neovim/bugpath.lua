-- Copy this file into ~/.config/nvim/plugin/. It defines :BugPath, which puts the path of the report nearest to the
-- cursor into the location list. Walk it with :lnext and :lprevious. Needs Neovim 0.7 or later.

local function find_client()
  for _, client in pairs((vim.lsp.get_clients or vim.lsp.get_active_clients)()) do
    if client.name == "bugpath" and vim.lsp.buf_is_attached(0, client.id) then
      return client
    end
  end
end

local function add_steps(items, steps, depth, encoding)
  for _, step in ipairs(steps) do
    local known = vim.tbl_map(function(pair)
      return pair[1] .. " = " .. pair[2]
    end, step.values)
    -- One at a time, since Neovim sorts a list of locations by place.
    local item = vim.lsp.util.locations_to_items({ step.location }, encoding)[1]
    item.text = ("%d. %s%s"):format(step.number, ("> "):rep(depth), step.message)
    if #known > 0 then
      item.text = ("%s (%s)"):format(item.text, table.concat(known, ", "))
    end
    table.insert(items, item)
    add_steps(items, step.children, depth + 1, encoding)
  end
  return items
end

local function show_path()
  local client, window = find_client(), vim.api.nvim_get_current_win()
  if not client then
    return vim.notify("bugpath is not running in this buffer", vim.log.levels.WARN)
  end
  local function on_answer(failure, selection)
    if failure or not selection then
      return vim.notify(failure and failure.message or "bugpath has no report in this file", vim.log.levels.WARN)
    end
    if not vim.api.nvim_win_is_valid(window) then
      return
    end
    local items = add_steps({}, selection.report.steps, 0, client.offset_encoding)
    vim.api.nvim_set_current_win(window)
    vim.fn.setloclist(window, {}, " ", { title = selection.report.message, items = items })
    vim.cmd("lopen | lfirst")
  end
  local cursor = vim.lsp.util.make_position_params(window, client.offset_encoding)
  local params = { target = { uri = cursor.textDocument.uri, position = cursor.position } }
  if vim.fn.has("nvim-0.11") == 1 then
    client:request("bugpath/selectPath", params, on_answer, 0)
  else
    client.request("bugpath/selectPath", params, on_answer, 0)
  end
end

vim.api.nvim_create_user_command("BugPath", show_path, { desc = "Put a report's path into the location list" })
