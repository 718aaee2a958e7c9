from itertools import combinations

import pytest

from core.language import default_values, packet_def
from core.trace.frames import Sap
from tests.core.reference.onboard.desk import AUTHORITY, A, Desk, level_order, rule

SHOWN = 0b1_0_00_000_001
OUTPUTS = ("dmi_buttons", "dmi_indicators", "dmi_texts", "dmi_supervision", "dmi_sounds")


def buttons(*numbers, attribute=SHOWN):
    each = {"NID_ICON": 1, "M_BUT_ATTRIB": attribute, "X_CAPTION": "B"}
    return 32, {"buttons": [{"NID_BUTTON": n, "NID_BUTPOS": n, **each} for n in numbers]}


def indicators(*numbers):
    each = {"NID_ICON": 0, "M_IND_ATTRIB": SHOWN, "X_CAPTION": "I"}
    return 35, {"indicators": [{"NID_INDICATOR": n, "NID_INDPOS": n, **each} for n in numbers]}


def text(acknowledge=0, attribute=1):
    return 38, {"NID_XMESSAGE": 7, "M_XATTRIBUTE": attribute, "Q_ACK": acknowledge, "X_TEXT": "Hello"}


def sound(how, number=1):
    return 46, {"sounds": [{"NID_SOUND": number, "Q_SOUND": how, "segments": [{"M_FREQ": 25, "T_SOUND": 30}]}]}


SPEEDS = {"Q_SCALE": 2, "V_PERMIT": 120, "Q_DISPLAY_PS": 1, "V_TARGET": 127, "Q_DISPLAY_TS": 3, "D_TARGET": 45}
SUPERVISION = (43, default_values(packet_def(43, False), SPEEDS | {"Q_DISPLAY_IS": 2, "Q_DISPLAY_TD": 2}))
EVERYTHING = (buttons(1), indicators(1), text(), SUPERVISION, sound(2))


def on_show(desk):
    """How many of the five kinds of object are there."""
    texts = [each for each in desk["dmi_texts"] if each["source"] == "stm"]
    return sum(bool(texts if name == "dmi_texts" else desk[name]) for name in OUTPUTS)


def stand_by(desk, dmi=None):
    desk.configure({"nid_stm": A, "name": "NTC-A", "dmi": dmi})
    desk.preset("FS")
    desk.bring_up(A)
    desk.announce(A)
    desk.connect(A, Sap.DMI1)
    desk.send(A, *EVERYTHING, sap=Sap.DMI1)


def cross(desk):
    desk.balise(level_order(A))
    desk.send(A, state="DA")
    desk.press("ack")
    desk.wait(1)


def in_charge(desk, dmi=None):
    stand_by(desk, dmi)
    cross(desk)


@rule("objects-shown-in-hs", "sound-played-early", "objects-shown-on-da-order", "preliminary-requests-lost")
def test_preliminary_requests_wait_for_the_da_report(desk):
    stand_by(desk)
    desk.balise(level_order(A))
    assert not any(value for name in OUTPUTS for value in desk.history(name))
    desk.send(A, state="DA")
    assert on_show(desk) == 5


@rule("preliminary-requests-kept")
def test_a_cs_report_deletes_preliminary_requests(desk):
    stand_by(desk)
    desk.balise(level_order("L1"))
    desk.send(A, state="CS")
    desk.announce(A)
    cross(desk)
    assert on_show(desk) == 0


@rule("objects-kept-after-fa")
def test_objects_go_when_the_stm_fails(desk):
    in_charge(desk)
    desk.send(A, state="FA")
    assert on_show(desk) == 0


@rule("objects-kept-after-da", "layout-not-restored", "areas-not-moved", "always-unified-service")
def test_objects_and_layout_go_with_the_cs_order(desk):
    stand_by(desk, "7a.5")
    assert desk["dmi_layout"]["dial"] == 400
    desk.balise(level_order(A))
    assert (desk["dmi_layout"]["dial"], set(desk["dmi_layout"]["moved"])) == (140, {"C1", "C9", "G13"})
    desk.send(A, state="DA")
    desk.balise(level_order("L1"), *AUTHORITY)
    assert (on_show(desk), desk["dmi_layout"]["dial"], desk["dmi_layout"]["moved"]) == (0, 400, {})


@rule("dial-hidden-early", "dial-never-hidden")
def test_the_dial_is_hidden_only_from_the_da_report(desk):
    stand_by(desk, "7a.2")
    desk.balise(level_order(A))
    assert desk["dmi_layout"]["dial"] == 400
    desk.send(A, state="DA")
    assert (desk["dmi_layout"]["dial"], desk["dmi_buttons"], desk["dmi_supervision"]) == (0, [], None)


@rule("objects-lost-on-short-disconnection", "objects-kept-on-long-disconnection", "disconnection-time-out-5s")
def test_objects_outlast_a_disconnection_by_2_s(desk):
    in_charge(desk)
    desk.disconnect(A, Sap.DMI1)
    desk.wait(1.9)
    assert on_show(desk) == 5
    desk.wait(0.1)
    assert on_show(desk) == 0


@rule("objects-kept-on-reconnection")
def test_a_quick_reconnection_keeps_preliminary_requests_but_clears_the_active_stm(desk):
    stand_by(desk)
    desk.disconnect(A, Sap.DMI1)
    desk.connect(A, Sap.DMI1)
    desk.wait(5)
    cross(desk)
    assert on_show(desk) == 5
    desk.disconnect(A, Sap.DMI1)
    desk.connect(A, Sap.DMI1)
    assert on_show(desk) == 0


@rule("objects-kept-on-channel-change", "channel-change-not-reported")
def test_only_the_active_channel_counts(desk):
    in_charge(desk)
    desk.set(dmi_channel=3)
    desk.send(A, buttons(1), sap=Sap.DMI1)
    assert (on_show(desk), desk.got(A, 31, "NID_DMICHANNEL")) == (0, [1, 3])
    desk.connect(A, Sap.DMI3)
    desk.send(A, buttons(1), sap=Sap.DMI3)
    assert on_show(desk) == 1


@rule("button-release-not-reported")
def test_a_button_reports_push_and_release_with_their_times(desk):
    in_charge(desk)
    pushed = desk.now // 1000
    desk.press("stm:1", "stm:2")
    desk.set(driver={"release": "stm:1"})
    events = [tuple(each[0].values()) for each in desk.got(A, 34, "events")]
    assert events == [(1, 0, pushed), (1, 1, pushed + 200)]


@rule("text-acknowledgement-not-reported", "text-not-deleted")
def test_an_acknowledged_text_stays_until_the_stm_deletes_it(desk):
    in_charge(desk)
    desk.send(A, text(acknowledge=1), sap=Sap.DMI1)
    assert (desk.texts, desk.status["acknowledge"]) == (["Hello"], "text")
    desk.press("ack")
    assert (desk.got(A, 40), desk["dmi_texts"][0]["acknowledge"]) == ([{"NID_XMESSAGE": 7}], False)
    desk.send(A, (39, {"NID_XMESSAGE": 7}), sap=Sap.DMI1)
    assert desk.texts == []


@rule()
def test_attributes_and_supervision_are_drawn_as_requested(desk):
    in_charge(desk)
    desk.send(A, buttons(2, attribute=0b1_1_10_010_000), text(attribute=0b1_0_00_000_101), sap=Sap.DMI1)
    desk.send(A, buttons(1, attribute=0), sap=Sap.DMI1)
    (button,), (shown,), speeds = desk["dmi_buttons"], desk["dmi_texts"], desk["dmi_supervision"]
    look = [button[key] for key in ("id", "counterphase", "flash", "background", "colour", "icon")]
    assert look == [2, True, "fast", "red", "black", ""]
    assert (shown["group"], shown["colour"]) == (2, "yellow")
    assert [speeds["permitted"][key] for key in ("speed", "hook", "bar")] == [120, True, False]
    assert (speeds["target"]["bar"], speeds["intervention"]["wide"], speeds["distance"]) == (False, True, 450)


@pytest.mark.parametrize(("dmi", "seconds"), [(None, 3), ("7a.3", 20)])
def test_a_one_shot_sound_is_listed_while_it_plays(dmi, seconds):
    desk = Desk()
    in_charge(desk, dmi)
    desk.send(A, sound(1), sap=Sap.DMI1)
    desk.wait(seconds - 0.1)
    assert len(desk["dmi_sounds"]) == 1
    desk.wait(0.2)
    assert desk["dmi_sounds"] == []


@pytest.mark.parametrize("dmi", ["7a.3", "7a.4", "7a.5", "7a.8"])
def test_no_two_places_of_a_configuration_overlap(dmi):
    desk = Desk()
    in_charge(desk, dmi)
    desk.send(A, buttons(*range(1, 8)), indicators(*range(1, 11)), sap=Sap.DMI1)
    sizes = {"B7": (36, 36), "C8": (54, 25), "C1": (58, 50), "C9": (54, 25), "G13": (63, 50)}
    rects = [each["rect"] for each in desk["dmi_buttons"] + desk["dmi_indicators"]]
    assert (len(rects), bool(desk["dmi_sounds"])) == (15, dmi != "7a.4")
    rects += [(*corner, *sizes[area]) for area, corner in desk["dmi_layout"]["moved"].items()]
    for (x, y, w, h), (u, v, s, t) in combinations(rects, 2):
        assert x + w <= u or u + s <= x or y + h <= v or v + t <= y
