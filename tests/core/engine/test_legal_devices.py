"""Devices that read the standard otherwise than the reference devices do, and must pass all the same."""

from dataclasses import replace

import pytest

from core.clock import MS
from core.language import encode_message
from core.language.names import Nid, Order
from core.trace.frames import Frame, Sap
from core.trace.verdict import Verdict
from tests.core.engine.rig import carries, on_wire


def order(arrival, name, later=0):
    nid_stm = arrival.frame.nid_stm
    message = encode_message(nid_stm, [(Nid.STATE_ORDER, {"NID_STMSTATEORDER": name})])
    return replace(arrival, time=arrival.time + later, frame=Frame.data(nid_stm, Sap.CONTROL, message))


def train_data_ahead_of_start(again):
    held = []

    def meddle(wire, arrival):
        if carries(arrival, Nid.ENTRY_FLAG) and arrival.frame.decoded.packets[0].values["M_DATAENTRYFLAG"]:
            held.append(arrival)
            return []
        if carries(arrival, Nid.TRAIN_DATA):
            return [arrival, held.pop(), arrival] if again else [arrival, held.pop()]
        return [arrival]

    return meddle


@pytest.mark.parametrize("case", ["10a.4", "10b.3"])
def test_train_data_may_come_on_validation_and_again_after_start(case):
    result, _ = on_wire(case, "onboard", meddle=train_data_ahead_of_start(again=True))
    assert (result.verdict, result.findings) == (Verdict.PASS, 0), result.reason


def test_train_data_that_come_only_ahead_of_start_fail():
    result, _ = on_wire("10a.4", "onboard", meddle=train_data_ahead_of_start(again=False))
    assert result.verdict == Verdict.FAIL and "STM-175 before STM-184" in result.reason


@pytest.mark.parametrize(
    ("orders", "verdict"),
    [
        ((Order.CO, Order.FA), Verdict.PASS),
        ((Order.CO,), Verdict.FAIL),
        ((Order.FA, Order.CO), Verdict.FAIL),
        ((Order.DE, Order.FA), Verdict.FAIL),
    ],
)
def test_where_a2_and_l16_both_hold_co_may_be_ordered_before_fa(orders, verdict):
    def meddle(wire, arrival):
        if not carries(arrival, Nid.STATE_ORDER):
            return [arrival]
        return [order(arrival, name, index * 48 * MS) for index, name in enumerate(orders)]

    result, _ = on_wire("P.state.2", "onboard", meddle=meddle)
    assert result.verdict == verdict, result.reason
    assert verdict == Verdict.FAIL or not result.findings
