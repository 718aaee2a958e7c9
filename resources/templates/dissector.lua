-- A Wireshark dissector for the pcapng files of STM Bench, generated from its packet tables.
-- Put it into the folder that Help > About Wireshark > Folders names for personal Lua plugins.
-- Variables of messages are stmbench.NAME, and those of balise telegrams stmbench.balise.NAME.
-- It uses no bit operators, which differ between the Lua versions of Wireshark.

-- TABLES

set_plugin_info({version = VERSION, description = "STM Bench link and FFFIS STM messages"})

local proto = Proto("stmbench", "STM Bench link")
local link = {
  kind = ProtoField.uint8("stmbench.kind", "Kind", base.DEC, KINDS),
  stm = ProtoField.uint8("stmbench.stm", "STM of the connection"),
  sap = ProtoField.uint8("stmbench.sap", "SAP", base.DEC, SAPS),
  final = ProtoField.uint8("stmbench.final", "Disconnection", base.DEC, {[0] = "non-final", [1] = "final"}),
  time = ProtoField.uint32("stmbench.time", "Reference Time in ms"),
  json = ProtoField.string("stmbench.json", "JSON"),
  signal = ProtoField.string("stmbench.signal", "Signal"),
  payload = ProtoField.bytes("stmbench.payload", "Payload"),
}
local malformed = ProtoExpert.new("stmbench.malformed", "Malformed", expert.group.MALFORMED, expert.severity.ERROR)
local fields = {}
for _, field in pairs(link) do fields[#fields + 1] = field end

local function register(language, prefix)
  language.named = {}
  for _, v in ipairs(language.variables) do
    if v.form == "hex" or v.form == "text" or v.form == "narrow-text" then
      v.field = ProtoField.string(prefix .. v.name, v.name, base.UNICODE, v.about)
    else
      v.field = (v.signed and ProtoField.int32 or ProtoField.uint32)(prefix .. v.name, v.name, base.DEC, v.labels, nil, v.about)
    end
    language.named[v.name] = v
    fields[#fields + 1] = v.field
  end
end
register(MESSAGE, "stmbench.")
register(TELEGRAM, "stmbench.balise.")
proto.fields = fields
proto.experts = {malformed}

local floor = math.floor
local CUT = {}
local METRES = {[0] = 0.1, 1, 10}
local SEQUENCES = {"^[\194-\223][\128-\191]", "^[\224-\239][\128-\191][\128-\191]", "^[\240-\244][\128-\191][\128-\191][\128-\191]"}

-- Control bytes, and bytes that are not UTF-8, are spelt out.
local function visible(text)
  if not text:find("[^ -~]") then return text end
  local parts, at = {}, 1
  while at <= #text do
    local piece = text:match("^[ -~]+", at)
    for _, pattern in ipairs(SEQUENCES) do piece = piece or text:match(pattern, at) end
    parts[#parts + 1] = piece or string.format("\\x%02x", text:byte(at))
    at = at + (piece and #piece or 1)
  end
  return table.concat(parts)
end

-- A reader `r` has the payload as `range` and `data`, and its place `at` and its `size` in bits.
local function peek(r, at, bits)
  if at + bits > r.size then error(CUT) end
  local last, value = floor((at + bits - 1) / 8), 0
  for index = floor(at / 8), last do value = value * 256 + r.data:byte(index + 1) end
  return floor(floor(value / 2 ^ (8 * last + 8 - at - bits)) % 2 ^ bits)
end

local function span(r, from, to)
  local first = math.min(floor(from / 8), #r.data - 1)
  return r.range:range(first, math.max(math.min(floor((to + 7) / 8), #r.data) - first, 0))
end

local function meaning(v, value, scope)
  if v.labels and v.labels[value] then return nil end
  if v.parts then
    local words, shift = {}, v.bits
    for _, part in ipairs(v.parts) do
      shift = shift - part[2]
      words[#words + 1] = part[1] .. ": " .. (part[3][floor(value / 2 ^ shift) % 2 ^ part[2] + 1] or "reserved")
      if v.form == "switched" and value < 2 ^ (v.bits - 1) then break end
    end
    return table.concat(words, ", ")
  end
  if v.form == "distance" then return METRES[scope.Q_SCALE] and string.format("%.12g m", value * METRES[scope.Q_SCALE]) end
  if v.form == "letters" then return visible(string.char(floor(value / 256), value % 256)) end
  if v.form == "version" then return string.format("%d.%d", floor(value / 16), value % 16) end
  if v.form == "bcd" then return (string.format("%04x%04x", floor(value / 65536), value % 65536):gsub("f+$", "")) end
  return v.unit and string.format("%.12g %s", value * v.step, v.unit)
end

local function number(r, tree, name, scope)
  local v, from = r.language.named[name], r.at
  local value = peek(r, from, v.bits)
  r.at = from + v.bits
  if v.signed and value >= 2 ^ (v.bits - 1) then value = floor(value - 2 ^ v.bits) end
  local item = tree:add(v.field, span(r, from, r.at), value)
  local said = meaning(v, value, scope)
  if said or (v.labels and not v.labels[value]) then
    item:set_text(string.format("%s: %.0f%s", name, value, said and " (" .. said .. ")" or ""))
  end
  return value
end

local function hex(byte) return string.format("%02x", byte) end

-- So many pieces of `bits` bits, each spelt by `spell`, as one string field.
local function pieces(r, tree, name, count, bits, spell)
  local from, parts = r.at, {}
  for index = 1, count do
    parts[index] = spell(peek(r, r.at, bits))
    r.at = r.at + bits
  end
  tree:add(r.language.named[name].field, span(r, from, r.at), visible(table.concat(parts)))
end

local function read(r, tree, layout, scope)
  for _, node in ipairs(layout) do
    local kind = node[1]
    if kind == "var" then
      scope[node[3]] = number(r, tree, node[2], scope)
    elseif kind == "if" then
      if node[3][scope[node[2]]] then read(r, tree, node[4], scope) end
    elseif kind == "repeat" then
      for index = 1, number(r, tree, node[2], scope) do
        local from = r.at
        local entry = tree:add(span(r, from, from + 1), string.format("%s %d", node[3], index))
        read(r, entry, node[4], setmetatable({}, {__index = scope}))
        entry:set_len(span(r, from, r.at):len())
      end
    elseif kind == "rest" then
      local left = r.start + scope.L_PACKET - r.at
      if left > 0 then pieces(r, tree, node[2], left, 1, function(bit) return bit == 1 and "1" or "0" end) end
    else
      pieces(r, tree, node[3], number(r, tree, node[2], scope), 8, kind == "text" and string.char or hex)
    end
  end
end

local function packets(r, tree, names)
  local telegram, header = r.language == TELEGRAM, {}
  read(r, tree, r.language.header, header)
  if not telegram and header.L_MESSAGE ~= #r.data then
    tree:add_proto_expert_info(malformed, "L_MESSAGE is not the length of the message")
  end
  -- A message ends in up to 7 bits of padding (SUBSET-058 6.1.4.15), and a telegram with packet 255.
  while telegram or r.size - r.at >= 8 do
    local nid, scope = peek(r, r.at, 8), {}
    local packet = r.language.packets[nid]
    r.start, names[#names + 1] = r.at, packet[1]
    local item = tree:add(span(r, r.at, r.at + 8), packet[1] .. ": " .. packet[2])
    read(r, item, packet[3], scope)
    item:set_len(span(r, r.start, r.at):len())
    if scope.L_PACKET and scope.L_PACKET ~= r.at - r.start then
      item:add_proto_expert_info(malformed, "L_PACKET is not the length of the packet's variables")
      if scope.L_PACKET < 21 then return end
      r.at = r.start + scope.L_PACKET
    end
    if telegram and nid == 255 then return end
  end
end

local function message(language, range, tree)
  local data, names = range:raw(), {}
  local r = {language = language, range = range, data = data, at = 0, size = 8 * #data}
  local ok, problem = pcall(packets, r, tree, names)
  if not ok then
    if problem ~= CUT then error(problem) end
    tree:add_proto_expert_info(malformed, "The data ends too early")
  end
  return table.concat(names, ", ")
end

function proto.dissector(tvb, pinfo, root)
  pinfo.cols.protocol = "STMBENCH"
  local tree = root:add(proto, tvb())
  if tvb:len() < 3 then
    tree:add_proto_expert_info(malformed, "A frame has at least 3 bytes")
    return tvb:len()
  end
  local inbound = pinfo.p2p_dir == 1
  pinfo.cols.src, pinfo.cols.dst = inbound and "device" or "bench", inbound and "bench" or "device"
  local kind, sap = KINDS[tvb(0, 1):uint()], tvb(2, 1):uint()
  local info = kind or "Unknown kind"
  tree:add(link.kind, tvb(0, 1))
  if kind == "DATA" or kind == "CONNECT" or kind == "DISCONNECT" then
    tree:add(link.stm, tvb(1, 1))
    tree:add(link.sap, tvb(2, 1))
    info = string.format("%s, STM %d, %s", kind, tvb(1, 1):uint(), SAPS[sap] or string.format("SAP %d", sap))
  end
  if tvb:len() > 3 then
    local payload = tvb(3)
    if kind == "DATA" or kind == "BALISE" then
      info = info .. ": " .. message(kind == "DATA" and MESSAGE or TELEGRAM, payload, tree)
    elseif kind == "SIGNAL" or kind == "HELLO" then
      local json = visible(payload:raw())
      local name = json:match('^%s*{%s*"name"%s*:%s*"([^"]*)"')
      tree:add(link.json, payload, json)
      if kind == "SIGNAL" and name then tree:add(link.signal, payload, name) end
      info = info .. " " .. json
    elseif kind == "DISCONNECT" and payload:len() == 1 then
      tree:add(link.final, payload)
    elseif kind == "TIME" and payload:len() == 4 then
      tree:add(link.time, payload)
    else
      tree:add(link.payload, payload)
    end
  end
  pinfo.cols.info = info
  return tvb:len()
end

DissectorTable.get("wtap_encap"):add((wtap_encaps or wtap).USER0, proto)
