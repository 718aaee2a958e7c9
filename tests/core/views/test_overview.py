"""What the overview says of a bus whose every frame the test has written."""

import pickle

from core.clock import MS, SECOND
from core.language import encode_message
from core.language.names import Nid
from core.layers import sll
from core.layers.sll import Route
from core.trace.capture import NO_TIMES
from core.trace.events import Event, Finding, Incomplete, Traffic
from core.trace.frames import Frame, Sap
from core.trace.trace import MemoryTrace
from core.views.overview import connections, words
from core.views.overview.overview import Overview, overview_of
from drivers.captures.files import examine
from resources import samples
from stmbench.logs.importing import import_files
from testdb.recording import Recording
from testdb.recording.survey import survey, survey_in_parts
from tests.core.layers.wire import Heard, Wire

CONTROL, OTHER = Route(90, 2, Sap.CONTROL), Route(91, 2, Sap.CONTROL)


def report(state, nid=20):
    return encode_message(nid, [(Nid.STATE_REPORT, {"NID_STMSTATE": state})])


def order(state, nid=20):
    return encode_message(nid, [(Nid.STATE_ORDER, {"NID_STMSTATEORDER": state})])


def trace_of(events):
    trace = MemoryTrace()
    for seq, (time, body) in enumerate(events):
        trace.append(Event(seq, time, body))
    return trace


def heard(wire, **options):
    return trace_of((each.time, each.body) for each in Heard(wire.frames, judge=False, **options).events)


def lines(trace, title):
    return next((each.lines for each in words.sections(overview_of(trace)) if each.title == title), [])


def cells(trace, title, *columns):
    return [tuple(line.cells[index] for index in columns) for line in lines(trace, title)]


def said(sender, message):
    return Traffic(Frame.data(message[0], Sap.CONTROL, message), sender, "onboard" if sender == "stm" else "stm")


def test_each_station_is_listed_with_its_states_also_one_that_only_passes_the_token():
    wire = Wire().connect(CONTROL).data(CONTROL, report("CS")).data(CONTROL, report("CS")).data(CONTROL, report("HS"))
    trace = heard(wire.connect(OTHER).data(OTHER, report("FA", 21)).raw(bytes([0xDC, 2, 30])))
    assert cells(trace, "Who is on the bus", 0, 1) == [
        ("On-board (address 2)", ""),
        ("STM 20 (address 90)", "CS, HS"),
        ("STM 21 (address 91)", "FA"),
        ("Other station (address 30)", ""),
    ]
    assert cells(trace, "Who is on the bus", 2)[1] == ("6",)  # Request, Authentication, Run and three messages.


def test_a_connection_tells_who_ended_it_and_why_and_leads_to_the_disconnect():
    wire = Wire().wait(1).connect(CONTROL).data(CONTROL, report("CS")).wait(0.5)
    wire.disconnect(CONTROL.back, True, sll.Reason.IDLE_TIMEOUT, b"too\nquiet").disconnect(CONTROL)
    trace = heard(wire.wait(3).connect(CONTROL).wait(3).connect(CONTROL))
    assert cells(trace, "Connections", 1, 2, 3) == [
        ("1.001 s", "1", f'Final Disconnect by the on-board: {sll.REASONS[sll.Reason.IDLE_TIMEOUT]}\n"too\\nquiet"'),
        ("4.501 s", "0", "Set up again; no Disconnect was heard"),
        ("7.501 s", "0", "No Disconnect was heard"),
    ]
    assert trace[lines(trace, "Connections")[0].seq].body.frame == Frame.disconnect(20, Sap.CONTROL, final=True)


def test_a_capture_that_starts_in_mid_connection_does_not_claim_to_know_its_opening():
    wire = Wire().connect(CONTROL)
    wire.frames.clear()
    assert cells(heard(wire.data(CONTROL, report("CS"))), "Connections", 1) == [("not heard",)]


def test_an_order_is_answered_by_the_ordered_state_of_the_same_stm_alone():
    wire = Wire().connect(CONTROL).connect(OTHER).data(CONTROL.back, order("U-CS"))
    wire.wait(0.25).data(CONTROL, report("HS")).data(OTHER, report("CS", 21)).data(CONTROL.back, order("U-CS"))
    wire.wait(1).data(CONTROL, report("CS")).data(CONTROL.back, order("U-CS"))
    wire.data(CONTROL.back, order("HS")).wait(2).data(CONTROL.back, order("FA")).wait(0.1).data(CONTROL, report("FA"))
    assert cells(heard(wire), "Slowest answers", 0, 1, 2) == [
        ("STM 20", "the order to HS", "no answer in 2.000 s\nuntil the order to FA"),
        ("STM 20", "the order to U-CS", "1.250 s"),
        ("STM 20", "the order to FA", "100 ms"),
    ]


def test_no_wait_is_given_where_the_answer_may_be_lost_or_times_are_unknown():
    def bus(skip):
        wire = Wire().connect(CONTROL).data(CONTROL.back, order("HS"))
        return wire.wait(0.4).data(CONTROL, report("HS"), skip=skip)

    assert cells(heard(bus(0)), "Slowest answers", 2) == [("400 ms",)]
    assert not lines(heard(bus(1)), "Slowest answers")
    untimed = heard(bus(0), uncertainty=NO_TIMES)
    assert not lines(untimed, "Slowest answers")
    assert set(cells(untimed, "Load", 2, 3)) == {("", "")}
    one_sided = trace_of([(0, Incomplete("one side")), (0, said("onboard", order("HS"))), (SECOND, Incomplete(""))])
    assert not lines(one_sided, "Slowest answers")


def test_the_load_of_a_log_of_messages_is_its_bytes_on_average_and_in_the_busiest_second():
    message = report("CS")
    times = [0, *range(3 * SECOND, 4 * SECOND, 2 * MS), 10 * SECOND]
    trace = trace_of((time, said("stm", message)) for time in times)
    assert len(message) == 6
    assert cells(trace, "Load", 0, 1, 2, 3, 4) == [
        ("Connections of STM 20", "502", "2.2 kbit/s", "24.0 kbit/s", "3.000 s")
    ]


def test_every_frame_counts_towards_the_load_once():
    wire = Wire(tokens=True).connect(CONTROL).data(CONTROL, report("CS")).wait(2).raw(b"\x01\x02\x03")
    counts = dict(cells(heard(wire), "Load", 0, 1))
    assert sum(map(int, counts.values())) == len(wire.frames)
    assert counts["Noise and damaged frames"] == "1"
    assert int(counts["Tokens, acknowledgements, polls"]) == 2 * int(counts["Connections of STM 20 (address 90)"])


def test_findings_are_gathered_by_rule_and_culprit_and_no_stm_is_blamed_for_another():
    def found(rule, severity, culprit, text, event):
        return SECOND, Finding(rule, severity, "1.2", culprit, text, event)

    trace = trace_of(
        [
            (0, said("stm", report("CS"))),
            (0, said("onboard", order("HS", 21))),
            found("noise", "warning", "line", "Noise", 0),
            found("spare", "error", "stm", "A spare value", 0),
            found("spare", "error", "stm", "Another spare value", 0),
            found("silent", "error", "stm", "STM 22 is silent", 0),
            found("silent", "error", "stm", "The STM at address 55 is silent", 0),
            found("padding", "note", "onboard", "Padding", 1),
        ]
    )
    assert cells(trace, "Findings by cause", 0, 1) == [
        ("STM 20", "2 errors"),
        ("STM 22", "1 error"),
        ("An STM", "1 error"),
        ("The line", "1 warning"),
        ("The on-board", "1 note"),
    ]
    blamed = "STM 20 (2 errors), STM 22 (1 error), an STM (1 error), the line (1 warning)"
    assert words.headline(overview_of(trace)) == f"To blame: {blamed}."


def test_memory_stays_level_however_often_a_connection_comes_and_goes():
    def after(rounds):
        opening, closing = Frame.connect(20, Sap.CONTROL), Frame.disconnect(20, Sap.CONTROL, final=False)
        cycle = [Traffic(opening, "stm", "onboard"), said("onboard", order("HS")), said("stm", report("HS"))]
        cycle += [said("stm", report("CS")), Traffic(closing, "stm", "onboard")]
        return overview_of(trace_of((at * SECOND, body) for at in range(rounds) for body in cycle))

    def size(overview):
        return len(pickle.dumps({name: value for name, value in vars(overview).items() if name != "_trace"}))

    few, many = after(300), after(1500)
    assert size(many) < 1.05 * size(few)
    section = next(each for each in words.sections(many) if each.title == "Connections")
    assert len(section.lines) == 2 * connections.KEPT_LIVES
    assert section.note.startswith("1,420 more")


def test_blocks_events_and_any_cut_between_them_give_the_same_overview(tmp_path):
    import_files([examine(samples.capture_path())], tmp_path / "a.stmrec")
    with Recording.open(tmp_path / "a.stmrec") as recording:
        in_pieces, begun = Overview(recording), Overview(recording)
        next(survey_in_parts(recording, begun, len(recording)))
        assert (begun.count, words.headline(begun)) == (0, "To blame: STM 20 (1 error).")
        for stop in [*range(0, len(recording), 7), len(recording)]:
            list(survey_in_parts(recording, in_pieces, stop))
        whole = words.sections(survey(recording))
        assert whole == words.sections(overview_of(recording)) == words.sections(in_pieces)
        assert recording[whole[0].lines[0].seq].body.frame.decoded.summary == "STM-14 DA"
