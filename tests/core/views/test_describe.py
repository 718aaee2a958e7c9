import pytest

from core.signals.catalogue import SIGNALS
from core.trace.events import Event, StepStarted, Traffic
from core.trace.frames import Frame, Kind, Sap
from core.views.describe import describe
from tests.testdb.runs import HOSTILE, every_kind, message, mixed, numbered, plan, signal

WORDINGS = [
    ("power", False, "Train > On-board: power off"),
    ("configure", {"stms": [{"nid_stm": 20, "name": "NTC-A"}]}, "Bench > On-board: configure: NTC-A"),
    ("preset", {"mode": "SN", "level": "NTC 20"}, "Bench > On-board: preset SN, NTC 20"),
    ("cab", "A", "Train > On-board: cab A active"),
    ("isolation", [20, 21], "Train > On-board: isolated STMs: 20, 21"),
    ("motion", {"speed": 40}, "Train > On-board: speed to 40 km/h"),
    ("antenna", None, "Track > On-board: active antenna: none"),
    ("driver", {"press": "train_data"}, "Driver > On-board: press Train data"),
    ("driver", {"press": "ntc:20"}, "Driver > On-board: press STM 20"),
    ("driver", {"type": "12"}, 'Driver > On-board: type "12"'),
    ("national", {"action": "trip"}, "Bench > On-board: national trip on"),
    ("emergency_brake", True, "On-board > Brakes: emergency brake applied"),
    ("service_brake", False, "On-board > Brakes: service brake released"),
    ("train_commands", {"pantograph_lowered": True}, "On-board > Train: train commands: pantograph lowered"),
    (
        "jru",
        {"event": "packet", "nid_stm": 20, "packet": 15, "state": "FA"},
        "On-board > Recorder: record: STM 20, STM-15 FA",
    ),
    ("dmi_status", {"mode": "SN", "level": "NTC 20", "brake": True}, "On-board > Driver: symbols: SN, NTC 20, brake"),
    ("dmi_speed", 40.0, "On-board > Driver: speed 40 km/h"),
    ("dmi_layout", {}, "On-board > Driver: layout: dial 400 km/h"),
    ("dmi_window", {"name": "main"}, "On-board > Driver: window: Main"),
    ("dmi_texts", [{"text": "NTC-A failed"}], "On-board > Driver: texts: NTC-A failed"),
    ("dmi_buttons", [{"id": 3, "position": 1}], "On-board > Driver: buttons: no. 3"),
    ("dmi_sounds", [], "On-board > Driver: sounds: none"),
    ("dmi_supervision", {}, "On-board > Driver: supervision: permitted 0 km/h, target 0 km/h"),
]


def described(body, **more):
    return describe(Event(0, 0, body), **more)


@pytest.mark.parametrize(("name", "value", "expected"), WORDINGS)
def test_a_signal_has_its_parties_and_plain_words(name, value, expected):
    found = described(signal(name, value, SIGNALS[name].output))
    assert f"{found.source} > {found.target}: {found.text}" == expected


@pytest.mark.parametrize(("device", "from_device"), [("onboard", False), ("stm", True)])
def test_a_message_reads_the_same_whichever_side_is_under_test(device, from_device):
    found = described(Traffic.with_device(message((15, {"NID_STMSTATE": "FA"})).frame, from_device, device))
    assert (found.source, found.target, found.channel, found.text) == ("STM 20", "On-board", "STM Control", "STM-15 FA")


def test_signals_of_an_stm_under_test_take_its_number_if_it_is_given():
    power = signal("power", True, False, "stm")
    assert (described(power).target, described(power, device_stm=20).target) == ("STM", "STM 20")


def test_with_its_plan_a_step_is_given_in_the_words_of_the_case():
    texts = [described(StepStarted(index), plan=plan()).text for index in (0, 1)]
    assert texts == ["step 1: The STM asks for DA", "end conditions"]


def test_an_unreadable_brake_is_never_called_released():
    assert described(signal("emergency_brake", None)).text.startswith("emergency_brake (unreadable")


def test_what_is_periodic_and_what_is_minor():
    odometer = Traffic.with_device(Frame.data(255, Sap.ODOMETER, b""), True, "onboard")
    bodies = [
        odometer,
        Traffic.with_device(Frame.reference_time(1), True, "onboard"),
        signal("dmi_speed", 1),
        signal("cab", "A"),
    ]
    assert [described(body).periodic for body in bodies] == [True, True, True, False]
    assert [described(signal("driver", {"press": key}, False)).minor for key in ("key:1", "main")] == [True, False]


def test_every_event_gets_a_text_without_control_characters():
    odd = [Traffic.with_device(Frame(kind, payload=b"\xff{"), True, "stm") for kind in Kind]
    odd += [signal(HOSTILE, HOSTILE), signal("dmi_texts", [{"text": "a\nb"}]), signal("driver", {})]
    for event in numbered(every_kind() + odd) + mixed(300):
        assert describe(event).text.isprintable() and describe(event).text
