from tests.core.reference.onboard.desk import AUTHORITY, A, B, level_order, rule, track


def max_speed(kmh):
    return 16, {"V_STMMAX": kmh // 5}


def system_speed(kmh, metres):
    return 17, {"V_STMSYS": kmh // 5, "D_STMSYS": metres // 10}


def announced(desk, distance=1000):
    desk.preset("FS")
    desk.bring_up(A)
    desk.announce(A, distance, distance)
    desk.press("ack")


def limits(desk):
    return desk["dmi_limits"]["permitted"], desk["dmi_limits"]["target"]


@rule(
    "max-speed-outlasts-hs",
    "max-speed-ends-at-border",
    "max-speed-before-border",
    "max-speed-no-target",
    "stm-speeds-not-supervised",
)
def test_the_max_speed_is_a_target_at_the_border_and_a_ceiling_until_the_da_report(desk):
    announced(desk)
    desk.send(A, max_speed(40))
    desk.drive(72)
    desk.wait(35)  # The curve of the service brake begins 293 m before the border.
    assert not desk["service_brake"] and limits(desk) == (61, 40)
    desk.wait(0.4)
    assert desk["service_brake"]
    desk.balise(level_order(A))
    assert desk["service_brake"]
    desk.send(A, state="DA")
    assert not desk["service_brake"]


@rule("system-speed-ignored")
def test_the_system_speed_holds_from_its_distance_to_the_border(desk):
    announced(desk)
    desk.send(A, system_speed(60, 500))
    desk.drive(54)
    desk.wait(34)
    assert limits(desk) == (60, None)
    desk.drive(72)
    assert desk["service_brake"]
    desk.drive(54, acceleration=1)
    desk.wait(3.4)
    assert not desk["service_brake"]
    desk.balise(level_order(A))
    desk.drive(72)
    assert not desk["service_brake"]


@rule("system-speed-not-replaced", "max-speed-not-replaced")
def test_a_later_speed_replaces_the_last(desk):
    announced(desk, 5000)
    desk.send(A, max_speed(40), system_speed(30, 100))
    desk.send(A, system_speed(60, 100))
    assert limits(desk) == (160, 60)
    desk.send(A, max_speed(80), (17, {"V_STMSYS": 127, "D_STMSYS": 0}))
    assert limits(desk) == (160, 80)


@rule("speeds-outlast-announcement")
def test_the_speeds_outlast_a_new_distance_but_not_another_level(desk):
    announced(desk, 5000)
    desk.send(A, max_speed(40))
    desk.balise(level_order(A, 6000))
    assert limits(desk) == (160, 40)
    desk.balise(level_order("L0", 6000))
    assert limits(desk) == (160, None)


@rule("no-stop-for-unavailable-stm")
def test_an_stm_that_is_not_available_has_a_max_speed_of_0(desk):
    announced(desk, 5000)
    desk.send(A, max_speed(40))
    desk.disconnect(A)
    desk.configure({"nid_stm": A, "name": "One"})
    assert limits(desk) == (160, 0)
    desk.connect(A)
    assert limits(desk) == (160, 40)


@rule()
def test_a_failure_beyond_the_border_ends_the_max_speed(desk):
    announced(desk)
    desk.send(A, max_speed(40))
    desk.drive(72)
    desk.balise(level_order(A))
    assert desk["service_brake"]
    desk.send(A, state="FA")
    assert not desk["service_brake"]


@rule()
def test_in_another_national_level_the_max_speed_waits_for_the_border(desk):
    desk.bring_up(B)
    desk.activate(A)
    desk.announce(B, 100, 100)
    desk.press("ack")
    desk.send(B, max_speed(40), system_speed(10, 500))
    desk.drive(72)
    assert not desk["service_brake"]
    desk.balise(level_order(B))
    assert desk["service_brake"]


@rule()
def test_the_lowest_of_train_track_and_mode_is_permitted(desk):
    desk.set(preset={"mode": "FS", "level": "L1", "max_speed": 200})
    assert limits(desk) == (200, None)
    slower = {"D_STATIC": 1500, "V_STATIC": 10, "Q_FRONT": 1, "categories": []}
    desk.balise(*AUTHORITY[:2], track(27, V_STATIC=16, sections=[slower]))
    assert limits(desk) == (80, 50)
    desk.preset("SR")
    desk.drive(46)
    assert limits(desk) == (40, None) and desk["service_brake"]


@rule()
def test_the_emergency_brake_for_overspeed_holds_until_standstill(desk):
    desk.preset("SR")
    desk.drive(47)
    assert not desk["emergency_brake"]
    desk.drive(48)
    desk.drive(20)
    assert (desk["emergency_brake"], desk["service_brake"]) == (True, False)
    desk.drive(0)
    assert not desk["emergency_brake"]


@rule()
def test_override_goes_by_the_national_values(desk):
    desk.preset("FS")
    desk.drive(18)
    desk.press("override")
    assert "eoa" not in desk.enabled
    speeds = {"V_NVALLOWOVTRP": 4, "V_NVSUPOVTRP": 5, "V_NVSTFF": 8}
    desk.balise(track(3, D_VALIDNV=0, T_NVOVTRP=255, D_NVOVTRP=50, **speeds))
    desk.press("eoa")
    desk.wait(9.5)
    assert (desk.status["override"], limits(desk)) == (True, (25, None))
    desk.wait(1)
    assert (desk.status["override"], limits(desk)) == (False, (40, None))
