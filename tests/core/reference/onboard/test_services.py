from core.language import decode_telegram, encode_telegram
from core.trace.frames import ALL_STMS, Sap
from tests.core.reference.onboard.desk import A, B, K, level_order, rule, track


def brake(desk, nid, emergency="keep", service="keep"):
    desk.send(nid, (128, {"M_BIEB_CMD": emergency, "M_BISB_CMD": service}), sap=Sap.BIU)


@rule("no-antenna-packet", "antenna-change-not-reported", "wrong-antenna-id")
def test_only_a_ker_stm_follows_the_active_antenna(desk):
    desk.bring_up(K, "PO")
    desk.bring_up(A, "PO")
    desk.set(antenna=2)
    desk.set(antenna=None)
    assert [tuple(each.values()) for each in desk.got(K, 20)] == [(1, 1, 0), (1, 1, 2), (1, 0)]
    assert desk.got(A, 20) == []


@rule("antenna-check-inverted")
def test_a_guaranteed_antenna_is_announced_once(desk):
    desk.configure({"nid_stm": K, "name": "K", "ker": True}, antenna_check="guaranteed")
    desk.bring_up(K, "PO")
    desk.set(antenna=1)
    assert desk.got(K, 20) == [{"Q_CHECKNEEDED": 0}]


@rule("no-btm-status", "btm-change-not-reported", "big-metal-mass-not-reported")
def test_a_big_metal_mass_is_reported_only_during_an_alarm(desk):
    desk.bring_up(A, "PO")
    desk.set(big_metal_mass=True, btm_alarm=True)
    desk.set(big_metal_mass=False, btm_alarm=False)
    assert [tuple(each.values()) for each in desk.got(A, 47)] == [(0,), (1, 1), (1, 0), (0,)]


@rule("language-change-not-reported")
def test_the_language_is_sent_on_connection_and_on_change(desk):
    desk.bring_up(A, "PO")
    desk.set(language="de")
    assert desk.got(A, 30, "NID_DRV_LANG") == [0x656E, 0x6465]


@rule(
    "brake-command-ignored", "brake-command-from-any-stm", "brake-command-never-released", "brake-command-outlasts-stm"
)
def test_only_the_active_stm_commands_the_brakes(desk):
    desk.bring_up(B)
    desk.activate(A)
    for nid in (A, B):
        desk.connect(nid, Sap.BIU)
    brake(desk, B, "apply")
    assert not desk["emergency_brake"]
    brake(desk, A, "apply")
    brake(desk, A, service="apply")
    assert (desk["emergency_brake"], desk["service_brake"]) == (True, True)
    brake(desk, A, "release")
    assert (desk["emergency_brake"], desk["service_brake"]) == (False, True)
    desk.balise(level_order("L0"))
    assert not desk["service_brake"]


@rule("service-brake-not-backed-up", "brake-failure-not-reported", "no-brake-parameters")
def test_a_failed_service_brake_is_backed_up_if_the_stm_asks(desk):
    desk.activate()
    desk.connect(A, Sap.BIU)
    desk.set(service_brake_failed=True)
    assert (desk.got(A, 136, "M_BISB_STATUS"), len(desk.got(A, 143))) == ([2, 0], 1)
    brake(desk, A, service="apply")
    assert not desk["emergency_brake"]
    brake(desk, A, service="apply-or-EB")
    assert desk["emergency_brake"]


@rule("train-command-ignored", "train-command-from-any-stm", "tiu-change-not-reported")
def test_in_nl_the_active_stm_has_the_train_interface_but_not_the_brakes(desk):
    command = (130, {"M_TIPANTO_CMD": "lower", "M_TIFLAP_CMD": 3, "M_TIMS_CMD": "close", "M_TITR_C_CMD": "cut-off"})
    desk.bring_up(B)
    desk.activate(A, "NL")
    for nid, sap in ((A, Sap.TIU), (A, Sap.BIU), (B, Sap.TIU)):
        desk.connect(nid, sap)
    desk.send(B, command, sap=Sap.TIU)
    brake(desk, A, "apply")
    assert (desk["traction_cut_off"], desk["emergency_brake"]) == (False, False)
    desk.send(A, command, sap=Sap.TIU)
    assert desk["traction_cut_off"]
    assert [name for name, on in desk["train_commands"].items() if on] == ["pantograph_lowered"]
    desk.set(direction="neutral")
    assert desk.got(B, 139, "M_TIDIR_STATUS") == [1, 2]


@rule("national-override-ignored", "override-not-reported")
def test_a_national_override_is_shared_and_ends_after_60_s(desk):
    desk.bring_up(B)
    desk.activate(A)
    desk.send(A, (6, {}))
    desk.wait(30)
    desk.send(A, (6, {}))
    desk.wait(59)
    assert (desk.status["override"], desk.got(B, 7, "Q_OVR_STATUS")) == (False, [0, 1])
    desk.wait(1)
    assert desk.got(B, 7, "Q_OVR_STATUS") == [0, 1, 0]


@rule()
def test_override_leads_into_level_1_in_sr_and_ends_after_200_m(desk):
    desk.activate()
    desk.press("override", "eoa")
    desk.drive(36)
    desk.balise(level_order("L1"))
    assert (desk.status["mode"], desk.status["override"]) == ("SR", True)
    desk.wait(20)
    assert not desk.status["override"]


@rule("airgap-data-lost", "airgap-odometer-missing")
def test_airgap_data_reach_their_stm_whole_with_the_place_of_the_group(desk):
    desk.preset("FS")
    desk.bring_up(A)
    desk.bring_up(B)
    desk.drive(36)
    desk.wait(0.9)
    national = track(44, NID_XUSER=102, NID_NTC=B, DATA="10110")
    desk.balise(national)
    fields = decode_telegram(encode_telegram({}, [national])).packets[0].fields
    bits = "".join(f"{field.raw:0{field.bits}b}" for field in fields)
    assert desk.got(B, 45) == [{"D_ESTODO_BG": 1000, "M_DATA": f"{int(bits.ljust(48, '0'), 2):012x}"}]
    assert desk.got(A, 45) == []


@rule("test-never-permitted")
def test_a_test_procedure_is_permitted_and_its_result_shown(desk):
    desk.bring_up(A)
    desk.send(A, (21, {"NID_TEST": 3}))
    desk.send(A, (23, {"M_TESTOK": 1, "X_TEXT": "Brakes"}))
    assert (desk.got(A, 22), desk.texts) == ([{}], ["NTC-A test passed: Brakes"])


@rule("juridical-data-lost")
def test_juridical_data_are_forwarded(desk):
    desk.bring_up(A)
    desk.connect(A, Sap.JURIDICAL)
    desk.send(A, (161, {"T_JD": 5, "M_DATA": "c0ffee"}), sap=Sap.JURIDICAL)
    assert (desk["jru"]["packet"], desk["jru"]["data"]) == (161, "c0ffee")


@rule("odometer-speed-unsigned", "no-odometer-parameters")
def test_the_odometer_counts_down_in_a_movement_backwards(desk):
    desk.preset("FS")
    desk.set(direction="backward")
    desk.wait(0.7)
    desk.drive(36)
    desk.wait(10)
    last = desk.got(ALL_STMS, 8)[-1]
    assert (last["T_ODO"], last["V_EST"], last["D_EST"]) == (10800, -1000, -9800)
    assert last["V_MIN"] < last["V_EST"] < last["V_MAX"] and last["D_MIN"] < last["D_EST"] < last["D_MAX"]
    assert (len(desk.got(ALL_STMS, 8)), len(desk.got(ALL_STMS, 9))) == (25, 3)
    assert all(frame.decoded.ok for _, frame in desk.log if frame.sap == Sap.ODOMETER)
