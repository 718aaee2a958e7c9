import pytest

from core.clock import SECOND
from core.reference.stm import FAULTS, Design
from core.trace.frames import Sap
from tests.core.reference.stm.desk import START, STOP, Desk, at

NAMES = [fault.name for fault in FAULTS]
SPOILS_START_UP = {
    *("stm-no-de-request", "stm-no-cs-request", "stm-no-data-request", "stm-no-end-of-entry", "stm-entry-late"),
    *("stm-no-data-need", "stm-late-da-report", "stm-starts-in-co", "stm-ignores-co-order-in-po"),
    *("stm-ignores-cs-order-in-de", "stm-ignores-da-order-in-hs"),
}


def skipped_entry(desk):
    desk.reach("DE")
    desk.send(STOP)


def mission(desk):
    desk.reach("DA")
    desk.send(182, START, 175)
    desk.send((31, {"NID_DMICHANNEL": 2}))
    desk.national("test")
    desk.send(22)
    desk.wait(15 * SECOND)
    desk.national("trip")
    desk.order("C-CS")
    desk.national("trip", False)
    desk.order("DE")


def national_demands(desk):
    desk.reach("HS")
    desk.national("max_speed")
    desk.order("DA")
    desk.national("override")
    desk.national("traction_cut_off")


def to_and_fro(desk):
    desk.reach("HS")
    for speed in (120, 80):
        desk.signal("national", {"action": "max_speed", "speed": speed})
    desk.order("U-CS")
    desk.order("DA")
    desk.national("trip")
    desk.order("U-CS")
    desk.national("fail")
    desk.signal("power", False)
    desk.signal("power", True)


def without_data(desk):
    desk.stm.design = Design(needs_data=False, data_view=False)
    desk.reach("CS")
    desk.send(182)


def failure_in(state):
    def script(desk):
        desk.reach(state)
        desk.order("FA")
        desk.wait(15 * SECOND)

    return script


FAILURES = [failure_in(state) for state in ("PO", "CO", "DE", "CS", "HS", "DA")]
SCRIPTS = [mission, national_demands, skipped_entry, without_data, to_and_fro, *FAILURES]


def played(script, *faults):
    desk = Desk(*faults)
    script(desk)
    return desk.log


@pytest.fixture(scope="module")
def sound():
    return [played(script) for script in SCRIPTS]


@pytest.mark.parametrize("name", NAMES)
def test_each_fault_shows_on_the_link(name, sound):
    assert any(played(script, name) != log for script, log in zip(SCRIPTS, sound, strict=True))


@pytest.mark.parametrize("name", sorted(set(NAMES) - SPOILS_START_UP))
def test_the_start_up_survives_the_fault(name):
    desk = at("DA", name)
    assert (desk.stm.state, desk.stm.connections[Sap.CONTROL].phase) == ("DA", "established")


def test_a_fault_of_one_state_leaves_the_others_alone(sound):
    differing = [played(s, "stm-ignores-fa-order-in-cs") != log for s, log in zip(FAILURES, sound[5:], strict=True)]
    assert differing == [False, False, False, True, False, False]


def test_faults_combine(sound):
    assert played(mission, *NAMES) != sound[0]
