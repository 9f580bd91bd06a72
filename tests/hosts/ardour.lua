-- Run by ardour7-lua, with PROJECT set to a folder. If there is no project there, it builds one: a
-- track with Cantoria on it and the four main parameters automated. If there is, it opens it and
-- saves it again, after playing it for PLAY_SECONDS if that is set.

local folder, rate = os.getenv("PROJECT"), 48000

-- Points of { seconds, share of the parameter's range }.
local automation = {
  ["Vibrato"] = { { 0, 0 }, { 5.9, 0 }, { 6, 0.8 }, { 8, 0.8 }, { 8.1, 0 } },
  ["Jitter"] = { { 0, 0 }, { 8, 0 }, { 8.1, 1 }, { 11, 1 }, { 11.1, 0 } },
  ["Consonant Duration"] = { { 0, 0 }, { 2.9, 0 }, { 3, 2 / 3 } },
  ["Reverb"] = { { 0, 0 }, { 10.5, 0 }, { 11, 1 } },
}
local settings = { ["Singers"] = 0, ["Look-ahead"] = 1, ["Language"] = 1 / 6 }

local function at(seconds)
  return Temporal.timepos_t(math.floor(seconds * rate))
end

local function build()
  local session = create_session(folder, "choir", rate)
  local info = ARDOUR.LuaAPI.new_plugin_info("Cantoria", ARDOUR.PluginType.VST3)
  assert(not info:isnil(), "Ardour has not found Cantoria")
  local track = session:new_midi_track(
    ARDOUR.ChanCount(ARDOUR.DataType("midi"), 1), ARDOUR.ChanCount(ARDOUR.DataType("audio"), 2),
    true, info, nil, nil, 1, "Choir", ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal,
    true):front()
  local insert = track:nth_plugin(0)
  for index = 0, 20 do
    local name = insert:to_insert():plugin(0):parameter_label(index)
    local list, points, range = ARDOUR.LuaAPI.plugin_automation(insert, index)
    local function value(share)
      return range.lower + share * (range.upper - range.lower)
    end
    if settings[name] then
      ARDOUR.LuaAPI.set_processor_param(insert, index, value(settings[name]))
    end
    for _, point in ipairs(automation[name] or {}) do
      points:add(at(point[1]), value(point[2]), false, false)
    end
    if automation[name] then
      local parameter = Evoral.Parameter(ARDOUR.AutomationType.PluginAutomation, 0, index)
      insert:to_automatable():automation_control(parameter, false)
        :set_automation_state(ARDOUR.AutoState.Play)
    end
  end
  ARDOUR.LuaAPI.usleep(500000) -- for the engine to pass the settings to the plugin
  return session
end

AudioEngine:set_backend("None (Dummy)", "", "")
local exists = io.open(folder .. "/choir.ardour")
local session = exists and load_session(folder, "choir") or build()
local seconds = tonumber(os.getenv("PLAY_SECONDS") or "0")
if seconds > 0 then
  session:request_roll(ARDOUR.TransportRequestSource.TRS_UI)
  while session:transport_sample() < seconds * rate do
    ARDOUR.LuaAPI.usleep(100000)
  end
  session:request_stop(false, false, ARDOUR.TransportRequestSource.TRS_UI)
  ARDOUR.LuaAPI.usleep(500000)
end
session:save_state("", false, false, false, false, false)
close_session()
