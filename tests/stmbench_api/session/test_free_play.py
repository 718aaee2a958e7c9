"""Where free play begins, and how it ends."""

import gc
import tracemalloc
from functools import partial

import pytest

from core.errors import InputError
from core.language import encode_message
from core.play import moves
from core.reference import make_device
from core.trace import frames
from core.trace.events import LinkChanged, StepStarted
from core.trace.frames import Frame, Hello, Kind, Sap
from core.trace.trace import MemoryTrace
from core.trace.verdict import Verdict
from drivers.link import LinkError
from stmbench.session.commands import TakeOver
from stmbench.session.controls import Controls
from stmbench.session.jobs import PlayAfter, PlayFromStart, RunCases
from stmbench.trials.trial_run import trial_run
from testdb.case_writer import case_text
from testdb.library import load_library
from tests.drivers.desk import served
from tests.playing import Played, from_active_stm, from_power_off, presses
from tests.running import run_executions, shipped

ONE_OF_EACH = list(
    {(each.case, each.side): each for each in shipped().select(["7h.1", "8", "9", "10a", "10d"])}.values()
)


def execution(case, side="onboard"):
    return shipped().select([case], side)[0]


@pytest.mark.parametrize("chosen", ONE_OF_EACH, ids=lambda each: f"{each.case}-{each.side}")
def test_the_partner_goes_on_properly_from_starting_conditions(chosen):
    played = Played(PlayFromStart(chosen), [15])
    assert played.trace.results == []
    assert "FA" not in played.state.states.values()
    assert not played.findings
    for stm, start in zip(
        played.last_panel.stms, chosen.bind(played.settings.profile).start.stms.values(), strict=False
    ):
        assert stm.state in {"HS": ("HS", "DA"), "DA": ("DA",)}.get(
            start.state, ("CO", "DE", "CS", "HS", "DA", start.state)
        )


def taken_over(chosen, step, script, others=()):
    class AtTheStep(Controls):
        def admit(self, index):
            if index == step:
                self.obey(TakeOver())
            return index < step

    return Played(RunCases((chosen, *others)), script, controls=AtTheStep())


def test_a_take_over_ends_the_execution_as_inconclusive_and_nothing_after_it_runs():
    played = taken_over(execution("9f.2"), 0, [moves.brake(20, "service"), 1], [execution("9a.2")])
    first, second = played.trace.results
    assert (first.verdict, first.reason) == (Verdict.INCONCLUSIVE, "the engineer went on in free play")
    assert (second.verdict, second.steps) == (Verdict.INCONCLUSIVE, [])
    assert first.last < played.first < second.first
    assert not any(isinstance(event.body, StepStarted) for event in played.trace.events())


def test_after_a_take_over_the_engineer_s_first_move_comes_before_the_partner_s():
    played = taken_over(execution("9d.1", "stm"), 0, [moves.order(20, "HS"), 1])
    assert played.state.states == {20: "HS"}
    assert not played.findings


def test_from_the_end_of_a_case_its_verdict_stands_and_the_failure_can_be_acknowledged():
    played = Played(PlayAfter(execution("9f.2")), [1, *presses("ack"), 1])
    assert [result.verdict for result in played.trace.results] == [Verdict.PASS]
    assert played.trace.state_at(played.first).signals["dmi_status"]["acknowledge"] == "text"
    assert played.state.signals["dmi_status"]["acknowledge"] is None
    assert played.state.signals["emergency_brake"], "SUBSET-035 10.3.3.6"


def test_starting_conditions_that_cannot_be_reached_are_told():
    class Mute:
        deadline = None

        def step(self, now, frame=None):
            return make_device("stm").step(now, frame)[:1] if frame and frame.kind == 1 else []

    with pytest.raises(InputError, match="did not reach an active STM: the STM did not connect"):
        from_active_stm("stm", 1, device=lambda side: Mute())


def test_a_lost_link_ends_free_play_and_is_in_the_trace():
    class Unplugged:
        deadline = None

        def step(self, now, frame=None):
            if frame == Frame.signal("cab", "B"):
                raise LinkError("the cable is out")
            return [Hello("onboard", "Loose", ("cab", "power")).frame()] if frame and frame.kind == Kind.HELLO else []

    trace = MemoryTrace()
    with pytest.raises(InputError, match="the link was lost: the cable is out"):
        from_power_off("onboard", 1, moves.Set("cab", "B"), 1, trace=trace, device=lambda side: Unplugged())
    assert trace[len(trace) - 1].body == LinkChanged("lost", "the cable is out")


@pytest.mark.parametrize("side", ["onboard", "stm"])
def test_over_tcp_the_device_says_what_it_is_and_the_saved_case_passes_there(side, tmp_path):
    script = [moves.brake(20, "emergency")] if side == "onboard" else [moves.order(20, "U-CS")]
    with served("tcp", partial(make_device, side), speed=5) as url:
        played = from_active_stm("onboard", 1, *script, 2, link=url, speed=5)
        assert played.last_panel.side == side
        stretch = played.stretch()
        for output in stretch.steps[0].outputs:
            output.limit = 5_000_000
        text = case_text(stretch, "own.1", "Over TCP")
        (tmp_path / "own.1.yaml").write_text(text, encoding="utf-8")
        trace = run_executions(load_library([tmp_path], shipped=False).executions, link=url, speed=5)
    assert [result.verdict for result in trace.results] == [Verdict.PASS]
    assert trial_run(text, played.settings).verdict == Verdict.PASS


class Forgetful:
    """A trace that keeps nothing, so that what grows is free play's own."""

    def __len__(self):
        return 0

    def append(self, event):
        pass


@pytest.mark.parametrize("side", ["onboard", "stm"])
def test_memory_levels_off(side):
    packets = [(15, {"NID_STMSTATE": "DA"}), (161, {"T_JD": 0, "M_DATA": "00"})] if side == "onboard" else [(182, {})]
    frame = Frame.data(20, Sap.JURIDICAL if side == "onboard" else Sap.CONTROL, encode_message(20, packets))
    sizes = []

    def measure(panel):
        frames._decode_message.cache_clear()  # It is bounded, but takes an hour to fill.
        gc.collect()
        sizes.append(tracemalloc.get_traced_memory()[0])

    script = moves.Repeat(frame, 200_000), 1, lambda panel: tracemalloc.start(), 11, measure, 15, measure
    try:
        played = from_active_stm(side, *script, trace=Forgetful())
    finally:
        tracemalloc.stop()
    log = played.session.station.log
    assert not log.frames
    assert all(len(samples) <= 1 for samples in log.samples.values())
    assert sizes[1] - sizes[0] < 10_000
