"""The odd mode proves tolerance only as far as it really is odd."""

from functools import cache

import pytest

from cli.main import main
from core.clock import SECOND
from core.errors import InputError
from core.language import SUPPLIER_PACKETS
from core.profile import standard_delays
from core.reference.odd import onboard, stm
from core.signals.catalogue import SIGNALS
from core.trace.events import RunStarted, Traffic
from core.trace.frames import Kind, Sap
from core.trace.verdict import Verdict
from stmbench.session.session import Settings
from testdb.recording import Recording
from tests.proofs.tolerance import run_odd
from tests.running import run_cases, shipped


@cache
def runs(side):
    executions = shipped().select(["10b.2", "8b.1"] if side == "onboard" else ["10a.1"], side)[:2]
    return [run_odd(executions, seed) for seed in range(14)]


def given(trace):
    return [each.body.frame for each in trace.events() if isinstance(each.body, Traffic) and each.body.from_device]


def frames(side, kind):
    return [frame for trace in runs(side) for frame in given(trace) if frame.kind == kind and frame.sap != Sap.ODOMETER]


def layouts(side):
    return {tuple(packet.nid for packet in frame.decoded.packets) for frame in frames(side, Kind.DATA)}


def checks(side):
    return [each for trace in runs(side) for result in trace.results for each in result.checks.values()]


@pytest.mark.parametrize("side", ["onboard", "stm"])
def test_both_pad_with_ones_add_supplier_packets_and_send_unknown_things(side):
    ends = [(frame, frame.decoded.packets[-1]) for frame in frames(side, Kind.DATA)]
    assert {frame.payload[-1] & 1 for frame, last in ends if (last.start + last.bits) % 8} == {0, 1}
    assert any(nid in SUPPLIER_PACKETS for layout in layouts(side) for nid in layout)
    assert any(frame.kind > max(Kind) for trace in runs(side) for frame in given(trace))
    assert any(frame.json()["name"] not in SIGNALS for frame in frames(side, Kind.SIGNAL))
    assert any("supplier_note" in frame.json() for frame in frames(side, Kind.HELLO))


@pytest.mark.parametrize("side", ["onboard", "stm"])
def test_delays_reach_from_zero_to_the_very_limit(side):
    timed = [each for each in checks(side) if each.measured is not None]
    assert any(each.measured == 0 for each in timed)
    assert any(each.opened + each.measured == each.deadline for each in timed)
    assert len({frame.nid_stm for frame in frames(side, Kind.DATA)}) > 5


def test_time_outs_end_from_just_after_10_s_to_the_end_of_ts16():
    time_outs = [each.measured for each in checks("onboard") if each.delay == "Ts16"]
    assert 10 * SECOND < min(time_outs) < 10.1 * SECOND
    assert max(time_outs) == 12 * SECOND


def test_the_onboard_bundles_splits_and_reorders_but_start_leads():
    standard = {tuple(nid for nid in layout if nid not in SUPPLIER_PACKETS) for layout in layouts("onboard")}
    assert {(184,), (175,), (176,)} <= standard
    assert {(184, 175, 176), (184, 176, 175)} & standard
    assert {(176, 175), (184, 176, 175), (184, 176)} & standard
    assert any(layout[0] == 1 and len(layout) > 1 for layout in standard)


def test_each_message_of_the_stm_has_one_report_and_the_version_leads():
    assert all(layout.count(15) == 1 for layout in layouts("stm"))
    assert all(layout[:2] == (1, 15) for layout in layouts("stm") if 1 in layout)
    assert {layout.index(15) for layout in layouts("stm")} >= {0, 1, 2}
    assert frames("stm", Kind.DISCONNECT)


def test_its_limits_are_those_of_the_default_profile():
    delays = {
        (identity, each.name): each.declared for identity, named in standard_delays().items() for each in named.values()
    }
    assert delays.pop(("010", "Ts7")) == delays.pop(("010", "Ts8")) == stm.DECLARED
    assert delays.pop(("007", "Ts11")) == onboard.DECLARED_AFTER_TIMER
    assert min(delays.values()) == onboard.DECLARED


def test_a_seed_gives_the_same_frames_every_time():
    first, again, other = (given(run_cases("10a.3", odd=seed)) for seed in (3, 3, 4))
    assert first == again != other


@pytest.mark.parametrize("seed", range(4))
def test_oddness_hides_no_fault(seed):
    for side, fault in (("onboard", "no-brake-on-active-failure"), ("stm", "stm-ignores-fa-order")):
        assert run_cases("9f", side, odd=seed, faults=(fault,)).results[0].verdict == Verdict.FAIL


def test_run_records_the_seed_and_the_profile_that_came_with_it(tmp_path):
    assert main(["run", "9f", "--odd", "7", "--record", str(tmp_path / "odd.stmrec")]) == 0
    recording = Recording.open(tmp_path / "odd.stmrec")
    started = next(each.body for each in recording.events() if isinstance(each.body, RunStarted))
    recording.close()
    assert (started.odd, started.profile_name) == (7, "Odd 7")


@pytest.mark.parametrize("settings", [Settings(odd=-1), Settings(odd=2**32), Settings("tcp://127.0.0.1:1", odd=1)])
def test_a_seed_is_refused_where_it_has_no_meaning(settings):
    with pytest.raises(InputError):
        settings.check()
