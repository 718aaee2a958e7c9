import random

import pytest

from core.clock import MS, SECOND
from core.language import MESSAGE_PACKETS
from core.reference.stm import Design, Item
from core.trace.frames import Frame, Hello, Kind, Sap
from tests.core.reference.stm.desk import START, STOP, Desk, at, items, packets, said

ALL = (Sap.CONTROL, Sap.DMI1, Sap.TIU, Sap.BIU, Sap.JURIDICAL)
ALLOWED = {"PO": "CO", "CO": "DE U-CS", "DE": "U-CS", "CS": "HS DA", "HS": "U-CS DA", "DA": "U-CS C-CS"}


def test_unpowered_it_answers_only_hello():
    desk = Desk()
    assert desk.order("CO") == []
    desk.put(Hello("bench", "test").frame())
    hello = Hello.parse(*desk.wait())
    assert (hello.role, hello.simulated, hello.signals) == ("stm", True, ("power", "configure", "national"))


def test_power_on_connects_tells_the_need_and_requests_co():
    desk = Desk()
    frames = desk.reach("PO")
    assert sorted(frame.sap for frame in frames if frame.kind == Kind.CONNECT) == sorted(ALL)
    assert said(frames) == ["STM-1 v4.0, STM-15 PO", "STM-15 PO, STM-181 need", "STM-15 PO, STM-13 CO"]
    assert desk.log[1][0] == 50 * MS


@pytest.mark.parametrize("state", ALLOWED)
@pytest.mark.parametrize("order", ["CO", "DE", "U-CS", "C-CS", "HS", "DA", "FA", "15"])
def test_transition_table_with_a_report_on_every_connection(state, order):
    frames = at(state).order(order)
    expected = order[-2:] if order in ALLOWED[state].split() else "FA"
    assert [said(frames, sap)[0] for sap in ALL] == [f"STM-15 {expected}"] * 5


def test_fa_is_silent_until_power_is_cycled():
    desk = at("DA")
    desk.national("trip")
    desk.order("FA")
    assert desk.send(182) + desk.national("record") + desk.wait(30 * SECOND) + desk.signal("power", False) == []
    assert said(desk.signal("power", True))[0] == "STM-1 v4.0, STM-15 PO"


def test_co_waits_for_start_and_for_a_withheld_order():
    desk = at("CO")
    assert desk.send(175, 176) + desk.send(START) == []
    assert said(desk.send(175) + desk.wait(60 * SECOND)) == ["STM-15 CO, STM-13 DE"]
    assert said(desk.send(STOP)) == ["STM-15 CO, STM-13 CS"]
    assert said(desk.order("DE")) == ["STM-15 DE", "STM-15 DE, STM-13 CS"]


def test_co_waits_for_the_configuration_data():
    desk = at("PO")
    desk.order("CO")
    assert desk.send(START, 175, 177, 178) + desk.send((1, {"N_VERMAJOR": 3}), 9, sap=Sap.ODOMETER, nid_stm=255) == []
    assert said(desk.send(1, 9, sap=Sap.ODOMETER, nid_stm=255)) == ["STM-15 CO, STM-13 DE"]


@pytest.mark.parametrize("mode", ["NL", "SL"])
def test_co_is_left_without_train_data_in_nl_and_sl(mode):
    assert said(at("CO").send((5, {"M_MODESTM": mode}))) == ["STM-15 CO, STM-13 CS"]


def test_data_entry_has_two_rounds_and_cs_is_requested_after_stop():
    desk = Desk()
    request = desk.reach("DE")
    assert [(each["Q_FOLLOWING"], len(each["items"])) for each in packets(request, 179)] == [(1, 3), (0, 2)]
    again = desk.enter_defaults(request)
    assert items(again, 179) == items(request, 179)
    assert said(desk.enter_defaults(again)) == ["STM-15 DE, STM-179 0 items"]
    assert said(desk.send(STOP)) == ["STM-15 DE, STM-13 CS"]


@pytest.mark.parametrize(("value", "shown"), [("250", "250"), ("251", "135"), ("", "135"), ("²", "135")])
def test_only_values_in_range_end_the_entry_and_reach_the_data_view(value, shown):
    desk = at("CS", design=Design(rejects=0))
    entries = [{"NID_DATA": i["NID_DATA"], "X_VALUE": i["X_VALUE"]} for i in items(desk.send(START, 175), 179)]
    entries[0]["X_VALUE"] = value
    assert bool(items(desk.send((180, {"items": entries})), 179)) == (value != shown)
    desk.send(STOP)
    assert items(desk.send(182), 183)[0]["X_VALUE"] == shown


def test_configure_outlasts_power():
    desk = Desk()
    desk.signal("configure", {"nid_stm": 7, "needs_data": False, "data_view": False})
    desk.signal("power", True)
    desk.signal("power", False)
    desk.nid_stm = 7
    desk.reach("CO")
    assert said(desk.send(START, 175) + desk.send(STOP)) == ["STM-15 CO, STM-179 0 items", "STM-15 CO, STM-13 CS"]
    desk.order("U-CS")
    assert said(desk.send(182)) == ["STM-15 CS, STM-183 0 items"]


def test_the_largest_items_are_split_to_fit_a_message():
    big = tuple(Item(n, "ä" * 20, "ö" * 10) for n in range(15))
    frames = Desk(design=Design(items=big, items_per_packet=15, extra_packets=((200, {"DATA": "0xff" + "0" * 90}),)))
    frames = frames.reach("DE")
    assert len(items(frames, 179)) == 15
    assert all(frame.decoded.ok for frame in frames)


def test_conditional_cs_waits_for_the_end_of_the_national_trip():
    desk = at("DA")
    assert said(desk.national("trip"), Sap.BIU) == ["STM-15 DA, STM-128 EB apply SB release"]
    assert set(said(desk.order("C-CS") + desk.wait(20 * SECOND))) == {"STM-15 DA, STM-18"}
    assert said(desk.national("trip", False) + desk.wait(20 * SECOND))[-1] == "STM-15 CS"


def test_trip_mode_takes_over_from_a_national_trip():
    desk = at("DA")
    desk.national("trip")
    desk.order("C-CS")
    assert said(desk.send((5, {"M_MODESTM": "TR"}))) == ["STM-15 CS"]


def test_override_inhibits_the_trip_for_a_minute():
    desk = at("DA")
    push = (34, {"events": [{"NID_BUTTON": 1, "Q_BUTTON": 0, "T_BUTTONEVENT": 0}]})
    assert said(desk.send(push, sap=Sap.DMI1)) == ["STM-15 DA, STM-6"]
    assert desk.national("trip") + desk.wait(60 * SECOND) == []
    assert packets(desk.national("trip"), 18)


def test_a_brake_demand_in_hs_is_commanded_only_in_da():
    desk = at("HS")
    assert not packets(desk.national("emergency_brake"), 128)
    assert packets(desk.order("DA"), 128) == [{"M_BIEB_CMD": 1, "M_BISB_CMD": 2}]


def test_dmi_objects_follow_the_channel_and_the_language():
    desk = at("DA")
    assert packets([f for f in desk.send((31, {"NID_DMICHANNEL": 2})) if f.sap == Sap.DMI2], 35)
    frames = desk.send((30, {"NID_DRV_LANG": "de"}))
    assert {frame.sap for frame in frames} == {Sap.DMI2}
    assert packets(frames, 32)[0]["buttons"][0]["X_CAPTION"] == "Befehl"


def test_airgap_data_is_recorded_in_reference_time():
    desk = at("CS")
    desk.put(Frame.reference_time(70_000))
    assert packets(desk.send((45, {"M_DATA": "2c01"})), 161) == [{"T_JD": 70_050, "M_DATA": "2c01"}]


def test_two_failed_attempts_to_connect_are_followed_by_a_pause_of_10_s():
    desk = Desk()
    desk.answering = False
    desk.signal("power", True)
    desk.wait(22 * SECOND)
    assert [time // SECOND for time, frame, _ in desk.log if frame.kind == Kind.CONNECT] == [0, 5, 20]


def test_reconnection_is_only_after_a_non_final_disconnection():
    desk = at("DA")
    desk.put(Frame.disconnect(20, Sap.CONTROL, final=False))
    assert said(desk.wait()) == ["STM-1 v4.0, STM-15 DA"]
    desk.put(Frame.disconnect(20, Sap.CONTROL, final=True))
    frames = desk.wait(30 * SECOND)
    assert (said(frames), said(frames, Sap.BIU)) == ([], ["STM-15 FA"])


def test_an_incompatible_version_is_refused_for_good():
    desk = Desk()
    desk.answering = False
    desk.signal("power", True)
    assert desk.send((1, {"N_VERMAJOR": 3})) + desk.wait(30 * SECOND) == [Frame.disconnect(20, 33, final=True)]


def test_every_packet_of_an_stm_is_in_use():
    desk = at("HS")
    desk.national("max_speed")
    desk.order("DA")
    for action in ("pantograph", "text", "trip", "override", "test"):
        desk.national(action)
    desk.send((40, {"NID_XMESSAGE": 1}), sap=Sap.DMI1)
    desk.send(22, 182)
    desk.wait(2 * SECOND)
    messages = [frame.decoded for _, frame, from_stm in desk.log if from_stm and frame.kind == Kind.DATA]
    assert all(message.ok for message in messages)
    used = {packet.nid for message in messages for packet in message.packets}
    assert used == {nid for nid, each in MESSAGE_PACKETS.items() if each.sender != "onboard"}


@pytest.mark.parametrize("seed", range(5))
def test_outputs_keep_their_order_under_any_reaction_times(seed):
    rng = random.Random(seed)
    desk = at("CS")
    desk.stm._reaction = lambda: rng.choice([0, 1, 3 * SECOND])
    for order in ("HS", "DA", "U-CS", "DA"):
        desk.post((14, {"NID_STMSTATEORDER": order}))
    assert said(desk.wait(3 * SECOND)) == ["STM-15 HS", "STM-15 DA", "STM-15 CS", "STM-15 DA"]


@pytest.mark.parametrize("state", ["PO", "DE", "DA"])
def test_damaged_input_never_raises_or_gives_a_malformed_message(state):
    rng = random.Random(state)
    samples = [frame for _, frame, _ in at("DA").log]
    for _ in range(30):
        desk = at(state)
        for frame in rng.choices(samples, k=20):
            data = bytearray(frame.to_bytes())
            data[rng.randrange(len(data))] ^= 1 << rng.randrange(8)
            desk.put(Frame.from_bytes(data))
        assert all(frame.decoded.ok for frame in desk.wait() if frame.kind == Kind.DATA)


def test_a_speed_that_the_trackside_names_goes_alone():
    desk = at("HS")
    frames = desk.signal("national", {"action": "max_speed", "speed": 120})
    assert (packets(frames, 16), packets(frames, 17)) == ([{"V_STMMAX": 24}], [])
    frames = desk.signal("national", {"action": "system_speed", "speed": 140, "distance": 5000})
    assert (packets(frames, 16), packets(frames, 17)) == ([], [{"V_STMSYS": 28, "D_STMSYS": 500}])
