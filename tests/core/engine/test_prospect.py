"""What a run on a real link says beforehand, and when it gives up."""

from core.clock import SECOND
from core.engine.prospect import length_of, prospect, roughly
from core.profile import Profile
from core.trace.frames import Kind
from core.trace.verdict import Verdict
from tests.core.engine.rig import Rig
from tests.running import run_executions, shipped


def test_the_estimate_is_near_what_the_reference_devices_take():
    executions = shipped().select(["7", "8", "9", "10"])[::8]
    taken = sum(each.ended - each.started for each in run_executions(executions).results)
    assert 0.75 < sum(length_of(each.bind(Profile()), Profile()) for each in executions) / taken < 1.25


def test_the_clocks_speed_shortens_it():
    procedures = [each.bind(Profile()) for each in shipped().select(["10a.1"])]
    assert prospect(procedures, Profile(), speed=10).lengths[0] == round(length_of(procedures[0], Profile()) / 10)
    assert [roughly(each * SECOND) for each in (40, 600, 7500)] == ["about 40 s", "about 10 min", "about 2 h 05 min"]


def test_a_run_says_which_signal_blocks_how_many():
    rig = Rig("onboard", unlisted=["jru"])
    rig.run(shipped().select(["9f.2.0.2.0", "8a.1"], "onboard"))
    blocked = sum(each.verdict == Verdict.INCONCLUSIVE for each in rig.trace.results)
    outlook = rig.controls.status.prospect
    assert blocked and outlook.lacking == {"jru": blocked}
    assert outlook.lines(attended=False)[-1].endswith(
        f"no operator is there: the device does not offer jru ({blocked})."
    )


def silenced(side, dead):
    """`dead` tells by the number of the execution whether the device's bus is silent."""
    rig = Rig(side, profile=Profile(start_up="10 s"))
    passing = rig.wire._pass
    rig.wire._pass = lambda each: [] if each.frame.kind == Kind.DATA and dead(len(rig.trace.results)) else passing(each)
    rig.run(shipped().select(["9f.2.0.2.0" if side == "onboard" else "10a.1"], side)[:1] * 6)
    return rig.trace.results


def test_a_run_ends_when_the_device_no_longer_comes_up():
    for side in ("onboard", "stm"):
        results = silenced(side, lambda number: number > 1)
        assert [each.ending.attempted for each in results] == [True] * 4 + [False] * 2
        assert results[-1].verdict == Verdict.INCONCLUSIVE and "did not come up 3 times" in results[-1].reason


def test_a_device_that_comes_up_in_between_is_tried_to_the_end():
    assert all(each.ending.attempted for each in silenced("onboard", lambda number: number != 3))
