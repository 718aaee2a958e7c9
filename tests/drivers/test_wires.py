import threading
import time
from contextlib import closing

import pytest
import serial
from can.interfaces.virtual import VirtualBus
from serial.urlhandler.protocol_loop import Serial as Loop

from core.clock import MS
from core.errors import InputError
from core.profile import Wire
from core.signals.catalogue import read_signal
from core.trace.frames import Frame, Hello
from drivers import dbc_wires, real
from drivers.inbox import Inbox
from drivers.link import Damaged, LinkError, Lost, Received
from drivers.links import open_link
from drivers.wires import Sense
from drivers.wiring_plan import plan_wires
from tests.drivers.desk import (
    DATA,
    HELLO,
    eventually,
    link_threads,
    on_wire,
    take,
    tcp_pair,
    terminal,
    until,
    virtual_bus,
)
from tests.drivers.test_can_isotp import SHORT, Peer

DBC = """VERSION ""
BU_: Bench Train
BO_ 256 Brakes: 2 Train
 SG_ Emergency : 0|2@1+ (1,0) [0|3] "" Bench
 SG_ Service : 8|1@1+ (1,0) [0|1] "" Bench
BO_ 257 Traction: 1 Train
 SG_ CutOff : 0|1@1+ (1,0) [0|1] "" Bench
BO_ 2147484160 Desk: 1 Bench
 SG_ Power : 0|1@1+ (1,0) [0|1] "" Train
 SG_ CabA : 1|1@1+ (1,0) [0|1] "" Train
 SG_ Spare : 4|4@1+ (1,0) [0|15] "°C" Train
BO_ 1792 Clash: 1 Bench
 SG_ Bit : 0|1@1+ (1,0) [0|1] "" Train
BA_DEF_ BO_ "GenMsgCycleTime" INT 0 10000;
BA_DEF_ SG_ "GenSigStartValue" INT 0 10000;
BA_DEF_DEF_ "GenMsgCycleTime" 0;
BA_DEF_DEF_ "GenSigStartValue" 0;
BA_ "GenMsgCycleTime" BO_ 257 20;
BA_ "GenMsgCycleTime" BO_ 2147484160 20;
BA_ "GenSigStartValue" SG_ 2147484160 Spare 10;
"""


def line(name, **more):
    return Wire(port="loop://", line=name, **more)


def values(arrivals):
    readings = [read_signal(one.frame) for one in arrivals if isinstance(one, Received) and one.wire]
    return [(reading.name, reading.value) for reading in readings]


def hello(*signals):
    return on_wire(Hello("onboard", "gateway", signals).frame())


class Contact:
    """A debounced wire on a clock that the test moves."""

    def __init__(self, debounce="20 ms", speed=1):
        self.inbox, self.time = Inbox(speed, 0), 0
        self.inbox.now = lambda: self.time
        (channel,) = plan_wires({"emergency_brake": line("cts", debounce=debounce)})
        self.sense = Sense(channel, self.inbox)
        self.play((0, False), (1000, False))
        self.sense.greeted(True, self.time)
        assert self.play((1000, False)) is None and self.fetch() == [(1000, False)]

    def play(self, *samples):
        for milliseconds, level in samples:
            self.time = milliseconds * MS
            self.sense.sample(level)

    def fetch(self):
        return [(one.time // MS, read_signal(one.frame).value) for one in self.inbox.wait(0)]


def test_debounce_stamps_the_first_edge_of_the_stable_value():
    contact = Contact()
    contact.play((1100, True), (1103, False), (1105, True), (1124, True), (1125, True), (1200, True))
    assert contact.fetch() == [(1105, True)]


def test_a_pulse_shorter_than_the_debounce_is_none():
    contact = Contact()
    contact.play((1100, True), (1119, False), (1500, False))
    assert contact.fetch() == []


def test_debounce_is_real_time_at_any_speed():
    contact = Contact(speed=10)
    contact.play((1100, True), (1250, True), (1299, False), (1400, True), (1600, True))
    assert contact.fetch() == [(1400, True)]


@pytest.mark.parametrize(
    ("outcome", "expected"), [(True, [(1100, True), (1110, True)]), (False, [(1110, False)])], ids=["holds", "bounces"]
)
def test_a_hello_during_an_edge_gets_the_value_that_proves_true(outcome, expected):
    contact = Contact()
    contact.play((1100, True), (1110, True))
    contact.sense.greeted(True, contact.time)
    contact.play((1115, outcome), (1200, outcome))
    assert contact.fetch() == expected


def test_a_wire_that_never_settles_is_damage():
    contact = Contact()
    contact.play(*[(1100 + 5 * step, step % 2 == 0) for step in range(100)])
    (damage,) = contact.inbox.wait(0)
    assert isinstance(damage, Damaged)
    assert "emergency_brake chatters" in damage.cause


def test_modem_lines_are_driven_and_read_with_their_polarity():
    # On a loop, CTS follows RTS and DSR follows DTR.
    wires = {
        "power": line("rts"),
        "emergency_brake": line("cts", invert=True),
        "cab": line("dtr", active="A", invert=True),
        "service_brake": line("dsr"),
    }
    with tcp_pair(wires=wires) as (link, far):
        assert link.wires == set(wires)
        for _ in range(2):
            far.sendall(hello())
            first, *present = take(link, 3)
            assert not first.wire
            assert values(present) == [("emergency_brake", False), ("service_brake", True)]
        assert link.send(Frame.signal("power", False)) is True
        assert values(take(link, 1)) == [("emergency_brake", True)]
        assert link.send(Frame.signal("cab", "A")) is True
        assert values(take(link, 1)) == [("service_brake", False)]
        with pytest.raises(LinkError, match="carries only 'A' and 'none', not 'B'"):
            link.send(Frame.signal("cab", "B"))
        assert link.send(Frame.signal("traction", True)) is False
    assert link_threads() == []


def test_a_signal_that_the_device_lists_goes_by_the_link_and_not_by_its_wire():
    wires = {"power": line("rts"), "emergency_brake": line("cts"), "cab": line("dtr", active="A")}
    with tcp_pair(wires=wires | {"service_brake": line("dsr")}) as (link, far):
        far.sendall(hello("power", "service_brake"))
        assert values(take(link, 2)) == [("emergency_brake", True)]
        assert link.send(Frame.signal("power", False)) is False
        assert link.send(Frame.signal("cab", "A")) is True
        assert link.wait(link.now() + 50 * MS) == []
        assert on_wire(Frame.signal("power", False)) in far.recv(1000)


def test_an_edge_before_a_limit_is_delivered_in_order_before_the_wait_for_that_limit_ends(monkeypatch):
    level, reads = [False], []
    monkeypatch.setattr(Loop, "cts", property(lambda port: reads.append(level[0]) or reads[-1]))
    with tcp_pair(wires={"emergency_brake": line("cts", debounce="200 ms")}) as (link, far):
        far.sendall(hello())
        assert values(take(link, 2)) == [("emergency_brake", False)]
        level[0] = True
        eventually(lambda: reads.count(True) > 1)
        limit = link.now()
        far.sendall(on_wire(DATA))
        arrivals = link.wait(limit)
        assert values(arrivals[:1]) == [("emergency_brake", True)]
        assert arrivals[0].time <= limit


@pytest.mark.parametrize("listed", [False, True])
def test_a_line_that_can_no_longer_be_read_is_a_lost_link_unless_it_is_not_used(monkeypatch, listed):
    def unplugged(port):
        raise serial.SerialException("unplugged")

    with tcp_pair(wires={"emergency_brake": line("cts")}) as (link, far):
        far.sendall(hello("emergency_brake") if listed else hello())
        take(link, 1 if listed else 2)
        monkeypatch.setattr(Loop, "cts", property(unplugged))
        if listed:
            assert link.wait(link.now() + 50 * MS) == []
            far.sendall(hello())
        assert "emergency_brake cannot be read: serial port loop://" in until(link, Lost)[-1].cause


def test_a_line_whose_driver_hangs_is_a_lost_link(monkeypatch):
    freed = threading.Event()
    with tcp_pair(wires={"emergency_brake": line("cts")}) as (link, far):
        far.sendall(hello())
        take(link, 2)
        monkeypatch.setattr(Loop, "cts", property(lambda port: freed.wait()))
        monkeypatch.setattr(real, "HUNG_WIRE_S", 0.1)
        try:
            assert "has not answered" in until(link, Lost)[-1].cause
        finally:
            freed.set()


def test_wires_share_the_port_of_a_serial_link():
    with closing(
        open_link("serial:loop://", wires={"power": Wire(line="rts"), "emergency_brake": line("cts")})
    ) as link:
        link.send(HELLO)
        assert values(take(link, 2)) == [("emergency_brake", True)]
    with pytest.raises(InputError, match="'port' is needed"):
        open_link(virtual_bus(), wires={"power": Wire(line="rts")})
    with pytest.raises(InputError, match="flow control"):
        open_link("serial:loop://?rtscts=1", wires={"power": line("rts")})


@pytest.mark.parametrize(("signal", "name"), [("power", "rts"), ("emergency_brake", "cts")])
def test_a_port_without_modem_lines_is_refused_and_released(signal, name):
    with terminal() as (_, port):
        with pytest.raises(LinkError, match=f"{port} .* line {name}"):
            open_link(f"serial:{port}", wires={signal: Wire(port=port, line=name)})
        open_link(f"serial:{port}").close()


@pytest.fixture
def dbc(tmp_path):
    path = tmp_path / "train.dbc"
    path.write_text(DBC, encoding="cp1252")
    return path


@pytest.fixture
def bus(dbc):
    """A peer on a virtual bus, with the bus's URL and a maker of wires on it."""
    url = virtual_bus()
    with VirtualBus(url.partition("/")[2]) as opened:
        peer = Peer(opened)
        peer.url, peer.wire = url, lambda name, **more: Wire(bus=url, dbc=str(dbc), can_signal=name, **more)
        yield peer


def test_one_reader_feeds_iso_tp_and_the_wires_of_a_shared_bus(bus):
    wires = {"emergency_brake": bus.wire("Brakes.Emergency"), "service_brake": bus.wire("Brakes.Service", invert=True)}
    wires["service_brake"] = wires["service_brake"].model_copy(update={"bus": None})
    with pytest.raises(InputError, match="'bus' is needed"):
        open_link("serial:loop://", wires=wires)
    with closing(open_link(bus.url, wires=wires)) as link:
        assert len(bus.bus.channel) == 2
        data = HELLO.to_bytes()
        bus.send(f"1{len(data):03x}{data[:6].hex()}")
        bus.send("0001", identifier=256)
        bus.send(*(f"2{number + 1:x}{data[at : at + 7].hex()}" for number, at in enumerate(range(6, len(data), 7))))
        assert values(take(link, 3)) == [("emergency_brake", False), ("service_brake", False)]
        bus.send("0101", "0101", identifier=256)
        bus.send("03021421")
        assert [one.frame for one in take(link, 2)] == [Frame.signal("emergency_brake", True), SHORT]


def test_a_dbc_signal_is_unknown_until_its_message_comes_and_lost_when_the_cycle_stops(bus, monkeypatch):
    monkeypatch.setattr(dbc_wires, "MIN_STALE_S", 0.1)
    with tcp_pair(wires={"traction_cut_off": bus.wire("Traction.CutOff")}) as (link, far):
        far.sendall(hello())
        assert values(take(link, 1)) == []
        time.sleep(0.15)
        assert link.wait(0) == []
        bus.send("01", identifier=257)
        arrivals = until(link, Lost)
        assert values(arrivals) == [("traction_cut_off", True)]
        assert "cyclic message Traction has not come" in arrivals[-1].cause


@pytest.mark.parametrize(("data", "words"), [("0300", "is 3, neither 0 nor 1"), ("01", "does not fit")])
def test_a_dbc_signal_without_a_valid_value_is_lost(bus, data, words):
    with tcp_pair(wires={"emergency_brake": bus.wire("Brakes.Emergency")}) as (link, far):
        far.sendall(hello())
        take(link, 1)
        bus.send(data, identifier=256)
        (lost,) = until(link, Lost)
        assert words in lost.cause


def test_a_dbc_message_is_sent_each_cycle_and_keeps_its_other_signals(bus):
    with tcp_pair(wires={"power": bus.wire("Desk.Power"), "cab": bus.wire("Desk.CabA", active="A")}) as (link, _):
        message = bus.message()
        assert (message.arbitration_id, message.is_extended_id, message.data.hex()) == (0x200, True, "a1")
        assert link.send(Frame.signal("cab", "A"))
        eventually(lambda: bus.read() == ["a3"])
        assert link.send(Frame.signal("power", False))
        eventually(lambda: bus.read() == ["a2"])
        assert bus.read(3) == ["a2"] * 3


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_dbc_file_is_read_however_it_was_saved(bus, dbc, encoding):
    dbc.write_text(DBC, encoding=encoding, newline="\r\n")
    assert len(plan_wires({"power": bus.wire("Desk.Power")})) == 1


@pytest.mark.parametrize(
    ("wires", "words"),
    [
        ({"emergency_break": line("cts")}, "did you mean 'emergency_brake'"),
        ({"motion": line("rts")}, "cannot carry"),
        ({"power": line("cts")}, "needs rts or dtr"),
        ({"service_brake": line("dtr")}, "needs cts, dsr, cd or ri"),
        ({"cab": line("rts")}, "say with 'active'"),
        ({"cab": line("rts", active="C")}, "wires.cab: cab"),
        ({"power": line("rts", active=False)}, "use 'invert'"),
        ({"power": Wire(port="loop://")}, "either 'line'"),
        ({"power": line("rts", dbc="desk.dbc")}, "either 'line'"),
        ({"service_brake": line("cts", debounce="2 s")}, "1 s at most"),
        ({"power": line("rts"), "traction": line("rts")}, "already carries power"),
    ],
)
def test_a_wire_that_cannot_work_is_refused_by_name(wires, words):
    with pytest.raises(InputError, match=words):
        open_link("serial:loop://", wires=wires)


def test_a_dbc_wire_that_cannot_work_is_refused_by_name(bus, dbc):
    for wires, words in [
        ({"power": bus.wire("Desk.Powr")}, "did you mean 'Desk.Power'"),
        ({"power": bus.wire("Clash.Bit")}, "the link itself uses"),
        ({"power": bus.wire("Desk.Power"), "service_brake": bus.wire("Desk.CabA")}, "both send and read Desk"),
    ]:
        with pytest.raises(InputError, match=words):
            open_link(bus.url, wires=wires)
    dbc.write_text("not a DBC file", encoding="ascii")
    with pytest.raises(InputError, match=r"wires\.power: cannot read the DBC file .*train\.dbc"):
        open_link(bus.url, wires={"power": bus.wire("Desk.Power")})
    assert len(bus.bus.channel) == 1
