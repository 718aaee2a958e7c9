"""The conditions of SUBSET-035 10.3.2.4 that no other test meets, and the end of the brake for a lost STM."""

from tests.core.reference.onboard.desk import AUTHORITY, VERSION, A, B, level_order, rule, track

TRIP, OVERRIDE = (18, {}), (6, {})


def in_hs_during_override(desk):
    desk.preset("SR")
    desk.bring_up(B)
    desk.bring_up(A)
    desk.announce(A)
    desk.press("override", "eoa")
    desk.clear()


@rule("condition-c4a-ignored")
def test_c4a_another_ntc_ends_hs_even_during_override(desk):
    in_hs_during_override(desk)
    desk.balise(level_order(B, 500))
    assert desk.orders(A) == ["U-CS"]


@rule("condition-j4a-ignored")
def test_j4a_an_etcs_level_ends_hs_even_during_override(desk):
    in_hs_during_override(desk)
    desk.balise(level_order("L2", 500))
    assert desk.orders(A) == ["U-CS"]


@rule("hs-ends-during-override", "condition-g4a-ignored")
def test_g4a_hs_outlasts_its_announcement_until_the_override_ends(desk):
    desk.preset("FS")
    desk.bring_up(A)
    desk.announce(A)
    desk.clear()
    desk.press("override", "eoa")
    desk.wait(59)
    assert desk.orders(A) == []
    desk.wait(2)
    assert desk.orders(A) == ["U-CS"]


@rule("condition-h4a-ignored")
def test_h4a_closing_the_cab_in_sb_ends_hs(desk):
    desk.bring_up(A)
    desk.preset("SB", "NTC 20")
    desk.send(A, state="HS")
    desk.set(cab="none")
    assert desk.orders(A)[-2:] == ["HS", "U-CS"]


@rule("condition-b4b-ignored", "condition-k4a-ignored")
def test_k4a_and_b4b_follow_the_driver_s_level(desk):
    desk.bring_up(B)
    desk.activate(A)
    desk.press("main", "level", "level:NTC 21")
    desk.send(A, state="CS")
    desk.send(B, state="DA")
    desk.press("level", "level:L0")
    assert (desk.orders(A)[-1], desk.orders(B)[-1]) == ("C-CS", "U-CS")


@rule("order-before-last-report")
def test_a_condition_waits_for_the_report_of_the_last_order(desk):
    desk.preset("FS")
    desk.bring_up(A)
    desk.announce(A)
    desk.clear()
    desk.balise(level_order(A))
    desk.press("ack", "main", "shunting")
    assert desk.orders(A) == ["DA"]


def tripped_at_the_border(desk):
    desk.bring_up(B)
    desk.activate(A)
    desk.send(A, TRIP)
    desk.clear()
    desk.balise(level_order(B))


@rule("condition-f16-ignored")
def test_f16_silence_after_a_national_trip_is_a_failure(desk):
    tripped_at_the_border(desk)
    desk.wait(10.1)
    assert desk.orders(A) == ["C-CS", "FA"]


@rule("condition-q16-ignored")
def test_q16_a_national_trip_must_not_outlast_the_etcs_trip(desk):
    tripped_at_the_border(desk)
    desk.balise(level_order("L1"))
    desk.press("ack")
    desk.wait(1)
    desk.press("ack")
    desk.send(A, TRIP)
    assert (desk.status["mode"], desk.orders(A)) == ("PT", ["C-CS", "FA"])


@rule("national-trip-never-lapses")
def test_a_national_trip_lapses_after_10_s(desk):
    desk.activate()
    desk.send(A, TRIP)
    desk.wait(10)
    desk.balise(level_order("L1"), *AUTHORITY)
    assert desk.status["mode"] == "FS"


@rule("condition-a15-ignored")
def test_a15_no_state_outlasts_the_loss_of_power(desk):
    desk.bring_up(A)
    desk.set(power=False)
    desk.set(power=True)
    desk.connect(A)
    assert desk.orders(A)[-1] == "FA"


@rule("no-brake-on-restart")
def test_the_brake_holds_for_an_active_stm_that_starts_again(desk):
    desk.activate()
    desk.connect(A, state="PO")
    assert desk["emergency_brake"]


def lost(desk):
    desk.bring_up(B)
    desk.activate()
    desk.disconnect(A)
    assert desk["emergency_brake"]


@rule("failure-brake-kept-in-etcs-level")
def test_the_brake_for_a_lost_stm_ends_in_an_etcs_level(desk):
    lost(desk)
    desk.balise(level_order("L0"))
    assert not desk["emergency_brake"]


@rule("failure-brake-kept-in-other-ntc")
def test_the_brake_for_a_lost_stm_ends_in_the_level_of_another(desk):
    lost(desk)
    desk.balise(level_order(B))
    assert not desk["emergency_brake"]


@rule("failure-brake-kept-outside-sn")
def test_the_brake_for_a_lost_stm_ends_with_the_mode(desk):
    lost(desk)
    desk.press("main", "shunting")
    assert not desk["emergency_brake"]


@rule("override-not-told-on-connection", "override-not-restarted")
def test_each_override_of_the_stm_starts_the_time_again_and_a_new_stm_is_told(desk):
    desk.activate()
    desk.send(A, OVERRIDE)
    desk.wait(40)
    desk.send(A, OVERRIDE)
    desk.wait(40)
    desk.connect(B, state="PO")
    assert desk.got(B, 7, "Q_OVR_STATUS") == [1]


@rule()
def test_a_version_with_a_spare_state_opens_nothing(desk):
    desk.connect(A, state=5)
    assert (desk.numbers(A), desk.closed()) == ([], [])
    desk.send(A, VERSION, state="PO")
    assert desk.numbers(A)[0] == 1


@rule()
def test_p16_holds_in_po_for_changed_national_values(desk):
    desk.bring_up(A, "PO")
    desk.disconnect(A)
    desk.balise(track(3, D_VALIDNV=0))
    assert desk.texts == ["NTC-A failed"]
