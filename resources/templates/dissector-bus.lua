-- The bus, in link type USER1: the header of the export, PROFIBUS FDL, the Safe Link Layer and the Safe Time Layer.
-- No CRC is checked here. stmbench_bus.status has what the bench made of each telegram.

local STARTS = {[0x10] = "SD1", [0x68] = "SD2", [0xA2] = "SD3", [0xDC] = "token", [0xE5] = "acknowledgement"}
local LEVELS, CRC_SIZES = {[0] = 2, [2] = 4, [3] = 0}, {[0] = 0, [2] = 4, [4] = 6}
local MULTICAST, UNKNOWN = 127, 255

local bus = Proto("stmbench_bus", "STM Bench bus")
local f, listed = {}, {}
for _, each in ipairs({
  {"content", "uint8", "Content", base.DEC, CONTENTS},
  {"sender", "uint8", "Sender", base.DEC, SENDERS},
  {"source", "uint8", "Source address", base.DEC},
  {"target", "uint8", "Destination address", base.DEC},
  {"sap", "uint8", "SAP", base.DEC, BUS_SAPS},
  {"bus", "uint8", "Bus", base.DEC},
  {"status", "uint8", "Status", base.DEC, STATUSES},
  {"remark", "string", "Frames are missing"},
  {"data", "bytes", "Data"},
  {"fdl.start", "uint8", "Start delimiter", base.HEX, STARTS},
  {"fdl.length", "uint8", "Length", base.DEC},
  {"fdl.control", "uint8", "Frame control", base.HEX},
  {"fdl.source_sap", "uint8", "Source SAP", base.DEC, BUS_SAPS},
  {"fdl.checksum", "uint8", "Checksum", base.HEX},
  {"sll.prefix", "bytes", "Prefix"},
  {"sll.sequence", "uint32", "Sequence number, as sent", base.DEC},
  {"sll.level", "uint8", "Safety level", base.DEC},
  {"sll.command", "uint8", "Command", base.HEX, COMMANDS},
  {"sll.random", "uint32", "Random number", base.HEX},
  {"sll.idle_timeout", "uint16", "Idle time-out in ms", base.DEC},
  {"sll.dual_bus", "uint8", "Dual bus", base.DEC},
  {"sll.authentication", "uint32", "Authentication number", base.HEX},
  {"sll.new_setup", "uint8", "Disconnection", base.DEC, {[0] = "final", [1] = "non-final"}},
  {"sll.reason", "uint8", "Reason", base.HEX, REASONS},
  {"sll.text", "string", "Text"},
  {"sll.crc", "bytes", "CRC"},
  {"stl.prefix", "bytes", "Prefix"},
  {"stl.dynamic_time", "int32", "Dynamic transfer time in ms", base.DEC},
  {"stl.static_time", "int32", "Static transfer time in ms", base.DEC},
  {"stl.sync", "uint32", "Sync number", base.DEC},
  {"stl.reference_time", "uint32", "Reference time in ms", base.DEC},
  {"stl.stamp", "uint32", "Time stamp in ms", base.DEC},
}) do
  f[each[1]] = ProtoField[each[2]]("stmbench_bus." .. each[1], each[3], each[4], each[5])
  listed[#listed + 1] = f[each[1]]
end
bus.fields = listed

-- The net data of each command: the fields of the link layer and then those of the time layer, with their sizes.
local TIMES = {{"stl.prefix", 3}, {"stl.dynamic_time", 4}, {"stl.static_time", 4}}
local SETUP = {{{"sll.random", 4}, {"sll.idle_timeout", 2}, {"sll.prefix", 3}, {"sll.dual_bus", 1}}, TIMES}
local AUTHENTICATION, STAMP = {{{"sll.authentication", 4}}}, {{}, {{"stl.stamp", 4}}}
local NET = {
  ["Connect Request"] = SETUP,
  ["Connect Confirm"] = SETUP,
  ["Authentication"] = AUTHENTICATION,
  ["Authentication Acknowledgement"] = AUTHENTICATION,
  ["Disconnect"] = {{{"sll.new_setup", 1}, {"sll.reason", 1}}},
  ["Sync"] = {{}, {{"stl.prefix", 3}, {"stl.sync", 4}, {"stl.reference_time", 4}}},
  ["STL Startup"] = {{}, TIMES},
  ["Ready to Run"] = STAMP,
  ["Run"] = STAMP,
}

local function add_fields(tree, range, at, layout)
  for _, each in ipairs(layout) do
    if at + each[2] > range:len() then
      tree:add_proto_expert_info(malformed, "The data ends too early")
      return range:len()
    end
    tree:add_le(f[each[1]], range:range(at, each[2]))
    at = at + each[2]
  end
  return at
end

local function application(range, root)
  return message(MESSAGE, range, root:add(proto, range):set_text("FFFIS STM message"))
end

local function net_data(net, name, link_tree, root)
  if (name == "Data" or name == "Multicast Data") and net:len() > 4 then
    local size = net:len() - 4
    root:add(net, "Safe Time Layer"):add_le(f["stl.stamp"], net:range(size, 4))
    -- Real devices put bytes between the end of a message and its time stamp.
    local stated = net:range(1, 1):uint()
    return ": " .. application(net:range(0, stated > 2 and math.min(stated, size) or size), root)
  end
  local layouts = NET[name] or {{}}
  local at = add_fields(link_tree, net, 0, layouts[1])
  if layouts[2] and at < net:len() then
    at = add_fields(root:add(net:range(at), "Safe Time Layer"), net, at, layouts[2])
  end
  if name == "Disconnect" and net:len() >= 2 then
    if at < net:len() then link_tree:add(f["sll.text"], net:range(at), visible(net:range(at):raw())) end
    return ": " .. (REASONS[net:range(1, 1):uint()] or "reserved reason")
  end
  if at < net:len() then link_tree:add(f.data, net:range(at)) end
  return ""
end

local function safe_link(unit, multicast, root)
  local tree, head = root:add(unit, "Safe Link Layer"), multicast and 8 or 2
  local command = unit:len() >= head and unit:range(multicast and 3 or 1, 1)
  local level = command and (multicast and 4 or LEVELS[floor(command:uint() / 64)])
  if not level or unit:len() < head + CRC_SIZES[level] then
    tree:add_proto_expert_info(malformed, "It is no telegram")
    return "malformed telegram"
  end
  local name, size = COMMANDS[command:uint() % 64] or "reserved command", unit:len() - head - CRC_SIZES[level]
  if multicast then tree:add(f["sll.prefix"], unit:range(0, 3)) end
  tree:add_le(f["sll.sequence"], multicast and unit:range(4, 4) or unit:range(0, 1))
  tree:add(f["sll.level"], command, level)
  tree:add(f["sll.command"], command, command:uint() % 64)
  local detail = size > 0 and net_data(unit:range(head, size), name, tree, root) or ""
  if level > 0 then tree:add(f["sll.crc"], unit:range(head + size)) end
  return string.format("SL %d %s%s", level, name, detail)
end

-- Gives the words for the frame, and its data unit if it has one.
local function profibus(frame, root)
  local tree, start = root:add(frame, "PROFIBUS FDL"), STARTS[frame:range(0, 1):uint()]
  local first, last = start == "SD2" and 4 or 1, frame:len() - 2
  tree:add(f["fdl.start"], frame:range(0, 1))
  if last < first + 3 then return start end
  if start == "SD2" then tree:add(f["fdl.length"], frame:range(1, 1)) end
  tree:add(f["fdl.control"], frame:range(first + 2, 1))
  local at = first + 3
  for address = 0, 1 do
    local extended = frame:range(first + address, 1):uint() >= 128
    while extended and at < last do
      extended, at = frame:range(at, 1):uint() >= 128, at + 1
      if address == 1 and not extended then tree:add(f["fdl.source_sap"], frame:range(at - 1, 1)) end
    end
  end
  tree:add(f["fdl.checksum"], frame:range(last, 1))
  return start, at < last and frame:range(at, last - at)
end

local function carried(data, content, status, tvb, root)
  if content == "message" then return application(data, root) end
  local words, unit = content, data
  if status == "damaged" then
    words = "noise or a damaged frame"
  elseif content == "fdl" then
    words, unit = profibus(data, root)
  end
  if unit and content ~= "adaptor" and tvb(9, 1):uint() ~= 0 then
    return safe_link(unit, tvb(5, 1):uint() == MULTICAST, root)
  end
  if unit then root:add(f.data, unit) end
  return words or "unknown frame"
end

function bus.dissector(tvb, pinfo, root)
  if tvb:len() < 10 or tvb(0, 2):raw() ~= "SB" then return 0 end
  pinfo.cols.protocol = "STMBUS"
  local tree, content, status = root:add(bus, tvb()), CONTENTS[tvb(2, 1):uint()], STATUSES[tvb(8, 1):uint()]
  tree:add(f.content, tvb(2, 1))
  if tvb:len() == 10 then return 10 end
  if content == "gap" or content == "incomplete" then
    tree:add(f.remark, tvb(10), visible(tvb(10):raw()))
    pinfo.cols.info = "Frames are missing: " .. visible(tvb(10):raw())
    return tvb:len()
  end
  for index, name in ipairs({"sender", "source", "target", "sap", "bus", "status"}) do
    if tvb(2 + index, 1):uint() ~= UNKNOWN then tree:add(f[name], tvb(2 + index, 1)) end
  end
  local source, target, sap = tvb(4, 1):uint(), tvb(5, 1):uint(), tvb(6, 1):uint()
  pinfo.cols.src = source ~= UNKNOWN and string.format("%d", source) or SENDERS[tvb(3, 1):uint()] or ""
  pinfo.cols.dst = target ~= UNKNOWN and string.format("%d", target) or ""
  local place = sap == UNKNOWN and "" or (BUS_SAPS[sap] or string.format("SAP %d", sap)) .. ", "
  local remark = status and status ~= "sound" and " (" .. status .. ")" or ""
  pinfo.cols.info = place .. carried(tvb(10), content or "unknown", status, tvb, root) .. remark
  return tvb:len()
end

DissectorTable.get("wtap_encap"):add((wtap_encaps or wtap).USER1, bus)
