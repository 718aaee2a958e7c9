"""From power-on to each mode with no preset (SUBSET-026 4.6, 5.4)."""

import pytest

from tests.core.reference.onboard.desk import AUTHORITY, A, Desk, level_order, track


def fresh():
    desk = Desk()
    desk.set(power=False)
    desk.set(power=True)
    return desk


def window(desk):
    return desk.signals["dmi_window"]


def enabled(desk):
    return {each["id"] for each in window(desk)["buttons"] if each["enabled"]}


def status(desk, *keys):
    return tuple(desk.signals["dmi_status"][key] for key in keys)


def enter(desk, *values):
    for value in values:
        desk.type(value)
        desk.press("enter")


def in_mode(mode, level="L1"):
    desk = Desk()
    desk.preset(mode, level)
    return desk


def area(mode, distance, length=100, acknowledge=0):
    return track(80, D_MAMODE=distance, M_MAMODE=mode, V_MAMODE=127, L_MAMODE=length, L_ACKMAMODE=acknowledge)


def test_a_start_of_mission_asks_for_all_its_data_in_empty_fields():
    desk = fresh()
    desk.bring_up(A, "CO")
    assert (window(desk)["name"], window(desk)["fields"][0]["value"]) == ("driver_id", "")
    desk.press("close", "enter")
    assert window(desk)["name"] == "driver_id" and status(desk, "level") == (None,)
    enter(desk, "driver0123456789")
    assert window(desk)["name"] == "level" and "close" not in enabled(desk)
    desk.press("level:L0", "train_data")
    assert [field["value"] for field in window(desk)["fields"]] == ["", "", ""] and "yes" not in enabled(desk)
    enter(desk, "200", "100", "120")
    desk.press("yes", "enter")
    assert window(desk)["name"] == "running_number"
    desk.press("close")
    assert "start" not in enabled(desk)
    desk.press("running_number")
    enter(desk, "4711")
    numbers = [packet.values["NID_OPERATIONAL_STM"] for _, packet in desk.timed(A, 177)]
    assert numbers == [0xFFFFFFFF, 0x4711FFFF]
    desk.press("start", "ack")
    assert status(desk, "mode", "level") == ("UN", "L0")
    assert (desk.signals["jru"]["mode"], desk.signals["jru"]["level"]) == ("UN", "L0")


def test_after_closing_the_desk_the_driver_id_is_offered_for_revalidation():
    desk = in_mode("FS")
    desk.set(cab="none")
    desk.set(cab="A")
    assert (window(desk)["name"], window(desk)["fields"][0]["value"]) == ("driver_id", "1234")
    desk.press("enter")
    assert window(desk)["name"] == "main"


@pytest.mark.parametrize("mode", ["OS", "LS", "SH"])
def test_a_mode_for_the_present_place_comes_at_once_and_brakes_until_acknowledged(mode):
    desk = in_mode("SR")
    desk.balise(*AUTHORITY, area(mode, 0))
    assert status(desk, "mode", "acknowledge") == (mode, "mode")
    desk.wait(4.5)
    assert not desk.signals["service_brake"]
    desk.wait(1)
    assert desk.signals["service_brake"]
    desk.press("ack")
    assert status(desk, "mode", "acknowledge") == (mode, None) and not desk.signals["service_brake"]


def test_an_area_ahead_is_offered_to_a_slow_train_and_ends_in_full_supervision():
    desk = in_mode("FS")
    desk.drive(36)
    desk.balise(*AUTHORITY, area("OS", 200, acknowledge=150))
    desk.wait(8)
    assert status(desk, "mode", "acknowledge") == ("FS", None)
    desk.drive(18, 1)
    desk.wait(2)
    desk.press("ack")
    assert status(desk, "mode") == ("OS",)
    desk.wait(30)
    assert status(desk, "mode", "acknowledge") == ("OS", None)
    desk.wait(15)
    assert status(desk, "mode") == ("FS",)


def test_a_new_authority_deletes_the_mode_profile():
    desk = in_mode("FS")
    desk.balise(*AUTHORITY, area("LS", 0))
    desk.balise(*AUTHORITY)
    assert status(desk, "mode", "acknowledge") == ("FS", None)


def test_a_border_with_a_mode_profile_leads_to_that_mode():
    desk = in_mode("UN", "L0")
    desk.balise(level_order("L1"), *AUTHORITY, area("OS", 0))
    assert status(desk, "mode", "level") == ("OS", "L1")


def test_sleeping_needs_closed_desks_and_ends_with_its_input_at_standstill():
    desk = in_mode("SB")
    desk.set(sleeping=True)
    assert status(desk, "mode") == ("SB",)
    desk.set(cab="none")
    desk.drive(20)
    desk.set(sleeping=False)
    assert desk.signals["jru"]["mode"] == "SL"
    desk.drive(0)
    assert desk.signals["jru"]["mode"] == "SB"


def test_non_leading_needs_its_input_and_ends_with_it():
    desk = in_mode("SB")
    desk.set(non_leading=False)
    desk.press("main")
    assert "non_leading" not in enabled(desk)
    desk.set(non_leading=True)
    desk.press("non_leading")
    assert status(desk, "mode") == ("NL",)
    desk.set(non_leading=False)
    assert status(desk, "mode") == ("SB",)
