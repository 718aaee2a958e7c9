from tests.core.reference.onboard.desk import AUTHORITY, A, B, level_order, rule, track

LEVEL = 40
AIRGAP = track(44, NID_XUSER=102, NID_NTC=LEVEL)


def with_table(desk, *ready):
    desk.configure(look_up=[{"nid_ntc": LEVEL, "stms": [A, B]}, {"nid_ntc": A, "stms": [B]}])
    desk.preset("FS")
    for nid in ready:
        desk.bring_up(nid)
    desk.clear()


@rule("look-up-priorities-reversed", "look-up-table-ignored")
def test_an_order_goes_to_the_available_stm_of_the_highest_priority(desk):
    with_table(desk, B, A)
    desk.balise(level_order(LEVEL, 500))
    assert (desk.orders(A), desk.orders(B)) == (["HS"], [])


@rule()
def test_an_stm_that_is_not_available_is_passed_over(desk):
    with_table(desk, B)
    desk.bring_up(A, "CO")
    desk.balise(level_order(LEVEL))
    assert (desk.orders(A), desk.orders(B), desk.got(B, 5, "NID_NTC")) == (["CO"], ["DA"], [LEVEL])


@rule()
def test_with_none_available_the_first_is_missed(desk):
    with_table(desk)
    desk.bring_up(A, "CO")
    desk.bring_up(B, "CO")
    desk.balise(level_order(LEVEL))
    assert (desk.orders(A), desk.orders(B), desk["emergency_brake"]) == (["CO", "FA"], ["CO"], True)


@rule("look-up-for-version-1")
def test_a_trackside_of_version_1_names_the_stm_itself(desk):
    with_table(desk, A, B)
    desk.balise(level_order(A, 500), M_VERSION=16)
    assert (desk.orders(A), desk.orders(B)) == (["HS"], [])


@rule("association-follows-availability")
def test_airgap_data_make_the_association(desk):
    with_table(desk, B)
    desk.balise(AIRGAP)
    desk.bring_up(A)
    desk.balise(level_order(LEVEL, 500))
    assert (len(desk.got(B, 45)), desk.orders(B)) == (1, ["HS"])


@rule("driver-takes-unavailable-stm")
def test_the_driver_s_level_takes_an_stm_that_is_still_starting(desk):
    with_table(desk)
    desk.preset("SB")
    desk.bring_up(B, "CO")
    desk.press("main", "level", f"level:NTC {LEVEL}")
    desk.bring_up(A)
    desk.ask(B, "CS")
    desk.send(B, state="CS")
    assert (desk.orders(A)[-1], desk.orders(B)[-1]) == ("U-CS", "HS")


@rule("association-outlasts-level", "order-takes-unavailable-stm")
def test_a_failed_stm_keeps_its_level_until_that_is_left(desk):
    with_table(desk, A, B)
    desk.balise(level_order(LEVEL))
    desk.send(A, state="FA")
    desk.balise(level_order(LEVEL))
    assert (desk.orders(B), desk["emergency_brake"]) == ([], True)
    desk.balise(level_order("L1"), *AUTHORITY)
    desk.balise(level_order(LEVEL))
    assert (desk.orders(B), desk["emergency_brake"]) == (["DA"], False)


@rule("association-outlasts-stand-by")
def test_stand_by_ends_the_association(desk):
    with_table(desk, B)
    desk.balise(level_order(LEVEL, 500))
    desk.send(B, state="HS")
    desk.bring_up(A)
    desk.preset("SB")
    desk.send(B, state="CS")
    desk.preset("FS")
    desk.balise(level_order(LEVEL, 500))
    assert (desk.orders(A)[-1], desk.orders(B)[-1]) == ("HS", "U-CS")


@rule("cs-order-between-own-levels")
def test_an_stm_that_serves_both_levels_stays_in_da(desk):
    with_table(desk, B)
    desk.balise(level_order(B))
    desk.send(B, state="DA")
    desk.balise(level_order(A))
    assert (desk.orders(B), desk.status["level"], desk["emergency_brake"]) == (["DA"], f"NTC {A}", False)


@rule("rbc-data-lost")
def test_data_from_an_rbc_go_with_the_place_of_the_last_linked_group(desk):
    with_table(desk, B)
    desk.drive(36)
    desk.wait(0.9)
    desk.balise(Q_LINK=1)
    desk.balise(Q_LINK=0)
    desk.set(rbc_data={"nid_ntc": LEVEL, "data": "a5"})
    assert desk.got(B, 45) == [{"D_ESTODO_BG": 1000, "M_DATA": "2c80606628a5"}]


@rule()
def test_a_lone_balise_s_data_for_an_ntc_count_in_either_direction(desk):
    with_table(desk, B)
    desk.balise(track(44, Q_DIR=0, NID_XUSER=102, NID_NTC=LEVEL))
    assert len(desk.got(B, 45)) == 1
