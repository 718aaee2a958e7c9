"""Each rule of the layers, broken once. Nothing else may be found."""

import pytest

from core.clock import SECOND
from core.layers import fdl, sll, stl
from core.layers.sll import Command, Reason, Route
from tests.core.layers.wire import CLOCK, ODOMETER, Heard, Wire
from tests.core.monitor.script import message, report

CONTROL, DMI = Route(90, 2, 33), Route(90, 5, 4)
REPORT = message(report("PO"))
ADDRESSES = message((2, {"N_ADDR_DMI_CHANNEL1": 5, "Q_ADDR_DMI_CHANNEL1": "SL2", "Q_ADDR_JD": "unavailable"}))


def running(level=4):
    """In the middle of a connection's life, with the application layer's start out of the way."""
    wire = Wire().wait(1).connect(CONTROL, level).data(CONTROL, message(1, report("PO")))
    return wire.data(CONTROL.back, message(1, 5, 7, 30, 31, 47)).data(CONTROL.back, ADDRESSES)


def odometry(wire, seconds):
    for _ in range(seconds):
        wire.data(ODOMETER, message((8, {"T_ODO": wire.stamp % 2**32}), nid=255)).wait(1)
    return wire


def confirmed(level=4):
    return Wire().offer(CONTROL, Command.CONNECT_REQUEST, level).offer(CONTROL.back, Command.CONNECT_CONFIRM, level)


def stamp(wire, route, kind):
    return wire.send(route, kind, stl.stamped(b"", wire.stamp))


def without(wire, kind):
    wire.multicasts.discard(kind)
    return wire


def mute(wire, route):
    del wire.spoke[route]
    return wire


def jumping():
    wire = Wire().wait(3)
    for _ in range(4):
        wire.synced += 300
        wire.wait(0.5)
    return wire


def flood(wire, frame):
    for _ in range(32 * 8):
        frame(wire.wait(1 / 8))
    return wire


def crowd():
    wire = Wire()
    for address in range(30):
        wire.raw(fdl.token(address + 1, address))
    return wire.wait(31)


def telegram(wire, route, data, control=0x43, source_sap=None):
    return wire.raw(fdl.encode(route.target, route.source, control, data, route.sap, source_sap or route.sap))


IDLE = sll.encode(CONTROL, 4, Command.IDLE, 5)
CASES = [
    ("fdl-checksum warning line", lambda: running().raw(fdl.encode(2, 90, 0x43, IDLE, 33, 33, checksum_error=1))),
    ("fdl-noise note line", lambda: running().raw(b"\x00\x00").raw(sll.frame(CONTROL, IDLE)[:9])),
    ("fdl-service error stm", lambda: telegram(Wire(), CONTROL, IDLE, control=0x44)),
    ("sll-crc error stm", lambda: running().data(CONTROL, REPORT, crc_error=1 << 40)),
    ("sll-crc error onboard", lambda: running(2).send(CONTROL.back, Command.IDLE, crc_error=1)),
    ("sll-crc error onboard", lambda: Wire().data(ODOMETER, message(8, nid=255), crc_error=1)),
    ("sll-sequence error stm", lambda: running().data(CONTROL, REPORT, skip=-1)),
    ("sll-sequence warning line", lambda: running(0).data(CONTROL, REPORT, skip=2)),
    ("sll-sequence note line", lambda: Wire().send(ODOMETER, Command.STARTUP, stl.Startup(1, 1).pack(), skip=1)),
    ("sll-level error stm", lambda: running().data(CONTROL, REPORT, level=0)),
    (
        "sll-level error onboard",
        lambda: Wire().offer(CONTROL, Command.CONNECT_REQUEST).offer(CONTROL.back, Command.CONNECT_CONFIRM, 2),
    ),
    ("sll-format error stm", lambda: telegram(running(), CONTROL, b"\x01\x86")),
    ("sll-format error stm", lambda: running().send(CONTROL, Command.DATA, b"\x14")),
    ("sll-value warning stm", lambda: Wire().offer(CONTROL, Command.CONNECT_REQUEST, idle=150)),
    ("sll-value warning stm", lambda: running().disconnect(CONTROL, text=bytes(41))),
    ("sll-reserved note stm", lambda: running().send(CONTROL, 0x1F)),
    ("sll-random note stm", lambda: Wire().offer(CONTROL, 0, random=7).wait(6).offer(CONTROL, 0, random=7)),
    ("sll-authentication error stm", lambda: confirmed().send(CONTROL, Command.AUTHENTICATION, bytes(4))),
    ("sll-setup-order error stm", lambda: confirmed(2).send(CONTROL, Command.IDLE)),
    ("sll-setup-order error stm", lambda: running().send(CONTROL, Command.AUTHENTICATION, bytes(4))),
    ("sll-setup-order error stm", lambda: running().disconnect(CONTROL).send(CONTROL, Command.IDLE)),
    (
        "sll-setup-time warning onboard",
        lambda: Wire().offer(CONTROL, Command.CONNECT_REQUEST).wait(6).offer(CONTROL.back, Command.CONNECT_CONFIRM),
    ),
    ("sll-idle-timeout error stm", lambda: mute(running(), CONTROL).wait(3.2).send(CONTROL, Command.IDLE)),
    ("sll-idle-timeout error onboard", lambda: odometry(mute(running(), CONTROL.back), 9)),
    ("sll-disconnect note line", lambda: running().disconnect(CONTROL, reason=Reason.FIRST_BAD_TELEGRAM)),
    ("stl-run-order error stm", lambda: Wire().link(CONTROL).data(CONTROL, message(1, report("PO")))),
    ("stl-run-order error stm", lambda: stamp(Wire().link(CONTROL, 0), CONTROL, Command.RUN)),
    ("stl-run-time error onboard", lambda: stamp(Wire().link(CONTROL).wait(11), CONTROL.back, Command.READY_TO_RUN)),
    (
        "stl-sync-interval error onboard",
        lambda: without(Wire(), Command.SYNC).wait(1.6).send(CLOCK, Command.SYNC, stl.Sync(1, 5).pack()),
    ),
    ("stl-sync-interval error onboard", lambda: odometry(without(running(), Command.SYNC), 9)),
    ("stl-sync error onboard", lambda: without(Wire(), Command.SYNC).send(CLOCK, Command.SYNC, stl.Sync(0, 0).pack())),
    ("stl-clock-jump warning line", jumping),
    ("stl-startup warning onboard", lambda: odometry(without(Wire(), Command.STARTUP), 3)),
    ("stl-stamp-age warning stm", lambda: running().data(CONTROL, REPORT, age=400)),
    ("stl-stamp-age warning stm", lambda: running().data(CONTROL, REPORT, age=-200)),
    ("stl-surplus note stm", lambda: running().data(CONTROL, REPORT + b"ab").data(CONTROL, REPORT + b"ab")),
    ("bus-address error stm", lambda: Wire().connect(Route(30, 2, 33))),
    ("bus-address error stm", lambda: Wire().connect(Route(90, 3, 33))),
    ("bus-address error stm", lambda: running().connect(Route(90, 2, 4), 0)),
    ("bus-address error stm", lambda: running().connect(Route(90, 2, 2), 0)),
    ("bus-level error stm", lambda: running().connect(DMI, 4)),
    ("bus-sap error stm", lambda: telegram(Wire(), CONTROL, b"\x01\xc6", source_sap=34)),
    ("bus-sap warning stm", lambda: Wire().offer(Route(90, 2, 34), Command.CONNECT_REQUEST)),
    ("bus-load warning onboard", lambda: flood(Wire(), lambda wire: wire.send(ODOMETER, Command.STARTUP, bytes(200)))),
    ("bus-size warning line", crowd),
]


@pytest.mark.parametrize(("expected", "write"), CASES, ids=[case[0] for case in CASES])
def test_a_rule_is_broken(expected, write):
    assert Heard(write().wait(2).frames).broken == {tuple(expected.split())}


@pytest.mark.parametrize("level", [0, 2, 4])
def test_what_is_allowed_gives_no_finding(level):
    wire = mute(running(level), CONTROL).wait(2.9).data(CONTROL, REPORT, age=300).connect(DMI, 0)
    wire.disconnect(DMI).send(DMI.back, Command.IDLE)
    wire.connect(CONTROL, level).send(Route(90, 2, 12), Command.DATA, b"the supplier's own")
    doubled = [(time, data, {"bus": bus}) for time, data in wire.frames for bus in (1, 1, 2)]
    assert Heard(doubled).findings == []


def test_an_stm_that_falls_silent_and_is_dropped_is_named():
    wire = mute(running(), CONTROL).wait(3).disconnect(CONTROL.back, reason=Reason.IDLE_TIMEOUT)
    assert Heard(wire.frames).broken == {("sll-idle-timeout", "warning", "stm"), ("sll-disconnect", "note", "stm")}


def test_a_restart_of_the_on_board_is_no_fault():
    first = odometry(running(), 3)
    second = [(time + first.now + 20 * SECOND, data) for time, data in odometry(running(), 3).frames]
    assert {severity for _, severity, _ in Heard(first.frames + second).broken} <= {"note"}


def test_times_that_a_log_does_not_know_are_not_judged():
    wire = mute(running(), CONTROL).wait(3.5).data(CONTROL, REPORT, age=900)
    assert len(Heard(wire.frames).broken) == 2
    assert Heard(wire.frames, uncertainty=SECOND).findings == []


def test_the_load_of_a_short_capture_is_judged_at_its_end():
    frames = flood(Wire(), lambda wire: wire.send(ODOMETER, Command.STARTUP, bytes(200))).frames
    assert Heard(frames[: len(frames) // 2]).broken == {("bus-load", "warning", "onboard")}
    assert Heard(frames[: len(frames) // 4]).broken == set()


def test_an_stm_may_load_the_bus_twice_as_much_when_it_is_active():
    def load(state):
        def send(wire):
            wire.data(CONTROL, message(report(state), (200, {"DATA": "0" * 1500})))
            wire.data(ODOMETER, message((8, {"T_ODO": wire.stamp % 2**32}), nid=255))

        return {rule for rule, _, _ in Heard(flood(flood(Wire(), send), send).frames).broken}

    assert ("bus-load" in load("CS"), "bus-load" in load("DA")) == (True, False)
