from core.language import encode_telegram
from core.trace.frames import Frame
from tests.core.reference.onboard.desk import AUTHORITY, A, level_order, rule, track


@rule("no-level-acknowledgement", "no-brake-on-late-acknowledgement")
def test_announcement_acknowledgement_area_border_and_late_brake(desk):
    desk.preset("FS")
    desk.bring_up(A)
    desk.announce(A, distance=200, area=150)
    assert (desk.status["announcement"], desk.status["acknowledge"]) == ("NTC 20", None)
    desk.drive(144, acceleration=1)  # 50 m after 10 s, 200 m after 20 s
    desk.wait(9.9)
    assert desk.status["acknowledge"] is None
    desk.wait(0.1)
    assert desk.status["acknowledge"] == "level"
    desk.wait(9.9)
    assert desk.status["mode"] == "FS"
    desk.wait(0.1)
    assert (desk.status["mode"], desk.status["level"], desk.orders(A)[-1]) == ("SN", "NTC 20", "DA")
    desk.send(A, state="DA")
    desk.wait(4.8)
    assert not desk["service_brake"]
    desk.wait(0.2)
    assert desk["service_brake"]
    desk.press("ack")
    assert (desk["service_brake"], desk.status["announcement"]) == (False, None)


@rule()
def test_an_acknowledgement_in_the_area_holds_at_the_border(desk):
    desk.preset("UN", "L0")
    desk.bring_up(A)
    desk.announce(A, distance=100, area=100)
    desk.press("ack")
    desk.balise(level_order(A))
    desk.send(A, state="DA")
    desk.wait(10)
    assert (desk.status["mode"], desk.status["acknowledge"], desk["service_brake"]) == ("SN", None, False)


@rule("level-acknowledgement-in-nl")
def test_nl_needs_no_acknowledgement(desk):
    desk.preset("NL")
    desk.bring_up(A)
    desk.balise(level_order(A))
    assert (desk.status["mode"], desk.status["acknowledge"], desk.orders(A)[-1]) == ("NL", None, "DA")


@rule("condition-b4a-ignored")
def test_level_1_is_entered_in_fs_with_an_authority_which_ends_in_a_trip(desk):
    desk.activate()
    desk.drive(72)
    desk.balise(level_order("L1"), *AUTHORITY)
    assert (desk.status["mode"], desk.orders(A)[-1]) == ("FS", "U-CS")
    desk.wait(99.8)
    assert desk.status["mode"] == "FS"
    desk.wait(0.2)
    assert desk.status["mode"] == "TR"


@rule()
def test_an_authority_from_before_sn_does_not_count(desk):
    desk.preset("FS")
    desk.activate()
    desk.balise(level_order("L1"))
    assert desk.status["mode"] == "TR"


@rule()
def test_a_trip_goes_on_over_the_border_and_ends_in_sn(desk):
    desk.preset("FS")
    desk.bring_up(A)
    desk.announce(A)
    desk.drive(36)
    desk.balise(track(12, V_MAIN=0))
    desk.balise(level_order(A))
    desk.press("ack")
    desk.drive(0, acceleration=2)
    desk.wait(4.8)
    assert (desk.status["mode"], desk.status["acknowledge"], desk.orders(A)[-1]) == ("TR", None, "HS")
    desk.wait(0.2)
    desk.press("ack")
    assert (desk.status["mode"], desk["emergency_brake"], desk.orders(A)[-1]) == ("SN", False, "DA")


@rule("unavailable-level-chosen")
def test_the_highest_usable_level_is_chosen(desk):
    desk.preset("FS")
    others = [{"M_LEVELTR": "L2", "L_ACKLEVELTR": 0}, {"M_LEVELTR": "L0", "L_ACKLEVELTR": 0}]
    desk.balise(track(41, D_LEVELTR=100, M_LEVELTR="NTC", NID_NTC=A, levels=others))
    assert desk.status["announcement"] == "L2"


@rule()
def test_a_group_counts_when_complete_and_in_the_packet_s_direction(desk):
    desk.preset("FS")
    first = Frame.balise(encode_telegram({"N_PIG": 0, "N_TOTAL": 1}, [level_order("L0")]))
    second = Frame.balise(encode_telegram({"N_PIG": 1, "N_TOTAL": 1}, []))
    for frame in (second, first, first):
        desk.put(frame)
    assert desk.status["level"] == "L1"
    desk.put(second)
    assert (desk.status["level"], desk.status["mode"]) == ("L0", "UN")


@rule()
def test_stand_by_brakes_after_2_m(desk):
    desk.drive(3.6)
    desk.wait(1.9)
    assert not desk["service_brake"]
    desk.wait(0.1)
    assert (desk["service_brake"], desk.texts) == (True, ["Runaway movement"])


@rule()
def test_shunting_keeps_an_immediate_order_for_later_and_rejects_an_announcement(desk):
    desk.preset("SH")
    desk.balise(level_order("L0"))
    desk.balise(level_order("L2", 100))
    assert (desk.status["level"], desk.status["announcement"]) == ("L1", None)
    desk.press("main", "shunting")
    assert (desk.status["mode"], desk.status["level"]) == ("SB", "L0")


@rule()
def test_level_2_is_entered_with_the_authority_of_level_1_but_trips_without_one(desk):
    desk.preset("FS")
    desk.balise(level_order("L2"))
    assert (desk.status["mode"], desk.status["level"]) == ("FS", "L2")
    desk.activate()
    desk.balise(level_order("L3"), *AUTHORITY)
    assert (desk.got(A, 5)[-1], desk.orders(A)[-1]) == ({"M_LEVEL": 4, "M_MODESTM": 7}, "U-CS")
