"""What the on-board's messages and outputs say, beyond that they come."""

from core.trace.frames import Sap
from tests.core.reference.onboard.desk import A, rule, track
from tests.core.reference.onboard.test_display import in_charge, text


@rule("airgap-data-zeroed", "airgap-place-wrong")
def test_airgap_data_go_on_bit_for_bit_with_their_place(desk):
    desk.activate()
    desk.balise((44, {"Q_DIR": 2, "NID_XUSER": 102, "NID_NTC": A, "DATA": "0xC0FFEE"}))
    assert desk.got(A, 45) == [{"D_ESTODO_BG": 0, "M_DATA": f"2c808066{A:02x}c0ffee"}]


@rule("train-length-altered", "brake-percentage-altered", "train-data-stale", "no-stm-176")
def test_the_train_data_are_those_that_the_driver_entered(desk):
    desk.bring_up(A)
    desk.press("main", "train_data")
    desk.type("735")
    desk.press("enter", "yes", "enter")
    assert (desk.got(A, 175, "L_TRAIN"), desk.got(A, 176, "M_BRAKE_PERCENTAGE_STM")) == ([735], [135])


@rule("national-values-crossed", "national-values-not-updated")
def test_changed_national_values_are_sent_once(desk):
    desk.activate()
    for _ in range(2):
        desk.balise(track(3, D_VALIDNV=32767, V_NVSHUNT=5, V_NVONSIGHT=4))
    assert [(each["V_NVSHUNT"], each["V_NVONSIGHT"]) for each in desk.got(A, 178)] == [(6, 6), (5, 4)]


@rule("direction-always-forward", "train-commands-not-offered")
def test_the_train_interface_is_reported_as_it_is(desk):
    desk.bring_up(A)
    desk.set(direction="backward")
    desk.connect(A, Sap.TIU)
    assert (desk.got(A, 139, "M_TIDIR_STATUS"), desk.got(A, 141, "M_TIFLAP_CMD_AVAIL")) == ([4], [1])


@rule("air-flaps-stay-closed", "train-commands-crossed")
def test_each_train_command_has_its_own_output_and_can_be_undone(desk):
    desk.activate()
    desk.connect(A, Sap.TIU)
    for flaps in ("close", "open"):
        commands = {"M_TIPANTO_CMD": "lower", "M_TIFLAP_CMD": flaps, "M_TIMS_CMD": "keep", "M_TITR_C_CMD": "keep"}
        desk.send(A, (130, commands), sap=Sap.TIU)
    assert [name for name, on in desk["train_commands"].items() if on] == ["pantograph_lowered"]


@rule("brake-later-than-declared")
def test_the_brake_comes_within_the_declared_delay(desk):
    desk.activate()
    desk.connect(A, Sap.BIU)
    desk.send(A, (128, {"M_BIEB_CMD": "apply", "M_BISB_CMD": "keep"}), sap=Sap.BIU)
    desk.wait(desk.got(A, 143, "T_EB_MAXDELAY")[0] / 100 - desk.settling)
    assert desk["emergency_brake"]


@rule("disconnects-after-stop")
def test_an_stm_stays_connected_after_stop(desk):
    desk.bring_up(A)
    desk.validate_train_data()
    desk.send(A, (179, {"Q_FOLLOWING": 0, "items": []}))
    assert (desk.flags(A), desk.closed()) == (["START", "STOP"], [])


@rule("failure-text-vanishes", "data-need-vanishes", "odometer-stops-on-failure")
def test_status_messages_and_the_odometer_last(desk):
    desk.bring_up(A)
    desk.preset("FS")
    desk.send(A, (181, {"Q_DATAENTRY": 1}))
    desk.wait(5)
    assert desk.texts == ["NTC-A needs data"]
    desk.send(A, state="FA")
    desk.clear()
    desk.wait(5)
    assert (desk.texts, len(desk.got(255, 8))) == (["NTC-A failed"], 11)


@rule("national-texts-never-shown", "button-time-on-own-clock")
def test_the_active_stm_has_its_texts_and_the_time_of_a_touch(desk):
    in_charge(desk)
    pushed = desk.now // 1000
    desk.press("stm:1")
    desk.send(A, text(), sap=Sap.DMI1)
    assert (desk.texts, desk.got(A, 34, "events")[0][0]["T_BUTTONEVENT"]) == (["Hello"], pushed)


@rule("odometer-speed-too-high", "odometer-distance-too-long", "odometer-on-own-clock")
def test_the_odometer_tells_the_true_movement_at_the_reference_time(desk):
    started = desk.now
    desk.drive(36)
    desk.wait(10)
    time, reading = desk.timed(255, 8)[-1]
    told = [reading.values[name] for name in ("T_ODO", "V_EST", "D_EST")]
    assert told == [time // 1000, 1000, (time - started) // 1000]


@rule("adhesion-change-not-reported")
def test_the_driver_sets_the_adhesion_factor_where_the_national_values_allow_it(desk):
    desk.preset("FS")
    desk.bring_up(A)
    desk.press("special")
    assert "adhesion" not in desk.enabled
    desk.balise(track(3, D_VALIDNV=32767, Q_NVDRIVER_ADHES=1))
    desk.press("adhesion", "adhesion:slippery")
    assert (desk.got(A, 177, "M_ADHESION"), desk.window["name"]) == ([1, 0], "special")
    desk.preset("SB")
    assert desk.got(A, 177, "M_ADHESION") == [1, 0, 1]
