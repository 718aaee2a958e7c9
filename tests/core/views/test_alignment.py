import pytest

from core.errors import InputError
from core.trace.events import Event, Traffic
from core.trace.frames import Frame, Sap
from core.views import alignment
from core.views.alignment import align
from tests.core.monitor.script import message, order, report, request, status


def stm(*packets, sap=Sap.CONTROL, **options):
    return Traffic(Frame.data(20, sap, message(*packets, **options)), "stm", "onboard")


def onboard(*packets, sap=Sap.CONTROL, **options):
    return Traffic(Frame.data(20, sap, message(*packets, **options)), "onboard", "stm")


def aligned(a, b):
    return align(
        *([Event(seq, seq * step, body) for seq, body in enumerate(each)] for each, step in ((a, 7), (b, 900)))
    )


def differing(found):
    return [(pair.outcome, pair.either.text) for pair in found.pairs if pair.outcome != "same"]


START = [stm(report("PO"), request("CO")), onboard(order("CO")), stm(report("CO")), onboard(status("SB", "L1"))]


def test_timing_padding_clocks_and_periodic_traffic_make_no_difference():
    a = [*START, stm(report("CO"), (161, {"T_JD": 5}), sap=Sap.JURIDICAL)]
    b = [
        stm(report("CO"), (161, {"T_JD": 77}), sap=Sap.JURIDICAL),
        onboard(order("CO"), padding=1),
        *(START[0], onboard(8, sap=Sap.ODOMETER), START[2], START[2], START[3], START[2], START[3]),
    ]
    found = aligned(a, b)
    assert (found.first_difference, len(found.pairs), found.periodic) == (None, 5, (0, 4))


def test_a_changed_message_names_just_its_differing_fields():
    found = aligned(START, [*START[:3], onboard(status("SH", "L1"))])
    assert found.first_difference == 3
    assert [(each.name, each.expected[:2], each.observed[:2]) for each in found.pairs[3].differences] == [
        ("STM-5 M_MODESTM", "SB", "SH")
    ]


def test_a_missing_and_an_extra_message_leave_the_rest_aligned_and_in_place():
    found = aligned(START, [START[0], START[2], stm(report("CO"), request("CS")), START[3]])
    assert [pair.outcome for pair in found.pairs] == ["same", "only in A", "same", "only in B", "same"]


def test_a_repeated_order_counts_and_so_does_a_status_on_a_new_connection():
    assert differing(aligned(START, [*START, START[1]])) == [("only in B", "STM-14 CO")]
    again = [*START, Traffic(Frame.connect(20, Sap.CONTROL), "stm", "onboard")]
    assert differing(aligned([*again, START[3]], again)) == [("only in A", START[3].frame.decoded.summary)]


def test_a_status_that_goes_and_comes_back_is_no_repetition():
    flicker = [*START, onboard(status("SH", "L1")), START[3]]
    assert [outcome for outcome, _ in differing(aligned(START, flicker))] == ["only in B"] * 2


def test_a_disconnection_differs_by_being_final_and_malformed_bytes_by_themselves():
    a, b = (
        [
            Traffic(frame, "stm", "onboard")
            for frame in (Frame.data(20, 33, junk), Frame.disconnect(20, 33, final=final))
        ]
        for junk, final in ((b"\x14", True), (b"\x14\x02", False))
    )
    names = [[each.name for each in pair.differences] for pair in aligned(a, b).pairs]
    assert names == [["malformed bytes"], ["disconnection"]]


def test_long_traces_are_aligned_within_bounded_memory_and_longer_ones_refused(monkeypatch):
    monkeypatch.setattr(alignment, "_MOST_CELLS", 10)
    long = [stm(report("DA"), (39, {"NID_XMESSAGE": number})) for number in range(200)]
    found = aligned(long, long[50:120] + long[121:])
    assert [pair.a.seq for pair in found.pairs if not pair.b] == [*range(50), 120]
    monkeypatch.setattr(alignment, "MOST_MESSAGES", 199)
    with pytest.raises(InputError, match="trace A has more than 199 messages"):
        aligned(long, [])
