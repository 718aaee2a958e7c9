from itertools import pairwise

from core.trace.events import Event, Traffic
from core.trace.frames import Frame, Sap
from core.trace.trace import MemoryTrace
from core.views.diagram import MAX_STM_LIFELINES, OTHER_STMS, Diagram
from tests.running import run_cases


def drawn(case, side=None, faults=(), **options):
    trace = run_cases(case, side, faults=faults)
    result = trace.results[0]
    diagram = Diagram(trace, result, **options)
    for event in trace.events(result.first, result.last + 1):
        diagram.add(event)
    return diagram


def test_setup_and_periodic_traffic_are_folded():
    diagram = drawn("9f.2")
    rows = diagram.rows()
    assert [row.kind for row in rows[:3]] == ["setup", "step", "arrow"] and rows[-1].text == "PASS"
    assert (rows[2].source, rows[2].target, rows[2].text) == ("STM 20", "On-board", "STM-15 FA")
    assert [each.party for each in diagram.lifelines] == ["Driver", "On-board", "STM 20", "Brakes", "Recorder"]
    assert diagram.folded and not any(row.faint for row in rows)


def test_unfolded_every_arrow_still_has_its_lifelines():
    for case, side in (("9f.2", "onboard"), ("9f.1", "stm")):
        diagram = drawn(case, side, setup=True, periodic=True)
        named = {party for row in diagram.rows() for party in (row.source, row.target) if party}
        assert "Train" in named and named <= {each.party for each in diagram.lifelines}


def test_an_stm_under_test_has_one_lifeline_for_its_messages_and_signals():
    stms = [each for each in drawn("9f.1", setup=True).lifelines if each.party.startswith("STM")]
    assert [(each.caption, each.under_test) for each in stms] == [("STM 20", True)]


def test_a_missing_output_is_drawn_at_its_deadline_towards_who_should_have_had_it():
    rows = drawn("9f.2", faults=("no-brake-on-active-failure",)).rows()
    missing = next(row for row in rows if row.kind == "missing")
    assert (missing.source, missing.target, missing.time - rows[1].time) == ("On-board", "Brakes", 5_000_000)
    late = next(row for row in drawn("9f.1", faults=("stm-ignores-fa-order",)).rows() if row.kind == "missing")
    assert (late.source, late.target) == ("STM", "On-board")


def test_keying_a_value_does_not_repeat_its_window():
    texts = [row.text for row in drawn("10a.1", "onboard").rows() if row.text.startswith("window")]
    assert len(texts) > 5 and all(one != other for one, other in pairwise(texts))


def test_a_device_that_names_every_stm_gets_a_bounded_number_of_lifelines():
    trace = MemoryTrace()
    diagram = Diagram(trace, None)
    for nid_stm in range(200):
        trace.append(Event(nid_stm, 0, Traffic.with_device(Frame.connect(nid_stm, Sap.CONTROL), True, "onboard")))
        diagram.add(trace[nid_stm])
    assert len(diagram.lifelines) == MAX_STM_LIFELINES + 2
    assert diagram.row(199).target == OTHER_STMS
