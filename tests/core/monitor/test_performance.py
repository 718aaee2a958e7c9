import pytest

from core.clock import MS
from core.language import encode_telegram
from core.monitor import Monitor
from core.trace.events import Prompt
from core.trace.frames import Frame, Sap
from core.trace.limits import LIMITS
from tests.core.monitor.script import START, at, order, request
from tests.running import run_cases

TEXT = {"text": "a", "source": "stm", "id": 4}
ANNOUNCEMENT = {
    "Q_DIR": 1,
    "Q_SCALE": 1,
    "D_LEVELTR": 500,
    "M_LEVELTR": 1,
    "NID_NTC": 20,
    "L_ACKLEVELTR": 0,
    "levels": [],
}


def active():
    return at("DA").connect(Sap.DMI1).connect(Sap.BIU).signal("emergency_brake", False).signal("dmi_texts", [])


def shown_text():
    return active().stm((38, {"NID_XMESSAGE": 4}), sap=Sap.DMI1)


def announced():
    return at("CS").frame(Frame.balise(encode_telegram({}, [(41, ANNOUNCEMENT)])), True)


SCRIPTS = {
    "command": lambda wait: (
        active()
        .stm((128, {"M_BIEB_CMD": "apply", "M_BISB_CMD": "keep"}), sap=Sap.BIU)
        .wait(wait)
        .signal("emergency_brake", True)
    ),
    "safe action": lambda wait: active().stm(state="FA").wait(wait).signal("emergency_brake", True),
    "data entry": lambda wait: at("CO").onboard(START, 175).stm(request("DE")).wait(wait).move("DE"),
    "text": lambda wait: shown_text().wait(wait).signal("dmi_texts", [TEXT]),
    "deletion": lambda wait: (
        shown_text()
        .signal("dmi_texts", [TEXT])
        .stm((39, {"NID_XMESSAGE": 4}), sap=Sap.DMI1)
        .wait(wait)
        .signal("dmi_texts", [])
    ),
    "button": lambda wait: active().signal("driver", {"press": "stm:1"}).wait(wait).onboard(34, sap=Sap.DMI1),
    "transition": lambda wait: announced().wait(wait).move("HS"),
}


def measured(script):
    monitor = Monitor()
    found = [each for event in script.events for each in monitor.feed(event) if each.rule == "time-limit"]
    return monitor.longest, [each.clause for each in found]


@pytest.mark.parametrize("name", SCRIPTS)
def test_a_time_on_its_limit_is_measured_and_one_beyond_it_is_a_finding(name):
    limit = LIMITS[name]
    longest, clauses = measured(SCRIPTS[name](limit.time / 1e6))
    assert (longest[name], clauses) == (limit.time, [])
    longest, clauses = measured(SCRIPTS[name](limit.time / 1e6 + 0.001))
    assert (longest[name], clauses) == (limit.time + MS, [f"SUBSET-059 {limit.clause}"])


def test_a_slow_odometer_is_one_finding():
    script = at("CS").multicast()
    for _ in range(3):
        script.now += 600 * MS
        script.multicast(T_ODO=script.now // MS)
    assert measured(script) == ({"odometer": 600 * MS, "data entry": 0}, ["SUBSET-059 5.2.11.2"])


def test_an_order_that_may_have_another_cause_is_not_timed():
    script = announced().wait(3).signal("driver", {"press": "ack"}).onboard(order("HS"))
    assert "transition" not in measured(script)[0]
    by_operator = announced().wait(3).add(Prompt("action", "Select level 0")).onboard(order("HS"))
    assert "transition" not in measured(by_operator)[0]


def test_a_run_records_the_worst_of_each_limit_that_it_shows():
    (result,) = run_cases("9f.2.0.2.0").results
    assert {"safe action", "odometer", "odometer parameters"} <= set(result.longest)
    assert all(time <= LIMITS[name].time for name, time in result.longest.items())
