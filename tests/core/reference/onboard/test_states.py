from core.trace.frames import Sap
from tests.core.reference.onboard.desk import AUTHORITY, A, B, level_order, rule

TRIP = (18, {})


@rule("any-version-accepted", "no-function-addresses")
def test_another_major_version_is_refused_finally(desk):
    desk.connect(A, state="PO", version=(1, {"N_VERMAJOR": 3, "N_VERMINOR": 0}))
    desk.connect(B, state="PO", version=(1, {"N_VERMAJOR": 4, "N_VERMINOR": 7}))
    assert desk.closed() == [(A, Sap.CONTROL, True)]
    assert desk.numbers(A) == []
    assert desk.numbers(B) == [1, 2, 5, 30, 31, 7, 47]


@rule("condition-a2-ignored", "no-national-values")
def test_entering_co_brings_additional_data_and_national_values(desk):
    desk.bring_up(A, "CO")
    assert desk.numbers(A)[-3:] == [14, 177, 178]
    assert all(frame.decoded.ok for _, frame in desk.log if frame.kind == 4)


@rule("de-without-train-data", "condition-a3-ignored")
def test_a3_de_waits_for_valid_train_data(desk):
    desk.bring_up(A, "CO")
    desk.ask(A, "DE")
    assert desk.orders(A) == ["CO"]
    desk.preset("SB")
    assert desk.orders(A) == ["CO", "DE"]
    assert desk.flags(A) == []


@rule("illegal-request-tolerated")
def test_a16_a_forbidden_request_is_a_failure(desk):
    desk.bring_up(A, "PO")
    desk.ask(A, "CS")
    assert desk.orders(A) == ["FA"]


@rule("illegal-report-tolerated")
def test_b16_a_state_that_was_not_ordered_is_a_failure(desk):
    desk.bring_up(A)
    desk.send(A, state="DA")
    desk.connect(B, state="CS")
    assert (desk.orders(A)[-1], desk.orders(B)) == ("FA", ["FA"])


@rule("condition-c16-ignored", "no-order-time-out", "order-time-out-5s")
def test_c16_an_order_has_10_s(desk):
    desk.bring_up(A, "PO")
    desk.ask(A, "CO")
    desk.wait(4)
    desk.ask(A, "CO")
    desk.wait(20)
    assert desk.orders(A) == ["CO", "FA"]
    assert desk.between(A, 14, 14) == 10.05


@rule("condition-d16-ignored", "condition-a9-ignored", "condition-a4a-ignored", "da-time-out-10s")
def test_d16_the_da_order_has_5_s(desk):
    desk.bring_up(A)
    desk.clear()
    desk.preset("SN", "NTC 20")
    desk.wait(20)
    assert desk.orders(A) == ["DA", "FA"]
    assert desk.between(A, 14, 14) == 5.05
    assert desk["emergency_brake"]


@rule("condition-a1-ignored", "final-disconnection-tolerated", "failed-stm-readmitted")
def test_h16_after_a_final_disconnection_only_po_is_let_in(desk):
    desk.bring_up(A)
    desk.disconnect(A, final=True)
    assert desk.texts == ["NTC-A failed"]
    desk.connect(A)
    assert desk.closed() == [(A, Sap.CONTROL, True)]
    desk.clear()
    desk.bring_up(A)
    assert desk.orders(A) == ["CO", "U-CS"]


@rule("unready-stm-kept-at-border")
def test_i16_an_stm_that_is_not_ready_fails_at_its_border(desk):
    desk.preset("FS")
    desk.bring_up(A, "CO")
    desk.balise(level_order(A))
    assert desk.orders(A) == ["CO", "FA"]
    assert desk["emergency_brake"]


@rule("undeclared-need-tolerated")
def test_l16_co_needs_the_data_need_first(desk):
    desk.connect(A, state="PO")
    desk.ask(A, "CO")
    assert desk.orders(A) == ["FA"]


@rule("condition-p16-ignored")
def test_p16_an_order_that_cannot_be_sent_is_a_failure(desk):
    desk.preset("FS")
    desk.bring_up(A)
    desk.disconnect(A)
    assert desk.texts == []
    desk.balise(level_order(A, 500))
    assert desk.texts == ["NTC-A failed"]


@rule("no-hs-order-at-start", "mode-change-not-reported")
def test_start_of_mission_in_level_ntc_leads_through_hs_to_da(desk):
    desk.bring_up(A)
    desk.validate_train_data()
    desk.send(A, (179, {"Q_FOLLOWING": 0}))
    desk.press("level", "level:NTC 20")
    desk.send(A, state="HS")
    desk.press("start")
    assert (desk.status["acknowledge"], desk.status["proposed_mode"]) == ("mode", "SN")
    desk.press("ack")
    assert desk.orders(A) == ["CO", "U-CS", "HS", "DA"]
    assert desk.numbers(A)[-2:] == [5, 14]
    assert desk.got(A, 5)[-1] == {"M_LEVEL": 1, "NID_NTC": A, "M_MODESTM": 13}


@rule("condition-e4a-ignored", "no-cs-order-in-stand-by", "cs-order-always-conditional")
def test_e4a_closing_the_cab_orders_cs(desk):
    desk.activate()
    desk.set(cab="none")
    assert desk.orders(A)[-2:] == ["DA", "U-CS"]
    assert (desk.window["name"], desk["train_data"]) == ("none", "revalidate")


@rule("condition-i4a-ignored")
def test_an_event_waits_until_the_last_order_is_followed(desk):
    desk.bring_up(A)
    desk.preset("SN", "NTC 20")
    desk.press("main", "shunting")
    assert desk.orders(A)[-1] == "DA"
    desk.send(A, state="DA")
    assert desk.orders(A)[-1] == "U-CS"


@rule("hs-outlasts-announcement", "two-stms-in-hs", "condition-a6-ignored")
def test_c4a_and_a6_only_one_stm_is_in_hs(desk):
    desk.preset("FS")
    desk.bring_up(A)
    desk.bring_up(B)
    desk.announce(A)
    desk.clear()
    desk.balise(level_order(B, 800))
    assert (desk.orders(A), desk.orders(B)) == (["U-CS"], [])
    desk.send(A, state="CS")
    assert desk.orders(B) == ["HS"]


@rule(
    "trip-report-gives-no-time",
    "two-stms-in-da",
    "condition-a4b-ignored",
    "cs-order-always-unconditional",
    "no-brake-on-national-trip",
)
def test_a4b_a_national_trip_delays_the_next_stm_and_brakes(desk):
    desk.bring_up(B)
    desk.activate(A)
    desk.announce(B)
    desk.send(A, TRIP)
    desk.clear()
    desk.balise(level_order(B))
    for _ in range(3):
        desk.wait(8)
        desk.send(A, TRIP)
    assert (desk.orders(A), desk.orders(B), desk["emergency_brake"]) == (["C-CS"], [], True)
    desk.send(A, state="CS")
    assert (desk.orders(B), desk["emergency_brake"]) == (["DA"], False)


@rule("condition-e16-ignored", "no-cs-order-at-border")
def test_e16_the_conditional_order_has_10_s(desk):
    desk.bring_up(B)
    desk.activate(A)
    desk.clear()
    desk.balise(level_order(B))
    desk.wait(10.1)
    assert (desk.orders(A), desk.orders(B)) == (["C-CS", "FA"], ["DA"])


@rule("national-trip-not-taken-over", "no-brake-on-trip")
def test_a_national_trip_becomes_an_etcs_trip_at_the_border(desk):
    desk.activate()
    desk.send(A, TRIP)
    desk.balise(level_order("L1"), *AUTHORITY)
    assert (desk.status["mode"], desk["emergency_brake"], desk.texts) == ("TR", True, ["NTC-A brake demand"])
    desk.send(A, state="CS")
    desk.press("ack")
    desk.wait(1)
    desk.press("ack")
    assert (desk.status["mode"], desk["emergency_brake"]) == ("PT", False)
    desk.wait(1)
    desk.press("main", "start", "ack")
    assert (desk.status["mode"], desk.texts) == ("SR", [])


@rule("no-cs-order-on-trip")
def test_l4a_shunting_during_a_national_trip_is_refused(desk):
    desk.activate()
    desk.send(A, TRIP)
    desk.press("main", "shunting")
    assert (desk.status["mode"], desk.texts, desk.orders(A)[-1]) == ("TR", ["SH refused"], "U-CS")


@rule(
    "brake-for-isolated-stm",
    "no-brake-on-active-failure",
    "service-brake-on-active-failure",
    "failure-brake-released-by-ack",
    "failure-brake-kept-on-isolation",
    "no-unavailable-text",
    "fa-report-ignored",
)
def test_the_failure_of_the_active_stm_brakes_until_it_is_isolated(desk):
    desk.activate()
    desk.send(A, state="FA")
    assert desk.texts == ["NTC-A failed", "NTC-A is not available"]
    desk.press("ack")
    assert desk["emergency_brake"]
    desk.set(isolation=[A])
    assert (desk["emergency_brake"], desk.texts) == (False, [])


@rule("failure-brake-kept-on-reconnection")
def test_the_brake_is_released_when_the_stm_reconnects_in_da(desk):
    desk.activate()
    desk.disconnect(A)
    assert desk["emergency_brake"]
    desk.connect(A)
    assert not desk["emergency_brake"]


@rule()
def test_in_nl_a_missing_stm_is_reported_after_5_s_without_a_brake(desk):
    desk.configure({"nid_stm": A, "name": "PZB"})
    desk.preset("NL", "NTC 20")
    desk.wait(4.8)
    assert desk.texts == []
    desk.wait(0.3)
    assert (desk.texts, desk["emergency_brake"]) == (["PZB is not available"], False)


@rule(
    "brake-on-passive-failure",
    "no-failure-text",
    "failure-text-only-in-its-level",
    "no-failure-record",
    "fa-report-answered",
)
def test_the_failure_of_a_passive_stm_is_shown_and_recorded_only(desk):
    desk.bring_up(A)
    desk.clear()
    desk.send(A, state="FA")
    assert (desk.texts, desk.status["acknowledge"]) == (["NTC-A failed"], "text")
    assert (desk["emergency_brake"], desk.orders(A)) == (False, [])
    assert [(each["state"], each["shown"]) for each in desk.history("jru")] == [("FA", []), (None, ["failed"])]


@rule("failed-level-listed")
def test_a_failed_level_is_hidden_until_po(desk):
    desk.bring_up(A)
    desk.send(A, state="FA")
    desk.press("ack", "main", "level")
    assert "level:NTC 20" not in desk.enabled and "level:NTC 21" in desk.enabled
    desk.connect(A, state="PO")
    assert "level:NTC 20" in desk.enabled


@rule("missing-stm-not-reported")
def test_an_installed_stm_that_is_absent_at_start_of_mission_is_reported(desk):
    desk.configure({"nid_stm": A, "name": "One"}, {"nid_stm": B, "name": "Two"})
    desk.set(isolation=[B])
    desk.validate_train_data()
    assert desk.texts == ["One failed"]
